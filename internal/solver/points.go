package solver

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/completion"
	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/exact/quotient"
	"github.com/zerodim-go/zerodim/poly"
)

// maxSlices bounds the finite systems into which one of positive dimension is cut.
const maxSlices = 1 << 14

// FieldAnswer is the roots of a system over GF(p). The counts are those over the algebraic
// closure, and are 0 unless the dimension is.
type FieldAnswer struct {
	Dimension, Degree, Distinct int

	// Points are the roots in GF(p), in lexicographic order. They are nil if the dimension is
	// positive, and there may be too many to list.
	Points [][]uint32
}

// Points solves a system over GF(p). It heeds Prove and MaxRoots.
func Points(ctx context.Context, system *poly.System, opts Options) (*FieldAnswer, error) {
	s := pointSearch{opts}
	answer, err := s.solve(ctx, field.Over(system).Substitute(nil).System, true)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(answer.Points, slices.Compare)
	return answer, nil
}

type pointSearch struct{ Options }

func (s *pointSearch) solve(ctx context.Context, system *poly.System, census bool) (*FieldAnswer, error) {
	basis, err := completion.Complete(ctx, completion.Space{Ring: system.Ring}, completion.FromPolys(system.Equations), completion.Options{Exact: s.Prove})
	if err != nil {
		return nil, err
	}
	dimension, degree := basis.Size()
	answer := &FieldAnswer{Dimension: dimension, Points: [][]uint32{}}
	switch {
	case dimension < 0:
		return answer, nil
	case dimension > 0:
		answer.Points, err = s.slice(ctx, system, basis)
		return answer, err
	}
	if err := run.CheckRoots(degree, s.MaxRoots); err != nil {
		return nil, err
	}
	answer.Degree = int(degree.Int64())
	run.Stage(ctx, "points", 0, 0)
	a, err := quotient.Own(ctx, basis)
	if err == nil && census {
		answer.Distinct, err = a.Distinct(ctx)
	}
	if err == nil {
		answer.Points, err = a.AppendPoints(ctx, answer.Points, nil)
	}
	return answer, err
}

// slice gives each value in GF(p), in turn, to a variable that is free on some component.
// There are about p points for each dimension, so that is no more work than listing them.
func (s *pointSearch) slice(ctx context.Context, system *poly.System, basis *completion.Basis) ([][]uint32, error) {
	p := system.Ring.Characteristic()
	if dimension, _ := basis.Size(); math.Pow(float64(p), float64(dimension)) > maxSlices {
		return nil, nil
	}
	leads, free := basis.Leading(), system.Ring.NumVars()-1
	for slices.ContainsFunc(leads, func(t completion.Term) bool { return t.Monomial.Exponent(free) == t.Monomial.Degree() }) {
		free--
	}
	points := [][]uint32{}
	for c := range p {
		rest, err := s.solve(run.Quiet(ctx), field.Over(system).Substitute(append(make([]*big.Rat, free), big.NewRat(int64(c), 1))).System, false)
		if err != nil || rest.Points == nil || len(points)+len(rest.Points) > s.MaxRoots {
			return nil, err
		}
		for _, point := range rest.Points {
			points = append(points, slices.Insert(point, free, c))
		}
	}
	return points, nil
}
