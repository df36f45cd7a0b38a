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
	result := &Result{Route: []Method{}}
	result.describe(variables, answer)
	return result
}

// describe sets all but the roots, in the memory that the result has.
func (r *Result) describe(variables []string, answer *solver.Answer) {
	*r = Result{
		Status: Finite, Variables: variables, Dimension: answer.Dimension,
		Degree: answer.Degree, Distinct: len(answer.Roots), Completeness: Probabilistic, Route: r.Route[:0], Roots: r.Roots,
	}
	switch {
	case answer.Dimension < 0:
		r.Status = Empty
	case answer.Dimension > 0:
		r.Status = Infinite
	}
	if answer.Proved {
		r.Completeness = Proved
	}
	if answer.Guessed {
		r.Status, r.Completeness = Unknown, Heuristic
	}
	for _, name := range answer.Route {
		r.Route = append(r.Route, Method(name))
	}
}

// list sets the roots of a result.
func (r *Result) list(ctx context.Context, problem *Problem, answer *solver.Answer, opts *Options) (err error) {
	var listed []*certify.Root
	var multiplicities []int
	for i, root := range answer.Roots {
		if root.IsReal() || !opts.RealOnly {
			listed, multiplicities = append(listed, root), append(multiplicities, answer.Multiplicities[i])
		}
	}
	r.Roots, err = present(ctx, listed, multiplicities, opts.Digits)
	setOrigin(r.Roots, problem)
	return err
}
