package solver

import (
	"context"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/completion"
	"github.com/zerodim-go/zerodim/internal/exact/rur"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// algebra is what the exact side has computed. Each part is made when it is first needed.
type algebra struct {
	sheets
	seed uint64

	degree    int  // of the system itself
	countWork work // of the basis that gave the degree
	basis     *completion.Basis
	pattern   *completion.Quotient
	census    *rur.Census

	// Where there are several sheets or π, the count comes from an image of the system itself.
	image   *completion.Basis
	classes []rur.Class // of the roots of the system itself; nil until they are counted
}

// entryWork is that of one unit of [completion.Basis.Work].
const entryWork work = 1.0 / 8

// count finds the dimension and the degree, modulo two primes.
func (s *state) count(ctx context.Context) error {
	a := s.algebra
	basis, overQ, err := a.completeOwn(ctx, func(done int64) error { return s.interlude(ctx, work(done)*entryWork) })
	if err != nil {
		return err
	}
	dimension, degree := basis.Size()
	if s.Dimension = dimension; dimension != 0 {
		return nil
	}
	s.Degree = int(degree.Int64())
	if a.degree, a.countWork = s.Degree, work(basis.Work())*entryWork; overQ {
		a.basis = basis
	} else {
		a.image = basis
	}
	return run.CheckRoots(degree, s.MaxRoots)
}

// needPattern makes a basis of all sheets whose matrices are recorded, so that other primes can
// replay them, and the pattern of the multiplication table of its quotient.
func (a *algebra) needPattern(ctx context.Context) (err error) {
	if a.pattern != nil {
		return nil
	}
	if a.basis == nil {
		if a.basis, err = a.complete(ctx, completion.Options{}); err != nil {
			return err
		}
		if !a.confirms(a.basis, 0, a.degree) {
			return errUnlucky
		}
	}
	a.pattern, err = a.basis.Quotient(ctx)
	return err
}

func (a *algebra) needCensus(ctx context.Context) error {
	err := a.needPattern(ctx)
	if err == nil && a.census == nil {
		if a.census, err = rur.Take(ctx, a.basis, a.pattern, a.seed); err == nil {
			a.classes = nil
			for _, class := range a.census.Classes {
				a.classes = append(a.classes, rur.Class{Multiplicity: class.Multiplicity, Roots: a.ownCount(class.Roots)})
			}
		}
	}
	return err
}

// needClasses counts the roots of each multiplicity, on one sheet if it can.
func (a *algebra) needClasses(ctx context.Context) (err error) {
	if a.image == nil {
		return a.needCensus(ctx)
	}
	a.classes, err = rur.Classes(ctx, a.image)
	return err
}

// simple returns the number of simple roots, if they have been counted.
func (a *algebra) simple() (roots int, known bool) {
	if len(a.classes) > 0 && a.classes[0].Multiplicity == 1 {
		return a.classes[0].Roots, true
	}
	return 0, a.classes != nil
}

// dimension returns the size of the multiplication matrices: the degree of all sheets together.
func (a *algebra) dimension() float64 { return float64(a.allCount(a.degree)) }

// replayWork estimates the work of finding the multiplication matrices modulo one prime, or in float64.
func (a *algebra) replayWork() work {
	d := a.dimension()
	estimate := work(2e4+10*d*d*float64(a.system.Ring.NumVars())) + a.countWork
	if a.basis == nil { // it has yet to be found, in one more variable
		estimate += 32 * a.countWork
	}
	return estimate
}

// imageWork estimates the work of the traces Tr(v·t^k) modulo one prime, which package rur needs.
func (a *algebra) imageWork() work {
	d := a.dimension()
	return a.replayWork() + work(d*d*d/8)
}

// height estimates the bits in a coefficient of the basis over Q.
func (a *algebra) height() float64 {
	longest := 0
	for _, p := range a.rational().Equations {
		coeffs, _ := p.Integers()
		longest = max(longest, univariate.Poly(coeffs).BitLen())
	}
	return float64(longest*a.count()) * a.dimension()
}
