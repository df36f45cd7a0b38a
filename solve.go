package zerodim

import (
	"context"

	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/solver"
	"github.com/zerodim-go/zerodim/poly"
)

// Solve returns every complex root of a system with rational or Gaussian rational
// coefficients. It may have any numbers of equations and unknowns. No roots and
// infinitely many roots are answers, not errors: see [Result.Status].
//
// For a system over GF(p), it counts the roots over the algebraic closure, and lists those in
// the field itself as [Result.Points].
func Solve(ctx context.Context, system *poly.System, opts *Options) (*Result, error) {
	return SolveProblem(ctx, poly.NewProblem(system), opts)
}

// newResult returns all of an answer but its roots.
func newResult(variables []string, answer *solver.Answer) *Result {
	result := &Result{
		Status: Finite, Variables: variables, Dimension: answer.Dimension,
		Degree: answer.Degree, Distinct: len(answer.Roots), Completeness: Probabilistic, Route: []Method{},
	}
	switch {
	case answer.Dimension < 0:
		result.Status = Empty
	case answer.Dimension > 0:
		result.Status = Infinite
	}
	if answer.Proved {
		result.Completeness = Proved
	}
	if answer.Guessed {
		result.Status, result.Completeness = Unknown, Heuristic
	}
	for _, name := range answer.Route {
		result.Route = append(result.Route, Method(name))
	}
	return result
}

// list sets the roots of a result.
func (r *Result) list(ctx context.Context, answer *solver.Answer, opts *Options) (err error) {
	var listed []*certify.Root
	var multiplicities []int
	for i, root := range answer.Roots {
		if root.IsReal() || !opts.RealOnly {
			listed, multiplicities = append(listed, root), append(multiplicities, answer.Multiplicities[i])
		}
	}
	r.Roots, err = present(ctx, listed, multiplicities, opts.Digits)
	return err
}
