package univariate

import (
	"math/big"
	"math/rand"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/bigint"
)

// randomPoly returns a polynomial of exactly the given degree.
func randomPoly(rng *rand.Rand, degree, bits int) Poly {
	f, limit := make(Poly, degree+1), new(big.Int).Lsh(big.NewInt(1), uint(bits))
	for i := range f {
		f[i].Big().Rand(rng, limit)
		if i == degree && f[i].Sign() == 0 {
			f[i].SetInt64(1)
		}
		if rng.Intn(2) == 0 {
			f[i].Neg(&f[i])
		}
	}
	return f
}

func anyPoly(rng *rand.Rand) Poly {
	return randomPoly(rng, rng.Intn(1<<rng.Intn(8)), 1+rng.Intn(1<<rng.Intn(9)))
}

func requireSame(t *testing.T, want, got Poly) {
	t.Helper()
	require.Equal(t, want.String(), got.String())
	require.Len(t, got, got.Degree()+1)
}

func product(powers []Power[Poly]) Poly {
	f := New(1)
	for _, g := range powers {
		for range g.Multiplicity {
			f = f.Mul(g.Poly)
		}
	}
	return f
}

func TestProductsAgree(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for trial := range 400 {
		f, g := anyPoly(rng), anyPoly(rng)
		if trial%4 == 0 { // coefficients that fill their slots
			top := new(bigint.Int).Lsh(bigint.NewInt(1), uint(26+trial/4%8))
			top.Sub(top, bigint.NewInt(1))
			f = f.each(func(z, _ *bigint.Int) *bigint.Int { return z.Set(top) })
			g = []Poly{f, f.Neg()}[trial/32%2]
		}
		want := mulClassical(f, g)
		requireSame(t, want, mulKronecker(f, g))
		requireSame(t, want, mulInPieces(t.Context(), f, g, 20))
		x := bigint.NewRat(-3, 2)
		require.Zero(t, want.Eval(x).Cmp(new(bigint.Rat).Mul(f.Eval(x), g.Eval(x))))
	}
}

func TestDivision(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for range 200 {
		f, g := anyPoly(rng), anyPoly(rng).Mul(New(1, 2))
		q, err := f.Mul(g).DivExact(t.Context(), g)
		require.NoError(t, err)
		requireSame(t, f, q)
		// The second remainder hides from the test modulo a prime.
		for _, rest := range []Poly{New(1), New(1<<31 - 1)} {
			_, err = f.Mul(g).Add(rest).DivExact(t.Context(), g)
			require.ErrorIs(t, err, ErrNotDivisible)
		}
		_, err = f.Primitive().Mul(g).DivExact(t.Context(), g.Add(g))
		require.ErrorIs(t, err, ErrNotDivisible)

		a, b := RatPoly{f, bigint.NewInt(6)}, RatPoly{g, bigint.NewInt(-10)}
		quotient, remainder, err := a.DivRem(t.Context(), b)
		require.NoError(t, err)
		require.Less(t, remainder.Degree(), b.Degree())
		require.True(t, a.Equal(quotient.Mul(b).Add(remainder)))
	}
	_, err := New(1).DivExact(t.Context(), nil)
	assert.ErrorIs(t, err, ErrZero)
	_, _, err = RatPoly{}.DivRem(t.Context(), RatPoly{})
	assert.ErrorIs(t, err, ErrZero)
}

func TestGCD(t *testing.T) {
	rng := rand.New(rand.NewSource(3))
	for range 200 {
		d, a := anyPoly(rng), anyPoly(rng)
		b := a.Mul(anyPoly(rng)).Add(New(1)) // coprime to a
		got, err := d.Mul(a).GCD(t.Context(), d.Mul(b))
		require.NoError(t, err)
		if d.lead().Sign() < 0 {
			d = d.Neg()
		}
		requireSame(t, d, got)
		got, err = Poly{}.GCD(t.Context(), d.Neg())
		require.NoError(t, err)
		requireSame(t, d, got)
	}
	got, err := Poly{}.GCD(t.Context(), nil)
	require.NoError(t, err)
	assert.Empty(t, got)
}

func TestSquarefree(t *testing.T) {
	rng := rand.New(rand.NewSource(4))
	for range 100 {
		var want []Power[Poly]
		for e := 1; e < 7; e++ {
			if rng.Intn(2) == 0 {
				want = append(want, Power[Poly]{randomPoly(rng, 1+rng.Intn(6), 40).Primitive(), e})
			}
		}
		got, err := product(want).Mul(New(-6)).Squarefree(t.Context())
		require.NoError(t, err)
		require.Len(t, got, len(want))
		for i := range want {
			requireSame(t, want[i].Poly, got[i].Poly)
			require.Equal(t, want[i].Multiplicity, got[i].Multiplicity)
		}
	}
	_, err := New(0).Squarefree(t.Context())
	assert.ErrorIs(t, err, ErrZero)
}

func TestText(t *testing.T) {
	assert.Equal(t, "0", Poly{}.String())
	assert.Equal(t, "-z^3 + 2*z - 1", New(-1, 2, 0, -1).Text("z"))
	assert.Equal(t, "x^2 - 3/4", NewRat(big.NewRat(1, 2), nil, big.NewRat(-2, 3)).Monic().String())
}

func BenchmarkSquarefree(b *testing.B) {
	rng := rand.New(rand.NewSource(1))
	f := product([]Power[Poly]{{randomPoly(rng, 400, 3000), 1}, {randomPoly(rng, 200, 1500), 2}, {randomPoly(rng, 50, 400), 4}})
	for b.Loop() {
		parts, err := f.Squarefree(b.Context())
		require.NoError(b, err)
		require.Len(b, parts, 3)
	}
}
