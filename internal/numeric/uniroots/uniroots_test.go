package uniroots

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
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

func TestValuesHoldTheExactOnes(t *testing.T) {
	rng, w := rand.New(rand.NewPCG(5, 6)), &eval.Workspace{Ctx: t.Context()}
	exact := ball.Arith{Prec: eval.MaxBits}
	for range 300 {
		f := make(univariate.Poly, 2+rng.IntN(40))
		for k := range f {
			f[k].Lsh(bigint.NewInt(rng.Int64()-1<<62), uint(rng.IntN(200)))
		}
		point := complex(rng.NormFloat64(), rng.NormFloat64()*float64(rng.IntN(2)))
		z, want := dyadicOf(new(ball.Complex).SetSum(point).Shift(rng.IntN(41)-20), 1+rng.IntN(80)), new(ball.Complex)
		for k := len(f) - 1; k >= 0; k-- {
			exact.Add(want, exact.Mul(want, want, z.ball()), new(ball.Complex).SetInt(f[k].Big(), nil))
		}
		exp := rng.IntN(600) - 300
		got, err := value(w, f, z, exp)
		require.NoError(t, err)
		least, _ := w.Distance(got, want)
		require.True(t, least.IsZero())
		require.False(t, ball.Pow2(exp).Less(got.Radius()))
	}
}

// Each stage must do its job without the other behind it.
func TestEachStageAlone(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	f, coeffs := make(univariate.Poly, 301), make([]ball.Complex, 301)
	for k := range f {
		coeffs[k].SetInt(f[k].SetInt64(1+rng.Int64N(99)).Big(), nil)
	}
	points, accurate, err := floatRoots(t.Context(), coeffs, polygonStarts(coeffs))
	require.NoError(t, err)
	require.Equal(t, 300, accurate)
	inLanes, err := certifyFloats(t.Context(), f, points, 100)
	require.NoError(t, err)
	byDiscs, err := newSecular(f, polygonStarts(coeffs)).roots(t.Context())
	require.NoError(t, err)

	// The two must have found the same roots: each meets just its double.
	both := certify.WithConjugates(append(inLanes, byDiscs...))
	require.Len(t, both, 600)
	enclosures, err := certify.Enclose(t.Context(), both, 500)
	require.NoError(t, err)
	crowded, err := certify.Crowded(t.Context(), len(both), enclosures.At)
	require.NoError(t, err)
	require.Len(t, crowded, 600)
}
