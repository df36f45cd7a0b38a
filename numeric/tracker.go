package numeric

import (
	"math"
	"slices"
)

// tracker is the stepper in float64, for a root of H = s·from + (1 − s)·to. It works
// in the chart where the largest coordinate is 1.
type tracker struct {
	*homotopy
	from, to member
	s        float64 // of the current point, once track has returned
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

func (t *tracker) predict(step, last float64) {
	chord, turn := hermite(step, last)
	for j, z := range t.z {
		bend := t.oldZ[j] - z - scale(t.tangent[j], last)
		t.next[j] = z - scale(t.tangent[j], step) + scale(bend, chord) - scale(t.oldTangent[j]-t.tangent[j], turn)
	}
	t.next[t.chart] = 1 // or extrapolation would feed on its rounding error
}

// track returns the simple, finite root that a path reaches, or nil.
func (t *tracker) track(j journey, e effort, cancelled func() error) []complex128 {
	t.from, t.to, t.chart, t.s = j.from, j.to, largest(j.start, 0, t.n), 1
	if t.from.a == 0 {
		t.s = 1 - 1e-9 // correct divides by a
	}
	copy(t.next, j.start)
	normalize(t.next, t.slope, t.chart)
	for k, z := range t.next {
		if t.z[k], t.oldZ[k] = z, z; z == 0 {
			t.oldZ[k] = 1
		}
	}
	t.weigh()
	if t.correct(t.s) > longest {
		return nil
	}
	copy(t.z, t.next)
	copy(t.tangent, t.slope)
	t.accept()
	step := 0.02
	for k, rate := range t.tangent {
		step = min(step, 0.1/math.Sqrt(norm2(rate)*min(t.weights[k], 1e12)))
	}
	var arrived bool
	if t.s, arrived = follow(t, t.s, step, e, cancelled); !arrived {
		return nil
	}
	for k, z := range t.next {
		if norm2(z)*t.weights[k] < 1e-24 { // far below its last size on the path
			t.next[k] = 0
		}
	}
	return t.affine(t.next)
}
