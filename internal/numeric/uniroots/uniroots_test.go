package uniroots

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly/univariate"
	"github.com/zerodim-go/zerodim/triangular"
)

func TestPolynomialRootsAtAnyConditioning(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 25 {
		// Rational roots in clusters of any width, at any scale.
		f, want := univariate.New(1, 0, 1), map[string]bool{}
		for range 1 + rng.IntN(4) {
			centre, _ := new(big.Rat).SetString(fmt.Sprintf("%de%d", rng.IntN(19)-9, []int{0, 0, 400, -400}[rng.IntN(4)]))
			width, _ := new(big.Rat).SetString(fmt.Sprintf("1e-%d", []int{0, 1, 20, 150}[rng.IntN(4)]))
			for range 1 + rng.IntN(5) {
				if !want[centre.String()] {
					want[centre.String()] = true
					f = f.Mul(univariate.Poly{*bigint.Of(new(big.Int).Neg(centre.Num())), *bigint.Of(new(big.Int).Set(centre.Denom()))})
				}
				centre.Add(centre, width)
			}
		}
		roots, err := Parametrized(t.Context(), triangular.Parametrization{
			Polynomial: f, Denominator: univariate.New(1), Numerators: []univariate.Poly{univariate.New(0, 1)},
		})
		require.NoError(t, err)
		require.Len(t, roots, len(want)+2)
		enclosures, err := certify.Enclose(t.Context(), roots, 2200)
		require.NoError(t, err)
		w := ball.Arith{Prec: 10000}
		for text := range want {
			q, _ := new(big.Rat).SetString(text)
			holders := 0
			for i := range enclosures {
				if least, _ := w.Distance(&enclosures.At(nil, i)[0], w.SetRat(new(ball.Complex), q)); roots[i].IsReal() && least.IsZero() {
					holders++
				}
			}
			require.Equal(t, 1, holders, text)
		}
	}
}

func TestParametrizedRefusesABadParametrization(t *testing.T) {
	one, z := univariate.New(1), univariate.New(0, 1)
	for _, p := range []triangular.Parametrization{
		{},
		{Polynomial: univariate.New(1, 2, 1), Denominator: one, Numerators: []univariate.Poly{z}},
		{Polynomial: univariate.New(0, 1, 1), Denominator: z, Numerators: []univariate.Poly{z}},
		{Polynomial: univariate.New(1, 1), Numerators: []univariate.Poly{z}},
	} {
		_, err := Parametrized(t.Context(), p)
		require.Error(t, err)
	}
}
