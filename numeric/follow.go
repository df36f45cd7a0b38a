package numeric

import "math"

// Path following, from s = 1 to s = 0, where float64 is densest and the path may
// be hardest.
//
// The predictor extrapolates the last two points and tangents by a cubic, which
// costs no evaluation. The corrector is two steps of Newton's method, whose ratio
// measures how well inside the root's basin the prediction was, and sets the next
// step. Each coordinate is measured against its own size, so roots that are very
// large or very uneven are no harder than others.
//
// A path may still jump to another or be lost. That costs time, never a root, since
// the roots are counted and certified elsewhere.

// stepper is the arithmetic of one path. It has a current point and a trial point.
type stepper interface {
	// predict sets the trial point to that at s − step. The point before the current
	// one was at s + last; there is none if last is 0.
	predict(step, last float64)

	// correct takes the trial point one step of Newton's method towards the root at
	// s, finds its tangent, and returns the length of the step, +Inf on failure.
	correct(s float64) float64

	// accept makes the trial point the current one.
	accept()
}

// effort says how hard a path is followed.
type effort struct {
	ratio   float64 // of the corrector's two steps, to aim at
	depth   float64 // the s at which a path that has not arrived is given up
	settled float64 // a correction so short needs no second
}

// Paths to multiple roots and to infinity never arrive, and cost in proportion to
// log(depth). Paths to roots of extreme size look the same for a long way.
func quick() effort    { return effort{0.06, 1e-9, 1e-9} }
func thorough() effort { return effort{0.02, 1e-80, 1e-9} }

// longest is the longest correction that is to be trusted.
const longest = 0.4

// follow goes from the current point at s, and returns the s of the last point that it
// accepts. If it has arrived, the trial point is a simple root at 0. It gives up once
// cancelled fails.
func follow(path stepper, s, step float64, e effort, cancelled func() error) (reached float64, arrived bool) {
	const maxSteps = 1500
	last := 0.0
	for range maxSteps {
		if s < e.depth || step < 1e-9*s || cancelled() != nil {
			break
		}
		if step > 0.8*s {
			step = s
		}
		path.predict(step, last)
		// The error of the cubic, and so the strain, goes as step^4.
		first := path.correct(s - step)
		strain := 4 * first / longest
		if first > e.settled && first <= longest {
			if second := path.correct(s - step); second > e.settled/16 {
				strain = max(strain, second/first/e.ratio)
			}
		}
		if !(strain < 4) || step == s && !converges(path, e) {
			step *= max(0.25, min(0.6, 0.9/math.Sqrt(math.Sqrt(min(strain, 1e9)))))
			continue
		}
		if step == s {
			return s, true
		}
		path.accept()
		s, last = s-step, step
		step *= min(2.5, 0.95/math.Sqrt(math.Sqrt(strain+1e-9)))
	}
	return s, false
}

// converges polishes the trial point at s = 0, and reports whether Newton's method
// converges there as it does at a simple root.
func converges(path stepper, e effort) bool {
	previous := math.Inf(1)
	for range 8 {
		length := path.correct(0)
		if length < e.settled/100 {
			return true
		}
		if !(length < previous/8) {
			return length < e.settled*100
		}
		previous = length
	}
	return false
}

// hermite returns the weights by which the cubic corrects Euler's step: that of the
// last point's distance from the tangent line, and that of the change of tangent.
func hermite(step, last float64) (chord, turn float64) {
	if last == 0 {
		return 0, 0
	}
	u := step / last
	return u * u * (3 + 2*u), u * u * (1 + u) * last
}
