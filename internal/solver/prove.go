package solver

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/zerodim-go/zerodim/internal/exact/completion"
	"github.com/zerodim-go/zerodim/internal/exact/rur"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/triangular"
)

// prove repeats the count over Z, where no chance is involved. The roots are
// already proved to be roots, and certify.Settle separates them. So they are all
// once the degree is right and no multiplicity is overstated.
func (s *state) prove(ctx context.Context) error {
	a := s.algebra
	if len(s.Roots) == s.Degree {
		exact, err := a.complete(ctx, completion.Options{Exact: true})
		if err != nil {
			return err
		}
		if s.Proved = a.confirms(exact, s.Dimension, s.Degree); !s.Proved {
			return errUnlucky
		}
		return nil
	}
	if err := a.needCensus(ctx); err != nil {
		return err
	}
	components, err := a.lift(ctx, slices.DeleteFunc(slices.Clone(a.census.Classes), func(c rur.Class) bool { return c.Multiplicity == 1 }), math.MaxInt)
	if err != nil {
		return err
	}
	multiple := triangular.Representation{Form: a.census.Form, Components: components}
	others, err := multiple.Prove(ctx, a.rational().Ring, a.rational().Equations)
	if refutesCount(err) {
		return errUnlucky
	} else if err != nil {
		return err
	}
	// The proof is about these parametrizations, so the multiple roots must be theirs.
	var simple []*certify.Root
	for i, root := range s.Roots {
		if s.Multiplicities[i] == 1 {
			simple = append(simple, root)
		}
	}
	if others != a.allCount(len(simple)) {
		return errUnlucky
	}
	s.Roots, s.Multiplicities = nil, nil
	s.add(simple, 1)
	err = s.addParametrized(ctx, components)
	s.Proved = err == nil
	return err
}

// refutesCount reports whether an error of package triangular shows that the count was
// wrong.
func refutesCount(err error) bool {
	return errors.Is(err, triangular.ErrRefuted) || errors.Is(err, triangular.ErrLimit) || errors.As(err, new(*janet.DimensionError))
}
