package poly_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/janet/module"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
	"github.com/zerodim-go/zerodim/triangular"
)

func TestImaginaryPartsAreNeverDroppedUnnoticed(t *testing.T) {
	s, err := parse.System("x + 2*I*y, y^2 - 3, I*x - I", nil)
	require.NoError(t, err)
	require.Equal(t, s.String(), poly.NewSystem(s.Equations...).String())
	require.Equal(t, "x\n0 + I*(x - 1)", poly.NewSystem(s.Ring.Var(0), s.Equations[2]).String())
	require.Nil(t, poly.NewSystem(s.Equations[1]).Imaginary)
	problem, err := parse.Problem("x + I = 1/y, y = sqrt(x)", nil)
	require.NoError(t, err)
	require.Equal(t, problem.System.String(), poly.NewSystem(problem.System.Equations...).String())

	ctx := t.Context()
	_, err = janet.GroebnerBasis(ctx, s.Ring, s.Equations, nil)
	require.ErrorIs(t, err, poly.ErrCoefficient)
	_, err = triangular.CountRoots(ctx, s.Ring, s.Equations, nil)
	require.ErrorIs(t, err, poly.ErrCoefficient)
	require.ErrorIs(t, triangular.Parametrization{}.Verify(ctx, s.Equations), poly.ErrCoefficient)
	_, err = module.NewSystem(s.Ring, s.Equations, []string{"x"})
	require.ErrorIs(t, err, poly.ErrCoefficient)

	// Both parts together are a real system, which has the real roots.
	both := slices.Concat(s.Equations, s.Imaginary)
	require.Nil(t, poly.NewSystem(both...).Imaginary)
	_, err = janet.GroebnerBasis(ctx, s.Ring, both, nil)
	require.NoError(t, err)
	require.Equal(t, "x", s.Equations[0].String())
}

func TestComplexArithmeticAgreesWithTheParser(t *testing.T) {
	ring, err := poly.NewRing(poly.Grevlex, "x", "y")
	require.NoError(t, err)
	rng := rand.New(rand.NewPCG(3, 4))
	random := func() poly.Complex {
		c := ring.Complex128(complex(float64(rng.IntN(9)-4)/4, float64(rng.IntN(3)-1)))
		return c.Mul(poly.Complex{Re: ring.Var(rng.IntN(2))}).Add(ring.Complex128(complex(1, float64(rng.IntN(2)))))
	}
	for range 50 {
		a, b, c, e := random(), random(), random(), rng.IntN(6)
		want, err := parse.System(fmt.Sprintf("(%v)^%d*(%v) - (%v)", a, e, b, c), &parse.Options{Variables: ring.Variables()})
		require.NoError(t, err)
		require.Equal(t, want.String(), poly.NewComplexSystem(a.Pow(e).Mul(b).Sub(c)).String())
	}
	z := poly.Complex{Re: ring.Var(0), Im: ring.Var(1)}
	require.ErrorIs(t, z.Pow(-1).Err(), poly.ErrDegree)
	require.ErrorIs(t, z.Pow(2).Pow(1<<30).Err(), poly.ErrDegree)
	require.ErrorIs(t, ring.Complex128(complex(1, math.NaN())).Pow(0).Add(z).Err(), poly.ErrCoefficient)
}
