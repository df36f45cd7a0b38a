package numeric

import (
	"math"
	"slices"
)

// tracker follows a root of H = s·from + (1 − s)·to as s goes from 1 to 0, where
// float64 is densest and the path may be hardest.
//
// It works in the chart where the largest coordinate is 1, and measures each
// coordinate against its own size, so roots that are very large or very uneven are
// no harder than others. The predictor extrapolates the last two points and
// tangents by a cubic, which costs no evaluation. The corrector is two steps of
// Newton's method, whose ratio measures how well inside the root's basin the
// prediction was, and sets the next step.
//
// A path may still jump to another or be lost. That costs time, never a root,
// since the roots are counted and certified elsewhere.
type tracker struct {
	*homotopy
	from, to member
	chart    int
	reach    float64 // how large a coordinate may grow in a chart, squared

	z, tangent       []complex128 // at the current s
	oldZ, oldTangent []complex128 // at the previous s
	next, slope      []complex128 // at the s being tried
	values, terms    []complex128
	weights          []float64 // 1/|z_j|²
	uneven           bool      // some coordinate is far below 1
	rows             [][]complex128
}

// effort says how hard a path is followed.
type effort struct {
	ratio float64 // of the corrector's two steps, to aim at
	depth float64 // the s at which a path that has not arrived is given up
}

// Paths to multiple roots and to infinity never arrive, and cost in proportion to
// log(depth). Paths to roots of extreme size look the same for a long way.
func quick() effort    { return effort{0.06, 1e-9} }
func thorough() effort { return effort{0.02, 1e-80} }

func (h *homotopy) newTracker() *tracker {
	n := h.n
	vector := func() []complex128 { return make([]complex128, n+1, n+16) } // cache lines of its own
	longest := 0
	for _, s := range h.program.sums {
		longest = max(longest, len(s.nodes))
	}
	return &tracker{
		homotopy: h,
		reach:    math.Exp2(min(2, 64/slices.Max(h.degrees))), // powers must not overflow
		z:        vector(), tangent: vector(), oldZ: vector(), oldTangent: vector(), next: vector(), slope: vector(),
		terms:   make([]complex128, longest, longest+16),
		weights: make([]float64, n+1, n+17),
		rows:    augment(make([]complex128, n*n), n, 2),
	}
}

// nearlyZero stands for a coordinate that is 0, which would empty its column.
const nearlyZero = 1e-90

func norm2(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func scale(z complex128, r float64) complex128 { return complex(real(z)*r, imag(z)*r) }

// correct takes t.next one step of Newton's method towards the root at s, sets
// t.slope to the tangent, and returns the length of the step, +Inf on failure.
func (t *tracker) correct(s float64) float64 {
	n, z := t.n, t.next
	for j := range z {
		if abs1(z[j]) < nearlyZero {
			z[j] = nearlyZero
		}
	}
	// Column j holds z_j·∂H/∂z_j, a sum of the terms times their exponents. That
	// needs no products beyond those of H, and the unknowns are relative changes.
	t.values = t.program.monomials(t.values, z)
	values, terms := t.values, t.terms
	a := t.to.a + scale(t.from.a-t.to.a, s)
	reciprocal := scale(complex(real(a), -imag(a)), 1/norm2(a))
	for i, row := range t.rows {
		// The row is divided by a, unless the ends differ in more than that factor.
		var f, df complex128
		inverse, nodes := complex128(1), t.program.sums[i].nodes
		if from, to := t.coefficients(t.from, i), t.coefficients(t.to, i); &from[0] == &to[0] {
			for k, node := range nodes {
				terms[k] = to[k] * values[node]
				f += terms[k]
			}
			inverse = reciprocal
			df = (t.from.a - t.to.a) * inverse * f
		} else {
			for k, node := range nodes {
				end := t.to.a * to[k] * values[node]
				change := t.from.a*from[k]*values[node] - end
				terms[k] = end + scale(change, s)
				f, df = f+terms[k], df+change
			}
		}
		clear(row)
		for _, e := range t.factors[i] {
			row[e.variable] += scale(terms[e.term], e.exponent)
		}
		u, v := values[t.powers[i][0]]*inverse, values[t.powers[i][1]]*inverse
		db, dc := (t.from.b[i]-t.to.b[i])*u, (t.from.c[i]-t.to.c[i])*v
		b, c := t.to.b[i]*u+scale(db, s), t.to.c[i]*v+scale(dc, s)
		row[i] += scale(b, t.degrees[i])
		row[n] += scale(c, t.degrees[i])
		row[t.chart] = row[n] // the chart's coordinate is fixed, and z_n takes its column
		row[n], row[n+1] = f+b+c, df+db+dc
		if t.uneven { // then so are the rows, which would mislead the pivoting
			factor := 1 / maxAbs1(row[:n])
			for j := range row {
				row[j] = scale(row[j], factor)
			}
		}
	}
	if !solveFloat(t.rows) {
		return math.Inf(1)
	}
	var length float64
	t.slope[t.chart] = 0
	for j, row := range t.rows {
		if j == t.chart {
			j = n
		}
		step := z[j] * row[n]
		t.slope[j] = -z[j] * row[n+1]
		z[j] -= step
		length += norm2(step) * t.weights[j]
	}
	if math.IsNaN(length) {
		return math.Inf(1)
	}
	return math.Sqrt(length)
}

// largest returns the largest coordinate of z if its squared modulus is above
// threshold, and otherwise the fallback.
func largest(z []complex128, threshold float64, fallback int) int {
	for j, c := range z {
		if size := norm2(c); size > threshold {
			fallback, threshold = j, size
		}
	}
	return fallback
}

// rechart moves to the chart of the largest coordinate, once that is well above 1.
func (t *tracker) rechart() {
	if chart := largest(t.z, t.reach, t.chart); chart != t.chart {
		t.chart = chart
		normalize(t.z, t.tangent, chart)
		normalize(t.oldZ, t.oldTangent, chart)
	}
}

func normalize(z, tangent []complex128, chart int) {
	inverse := 1 / z[chart]
	rate := tangent[chart] * inverse
	for j := range z {
		tangent[j] = (tangent[j] - z[j]*rate) * inverse
		z[j] *= inverse
	}
}

// accept makes the corrected point the current one.
func (t *tracker) accept() {
	t.oldZ, t.z, t.next = t.z, t.next, t.oldZ
	t.oldTangent, t.tangent, t.slope = t.tangent, t.slope, t.oldTangent
	t.rechart()
	t.weigh()
}

// weigh measures each coordinate by its larger size at the last two points, so
// that passing near 0 is no event.
func (t *tracker) weigh() {
	t.uneven = false
	for j, z := range t.z {
		t.weights[j] = 1 / (max(norm2(z), norm2(t.oldZ[j])) + nearlyZero*nearlyZero)
		t.uneven = t.uneven || t.weights[j] > 1e6
	}
}

// predict sets t.next to the point at s − step, given that the last was at
// s + last, or at nothing if last is 0.
func (t *tracker) predict(step, last float64) {
	// Hermite's cubic in u = step/last, written as corrections to Euler's step.
	var chord, turn float64
	if last > 0 {
		u := step / last
		chord, turn = u*u*(3+2*u), u*u*(1+u)*last
	}
	for j, z := range t.z {
		bend := t.oldZ[j] - z - scale(t.tangent[j], last)
		t.next[j] = z - scale(t.tangent[j], step) + scale(bend, chord) - scale(t.oldTangent[j]-t.tangent[j], turn)
	}
	t.next[t.chart] = 1 // or extrapolation would feed on its rounding error
}

// track follows the root z of from, and returns the simple, finite root of to
// that it reaches, or nil. It gives up when cancelled reports true.
func (t *tracker) track(from, to member, z []complex128, e effort, cancelled func() error) []complex128 {
	const (
		maxSteps = 1500
		settled  = 1e-9 // a correction so short needs no second
		longest  = 0.4  // nor is one longer than this to be trusted
	)
	t.from, t.to = from, to
	t.chart = largest(z, 0, t.n)
	copy(t.next, z)
	normalize(t.next, t.slope, t.chart)
	copy(t.z, t.next)
	copy(t.oldZ, t.next)
	for j, c := range t.z {
		if c == 0 {
			t.oldZ[j] = 1
		}
	}
	t.weigh()
	s, step, last := 1.0, 0.02, 0.0
	if from.a == 0 {
		s = 1 - 1e-9 // correct divides by a
	}
	if t.correct(s) > longest {
		return nil
	}
	copy(t.z, t.next)
	copy(t.tangent, t.slope)
	t.accept()
	for j, rate := range t.tangent {
		step = min(step, 0.1/math.Sqrt(norm2(rate)*min(t.weights[j], 1e12)))
	}

	for range maxSteps {
		if s < e.depth || step < 1e-9*s || cancelled() != nil {
			return nil
		}
		if step > 0.8*s {
			step = s
		}
		t.predict(step, last)
		first, second := t.correct(s-step), 0.0
		if first > settled && first <= longest {
			second = t.correct(s - step)
		}
		// The error of the cubic, and so each of these, goes as step^4.
		strain := max(first/longest*4, second/max(first, settled)/e.ratio)
		if second < settled/16 {
			strain = first / longest * 4
		}
		if !(strain < 4) || step == s && !t.converge() {
			step *= max(0.25, min(0.6, 0.9/math.Sqrt(math.Sqrt(min(strain, 1e9)))))
			continue
		}
		if step == s {
			return t.affine(t.next)
		}
		t.accept()
		s, last = s-step, step
		step *= min(2.5, 0.95/math.Sqrt(math.Sqrt(strain+1e-9)))
	}
	return nil
}

// converge polishes t.next at s = 0, and reports whether Newton's method
// converges there as it does at a simple root. A coordinate that it takes far below
// its last size on the path is then 0.
func (t *tracker) converge() bool {
	previous := math.Inf(1)
	for range 6 {
		length := t.correct(0)
		if length < 1e-11 || length < 1e-7 && length > previous/8 {
			for j, z := range t.next {
				if norm2(z)*t.weights[j] < 1e-24 {
					t.next[j] = 0
				}
			}
			return true
		}
		if !(length < previous/8) {
			break
		}
		previous = length
	}
	return false
}
