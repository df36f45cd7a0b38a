package zerodim

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/numeric"
	"github.com/zerodim-go/zerodim/poly"
)

// Solve returns every complex root of a system with rational or Gaussian rational
// coefficients. It may have any numbers of equations and unknowns. No roots and
// infinitely many roots are answers, not errors: see [Result.Status].
func Solve(ctx context.Context, system *poly.System, opts *Options) (*Result, error) {
	opts, err := prepare(system, opts)
	if err != nil {
		return nil, err
	}
	ctx, stop := opts.Context(ctx)
	defer stop()
	s, err := solve(ctx, system, opts)
	if err != nil {
		return nil, err
	}
	result := &Result{
		Status: Finite, Variables: system.Ring.Variables(), Dimension: s.dimension,
		Degree: s.degree, Distinct: len(s.roots), Completeness: Probabilistic, Route: append([]Method{}, s.route...),
	}
	switch {
	case s.dimension < 0:
		result.Status = Empty
	case s.dimension > 0:
		result.Status = Infinite
	}
	if s.proved {
		result.Completeness = Proved
	}
	if result.Roots, err = finish(ctx, s.system, s.roots, s.multiplicities, opts); err != nil {
		return nil, err
	}
	return result, nil
}

// Certify refines an approximate root by Newton's method, and proves that there is
// a simple root where it ends. The system must have as many equations as unknowns,
// and may have infinitely many other roots. If no root is found, the error is
// [numeric.ErrNotCertified].
func Certify(ctx context.Context, system *poly.System, point []complex128, opts *Options) (Root, error) {
	opts, err := prepare(system, opts)
	if err != nil {
		return Root{}, err
	}
	ctx, stop := opts.Context(ctx)
	defer stop()
	square, err := numeric.NewSystem(ctx, system.Distinct())
	var root *numeric.Root
	if err == nil {
		root, err = square.Certify(ctx, point)
	}
	if errors.Is(err, numeric.ErrNotSquare) || errors.Is(err, numeric.ErrPoint) {
		err = fmt.Errorf("%w: %w", ErrInput, err)
	}
	if err != nil {
		return Root{}, err
	}
	opts.RealOnly = false
	roots, err := finish(ctx, system, []*numeric.Root{root}, []int{1}, opts)
	if err != nil {
		return Root{}, err
	}
	return roots[0], nil
}

func prepare(system *poly.System, opts *Options) (*Options, error) {
	if err := system.Err(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInput, err)
	}
	if p := system.Ring.Characteristic(); p != 0 {
		return nil, fmt.Errorf("%w: a system over GF(%d) has no complex roots", ErrInput, p)
	}
	return opts.resolve()
}

// finish turns certified roots into those of a result.
func finish(ctx context.Context, system *poly.System, certified []*numeric.Root, multiplicities []int, opts *Options) ([]Root, error) {
	run.Stage(ctx, "refining", 0, len(certified))
	inner := &Options{Method: Auto, Seed: opts.Seed, MaxRoots: opts.MaxRoots}
	certified, err := numeric.Settle(ctx, system, certified, func(ctx context.Context, rest *poly.System) ([]*numeric.Root, error) {
		s, err := solve(ctx, rest, inner)
		if err != nil {
			return nil, err
		}
		if s.dimension > 0 {
			return nil, fmt.Errorf("%w: infinitely many roots share its exact coordinates, so those cannot be proved", numeric.ErrNotCertified)
		}
		return s.roots, nil
	})
	if err != nil {
		return nil, err
	}
	roots := make([]Root, 0, len(certified))
	for i, root := range certified {
		if root.IsReal() || !opts.RealOnly {
			roots = append(roots, Root{Multiplicity: multiplicities[i], Real: root.IsReal(), certified: root})
		}
	}
	if err := round(ctx, roots, opts.Digits); err != nil {
		return nil, err
	}
	slices.SortFunc(roots, compareRoots)
	return roots, nil
}
