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
// float64, or nil where there is none that can be certified at up to mostBits.
func (s *System) certifyAll(ctx context.Context, points [][]complex128, mostBits int) ([]*Root, error) {
	roots := make([]*Root, len(points))
	return roots, forBatches(ctx, len(points), func(w *eval.Workspace, from, to int) error {
		err := s.certifyBatch(w, roots[from:to], points[from:to])
		for i := from; i < to && err == nil; i++ {
			if roots[i] == nil {
				roots[i], err = s.certifyFloat(w, points[i], mostBits)
			}
		}
		return err
	})
}

// certifyBatch sets the roots at the points that pass the test in lanes.
func (s *System) certifyBatch(w *eval.Workspace, roots []*Root, points [][]complex128) error {
	n := s.N
	centres, real := slices.Clone(points), make([]bool, len(points))
	for i, x := range points {
		if real[i] = s.Real && looksReal(x); real[i] {
			centres[i] = realParts(x)
		}
	}
	inverses, err := s.invertFloats(w, centres)
	if err != nil {
		return err
	}
	var live []int // the points that have an inverse
	var queries []defectQuery
	regions := make([]disc, len(points)*n)
	for i, y := range inverses {
		if y != nil {
			live, queries = append(live, i), append(queries, defectQuery{y: y, region: regions[i*n:][:n]})
		}
	}
	steps, err := s.steps(w, 2, len(live), func(q, j int) lanes.Number {
		return lanes.Number{Limbs: [lanes.MaxLimbs]complex128{centres[live[q]][j]}}
	}, func(q int) *floatInverse { return queries[q].y })
	if err != nil {
		return err
	}
	for q, i := range live {
		floor := smallest(centres[i]) // stands for the size of a coordinate that is 0
		for j, z := range centres[i] {
			queries[q].region[j] = disc{z, max(4*steps[q][j].upper(), 0x1p-51*max(abs1(z), floor))}
		}
	}
	if err := s.boundDefects(w, queries); err != nil {
		return err
	}
	for q, i := range live {
		c := &certificate{system: s, real: real[i], discs: queries[q].region, y: queries[q].y, k: queries[q].k, guard: initialGuard}
		if !c.passes() {
			continue
		}
		c.setEnclosure(c.contractLimbs(steps[q], func(j int) []complex128 { return centres[i][j : j+1] }))
		if c.enclosure != nil && (c.real || !s.Real || offAxis(c.enclosure)) {
			roots[i] = &Root{source: c, real: c.real}
		}
	}
	return nil
}

// looksReal reports whether a point is near enough to the real axis to be tried as real.
func looksReal(x []complex128) bool {
	floor := 0x1p-43 * maxAbs1(x)
	return !slices.ContainsFunc(x, func(z complex128) bool { return math.Abs(imag(z)) > 0x1p-20*abs1(z)+floor })
}

func realParts(x []complex128) []complex128 {
	parts := make([]complex128, len(x))
	for j, z := range x {
		parts[j] = complex(real(z), 0)
	}
	return parts
}

// smallest returns the least size of a coordinate that is not 0, or a small number.
func smallest(x []complex128) float64 {
	least := maxAbs1(x) + 0x1p-52
	for _, z := range x {
		if z != 0 {
			least = min(least, abs1(z))
		}
	}
	return least
}

// steps returns discs that hold Y·F(x) for count points x, with F at so many limbs.
func (s *System) steps(w *eval.Workspace, limbs, count int, x func(i, j int) lanes.Number, y func(i int) *floatInverse) ([][]disc, error) {
	n, p := s.N, s.residualProgram[limbs]()
	steps, memory := make([][]disc, count), make([]disc, (count+1)*n)
	f := memory[count*n:]
	return steps, runEach(w, p.Program, count, func(m *lanes.Machine, lane, i int) {
		for j := range n {
			number := x(i, j)
			m.SetNumber(lane, p.x.Plus(j), &number)
		}
	}, func(m *lanes.Machine, lane, i int) {
		for j := range f {
			value := m.Number(lane, p.f.Plus(j))
			f[j] = disc{value.Limbs[0], (value.Radius + abs1(value.Limbs[1]) + abs1(value.Limbs[2]) + abs1(value.Limbs[3])) * slack(0)}
		}
		steps[i] = memory[i*n:][:n]
		y(i).timesDiscs(steps[i], f)
	})
}

// passes reports whether ‖k‖ ≤ 1/2 in a region of discs, and sets the gain.
func (c *certificate) passes() bool {
	if c.k == nil {
		return false
	}
	best := 1.0
	for j, d := range c.discs {
		ratio := c.k[j].Float64() / d.radius
		if !(ratio < 0.49 && d.radius < 1e150) {
			return false
		}
		best = min(best, ratio)
	}
	c.gain = min(-math.Ilogb(best+tiny), 2*floatBits)
	return true
}

// contractLimbs is contract for a point that is given by limbs. It returns nil if a
// step is not finite.
func (c *certificate) contractLimbs(step []disc, x func(j int) []complex128) []ball.Complex {
	var distance float64
	for j, d := range step {
		distance = max(distance, 2*d.upper()/c.discs[j].radius*slack(0)+tiny)
	}
	if !(distance < 1e150) {
		return nil
	}
	enclosure, bound := make([]ball.Complex, len(step)), ball.NewMag(distance)
	var buffer [lanes.MaxLimbs + 1]complex128
	for j, d := range step {
		z := enclosure[j].SetSum(append(append(buffer[:0], x(j)...), -d.centre)...)
		if z.SetRadius(z.Radius().Add(ball.NewMag(d.radius)).Add(bound.Mul(c.k[j]))); c.real {
			z.Real(z)
		}
	}
	return enclosure
}

// laneBits is the most accuracy that four limbs can be expected to give.
const laneBits = 195

// refineAll brings the roots that were certified in lanes towards an accuracy, as far as
// lanes can. It leaves other roots alone.
func refineAll(ctx context.Context, roots []*Root, bits int) error {
	if bits > laneBits {
		return nil
	}
	var system *System
	var due []*Root
	for _, r := range roots {
		if r == nil {
			continue
		}
		if c, ok := r.source.(*certificate); ok && c.discs != nil && (system == nil || system == c.system) {
			if _, have := r.known(); have < bits {
				system, due = c.system, append(due, r)
			}
		}
	}
	return forBatches(ctx, len(due), func(w *eval.Workspace, from, to int) (err error) {
		batch := due[from:to]
		for _, limbs := range []int{3, 4, 4} { // a round gains up to 50 bits
			if batch, err = system.refineBatch(w, batch, limbs, bits); err != nil {
				return err
			}
		}
		run.Stage(ctx, "refining", to, len(due))
		return nil
	})
}

// refineBatch applies g once to each root, and returns those that still lack accuracy.
func (s *System) refineBatch(w *eval.Workspace, roots []*Root, limbs, bits int) (short []*Root, err error) {
	if len(roots) == 0 {
		return nil, nil
	}
	n := s.N
	of := func(i int) *certificate { return roots[i].source.(*certificate) }
	points, inside := make([]lanes.Number, len(roots)*n), make([]bool, len(roots))
	for i, r := range roots {
		x, _ := r.known()
		inside[i] = true
		for j, d := range of(i).discs {
			z := &points[i*n+j].Limbs
			x[j].Split(z[:limbs])
			offset := z[0] - d.centre
			inside[i] = inside[i] && (abs1(offset+z[1])+epsilon*abs1(offset)+abs1(z[2])+abs1(z[3]))*slack(0) <= d.radius
		}
	}
	steps, err := s.steps(w, limbs, len(roots), func(i, j int) lanes.Number { return points[i*n+j] }, func(i int) *floatInverse { return of(i).y.(*floatInverse) })
	if err != nil {
		return nil, err
	}
	for i, r := range roots {
		c := of(i)
		next := c.contractLimbs(steps[i], func(j int) []complex128 { return points[i*n+j].Limbs[:limbs] })
		if !inside[i] || next == nil {
			continue
		}
		have := accuracy(next)
		r.mu.Lock()
		if have > c.accuracy {
			c.enclosure, c.accuracy = next, have
		}
		r.mu.Unlock()
		if have < bits {
			short = append(short, r)
		}
	}
	return short, nil
}
