package certify

import (
	"context"
	"math"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/lanes"
	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// Krawczyk's test and the contraction g, as krawczyk.go states them, for many points at
// once. Y and the Jacobian are in float64, and residuals have two to four limbs. That
// serves well-conditioned roots of ordinary size up to some 55 digits. The others, and
// further digits, go one by one through ball arithmetic.

// batchSize is the number of points in one job.
const batchSize = 32

// forBatches runs a job on consecutive ranges of n items, in parallel.
func forBatches(ctx context.Context, n int, job func(w *eval.Workspace, from, to int) error) error {
	size := batchSize
	if n < 4*batchSize { // so that the slow cases among few points are shared out
		size = 8
	}
	return eval.ForEach(ctx, (n+size-1)/size, func(w *eval.Workspace, i int) error {
		return job(w, i*size, min(n, (i+1)*size))
	})
}

// certifyAll returns the root at each point, which Newton's method has polished in
// float64, or nil where there is none that can be certified at up to mostBits. Roots
// that pass in lanes are refined there, towards an accuracy.
func (s *System) certifyAll(ctx context.Context, points [][]complex128, accuracy, mostBits int) ([]*Root, error) {
	roots := make([]*Root, len(points))
	batches := make([]batch, run.Threads(ctx))
	return roots, forBatches(ctx, len(points), func(w *eval.Workspace, from, to int) error {
		b := &batches[w.Worker]
		b.System, b.w = s, w
		err := b.certify(roots[from:to], points[from:to], accuracy)
		for i := from; i < to && err == nil; i++ {
			if roots[i] == nil {
				roots[i], err = s.certifyFloat(w, points[i], mostBits)
			}
		}
		return err
	})
}

// batch is the memory of one goroutine, which it uses again for each batch of points.
type batch struct {
	*System
	w          *eval.Workspace
	candidates []candidate
	values     []disc
}

// candidate is a point under test.
type candidate struct {
	defectQuery
	root  **Root // where the result goes
	real  bool
	x     []lanes.Number // the point, with no radius
	step  []disc         // holds Y·F(x)
	radii []float64      // of the enclosure round x − step
	bits  int            // about its accuracy
}

// certify sets the roots at the points that pass the test.
func (b *batch) certify(roots []*Root, points [][]complex128, accuracy int) error {
	live, err := b.invert(roots, points)
	if err == nil {
		err = b.findSteps(live, 2)
	}
	if err != nil {
		return err
	}
	queries := make([]*defectQuery, len(live))
	for i, c := range live {
		c.chooseRegion()
		queries[i] = &c.defectQuery
	}
	if err := b.boundDefects(b.w, queries); err != nil {
		return err
	}
	live = slices.DeleteFunc(live, func(c *candidate) bool { return !c.passes() || !c.contract() })
	// A round gains up to 50 bits.
	for _, limbs := range []int{3, 4, 4, 0} {
		live = slices.DeleteFunc(live, func(c *candidate) bool {
			if c.bits < accuracy && limbs > 0 && c.move(limbs) {
				return false
			}
			*c.root = b.newRoot(c)
			return true
		})
		if len(live) == 0 {
			break
		}
		if err := b.findSteps(live, limbs); err != nil {
			return err
		}
		live = slices.DeleteFunc(live, func(c *candidate) bool { return !c.contract() })
	}
	return nil
}

// invert returns a candidate for each point at which the Jacobian has an inverse.
func (b *batch) invert(roots []*Root, points [][]complex128) ([]*candidate, error) {
	n := b.N
	for len(b.candidates) < len(points) {
		query := defectQuery{y: &floatInverse{b.System, make([]complex128, n*n)}, region: make([]disc, n), k: make([]float64, n)}
		b.candidates = append(b.candidates, candidate{defectQuery: query, x: make([]lanes.Number, n), step: make([]disc, n), radii: make([]float64, n)})
	}
	p, err := await(b.w, b.System, b.inverseProgram)
	if err != nil {
		return nil, err
	}
	live := make([]*candidate, 0, len(points))
	err = runEach(b.w, p.Program, len(points), func(m *lanes.Machine, lane, i int) {
		c := &b.candidates[i]
		c.root, c.real = &roots[i], b.Real && looksReal(points[i])
		for j, z := range points[i] {
			if c.real {
				z = complex(real(z), 0)
			}
			c.x[j] = lanes.Number{Limbs: [lanes.MaxLimbs]complex128{z}}
			m.Set(lane, p.x.Plus(j), z)
		}
	}, func(m *lanes.Machine, lane, i int) {
		if c := &b.candidates[i]; c.y.read(m, lane, p) {
			live = append(live, c)
		}
	})
	return live, err
}

// looksReal reports whether a point is near enough to the real axis to be tried as real.
func looksReal(x []complex128) bool {
	floor := 0x1p-43 * maxAbs1(x)
	return !slices.ContainsFunc(x, func(z complex128) bool { return math.Abs(imag(z)) > 0x1p-20*lanes.Abs1(z)+floor })
}

// findSteps sets the step of each candidate, with F at so many limbs.
func (b *batch) findSteps(live []*candidate, limbs int) error {
	p := b.residualProgram[limbs]()
	b.values = slices.Grow(b.values[:0], b.N)[:b.N]
	return runEach(b.w, p.Program, len(live), func(m *lanes.Machine, lane, i int) {
		for j := range b.N {
			m.SetNumber(lane, p.x.Plus(j), &live[i].x[j])
		}
	}, func(m *lanes.Machine, lane, i int) {
		for j := range b.values {
			f := m.Number(lane, p.f.Plus(j))
			b.values[j] = disc{f.Limbs[0], (f.Radius + lanes.Abs1(f.Limbs[1]) + lanes.Abs1(f.Limbs[2]) + lanes.Abs1(f.Limbs[3])) * slack(0)}
		}
		live[i].y.timesDiscs(live[i].step, b.values)
	})
}

// chooseRegion centres X at the point, with radii for which ‖Y·F(c)‖ ≤ 1/4.
func (c *candidate) chooseRegion() {
	floor := math.Inf(1) // the least size that is not 0, which stands for that of 0
	for j := range c.x {
		if size := lanes.Abs1(c.x[j].Limbs[0]); size > 0 {
			floor = min(floor, size)
		}
	}
	if math.IsInf(floor, 0) {
		floor = 0x1p-52
	}
	for j := range c.x {
		z := c.x[j].Limbs[0]
		c.region[j] = disc{z, max(4*c.step[j].upper(), 0x1p-51*max(lanes.Abs1(z), floor))}
	}
}

// passes reports whether ‖k‖ ≤ 1/8. The test needs only 1/2, and the margin lets any good
// Y pass later, so that this one need not be kept.
func (c *candidate) passes() bool {
	for j, d := range c.region {
		if !(8*c.k[j] <= d.radius && d.radius < 1e150) {
			return false
		}
	}
	return true
}

// contract sets the radii of the enclosure round g(x), and reports whether they are finite.
func (c *candidate) contract() bool {
	var distance, largest, worst float64
	for j, d := range c.step {
		distance = max(distance, 2*d.upper()/c.region[j].radius*slack(0)+tiny)
		largest = max(largest, lanes.Abs1(c.x[j].Limbs[0]))
	}
	for j, d := range c.step {
		c.radii[j] = (d.radius+distance*c.k[j])*slack(0) + tiny
		size := lanes.Abs1(c.x[j].Limbs[0] - d.centre)
		if size <= 2*c.radii[j] {
			size = largest + tiny
		}
		worst = max(worst, c.radii[j]/size)
	}
	c.bits = -math.Ilogb(worst) - 2
	return distance < 1e150
}

// move sets x to about g(x), at so many limbs. It reports false, and leaves x alone, if
// that might not be well inside X.
func (c *candidate) move(limbs int) bool {
	// The rounding of x is far below the quarter of r that is to spare.
	for j, d := range c.region {
		z := &c.x[j].Limbs
		if !(lanes.Abs1(z[0]-d.centre)+lanes.Abs1(z[1])+lanes.Abs1(z[2])+lanes.Abs1(z[3])+lanes.Abs1(c.step[j].centre) < 0.75*d.radius) {
			return false
		}
	}
	for j := range c.x {
		if step := c.step[j].centre; c.real {
			c.x[j].Add(complex(-real(step), 0), limbs)
		} else {
			c.x[j].Add(-step, limbs)
		}
	}
	return true
}

// newRoot returns the root in the candidate's enclosure, or nil if the system is real and
// it is not known to be real or not.
func (b *batch) newRoot(c *candidate) *Root {
	enclosure := make([]ball.Complex, b.N)
	for j := range enclosure {
		z, limbs := &enclosure[j], lanes.MaxLimbs
		for limbs > 1 && c.x[j].Limbs[limbs-1] == 0 {
			limbs--
		}
		var terms [lanes.MaxLimbs + 1]complex128
		copy(terms[:], c.x[j].Limbs[:])
		terms[limbs] = -c.step[j].centre
		z.SetSum(terms[:max(limbs+1, min(c.bits/53+1, len(terms)))]...) // zeros make room for the bits
		if z.SetRadius(z.Radius().Add(ball.NewMag(c.radii[j]))); c.real {
			z.Real(z)
		}
	}
	if b.Real && !c.real && !offAxis(enclosure) {
		return nil
	}
	proof := &certificate{system: b.System, real: c.real, discs: slices.Clone(c.region), guard: initialGuard}
	proof.setEnclosure(enclosure)
	return &Root{source: proof, real: c.real}
}
