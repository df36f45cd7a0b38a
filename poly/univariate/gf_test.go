package univariate

import (
	"fmt"
	"math/rand"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var testPrimes = []uint32{2, 3, 5, 257, 1<<31 - 1}

// randomGF returns a polynomial of exactly the given degree.
func randomGF(rng *rand.Rand, k GF, degree int) []uint32 {
	p := k.Characteristic()
	a := make([]uint32, degree+1)
	for i := range a {
		a[i] = rng.Uint32() % p
	}
	a[degree] = 1 + rng.Uint32()%(p-1)
	return a
}

func requireSameGF(t *testing.T, want, got []uint32) {
	t.Helper()
	require.True(t, slices.Equal(want, got), "want %v, got %v", want, got)
}

func productGF(k GF, powers []Power[[]uint32]) []uint32 {
	product := []uint32{1}
	for _, f := range powers {
		for range f.Multiplicity {
			product = k.Mul(product, f.Poly)
		}
	}
	return product
}

func TestGFArithmetic(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for trial := range 1000 {
		k := gf(testPrimes[trial%len(testPrimes)])
		a, b := randomGF(rng, k, rng.Intn(1<<rng.Intn(10))), randomGF(rng, k, rng.Intn(1<<rng.Intn(10)))
		if trial%7 == 0 { // the fullest accumulators
			a, b = slices.Repeat([]uint32{k.field.P - 1}, len(a)), slices.Repeat([]uint32{k.field.P - 1}, len(b))
		}
		want := make([]uint32, len(a)+len(b)-1)
		for i := range a {
			for j := range b {
				want[i+j] = k.field.MulAdd(a[i], b[j], want[i+j])
			}
		}
		requireSameGF(t, want, k.Mul(a, b))
		requireSameGF(t, k.Derivative(want), k.Add(k.Mul(a, k.Derivative(b)), k.Mul(b, k.Derivative(a))))
		require.Equal(t, k.Eval(want, 12345), k.field.Mul(k.Eval(a, 12345), k.Eval(b, 12345)))

		rest := trim(randomGF(rng, k, len(b)-1)[1:])
		q, r, err := k.DivRem(k.Add(want, rest), b)
		require.NoError(t, err)
		requireSameGF(t, a, q)
		requireSameGF(t, rest, r)

		d, err := k.GCD(t.Context(), a, b)
		require.NoError(t, err)
		require.Empty(t, k.rem(a, d))
		require.Empty(t, k.rem(b, d))
		if len(d) > 1 {
			_, err = k.InverseMod(t.Context(), a, b)
			require.ErrorIs(t, err, ErrNotInvertible)
		}
		a, b = k.quo(a, d), k.quo(b, d)
		inverse, err := k.InverseMod(t.Context(), a, b)
		require.NoError(t, err)
		require.Less(t, len(inverse), len(b))
		require.Empty(t, k.rem(k.Sub(k.Mul(a, inverse), []uint32{1}), b))
	}
}

func TestGFSquarefree(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for trial := range 300 {
		k := gf(testPrimes[trial%len(testPrimes)])
		var powers []Power[[]uint32]
		for range rng.Intn(5) {
			powers = append(powers, Power[[]uint32]{randomGF(rng, k, rng.Intn(5)), 1 + rng.Intn(12)})
		}
		a := productGF(k, powers)
		parts, err := k.Squarefree(t.Context(), a)
		require.NoError(t, err)
		requireSameGF(t, k.Monic(a), productGF(k, parts))
		radical := []uint32{1}
		for i, part := range parts {
			require.True(t, i == 0 || parts[i-1].Multiplicity < part.Multiplicity)
			radical = k.Mul(radical, part.Poly)
		}
		d, err := k.GCD(t.Context(), radical, k.Derivative(radical))
		require.NoError(t, err)
		require.Len(t, d, 1)
	}
}

func TestGFBadInput(t *testing.T) {
	for _, p := range []uint32{0, 1, 91, 1<<32 - 5} {
		_, err := NewGF(p)
		assert.Error(t, err)
	}
	k, zero := gf(7), []uint32{14, 0}
	_, _, err := k.DivRem([]uint32{1}, zero)
	assert.ErrorIs(t, err, ErrZero)
	_, err = k.InverseMod(t.Context(), []uint32{1}, zero)
	assert.ErrorIs(t, err, ErrZero)
	_, err = k.Squarefree(t.Context(), zero)
	assert.ErrorIs(t, err, ErrZero)
	assert.Equal(t, []uint32{2, 6}, k.Mul([]uint32{8, 10, 7}, []uint32{9, 0}))
}

func BenchmarkGF(b *testing.B) {
	rng, k := rand.New(rand.NewSource(1)), gf(1<<31-1)
	for _, n := range []int{20, 200, 2000} {
		f, g, h := randomGF(rng, k, n), randomGF(rng, k, n), randomGF(rng, k, 2*n)
		for _, op := range []struct {
			name string
			run  func() error
		}{
			{"Mul", func() error { k.Mul(f, g); return nil }},
			{"DivRem", func() error { _, _, err := k.DivRem(h, g); return err }},
			{"GCD", func() error { _, err := k.GCD(b.Context(), f, g); return err }},
			{"InverseMod", func() error { _, err := k.InverseMod(b.Context(), f, g); return err }},
		} {
			b.Run(fmt.Sprintf("%s/degree=%d", op.name, n), func(b *testing.B) {
				for b.Loop() {
					require.NoError(b, op.run())
				}
			})
		}
	}
}
