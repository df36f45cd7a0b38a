package numeric

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/zerodim-go/zerodim/numeric/ball"
)

// inverse is a fixed matrix Y, close to the inverse of the Jacobian J near a
// root. It is kept in float64 if that suffices, which is many times faster.
type inverse interface {
	// times returns balls that hold Y·f.
	times(w *workspace, f []ball.Complex) []ball.Complex

	// defect returns bounds on |1 − Y·J(x)|·r over all points x in the balls,
	// where r is their radii. It returns nil if it has no finite bound.
	defect(w *workspace, x []ball.Complex) ([]ball.Mag, error)
}

type floatInverse struct {
	system *System
	y      []complex128
}

// invertFloat returns nil if J(x) is singular or out of range in float64.
func (s *System) invertFloat(w *workspace, x []ball.Complex) (inverse, error) {
	n := s.n
	centre, jacobian := make([]complex128, n), make([]complex128, n*n)
	for i := range x {
		centre[i] = x[i].Complex128()
	}
	s.jacobian.evalFloat(w, jacobian, centre)
	rows := augment(jacobian, n, n)
	for i, row := range rows {
		row[n+i] = 1
	}
	if !solveFloat(rows) {
		return nil, nil
	}
	y := jacobian[:0]
	for _, row := range rows {
		y = append(y, row[n:]...)
	}
	if !(maxAbs1(y) < 1e150) {
		return nil, nil
	}
	return floatInverse{s, y}, nil
}

func (inv floatInverse) times(_ *workspace, f []ball.Complex) []ball.Complex {
	n := len(f)
	out := make([]ball.Complex, n)
	var largest ball.Mag
	for k := range f {
		largest = largest.Max(f[k].Upper())
	}
	if largest.IsZero() {
		return out
	}
	shift := int(largest.Log2())
	mid, errs := make([]complex128, n), make([]float64, n)
	for k := range f {
		scaled := f[k]
		mid[k] = scaled.Shift(-shift).Complex128()
		errs[k] = scaled.Radius().Float64() + (3+float64(n)/4)*epsilon*scaled.Size().Float64() + tiny
	}
	for i := range out {
		var total complex128
		var err float64
		for k, y := range inv.y[i*n:][:n] {
			total += y * mid[k]
			err += abs1(y) * errs[k]
		}
		out[i].SetComplex128(total)
		out[i].SetRadius(out[i].Radius().Add(ball.NewMag(err*slack(n) + float64(n)*tiny))).Shift(shift)
	}
	return out
}

func (inv floatInverse) defect(w *workspace, x []ball.Complex) ([]ball.Mag, error) {
	n := len(x)
	mid, rad := make([]complex128, n*n), make([]float64, n*n)
	inv.system.jacobian.encloseFloat(w, mid, rad, x)
	r, spread := make([]float64, n), make([]float64, n)
	for j := range x {
		r[j] = x[j].Radius().Float64()
	}
	// |1 − Y·J|·r ≤ |1 − fl(Y·mid)|·r + |Y|·spread.
	for k := range spread {
		for j := range r {
			spread[k] += (rad[k*n+j] + (2+float64(n)/4)*epsilon*abs1(mid[k*n+j]) + tiny) * r[j]
		}
		spread[k] += float64(n) * tiny
	}
	bounds, row := make([]ball.Mag, n), make([]complex128, n)
	for i := range bounds {
		clear(row)
		total := float64(n) * tiny
		for k, y := range inv.y[i*n:][:n] {
			for j, c := range mid[k*n:][:n] {
				row[j] += y * c
			}
			total += abs1(y) * spread[k]
		}
		row[i]--
		for j, c := range row {
			total += (abs1(c) + float64(n)*tiny) * r[j]
		}
		if total *= slack(4 * n); math.IsInf(total, 0) || math.IsNaN(total) || slices.ContainsFunc(row, cmplx.IsNaN) {
			return nil, nil
		}
		bounds[i] = ball.NewMag(total)
	}
	return bounds, nil
}

type ballInverse struct {
	system *System
	y      [][]*ball.Complex
}

// invert returns nil if J(x) is singular at the working precision.
func (s *System) invert(w *workspace, x []ball.Complex) (inverse, error) {
	n := s.n
	jacobian := make([]ball.Complex, n*n)
	if err := s.jacobian.enclose(w, jacobian, x); err != nil {
		return nil, err
	}
	rows := augment(jacobian, n, n)
	for i, row := range rows {
		row[n+i].SetComplex128(1)
	}
	if ok, err := w.solve(rows); !ok {
		return nil, err
	}
	y := make([][]*ball.Complex, n)
	for i, row := range rows {
		y[i] = pointers(slices.Clone(row[n:]), 1)
	}
	return ballInverse{s, y}, nil
}

// pointers returns the addresses of every stride-th ball.
func pointers(x []ball.Complex, stride int) []*ball.Complex {
	var p []*ball.Complex
	for i := 0; i < len(x); i += stride {
		p = append(p, &x[i])
	}
	return p
}

func (inv ballInverse) times(w *workspace, f []ball.Complex) []ball.Complex {
	out, column := make([]ball.Complex, len(f)), pointers(f, 1)
	for i, row := range inv.y {
		w.Dot(&out[i], row, column)
	}
	return out
}

func (inv ballInverse) defect(w *workspace, x []ball.Complex) ([]ball.Mag, error) {
	n := len(x)
	jacobian := make([]ball.Complex, n*n)
	if err := inv.system.jacobian.enclose(w, jacobian, x); err != nil {
		return nil, err
	}
	bounds := make([]ball.Mag, n)
	var entry, one ball.Complex
	one.SetComplex128(1)
	for j := range n {
		column := pointers(jacobian[j:], n)
		for i, row := range inv.y {
			if w.Dot(&entry, row, column); i == j {
				w.Sub(&entry, &entry, &one)
			}
			bounds[i] = bounds[i].Add(entry.Upper().Mul(x[j].Radius()))
		}
		if err := w.poll(); err != nil {
			return nil, err
		}
	}
	return bounds, nil
}
