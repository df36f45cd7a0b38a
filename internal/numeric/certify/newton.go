package certify

import (
	"math"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/lanes"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// roughStep is the last step of Newton's method in float64 up to which the point
// may be an ill-conditioned root.
const roughStep = 1e-5

// polish runs Newton's method in float64 from each point, until rounding errors stop
// it. It returns where each ends, or nil if that is no root.
func (s *System) polish(w *eval.Workspace, starts [][]complex128) ([][]complex128, error) {
	const maxSteps = 24
	p := s.newtonProgram()
	points, previous, moving := make([][]complex128, len(starts)), make([]float64, len(starts)), make([]int, len(starts))
	for i, x := range starts {
		points[i], previous[i], moving[i] = slices.Clone(x), math.Inf(1), i
	}
	change := make([]complex128, s.N)
	for round := 0; round < maxSteps && len(moving) > 0; round++ {
		var still []int
		err := runEach(w, p.Program, len(moving), func(m *lanes.Machine, lane, k int) {
			setPoint(m, lane, p.x, points[moving[k]])
		}, func(m *lanes.Machine, lane, k int) {
			for j := range change {
				change[j] = m.Get(lane, p.solution(j, 0))
			}
			i, done := moving[k], false
			if previous[i], done = move(points[i], change, previous[i]); !done {
				still = append(still, i)
			}
		})
		if moving = still; err != nil {
			return nil, err
		}
	}
	for i, step := range previous {
		if !(step <= roughStep) {
			points[i] = nil
		}
	}
	return points, nil
}

// move subtracts a Newton step from x. It returns the size of the step relative to x,
// and whether to stop, given the size of the step before.
func move(x, change []complex128, previous float64) (step float64, done bool) {
	before := maxAbs1(x)
	for j := range x {
		x[j] -= change[j]
	}
	step = maxAbs1(change)
	if !finite(x) {
		return math.Inf(1), true
	}
	if before+step < 1e-100 { // the root at the origin, which has no size to compare with
		clear(x)
		return step, true
	}
	step /= max(before, maxAbs1(x))
	done = step < 1e-13 || step < roughStep && step > previous/2
	for j := 0; done && j < len(x); j++ {
		if lanes.Abs1(x[j]) < 4*lanes.Abs1(change[j]) || lanes.Abs1(x[j]) < 1e-30*before {
			x[j] = 0 // as far as float64 can tell
		}
	}
	return step, done
}

// newtonStep moves the point x by one step of Newton's method, and returns the
// size of the step. The residual is taken at prec bits, and the linear system is
// solved at solvePrec, which need only cover the bits that the step gains.
func (s *System) newtonStep(w *eval.Workspace, x []ball.Complex, prec, solvePrec int) (step ball.Mag, ok bool, err error) {
	n := s.N
	w.Prec = prec
	f, err := s.residual(w, x)
	if err != nil {
		return step, false, err
	}
	w.Prec = solvePrec
	jacobian := make([]ball.Complex, n*n)
	if err := s.jacobian(w, jacobian, x); err != nil {
		return step, false, err
	}
	rows := augment(jacobian, n, 1)
	for i, row := range rows {
		w.Round(&row[n], &f[i])
	}
	if ok, err = solve(w, rows); !ok {
		return step, false, err
	}
	w.Prec = prec
	for i, row := range rows {
		step = step.Max(row[n].Size())
		x[i] = *w.Sub(new(ball.Complex), &x[i], &row[n])
	}
	midpoints(x)
	return step, true, nil
}

// newton improves x at prec bits for as long as each step is much shorter than
// the last. It reports whether they were, which they are not at a multiple root.
func (s *System) newton(w *eval.Workspace, x []ball.Complex, prec int) (bool, error) {
	var previous ball.Mag
	for i := 0; ; i++ {
		step, ok, err := s.newtonStep(w, x, prec, prec)
		if !ok {
			return false, err
		}
		if step.IsZero() || step.Less(norm(x).Shift(16-prec)) || i == 40 {
			return true, nil
		}
		if i > 0 && previous.Shift(-3).Less(step) {
			return i > 1, nil
		}
		previous = step
	}
}

// norm returns the size of the largest midpoint.
func norm(x []ball.Complex) ball.Mag {
	var size ball.Mag
	for i := range x {
		size = size.Max(x[i].Size())
	}
	return size
}
