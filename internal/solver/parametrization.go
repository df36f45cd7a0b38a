package solver

import (
	"context"
	"errors"
	"fmt"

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
type parametrization struct{}

func (parametrization) String() string { return "parametrization" }
func (parametrization) name() Name     { return Parametrization }

func (parametrization) cost(s *state) work {
	a := s.algebra
	switch {
	case s.First == Parametrization:
		return 0
	case a.census == nil:
		return never
	}
	roots := float64(a.census.Distinct())
	if !s.missing() && s.simple != nil {
		roots -= float64(a.census.Count(1))
	}
	height := a.height(roots) + 8*roots
	return work(2+height/15)*a.imageWork() + work(roots*roots*float64(s.system.Ring.NumVars())*(2000+height))
}

func (parametrization) turn(ctx context.Context, s *state) error {
	if err := s.algebra.needCensus(ctx); err != nil {
		return err
	}
	least := 1
	if s.simple != nil && !s.missing() {
		s.add(s.simple.Roots(), 1)
		least = 2
	}
	parametrizations, err := s.algebra.lift(ctx, least)
	if err != nil {
		return err
	}
	var parts []triangular.Parametrization
	for _, p := range parametrizations {
		components, err := rur.Component(p).Split(ctx)
		if err != nil {
			return err
		}
		for _, c := range components {
			parts = append(parts, triangular.Parametrization(c))
		}
	}
	return s.addParametrized(ctx, parts)
}

// lift returns the parametrization of each multiplicity from the least on.
func (a *algebra) lift(ctx context.Context, least int) ([]triangular.Parametrization, error) {
	components, err := a.census.Lift(ctx, least)
	parametrizations := make([]triangular.Parametrization, len(components))
	for i, c := range components {
		parametrizations[i] = triangular.Parametrization(c)
	}
	return parametrizations, err
}

// addParametrized adds the points of parametrizations that complete the roots.
func (s *state) addParametrized(ctx context.Context, parametrizations []triangular.Parametrization) error {
	roots, equations, inner := make([][]*certify.Root, len(parametrizations)), s.algebra.rational().Equations, ctx
	if len(parametrizations) > 4 {
		inner = run.Serial(run.Quiet(ctx))
	}
	err := run.For(ctx, len(roots), func(_, i int) (err error) {
		run.Stage(ctx, "certifying", i, len(roots))
		roots[i], err = s.proveParametrized(inner, parametrizations[i], equations)
		return err
	})
	if errors.Is(err, triangular.ErrNotRoot) {
		return fmt.Errorf("%w: %w", errUnlucky, err)
	} else if err != nil {
		return err
	}
	for i, p := range parametrizations {
		s.add(roots[i], p.Multiplicity)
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

// proveParametrized returns the points of a parametrization. Each is proved to be a root, by
// Krawczyk's test if that applies, and otherwise by exact division.
func (s *state) proveParametrized(ctx context.Context, p triangular.Parametrization, equations []*poly.Poly) ([]*certify.Root, error) {
	points, err := uniroots.Parametrized(ctx, p)
	if err == nil {
		points, err = s.algebra.own(ctx, points)
	}
	if err == nil && s.simple != nil && p.Multiplicity == 1 && p.Polynomial.Degree() > 1 {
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
