package numeric

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
	"github.com/zerodim-go/zerodim/triangular"
)

func prepared(t *testing.T, text string) (*poly.System, *System) {
	t.Helper()
	system, err := parse.System(text, nil)
	require.NoError(t, err)
	s, err := NewSystem(t.Context(), system)
	require.NoError(t, err)
	return system, s
}

func TestEncloseGivesEveryRoot(t *testing.T) {
	_, s := prepared(t, "x^2 + 1, y - 2*x")
	set := NewSet(s, 0)
	require.NoError(t, set.Add(t.Context(), [][]complex128{{0.1 + 0.9i, 2i}}))
	enclosures, err := Enclose(t.Context(), set.Roots(), 300)
	require.NoError(t, err)
	require.Len(t, enclosures, 2)
	require.Equal(t, []complex128{2i, -2i}, []complex128{enclosures[0][1].Complex128(), enclosures[1][1].Complex128()})
	require.True(t, enclosures[1][1].Radius().Less(ball.Pow2(-299)))
}

// A program written against the first release may drive the stages itself.
func TestDeprecatedStagesStillWork(t *testing.T) {
	ctx := t.Context()
	system, s := prepared(t, "x^2*y - x, x^2 + y^2 - 4")
	for _, track := range []func(*Set) error{
		func(set *Set) error { return set.TrackTotalDegree(ctx) },
		func(set *Set) error { return errors.Join(set.TrackLoops(ctx, 6, 4), set.TrackPrecisely(ctx, 6)) },
	} {
		set := NewSet(s, 0)
		dense, err := set.SampleTotalDegree(ctx, 4)
		require.NoError(t, err)
		require.True(t, dense)
		require.NoError(t, track(set))
		roots, err := Settle(ctx, system, set.Roots(), func(context.Context, *poly.System) ([]*Root, error) { return nil, nil })
		require.NoError(t, err)
		require.Len(t, roots, 6)
		require.Len(t, slices.DeleteFunc(roots, func(r *Root) bool { return r.Exact(0) == nil }), 2)
	}

	gaussian, s := prepared(t, "x^2 - I")
	rational := gaussian.Rational()
	representation, err := triangular.Parametrize(ctx, rational.Ring, rational.Equations, nil)
	require.NoError(t, err)
	points, err := Parametrized(ctx, representation.Components[0])
	require.NoError(t, err)
	points, err = Gaussian(ctx, points)
	require.NoError(t, err)
	roots, err := s.Adopt(ctx, points)
	require.NoError(t, err)
	enclosures, err := Enclose(ctx, append(roots, roots[0]), 60)
	require.NoError(t, err)
	crowded, err := Crowded(ctx, enclosures)
	require.NoError(t, err)
	require.Equal(t, []int{0, 2}, crowded)
}

func TestMisuseIsAnError(t *testing.T) {
	_, err := new(Root).Enclose(t.Context(), 10)
	require.ErrorIs(t, err, ErrPoint)
	_, err = Enclose(t.Context(), []*Root{nil}, 10)
	require.ErrorIs(t, err, ErrPoint)
	_, err = Crowded(t.Context(), [][]ball.Complex{make([]ball.Complex, 1), make([]ball.Complex, 2)})
	require.ErrorIs(t, err, ErrPoint)
}

func ExampleEigenpoints() {
	// Multiplication by x and by y in the basis 1, x, where x² = 2 and y = x + 1.
	matrices := []*mat.Dense{
		mat.NewDense(2, 2, []float64{0, 1, 2, 0}),
		mat.NewDense(2, 2, []float64{1, 1, 2, 1}),
	}
	points, _, err := Eigenpoints(context.Background(), matrices, []float64{1, 0.5})
	if err != nil {
		log.Fatal(err)
	}
	for _, x := range points {
		fmt.Printf("%.3f %.3f\n", real(x[0]), real(x[1]))
	}
	// Unordered output:
	// 1.414 2.414
	// -1.414 -0.414
}
