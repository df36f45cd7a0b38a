package univariate

import (
	"context"
	"math/rand"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/bigint"
)

func pointers(f Poly) []*bigint.Int {
	coeffs := make([]*bigint.Int, len(f))
	for i := range f {
		coeffs[i] = &f[i]
	}
	return coeffs
}

// determinant expands along the first row.
func determinant(m [][]int64) (det int64) {
	if len(m) == 0 {
		return 1
	}
	for j, c := range m[0] {
		if c == 0 {
			continue
		}
		var minor [][]int64
		for _, row := range m[1:] {
			minor = append(minor, append(append([]int64{}, row[:j]...), row[j+1:]...))
		}
		det += int64(1-j%2*2) * c * determinant(minor)
	}
	return det
}

// sylvesterMinor is the coefficient of x^i in subresultant j, by definition.
func sylvesterMinor(f, g Poly, j, i int) int64 {
	var m [][]int64
	width := f.Degree() + g.Degree() - j
	for _, pair := range [][2]Poly{{f, g}, {g, f}} {
		for shift := pair[1].Degree() - j - 1; shift >= 0; shift-- {
			coeffs := make([]int64, width)
			for k := range pair[0] {
				coeffs[k+shift] = pair[0][k].Int64()
			}
			var row []int64
			for k := width - 1; k > j; k-- {
				row = append(row, coeffs[k])
			}
			m = append(m, append(row, coeffs[i]))
		}
	}
	return determinant(m)
}

func TestSubresultantsAreMinors(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	sparse := func() Poly { // so that the chain has gaps
		f := randomPoly(rng, rng.Intn(7), 2)
		for i := range f.Degree() {
			if rng.Intn(2) == 0 {
				f[i].SetInt64(0)
			}
		}
		return f
	}
	for range 600 {
		f, g := sparse(), sparse()
		s, err := Subresultants(t.Context(), Integers(), pointers(f), pointers(g))
		require.NoError(t, err)
		require.Len(t, s, min(f.Degree(), g.Degree()))
		for j := range s {
			for i := range j + 1 {
				var got int64
				if i < len(s[j]) {
					got = s[j][i].Int64()
				}
				require.Equal(t, sylvesterMinor(f, g, j, i), got, "x^%d in S_%d of %v and %v", i, j, f, g)
			}
		}
		want, err := Resultant(t.Context(), Integers(), pointers(f), pointers(g))
		require.NoError(t, err)
		got, err := f.Resultant(t.Context(), g)
		require.NoError(t, err)
		require.Equal(t, want.String(), got.String())
	}
}

func TestResultantCommutesWithEvaluation(t *testing.T) {
	rng, k := rand.New(rand.NewSource(2)), gf(1<<31-1)
	for trial := range 30 {
		var (
			exact  [2][]Poly
			images [2][][]uint32
			values [2][]uint32
		)
		for i := range exact {
			for range 2 + rng.Intn(5) {
				c := randomPoly(rng, rng.Intn(4), 20)
				exact[i], images[i] = append(exact[i], c), append(images[i], k.Reduce(c))
				values[i] = append(values[i], k.Eval(k.Reduce(c), 77))
			}
		}
		resultant := func(ctx context.Context) (Poly, error) { return Resultant(ctx, Polys(), exact[0], exact[1]) }
		r, err := resultant(t.Context())
		require.NoError(t, err)
		image, err := Resultant(t.Context(), k.Polys(), images[0], images[1])
		require.NoError(t, err)
		requireSameGF(t, k.Reduce(r), image)
		value, err := k.Resultant(t.Context(), values[0], values[1])
		require.NoError(t, err)
		require.Equal(t, k.Eval(image, 77), value)
		if trial < 3 {
			requireCleanStops(t, resultant)
		}
	}
}
