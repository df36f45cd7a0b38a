package zerodim

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
)

// Family is a problem with parameters. It is safe for concurrent use.
type Family struct {
	problem    *Problem
	parameters []string
}

// NewFamily prepares a problem, some of whose unknowns are parameters.
func NewFamily(ctx context.Context, problem *Problem, parameters []string, opts *Options) (*Family, error) {
	for i, name := range parameters {
		if !slices.Contains(problem.Unknowns(), name) || slices.Index(parameters, name) < i {
			return nil, fmt.Errorf("%w: %q is no unknown of the problem, or is named twice", ErrInput, name)
		}
	}
	return &Family{problem, slices.Clone(parameters)}, nil
}

// Parameters returns the names of the parameters, in the order of their values.
func (f *Family) Parameters() []string { return slices.Clone(f.parameters) }

// Variables returns the names of the unknowns, in the order of the coordinates.
func (f *Family) Variables() []string {
	return slices.DeleteFunc(f.problem.Unknowns(), func(name string) bool { return slices.Contains(f.parameters, name) })
}

// Problem returns the problem, in which the parameters are unknowns. It must not be modified.
func (f *Family) Problem() *Problem { return f.problem }

// Save writes the family in the format that [LoadFamily] reads.
func (f *Family) Save(w io.Writer) error { return errors.ErrUnsupported }

// LoadFamily reads what [Family.Save] wrote.
func LoadFamily(ctx context.Context, r io.Reader, opts *Options) (*Family, error) {
	return nil, errors.ErrUnsupported
}

// Solver solves instances of a family, and reuses its memory. It serves one call at a time.
type Solver struct {
	family *Family
	opts   *Options
}

// NewSolver returns a solver whose calls obey opts.
func (f *Family) NewSolver(opts *Options) (*Solver, error) {
	opts, err := opts.resolve()
	return &Solver{f, opts}, err
}

// Solve returns what [SolveProblem] does when the parameters have the given values.
func (s *Solver) Solve(ctx context.Context, values []Value) (*Result, error) {
	problem := s.family.problem
	for i, v := range values {
		re, im, err := v.parts()
		if err == nil {
			problem, err = problem.Set(s.family.parameters[i], re, im)
		}
		if err != nil {
			return nil, err
		}
	}
	return SolveProblem(ctx, problem, s.opts)
}

// SolveAll yields a result or an error for each row, in order.
func (s *Solver) SolveAll(ctx context.Context, rows [][]Value) iter.Seq2[*Result, error] {
	return func(yield func(*Result, error) bool) {
		for _, values := range rows {
			if !yield(s.Solve(ctx, values)) {
				return
			}
		}
	}
}
