package track

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly/parse"
)

// written is a homotopy from text, in the variables x (and y), h, t and one parameter p.
type written []eval.Poly

func (h written) Equations() []eval.Poly { return h }
func (h written) Parameters() int        { return 1 }

func tracker(t *testing.T, text string, unknowns ...string) *Tracker {
	t.Helper()
	system, err := parse.System(text, &parse.Options{Variables: append(unknowns, "h", "t", "p")})
	require.NoError(t, err)
	var h written
	for _, f := range system.Equations {
		terms := eval.Gaussian(f, system.Ring.Zero())
		shift := -int(terms.Largest().Log2())
		for _, term := range terms {
			term.Coeff.Shift(shift)
		}
		h = append(h, terms)
	}
	tr, err := New(t.Context(), h)
	require.NoError(t, err)
	return tr
}

// onEachKernel runs a test on the plain kernel, on AVX2 alone, and on the widest.
func onEachKernel(t *testing.T, test func(t *testing.T, ctx context.Context)) {
	for name, settings := range map[string]run.Settings{"plain": {PlainKernel: true}, "avx2": {MaxLanes: 4}, "widest": {}} {
		t.Run(name, func(t *testing.T) { test(t, run.With(t.Context(), settings)) })
	}
}

// follow tracks one path from t = 1, where the unknowns have the given values.
func follow(t *testing.T, ctx context.Context, tr *Tracker, effort Effort, start ...complex128) End {
	t.Helper()
	effort.Endgame = true
	ends := make([]End, 1)
	err := tr.Track(ctx, ends, effort, func(_ int, p *Path) {
		p.Arc, p.From, p.Start = Between(cmplx.Rect(1, 0.7)), 1, Point{append(start, 1)}
	})
	require.NoError(t, err)
	require.Positive(t, ends[0].Work)
	return ends[0]
}

func TestPathsEndWithTheirReason(t *testing.T) {
	onEachKernel(t, func(t *testing.T, ctx context.Context) {
		for _, c := range []struct {
			text    string
			start   complex128
			outcome Outcome
			winding int
			limit   complex128 // of x/h, or at infinity of h/x
		}{
			{"x^2 - 2*h^2 + t*h^2", 1, Regular, 1, math.Sqrt2},
			{"x^2 + 3*x*h - 4*t*h^2", 1, Regular, 1, 0},
			{"(x - 3*h)^2 - t*h^2", 4, Singular, 2, 3},
			{"(x - 3*h)^3 - t*h^3", 4, Singular, 3, 3},
			{"x^7 - t*h^7", 1, Singular, 7, 0},
			{"64*(x - 3*h)^2*h - t^2*x^3", 4, Singular, 1, 3},
			{"t*x - h", 1, AtInfinity, 1, 0},
			{"t*x^3 - h^3", 1, AtInfinity, 3, 0},
		} {
			end := follow(t, ctx, tracker(t, c.text, "x"), Quick(), c.start)
			require.Equal(t, []any{c.outcome, c.winding}, []any{end.Outcome, end.Winding}, c.text)
			limit := end.Point[0][0] / end.Point[0][1]
			if c.outcome == AtInfinity {
				limit = end.Point[0][1] / end.Point[0][0]
			}
			require.InDelta(t, 0, cmplx.Abs(limit-c.limit), 1e-8, c.text)
			require.Equal(t, c.outcome == Regular || c.text == "t*x - h", end.Rest == nil, c.text)
		}
	})
}

func TestAPathThroughASingularPointIsLost(t *testing.T) {
	ends := make([]End, 2)
	err := tracker(t, "x^2 - (2*t - 1)*h^2", "x").Track(t.Context(), ends, Quick(), func(i int, p *Path) {
		p.Arc, p.From, p.Start = Between(1), 1, Point{{[]complex128{1, 1e-3}[i], 1}} // the second is no root at all
	})
	require.NoError(t, err)
	for _, end := range ends {
		require.Equal(t, Lost, end.Outcome)
		require.Nil(t, end.Point)
		require.Equal(t, 1.0, end.Rest.From)
	}
}

// The roots 3 ± 10^−k have a condition of about 10^k. Each precision must reach those that
// the one before could not, from where that one left off.
func TestPrecisionRisesForIllConditionedRoots(t *testing.T) {
	onEachKernel(t, func(t *testing.T, ctx context.Context) {
		for k, needed := range map[int]int{3: 1, 10: 2, 20: 4} {
			tr := tracker(t, fmt.Sprintf("(x - 3*h)^2 - h^2/10^%d - t*h^2, y - x", 2*k), "x", "y")
			end, limbs := follow(t, ctx, tr, Thorough(1), 4, 4), 1
			for ; end.Outcome != Regular; limbs *= 2 {
				require.Less(t, limbs, needed, "k = %d", k)
				ends := make([]End, 1)
				err := tr.Track(ctx, ends, Thorough(2*limbs), func(_ int, p *Path) { *p = *end.Rest })
				require.NoError(t, err)
				end = ends[0]
			}
			require.Equal(t, needed, limbs)
			require.InDelta(t, k, math.Log10(end.Condition), 1.5)

			var z [3]ball.Complex
			for j := range z {
				var terms []complex128
				for _, limb := range end.Point {
					terms = append(terms, limb[j])
				}
				z[j].SetSum(terms...)
			}
			a := ball.Arith{Prec: 300}
			require.True(t, a.Inv(&z[2], &z[2]))
			offset := a.Sub(&z[0], a.Mul(&z[0], &z[0], &z[2]), new(ball.Complex).SetSum(3)).Complex128()
			require.InEpsilon(t, math.Pow10(-k), cmplx.Abs(offset), 1e-6)
		}
	})
}

func TestRootsOfVeryUnevenSize(t *testing.T) {
	onEachKernel(t, func(t *testing.T, ctx context.Context) {
		end := follow(t, ctx, tracker(t, "x*y - h^2, x - h/10^30 - t*h", "x", "y"), Thorough(1), 1, 1)
		require.Equal(t, Regular, end.Outcome)
		require.InEpsilon(t, 1e30, real(end.Point[0][1]/end.Point[0][2]), 1e-12)
	})
}

// Paths with parameters of their own share the lanes, and end as they would alone.
func TestEndsDoNotDependOnLanesOrThreads(t *testing.T) {
	const paths = 1500
	tr := tracker(t, "x^3 - h^3 - p*h^3, y^2 - x*h", "x", "y")
	parameter := func(i int) complex128 { return cmplx.Rect(math.Pow(1.01, float64(i)), float64(i)) }
	track := func(settings run.Settings) []End {
		ends := make([]End, paths)
		err := tr.Track(run.With(t.Context(), settings), ends, Quick(), func(i int, p *Path) {
			p.Arc, p.From, p.Parameters[0], p.Parameters[1] = Between(1i), 1, parameter(i+1), -parameter(i+1)
			copy(p.Start[0], []complex128{1, 1, 1})
		})
		require.NoError(t, err)
		return ends
	}
	want := track(run.Settings{Threads: 1, MaxLanes: 4})
	require.Equal(t, want, track(run.Settings{Threads: 3}))
	for i, end := range want {
		require.Equal(t, Regular, end.Outcome)
		y := end.Point[0][1] / end.Point[0][2]
		require.InDelta(t, 0, cmplx.Abs(cmplx.Pow(y, 6)/(1+parameter(i+1))-1), 1e-12)
	}
}
