package triangular_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/univariate"
	"github.com/zerodim-go/zerodim/triangular"
)

// at returns g(f).
func at(g univariate.RatPoly, f *poly.Poly) *poly.Poly {
	value := f.Ring().Zero()
	for i := g.Degree(); i >= 0; i-- {
		value = value.Mul(f).Add(f.Ring().Rat(g.Coeff(i).Big()))
	}
	return value
}

// The roots are (x, y) = (a, a + b), with the product of the exponents of x − a and
// y − x − b as their multiplicity. Several share a value of y.
func TestProposition6(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 0))
	for i := range 24 {
		ring := newRing(t, poly.Order(i%3), []uint32{0, 0, 3, 32003}[i%4], "x y")
		x, y, one := ring.Var(0), ring.Var(1), ring.Int64(1)
		f, g, want := one, one, one
		var exponents [2][3]int
		for a := range 3 {
			exponents[0][a], exponents[1][a] = 1+rng.IntN(3), 1+rng.IntN(2)
			f = f.Mul(x.Sub(ring.Int64(int64(a))).Pow(exponents[0][a]))
			g = g.Mul(y.Sub(x).Sub(ring.Int64(int64(a))).Pow(exponents[1][a]))
		}
		for a, m := range exponents[0] {
			for b, n := range exponents[1] {
				want = want.Mul(y.Sub(ring.Int64(int64(a + b))).Pow(m * n))
			}
		}
		char, err := triangular.ElimPolChar(t.Context(), groebner(t, ring, f, g), y, nil)
		require.NoError(t, err)
		require.Equal(t, want.String(), at(char, y).String())
	}
}

// The minimal polynomial of f is the least element of the lex basis with t − f.
func TestElimPolMinEliminates(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 0))
	for i := range 30 {
		ring, generators := randomSystem(t, rng, []uint32{0, 2, 32003}[i%3], i%2 == 1)
		f := ring.Var(rng.IntN(2)).Mul(ring.Var(0).Pow(rng.IntN(3)))
		minimal, err := triangular.ElimPolMin(t.Context(), groebner(t, ring, generators...), f, nil)
		require.NoError(t, err)
		lex := ring.Extend("t").WithOrder(poly.Lex)
		last := lex.Var(ring.NumVars())
		want := groebner(t, lex, append(generators, last.Sub(f.In(lex)))...).Polynomials()[0]
		require.Equal(t, want.String(), at(minimal, last).String())
	}
}
