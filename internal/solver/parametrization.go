package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/rur"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/uniroots"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/triangular"
)

// parametrization supplies the roots that are still missing from the rational univariate
// representation. If all simple ones are known, only the part for the multiple ones is
// lifted. It always works.
//
// The length of its numbers, and so its cost, is hard to foresee. So while other methods
// may yet succeed, a turn gets a number of primes, and the next one four times as many.
type parametrization struct{ turns int }

// primes returns the number of primes that the next turn may use.
func (m *parametrization) primes(s *state) int {
	if !s.missing() || s.First == Parametrization || m.turns > 8 {
		return math.MaxInt
	}
	return 64 << (2 * m.turns)
}

func (m *parametrization) String() string { return "parametrization" }
func (m *parametrization) name() Name     { return Parametrization }

func (m *parametrization) cost(s *state) work {
	a := s.algebra
	switch {
	case s.First == Parametrization:
		return 0
	case a.classes == nil:
		return never
	case !s.missing():
		return 0
	}
	// Once the numbers are known, the roots cost about as much again.
	return 2 * work(m.primes(s)) * a.imageWork()
}

func (m *parametrization) turn(ctx context.Context, s *state) error {
	if err := s.algebra.needCensus(ctx); err != nil {
		return err
	}
	least := 1
	if s.simple != nil && !s.missing() {
		least = 2
	}
	parametrizations, err := s.algebra.lift(ctx, least, m.primes(s))
	if m.turns++; errors.Is(err, rur.ErrBudget) {
		return nil
	} else if err != nil {
		return err
	}
	if least == 2 {
		s.add(s.simple.Roots(), 1)
	}
	if err = s.addParametrized(ctx, parametrizations); errors.Is(err, errStandIn) {
		a := s.algebra
		a.pi.grow()
		s.Roots, s.Multiplicities, a.overQ, a.basis, a.pattern, a.census, err = nil, nil, nil, nil, nil, nil, nil
	}
	return err
}

// lift returns the parametrization of each multiplicity from the least on, if so many primes
// suffice.
func (a *algebra) lift(ctx context.Context, least, primes int) ([]triangular.Parametrization, error) {
	components, err := a.census.Lift(ctx, least, primes)
	parametrizations := make([]triangular.Parametrization, len(components))
	for i, c := range components {
		parametrizations[i] = triangular.Parametrization(c)
	}
	return parametrizations, err
}

// addParametrized adds the points of parametrizations that complete the roots.
func (s *state) addParametrized(ctx context.Context, parametrizations []triangular.Parametrization) error {
	for _, p := range parametrizations {
		roots, err := s.proveParametrized(ctx, p)
		if errors.Is(err, triangular.ErrNotRoot) {
			return fmt.Errorf("%w: %w", errUnlucky, err)
		} else if err != nil {
			return err
		}
		s.add(roots, p.Multiplicity)
	}
	total := 0
	for _, m := range s.Multiplicities {
		total += m
	}
	if total != s.Degree {
		return errUnlucky
	}
	return nil
}

// proveParametrized returns the points of a parametrization, factor by factor.
func (s *state) proveParametrized(ctx context.Context, p triangular.Parametrization) ([]*certify.Root, error) {
	if s.system.Field.HasPi() {
		points, err := s.algebra.pointsOverPi(ctx, p)
		if err != nil {
			return nil, err
		}
		return s.algebra.own(ctx, points)
	}
	parts, err := rur.Component(p).Split(ctx)
	if err != nil {
		return nil, err
	}
	roots, equations, inner := make([][]*certify.Root, len(parts)), s.algebra.rational().Equations, ctx
	if len(parts) > 4 {
		inner = run.Serial(run.Quiet(ctx))
	}
	err = run.For(ctx, len(parts), func(_, i int) (err error) {
		run.Stage(ctx, "certifying", i, len(parts))
		roots[i], err = s.provePart(inner, triangular.Parametrization(parts[i]), equations)
		// Which coordinates are given exactly must not depend on the route.
		for k := 0; k < len(roots[i]) && len(parts) > 1 && parts[i].Polynomial.Degree() == 1; k++ {
			roots[i][k] = roots[i][k].Unsettled()
		}
		return err
	})
	return slices.Concat(roots...), err
}

// fewPoints is the degree up to which exact division is the cheaper proof.
const fewPoints = 4

// provePart returns the points of a parametrization. Each is proved to be a root, by
// Krawczyk's test if that applies, and otherwise by exact division.
func (s *state) provePart(ctx context.Context, p triangular.Parametrization, equations []*poly.Poly) ([]*certify.Root, error) {
	points, err := uniroots.Parametrized(ctx, p)
	if err == nil {
		points, err = s.algebra.own(ctx, points)
	}
	if err == nil && s.simple != nil && p.Multiplicity == 1 && p.Polynomial.Degree() > fewPoints {
		var roots []*certify.Root
		if roots, err = s.simple.System().Adopt(ctx, points); roots != nil {
			return roots, nil
		}
	}
	if err != nil {
		return nil, err
	}
	return points, p.Verify(ctx, equations)
}
