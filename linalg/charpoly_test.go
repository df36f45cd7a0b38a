package linalg_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/internal/base/modp"
	"github.com/zerodim-go/zerodim/linalg"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// A triangular matrix shows its eigenvalues, and a change of basis hides them.
func TestCharacteristicAndMinimalPolynomials(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for i := range 120 {
		p, n := []uint32{2, 3, 1<<31 - 1}[i%3], 2+rng.IntN(20)
		f := modp.New(p)
		gf, err := univariate.NewGF(p)
		require.NoError(t, err)
		matrix, want := make([][]uint32, n), []uint32{1}
		for r := range matrix {
			matrix[r] = make([]uint32, n)
			for c := r; c < n; c++ {
				matrix[r][c] = rng.Uint32N(min(p, 3)) * rng.Uint32N(2)
			}
			want = gf.Mul(want, []uint32{f.Neg(matrix[r][r]), 1})
		}
		for range 3 * n {
			a, c := rng.IntN(n), rng.Uint32N(p)
			b := (a + 1 + rng.IntN(n-1)) % n
			for k := range n {
				matrix[a][k] = f.MulAdd(c, matrix[b][k], matrix[a][k])
			}
			for k := range n {
				matrix[k][b] = f.MulAdd(f.Neg(c), matrix[k][a], matrix[k][b])
			}
		}
		apply := func(v []uint32) []uint32 {
			image := make([]uint32, n)
			for r, row := range matrix {
				for c, x := range row {
					image[r] = f.MulAdd(x, v[c], image[r])
				}
			}
			return image
		}
		span, err := linalg.NewSpan(t.Context(), p, n)
		require.NoError(t, err)
		char, err := span.CharacteristicPolynomial(t.Context(), apply)
		require.NoError(t, err)
		require.Equal(t, want, char)

		// The orbit of a vector is a subspace, and the rest of χ belongs to the quotient.
		v := append(make([]uint32, n-1), 1)
		minimal, err := span.MinimalPolynomial(t.Context(), apply, v)
		require.NoError(t, err)
		for range len(minimal) - 1 {
			require.Nil(t, span.Add(v))
			v = apply(v)
		}
		require.Equal(t, minimal, span.Add(v))
		require.Equal(t, []uint32{1}, span.Quotient().Add(v))
		rest, err := span.CharacteristicPolynomial(t.Context(), apply)
		require.NoError(t, err)
		require.Equal(t, want, gf.Mul(minimal, rest))
	}
}

func TestNewSpanRefusesBadSizes(t *testing.T) {
	for _, c := range [][2]int{{0, 1}, {6, 1}, {7, -1}, {7, 1 << 30}} {
		_, err := linalg.NewSpan(t.Context(), uint32(c[0]), c[1])
		require.Error(t, err)
	}
}

func ExampleSpan_CharacteristicPolynomial() {
	ctx := context.Background()
	swap := func(v []uint32) []uint32 { return []uint32{v[1], v[0], v[2]} }
	space, _ := linalg.NewSpan(ctx, 7, 3)
	char, _ := space.CharacteristicPolynomial(ctx, swap)
	minimal, _ := space.MinimalPolynomial(ctx, swap, []uint32{1, 2, 3})
	fmt.Println(char, minimal)
	// Output: [1 6 6 1] [6 0 1]
}

func TestBadOperatorsAreRefused(t *testing.T) {
	good, err := linalg.NewSpan(t.Context(), 7, 2)
	require.NoError(t, err)
	for _, s := range []*linalg.Span{nil, {}, good} {
		for _, m := range []linalg.Operator{nil, func(v []uint32) []uint32 { return v[1:] }} {
			_, err = s.MinimalPolynomial(t.Context(), m, []uint32{1, 0})
			require.Error(t, err)
			_, err = s.CharacteristicPolynomial(t.Context(), m)
			require.Error(t, err)
		}
	}
}
