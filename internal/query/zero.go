package query

import (
	"context"
	"fmt"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/model"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/solver"
	"github.com/zerodim-go/zerodim/poly"
)

// vanishes decides whether f is 0 at a root of a problem.
func vanishes(ctx context.Context, problem *poly.Problem, root *certify.Root, f *poly.System, opts solver.Options) (bool, error) {
	ctx = run.Quiet(ctx)
	// The root may lie beside a curve, as those of Certify and of Options.Isolated do.
	opts = solver.Options{First: solver.Auto, Isolated: true, Seed: opts.Seed, MaxRoots: opts.MaxRoots}
	given, g, more := field.Over(problem.System), f.Complex()[0], *problem
	more.System = given.With(g.Re.In(given.Ring), g.Im.In(given.Ring)).System
	if len(more.System.Distinct().Equations) == len(problem.System.Distinct().Equations) {
		return true, nil // f is one of the equations
	}
	witnesses, err := solve(ctx, &more, opts)
	if len(witnesses) == 0 {
		return false, err
	}
	m, err := model.Lower(ctx, problem)
	if err != nil {
		return false, err
	}
	tested, err := retest(ctx, m, root, f.Ring.NumVars())
	if err != nil {
		return false, err
	}
	if tested != nil {
		for _, witness := range witnesses {
			if same, err := certify.Same(ctx, tested, witness); same || err != nil {
				return same, err
			}
		}
		return false, nil
	}

	// No region is known in which the root is the only one, so it is told by its place among all.
	all, err := m.Solve(ctx, opts)
	if err != nil {
		return false, err
	}
	places, err := certify.Identify(ctx, all.Roots, append(witnesses, root))
	if err != nil {
		return false, err
	}
	own := places[len(witnesses)]
	if own < 0 {
		return false, fmt.Errorf("%w: the root is not among those that were counted", ErrUndecided)
	}
	return slices.Contains(places[:len(witnesses)], own), nil
}

func solve(ctx context.Context, problem *poly.Problem, opts solver.Options) ([]*certify.Root, error) {
	m, err := model.Lower(ctx, problem)
	if err != nil {
		return nil, err
	}
	answer, err := m.Solve(ctx, opts)
	if err != nil {
		return nil, err
	}
	return answer.Roots, nil
}

// retest returns a root with n coordinates as a result of Krawczyk's test. It returns nil unless
// that is a simple root of a square model that has added no unknowns.
func retest(ctx context.Context, m *model.Model, root *certify.Root, n int) (*certify.Root, error) {
	system := m.System.Distinct()
	if system.Unknowns() != n || len(system.Equations) != n {
		return nil, nil
	}
	square, err := certify.NewSystemOver(ctx, system)
	if err != nil {
		return nil, err
	}
	tested, err := square.Adopt(ctx, []*certify.Root{root})
	if tested == nil {
		return nil, err
	}
	return tested[0], nil
}
