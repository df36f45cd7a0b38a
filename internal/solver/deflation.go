package solver

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/completion"
	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/exact/rur"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/poly"
)

// deflation adds equations under which the roots of one multiplicity are the only roots, and are
// simple. Paths then find them, and whatever proves a root of the larger system proves one of
// this. The new equations come from primes, and need no proof of their own.
//
// It serves if they are short, and gives up on them at a small part of the primes that the
// parametrization would take.
type deflation struct{ tried bool }

func (*deflation) String() string { return "deflation" }
func (*deflation) name() Name     { return Homotopy }

const (
	leastDeflated = 24 // fewer roots have a short parametrization
	mostDeflating = 3  // the degrees at which equations are added
)

func isWorthDeflating(class rur.Class) bool {
	return class.Multiplicity > 1 && class.Roots >= leastDeflated
}

func (m *deflation) cost(s *state) work {
	if m.tried || s.Prove || s.missing() || !s.system.IsRational() || s.First != Auto && s.First != Homotopy ||
		!slices.ContainsFunc(s.algebra.classes, isWorthDeflating) {
		return never
	}
	return 0
}

func (m *deflation) turn(ctx context.Context, s *state) error {
	m.tried, s.deflated = true, map[int][]*certify.Root{}
	for _, class := range s.algebra.classes {
		if isWorthDeflating(class) {
			roots, err := s.deflate(run.Quiet(ctx), class)
			if err != nil {
				return err
			} else if roots != nil {
				s.deflated[class.Multiplicity] = roots
			}
		}
	}
	if len(s.unknownClasses()) == 0 {
		s.addKnownClasses()
	}
	return nil
}

// deflate returns the roots of a class, or nil.
func (s *state) deflate(ctx context.Context, class rur.Class) ([]*certify.Root, error) {
	system := s.algebra.rational()
	larger, degree := &poly.System{Ring: system.Ring, Equations: slices.Clone(system.Equations)}, 0
	for range mostDeflating {
		more, err := s.algebra.census.Vanishing(ctx, system.Ring, class, degree, 6+class.Roots/16)
		if errors.Is(err, rur.ErrBudget) {
			return nil, nil
		} else if len(more) == 0 {
			return nil, err
		}
		larger.Equations, degree = append(larger.Equations, more...), more[0].Degree()
		basis, err := completion.Complete(ctx, completion.Space{Ring: larger.Ring}, completion.FromPolys(larger.Equations), completion.Options{Untraced: true})
		if err != nil {
			return nil, err
		}
		if _, count := basis.Size(); count.Cmp(big.NewInt(int64(class.Roots))) == 0 {
			answer, err := solve(ctx, field.Over(larger), Options{First: Auto, Seed: s.Seed, MaxRoots: s.MaxRoots, Accuracy: s.Accuracy})
			if err != nil || len(answer.Roots) != class.Roots {
				return nil, err
			}
			return answer.Roots, nil
		}
	}
	return nil, nil
}

// knownRoots returns the roots of a multiplicity if they are all known, and otherwise nil.
func (s *state) knownRoots(multiplicity int) []*certify.Root {
	if multiplicity == 1 && s.simple != nil && !s.missing() {
		return s.simple.Roots()
	}
	return s.deflated[multiplicity]
}

// unknownClasses returns those of the census whose roots are not all known.
func (s *state) unknownClasses() []rur.Class {
	return slices.DeleteFunc(slices.Clone(s.algebra.census.Classes), func(c rur.Class) bool { return s.knownRoots(c.Multiplicity) != nil })
}

func (s *state) addKnownClasses() {
	for _, class := range s.algebra.census.Classes {
		s.add(s.knownRoots(class.Multiplicity), class.Multiplicity)
	}
}
