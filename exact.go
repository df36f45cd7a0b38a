package zerodim

import (
	"context"
	"errors"
	"fmt"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/completion"
	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/numeric"
	"github.com/zerodim-go/zerodim/triangular"
)

// errUnlucky reports that a check has caught random primes in an error.
var errUnlucky = errors.New("the random primes gave a wrong count of roots: try another seed")

// parametrize supplies the roots that are still missing from the rational
// univariate representation. If all simple ones are known, only the part for the
// multiple ones is lifted.
func (s *solver) parametrize(ctx context.Context) error {
	s.take(Parametrization)
	if err := s.takeCensus(ctx); err != nil {
		return err
	}
	least := 1
	if s.square != nil && s.simple.Len()*s.sheets == s.census.Count(1) {
		s.add(s.simple.Roots(), 1)
		least = 2
	}
	components, err := s.census.Lift(ctx, least)
	if err != nil {
		return err
	}
	parametrizations := make([]triangular.Parametrization, len(components))
	for i, c := range components {
		parametrizations[i] = triangular.Parametrization(c)
	}
	return s.addParametrized(ctx, parametrizations)
}

// generic finds all roots by Lazard's route: triangular sets, then Generic.
func (s *solver) generic(ctx context.Context) error {
	s.take(Generic)
	parametrizations, err := triangular.ParametrizeSets(ctx, s.rational.Ring, s.rational.Equations, &triangular.Options{Seed: s.Seed, MaxRoots: s.degree * s.sheets})
	if err != nil {
		return err
	}
	return s.addParametrized(ctx, parametrizations)
}

// addParametrized adds the points of parametrizations that complete the roots.
// Each is proved to be a root, by Krawczyk's test if that applies, and otherwise
// by exact division.
func (s *solver) addParametrized(ctx context.Context, parametrizations []triangular.Parametrization) error {
	for _, p := range parametrizations {
		points, err := numeric.Parametrized(ctx, p)
		if err == nil && s.sheets == 2 {
			points, err = numeric.Gaussian(ctx, points)
		}
		var roots []*numeric.Root
		if err == nil && s.square != nil && p.Multiplicity == 1 && p.Polynomial.Degree() > 1 {
			run.Stage(ctx, "certifying", 0, len(points))
			roots, err = s.square.Adopt(ctx, points)
		}
		if err == nil && roots == nil {
			run.Stage(ctx, "certifying", 0, len(points))
			roots, err = points, p.Verify(ctx, s.rational.Equations)
		}
		if errors.Is(err, triangular.ErrNotRoot) {
			return fmt.Errorf("%w: %w", errUnlucky, err)
		} else if err != nil {
			return err
		}
		s.add(roots, p.Multiplicity)
	}
	total := 0
	for _, m := range s.multiplicities {
		total += m
	}
	if total != s.degree {
		return errUnlucky
	}
	return nil
}

// prove repeats the count over Z, where no chance is involved. The roots are
// already proved to be roots, and numeric.Settle separates them. So they are all
// once the degree is right and no multiplicity is overstated.
func (s *solver) prove(ctx context.Context) error {
	if len(s.roots) == s.degree {
		exact, err := s.complete(ctx, completion.Options{Exact: true})
		if err != nil {
			return err
		}
		dimension, degree := exact.Size()
		if dimension != s.dimension || dimension == 0 && degree.Int64() != int64(s.degree*s.sheets) {
			return errUnlucky
		}
		s.proved = true
		return nil
	}
	if err := s.takeCensus(ctx); err != nil {
		return err
	}
	components, err := s.census.Lift(ctx, 2)
	if err != nil {
		return err
	}
	multiple := triangular.Representation{Form: s.census.Form}
	for _, c := range components {
		multiple.Components = append(multiple.Components, triangular.Parametrization(c))
	}
	others, err := multiple.Prove(ctx, s.rational.Ring, s.rational.Equations)
	if errors.Is(err, triangular.ErrRefuted) || errors.As(err, new(*janet.DimensionError)) {
		return errUnlucky
	} else if err != nil {
		return err
	}
	// The proof is about these parametrizations, so the multiple roots must be theirs.
	var simple []*numeric.Root
	for i, root := range s.roots {
		if s.multiplicities[i] == 1 {
			simple = append(simple, root)
		}
	}
	if others != len(simple)*s.sheets {
		return errUnlucky
	}
	s.roots, s.multiplicities = nil, nil
	s.add(simple, 1)
	err = s.addParametrized(ctx, multiple.Components)
	s.proved = err == nil
	return err
}
