// Package solver finds all roots of a system, by letting methods take turns.
//
// The exact side says how many roots there are (count.go), and the numeric side must
// certify exactly that many. So a method is allowed to fail. Each adds what it can to
// one state, the scheduler (schedule.go) says whose turn it is, and the last resort,
// the parametrization, always works.
package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/lift"
	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/start"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// Name is what a user calls a family of methods.
type Name string

// The names. Package zerodim describes them.
const (
	Auto            Name = "auto"
	Eigen           Name = "eigen"
	Homotopy        Name = "homotopy"
	Generic         Name = "generic"
	Parametrization Name = "parametrization"
)

// Options control a call. No field has a default.
type Options struct {
	First     Name // the methods to try before all others
	Prove     bool
	Heuristic bool // compute no basis
	Isolated  bool // where the dimension is positive, return the isolated roots
	BoundOnly bool // fail with ErrNoBound where a basis would be needed
	Seed      uint64
	MaxRoots  int
	Accuracy  int // the bits that will be asked of the roots

	// Starts are points that may be near simple roots. They only save work.
	Starts [][]ball.Complex

	rescaled   bool // the system comes from tryRescaled
	simpleOnly bool // the search may end with errMultiple
}

// Answer is the roots of a system.
type Answer struct {
	Dimension int
	Degree    int  // the sum of the multiplicities
	Proved    bool // no chance was involved in the count
	Guessed   bool // there was no count, so the degree is just the number of roots
	Route     []Name

	Roots          []*certify.Root
	Multiplicities []int

	// System is the one whose roots they are. For isolated roots, it has one more unknown
	// than the one that was given.
	System field.System
}

// Errors that depend on the options.
var (
	// ErrNoBound reports, under Options.BoundOnly, that the roots reach no bound.
	ErrNoBound = errors.New("the roots reach no bound")
	// ErrNoProof reports a count that Options.Prove cannot cover.
	ErrNoProof = errors.New("the count cannot be proved")
)

// Solve returns all roots of a system, settled by [certify.Settle].
func Solve(ctx context.Context, system field.System, opts Options) (*Answer, error) {
	lean := system.Distinct()
	answer, err := solve(ctx, lean, opts)
	if err != nil {
		return nil, err
	}
	if answer.System = system; answer.Dimension > 0 && opts.Isolated {
		return answer, isolate(ctx, system, answer, opts)
	}
	answer.Roots, err = settle(ctx, lean, answer.Roots, !answer.Guessed, opts)
	return answer, err
}

// settle is told whether the roots are known to be all.
func settle(ctx context.Context, system field.System, roots []*certify.Root, complete bool, opts Options) ([]*certify.Root, error) {
	run.Stage(ctx, "refining", 0, len(roots))
	if complete {
		return certify.SettleComplete(ctx, system, roots, remainders(opts))
	}
	return certify.Settle(ctx, system, roots, remainders(opts))
}

// remainders returns the solver of the systems that are left when coordinates are given values.
func remainders(opts Options) certify.Solver {
	inner := Options{First: Auto, Seed: opts.Seed, MaxRoots: opts.MaxRoots}
	return func(ctx context.Context, rest field.System) ([]*certify.Root, error) {
		answer, err := solve(ctx, rest.Distinct(), inner)
		if err != nil {
			return nil, err
		}
		if answer.Dimension > 0 {
			return nil, fmt.Errorf("%w: infinitely many roots share its exact coordinates, so those cannot be proved", certify.ErrNotCertified)
		}
		return answer.Roots, nil
	}
}

// errUnlucky reports that a check has caught random primes in an error.
var errUnlucky = fmt.Errorf("the count of roots was wrong: %w", lift.ErrNoPrime)

// solve takes a system without repeated equations. It starts again, and so with other
// primes, if the count turns out to be wrong.
func solve(ctx context.Context, system field.System, opts Options) (*Answer, error) {
	return lift.Retry(func() (*Answer, error) {
		s, err := newState(ctx, system, opts)
		if err == nil {
			err = s.solve(ctx)
		}
		if err != nil {
			return nil, err
		}
		return &s.Answer, nil
	})
}

// state is what the methods share.
type state struct {
	Options
	Answer // so far: its roots are those whose multiplicity is settled

	system  field.System
	algebra *algebra

	// These are nil unless there are as many equations as unknowns.
	simple *certify.Set
	search *start.Search

	deflated map[int][]*certify.Root // all roots of some multiplicities

	sparse  sparseBound
	ledger  ledger
	tracked *start.Product // one whose paths have all run, or nil
}

func newState(ctx context.Context, system field.System, opts Options) (*state, error) {
	s := &state{Options: opts, system: system, ledger: ledger{system: system}, algebra: &algebra{sheets: sheets{system: system}, seed: opts.Seed}}
	if n := system.Unknowns(); n > 0 && len(system.Equations) == n {
		square, err := certify.NewSystemOver(ctx, system)
		if err != nil {
			return nil, err
		}
		s.simple = certify.NewSet(square)
		s.simple.Accuracy = opts.Accuracy
		s.search = start.NewSearch(s.simple, opts.Seed)
	}
	return s, nil
}

func (s *state) solve(ctx context.Context) error {
	for _, simplify := range []func(context.Context) (bool, error){s.tryRescaled, s.trySquarefree} {
		if solved, err := simplify(ctx); solved || err != nil {
			return err
		}
	}
	if err := s.tryStarts(ctx); err != nil {
		return err
	}
	if err := s.tryBound(ctx); err != nil {
		return err
	}
	if s.balances() && (s.ledger.total() == 0 || !s.isUnivariate()) {
		s.closeLedger()
		return nil
	}
	if s.isUnivariate() {
		s.take(Parametrization)
		return s.logged(ctx, "roots of one polynomial", func() error { return s.solveUnivariate(ctx) })
	}
	if s.BoundOnly {
		return ErrNoBound
	}
	if s.Heuristic {
		return s.guess(ctx)
	}

	if err := s.logged(ctx, "basis modulo primes", func() error { return s.count(ctx) }); errors.Is(err, errSpared) {
		s.closeSparse()
		return nil
	} else if err != nil {
		return err
	}
	if s.Dimension <= 0 && s.found() > s.Degree {
		return errUnlucky // certified roots outrank a count
	}
	bound := s.bound()
	if s.Degree == 1 && s.First == Auto && s.system.IsRational() { // a single root is rational, and is wanted exactly
		s.First, s.simple = Parametrization, nil
	}
	if s.Dimension == 0 {
		if err := s.schedule(ctx, methods()); err != nil {
			return err
		}
		s.Proved = float64(len(s.Roots)) == bound ||
			s.Prove && s.found() == s.Degree && s.sparse.isReached(ctx, s.simple.System().System, s.Degree)
	}
	if s.Prove && !s.Proved && s.system.Field.HasPi() {
		return fmt.Errorf("%w: with π in the coefficients, that takes as many roots as a bound allows", ErrNoProof)
	}
	if s.Prove && !s.Proved {
		return s.logged(ctx, "proof over Z", func() error { return s.prove(ctx) })
	}
	return nil
}

// found returns the number of simple roots that start points have led to.
func (s *state) found() int {
	if s.simple == nil {
		return 0
	}
	return s.simple.Len()
}

// wanted returns the most simple roots that there can be, as far as is known.
func (s *state) wanted() int {
	if simple, known := s.algebra.simple(); known {
		return simple
	}
	return s.Degree
}

// missing reports whether start points may lead to further simple roots.
func (s *state) missing() bool { return s.simple != nil && s.found() < s.wanted() }

func (s *state) take(name Name) {
	if name != "" && !slices.Contains(s.Route, name) {
		s.Route = append(s.Route, name)
	}
}

func (s *state) add(roots []*certify.Root, multiplicity int) {
	s.Roots = append(s.Roots, roots...)
	s.Multiplicities = append(s.Multiplicities, slices.Repeat([]int{multiplicity}, len(roots))...)
}
