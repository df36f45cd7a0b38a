package certify

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/lanes"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// Bounds for float64 arithmetic. A complex product or sum, or a ball's midpoint
// read as a complex128, errs by less than epsilon times the size of its
// operands, plus tiny for underflow. Overflow gives Inf or NaN, which no test
// accepts.
const (
	epsilon = 0x1p-50
	tiny    = 0x1p-900
)

// slack outweighs the roundings in a sum of n products of bounds.
func slack(n int) float64 { return 1 + float64(n+8)*epsilon }

func abs1(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

func maxAbs1(x []complex128) float64 {
	var size float64
	for _, z := range x {
		size = max(size, abs1(z))
	}
	return size
}

func finite(x []complex128) bool {
	return !slices.ContainsFunc(x, func(z complex128) bool { return cmplx.IsInf(z) || cmplx.IsNaN(z) })
}

// disc is a ball in float64.
type disc struct {
	centre complex128
	radius float64
}

func discOf(x *ball.Complex) disc {
	var centre [1]complex128
	radius := x.Split(centre[:]).Float64()
	return disc{centre[0], radius}
}

// upper returns at least the modulus of every point.
func (d disc) upper() float64 { return (abs1(d.centre) + d.radius) * slack(0) }

// floatInverse is an inverse in float64, row by row.
type floatInverse struct {
	system *System
	y      []complex128
}

// invertFloats returns the inverse of the Jacobian at each point, or nil where that is
// singular or out of range in float64.
func (s *System) invertFloats(w *eval.Workspace, points [][]complex128) ([]*floatInverse, error) {
	n, p := s.N, s.inverseProgram()
	inverses := make([]*floatInverse, len(points))
	return inverses, runEach(w, p.Program, len(points), func(m *lanes.Machine, lane, i int) {
		setPoint(m, lane, p.x, points[i])
	}, func(m *lanes.Machine, lane, i int) {
		y, total := make([]complex128, 0, n*n), 0.0
		for row := range n {
			for column := range n {
				z := m.Get(lane, p.solution(row, column))
				y, total = append(y, z), total+abs1(z)
			}
		}
		if total < 1e150 {
			inverses[i] = &floatInverse{s, y}
		}
	})
}

// invertFloat is invertFloats for the midpoints of balls.
func (s *System) invertFloat(w *eval.Workspace, x []ball.Complex) (inverse, error) {
	centre := make([]complex128, len(x))
	for i := range x {
		centre[i] = x[i].Complex128()
	}
	y, err := s.invertFloats(w, [][]complex128{centre})
	if err != nil || y[0] == nil {
		return nil, err
	}
	return y[0], nil
}

// timesDiscs sets out to discs that hold Y·f. It uses the radii of f as scratch space.
func (inv *floatInverse) timesDiscs(out, f []disc) {
	n := len(f)
	for k := range f { // an addition errs by an eighth of epsilon in each part
		f[k].radius += (3+float64(n)/4)*epsilon*abs1(f[k].centre) + tiny
	}
	for i := range out {
		var total disc
		for k, y := range inv.y[i*n:][:n] {
			total.centre += y * f[k].centre
			total.radius += abs1(y) * f[k].radius
		}
		out[i] = disc{total.centre, total.radius*slack(n) + float64(n)*tiny}
	}
}

func (inv *floatInverse) times(_ *eval.Workspace, f []ball.Complex) []ball.Complex {
	n := len(f)
	out := make([]ball.Complex, n)
	var largest ball.Mag
	for k := range f {
		largest = largest.Max(f[k].Upper())
	}
	if largest.IsZero() {
		return out
	}
	shift, discs := int(largest.Log2()), make([]disc, 2*n)
	for k, scaled := range f {
		discs[k] = discOf(scaled.Shift(-shift))
	}
	inv.timesDiscs(discs[n:], discs[:n])
	for i, d := range discs[n:] {
		out[i].SetComplex128(d.centre)
		out[i].SetRadius(out[i].Radius().Add(ball.NewMag(d.radius))).Shift(shift)
	}
	return out
}

// defectQuery asks for bounds on |1 − Y·J(x)|·r over all points x in some discs.
type defectQuery struct {
	y      *floatInverse
	region []disc
	k      []ball.Mag // the answer, for r the radii of the region; nil if it is not finite
}

func (s *System) boundDefects(w *eval.Workspace, queries []defectQuery) error {
	p := s.defectProgram()
	return runEach(w, p.Program, len(queries), func(m *lanes.Machine, lane, i int) {
		setPoint(m, lane, p.y, queries[i].y.y)
		for j, d := range queries[i].region {
			m.SetBall(lane, p.x.Plus(j), d.centre, d.radius)
			m.SetBall(lane, p.r.Plus(j), 0, d.radius)
		}
	}, func(m *lanes.Machine, lane, i int) {
		k := make([]ball.Mag, s.N)
		for j := range k {
			x := m.Number(lane, p.k.Plus(j))
			if x.Limbs[0] != 0 || !(x.Radius < math.MaxFloat64) {
				return
			}
			k[j] = ball.NewMag(x.Radius)
		}
		queries[i].k = k
	})
}

// defect takes discs that hold the balls. Their radii are no smaller, so the bounds
// hold for the balls too.
func (inv *floatInverse) defect(w *eval.Workspace, x []ball.Complex) ([]ball.Mag, error) {
	queries := []defectQuery{{y: inv, region: make([]disc, len(x))}}
	for j := range x {
		queries[0].region[j] = discOf(&x[j])
	}
	if err := inv.system.boundDefects(w, queries); err != nil {
		return nil, err
	}
	return queries[0].k, nil
}
