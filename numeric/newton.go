package numeric

import (
	"math"

	"github.com/zerodim-go/zerodim/numeric/ball"
)

// newtonFloat improves x in place until rounding errors stop it, and returns the
// size of the last step relative to x: +Inf if the iteration broke down.
func (s *System) newtonFloat(w *workspace, x []complex128) float64 {
	n := s.n
	f, jacobian := make([]complex128, n), make([]complex128, n*n)
	rows := augment(jacobian, n, 1)
	previous := math.Inf(1)
	for range 24 {
		s.values.evalFloat(w, f, x)
		s.jacobian.evalFloat(w, jacobian, x)
		for i, row := range rows {
			copy(row, jacobian[i*n:][:n])
			row[n] = f[i]
		}
		if !solveFloat(rows) {
			return math.Inf(1)
		}
		before := maxAbs1(x)
		var step float64
		for i, row := range rows {
			x[i] -= row[n]
			step = max(step, abs1(row[n]))
		}
		if !finite(x) {
			return math.Inf(1)
		}
		if before+step < 1e-100 { // the root at the origin, which has no size to compare with
			clear(x)
			return step
		}
		step /= max(before, maxAbs1(x))
		if step < 1e-13 || step < 1e-5 && step > previous/2 {
			for i, row := range rows {
				if abs1(x[i]) < 4*abs1(row[n]) || abs1(x[i]) < 1e-30*before {
					x[i] = 0 // as far as float64 can tell
				}
			}
			return step
		}
		previous = step
	}
	return previous
}

// linearize returns the rows of (J | F) at x, with that many columns on the right.
// It takes F at the working precision, which it then changes to prec for J.
func (s *System) linearize(w *workspace, x []ball.Complex, columns, prec int) ([][]ball.Complex, error) {
	f, err := s.residual(w, x)
	if err != nil {
		return nil, err
	}
	w.Prec = prec
	jacobian := make([]ball.Complex, s.n*s.n)
	if err := s.jacobian.enclose(w, jacobian, x); err != nil {
		return nil, err
	}
	rows := augment(jacobian, s.n, columns)
	for i, row := range rows {
		w.Round(&row[s.n], &f[i])
	}
	return rows, nil
}

// newtonStep moves the point x by one step of Newton's method, and returns the
// size of the step. The residual is taken at prec bits, and the linear system is
// solved at solvePrec, which need only cover the bits that the step gains.
func (s *System) newtonStep(w *workspace, x []ball.Complex, prec, solvePrec int) (step ball.Mag, ok bool, err error) {
	n := s.n
	w.Prec = prec
	rows, err := s.linearize(w, x, 1, solvePrec)
	if err != nil {
		return step, false, err
	}
	if ok, err = w.solve(rows); !ok {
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
func (s *System) newton(w *workspace, x []ball.Complex, prec int) (bool, error) {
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
