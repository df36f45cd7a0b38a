package solver

import (
	"context"
	"math/big"
	"math/cmplx"

	"github.com/zerodim-go/zerodim/internal/exact/completion"
	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/poly"
)

// sheets is a system as the exact side sees it, which works over Q. The imaginary unit and
// the algebraic constants become variables, each with its equation. The roots then come in
// sheets: those of the system, and those of each of its conjugates. A large number stands in
// for π (transcendent.go). No other file needs to know which case it is.
type sheets struct {
	system field.System
	pi     standIn
	overQ  *poly.System // made on demand
}

// count returns the number of sheets.
func (s *sheets) count() int {
	if s.system.IsReal() {
		return s.system.Field.Degree()
	}
	return 2 * s.system.Field.Degree()
}

// rational returns the system over Q, in grevlex.
func (s *sheets) rational() *poly.System {
	if s.overQ == nil {
		s.overQ = s.system.OverQ(s.pi.value())
	}
	return s.overQ
}

func (s *sheets) complete(ctx context.Context, opts completion.Options) (*completion.Basis, error) {
	system := s.rational()
	return completion.Complete(ctx, completion.Space{Ring: system.Ring}, completion.FromPolys(system.Equations), opts)
}

// completeOwn returns a basis modulo primes whose dimension and degree are those of one sheet.
// It reports whether the system is over Q, so that this basis can also be lifted. It pauses
// as [completion.Options] says.
func (s *sheets) completeOwn(ctx context.Context, pause func(work int64) error) (basis *completion.Basis, overQ bool, err error) {
	if !s.system.IsRational() {
		basis, err = completion.CompleteImage(ctx, s.system, pause)
		return basis, false, err
	}
	basis, err = s.complete(ctx, completion.Options{Outline: true, Pause: pause})
	return basis, true, err
}

// confirms reports whether a basis of all sheets agrees with the dimension and degree of one.
func (s *sheets) confirms(basis *completion.Basis, dimension, degree int) bool {
	d, all := basis.Size()
	return d == dimension && (d != 0 || all.Cmp(big.NewInt(int64(degree*s.count()))) == 0)
}

// own picks the system's own sheet from the roots of all sheets, and drops the added variables.
func (s *sheets) own(ctx context.Context, roots []*certify.Root) (_ []*certify.Root, err error) {
	if !s.system.IsReal() {
		roots, err = certify.Gaussian(ctx, roots)
	}
	if err == nil && s.system.Field.Degree() > 1 {
		roots, err = certify.Own(ctx, roots, s.system.Unknowns(), s.system.Field)
	}
	return roots, err
}

// ownPoints is own for approximate roots, in place, where the imaginary unit is the only added
// variable. It gets one of each conjugate pair, and conjugates those that have −i for the unit.
func (s *sheets) ownPoints(points [][]complex128) [][]complex128 {
	for i := 0; !s.system.IsReal() && i < len(points); i++ {
		x, n := points[i], len(points[i])-1
		for v := 0; v < n && imag(x[n]) < 0; v++ {
			x[v] = cmplx.Conj(x[v])
		}
		points[i] = x[:n]
	}
	return points
}

// ownCount returns how many of some roots over Q, closed under conjugation, are the
// system's, and allCount is its inverse.
func (s *sheets) ownCount(roots int) int { return roots / s.count() }
func (s *sheets) allCount(roots int) int { return roots * s.count() }
