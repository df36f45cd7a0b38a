package zerodim

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/completion"
	"github.com/zerodim-go/zerodim/internal/exact/rur"
	"github.com/zerodim-go/zerodim/numeric"
	"github.com/zerodim-go/zerodim/poly"
)

// The exact side says how many roots there are, and the numeric side must certify
// exactly that many. So the cheap methods may fail: each adds what it can to one
// set of simple roots, and the exact parametrization supplies the rest.
//
// The thresholds only choose among methods. BenchmarkMethods in package bench shows
// where each wins.
const (
	eigenDegree   = 48   // up to here Auto starts with eigenvectors,
	eigenWork     = 1e8  // if replaying the basis in float64 is no dearer than this
	liftHeight    = 2500 // up to here Eigen may lift the basis to Q
	pathsPerRoot  = 2    // up to here the total-degree homotopy beats loops
	censusDegree  = 256  // up to here counting multiple roots is cheaper than seeking them
	patience      = 4    // rounds of loops that may find nothing
	preciseDegree = 32   // from here, paths at high precision beat the exact route,
	preciseVars   = 4    // given this many unknowns
	samplePaths   = 6    // these must all reach roots for the basis to be put off
	refusalPaths  = 30   // and these, for a system to be refused without a basis
)

// solver is the state of one call.
type solver struct {
	*Options
	system   *poly.System // without repeated equations
	rational *poly.System // the same over Q, in grevlex
	sheets   int          // the roots of rational for each root of system

	square *numeric.System // nil unless there are as many equations as unknowns
	simple *numeric.Set
	bezout float64

	basis    *completion.Basis
	quotient *completion.Quotient
	census   *rur.Census

	dimension, degree int
	proved            bool
	route             []Method
	roots             []*numeric.Root
	multiplicities    []int
}

func solve(ctx context.Context, system *poly.System, opts *Options) (*solver, error) {
	s := &solver{Options: opts, system: system.Distinct(), sheets: 1}
	tracked := false
	if n := system.Ring.NumVars(); n > 0 && len(s.system.Equations) == n {
		var err error
		if s.square, err = numeric.NewSystem(ctx, s.system); err != nil {
			return nil, err
		}
		s.simple = numeric.NewSet(s.square, opts.Seed)
		s.bezout, _ = s.square.Bezout().Float64()
		if tracked, err = s.tryBezout(ctx); err != nil {
			return nil, err
		}
		if tracked && float64(s.simple.Len()) == s.bezout {
			s.degree, s.proved = s.simple.Len(), true
			s.add(s.simple.Roots(), 1)
			return s, nil
		}
	}
	rational := s.system.Rational()
	if rational != s.system {
		s.sheets = 2
	}
	s.rational = &poly.System{Ring: rational.Ring.WithOrder(poly.Grevlex)}
	for _, p := range rational.Equations {
		s.rational.Equations = append(s.rational.Equations, p.In(s.rational.Ring))
	}
	if err := s.count(ctx); err != nil {
		return nil, err
	}
	if s.dimension == 0 {
		if err := s.findAll(ctx, tracked); err != nil {
			return nil, err
		}
		s.proved = s.square != nil && float64(len(s.roots)) == s.bezout
	}
	if s.square != nil && s.dimension <= 0 && s.simple.Len() > s.degree {
		return nil, errUnlucky // certified roots outrank a count
	}
	if s.Prove && !s.proved {
		return s, s.prove(ctx)
	}
	return s, nil
}

// tryBezout tracks the total-degree homotopy if nearly every path seems to reach
// a root. If all do, no basis is needed.
func (s *solver) tryBezout(ctx context.Context) (tracked bool, err error) {
	if s.bezout > 2*float64(s.MaxRoots) {
		dense, err := s.simple.SampleTotalDegree(ctx, refusalPaths)
		if dense {
			err = fmt.Errorf("%w: the system has about %.3g roots, and the limit is %d", ErrLimit, s.bezout, s.MaxRoots)
		}
		return false, err
	}
	if s.Method != Auto && s.Method != Homotopy || s.bezout < 2 || s.bezout > float64(s.MaxRoots) {
		return false, nil
	}
	if s.bezout > 2*samplePaths {
		if dense, err := s.simple.SampleTotalDegree(ctx, samplePaths); !dense {
			return false, err
		}
	}
	s.take(Homotopy)
	return true, s.simple.TrackTotalDegree(ctx)
}

// count finds the dimension and the degree, modulo two primes.
func (s *solver) count(ctx context.Context) (err error) {
	var degree *big.Int
	if s.sheets == 2 {
		s.dimension, degree, err = completion.GaussianSize(ctx, s.system)
	} else {
		// A large trace is only replayed if paths fall short, and is made again then.
		opts := completion.Options{}
		if s.square != nil && (s.Method == Auto || s.Method == Homotopy) {
			opts.MaxTrace = eigenWork
		}
		if s.basis, err = s.complete(ctx, opts); err == nil {
			s.dimension, degree = s.basis.Size()
		}
	}
	if err != nil || s.dimension != 0 {
		return err
	}
	s.degree = int(degree.Int64())
	return run.CheckRoots(degree, s.MaxRoots)
}

func (s *solver) buildBasis(ctx context.Context) (err error) {
	if s.basis == nil || !s.basis.Traced() {
		s.basis, err = s.complete(ctx, completion.Options{})
	}
	return err
}

func (s *solver) complete(ctx context.Context, opts completion.Options) (*completion.Basis, error) {
	return completion.Complete(ctx, completion.Space{Ring: s.rational.Ring}, completion.FromPolys(s.rational.Equations), opts)
}

// findAll finds the roots of a system of dimension 0.
func (s *solver) findAll(ctx context.Context, tracked bool) error {
	if s.Method == Generic {
		return s.generic(ctx)
	}
	// A single root is rational, and is wanted exactly. In a system that is not
	// square, only exact division can prove a root.
	if s.square == nil || s.Method == Parametrization || s.degree == 1 && s.Method == Auto {
		return s.parametrize(ctx)
	}
	small := s.sheets == 1 && s.degree <= eigenDegree && s.basis.Traced()
	if s.simple.Len() < s.degree && (s.Method == Eigen || s.Method == Auto && small) {
		if err := s.eigen(ctx); err != nil {
			return err
		}
	}
	if !tracked && s.simple.Len() < s.degree/2 && s.bezout <= pathsPerRoot*float64(s.degree) {
		s.take(Homotopy)
		if err := s.simple.TrackTotalDegree(ctx); err != nil {
			return err
		}
	}
	// One round of loops is cheaper than a census, and usually enough. If eigenvectors
	// or paths have left roots out, though, those are likely to be multiple.
	want := s.degree
	if s.simple.Len() == 0 || s.degree*s.sheets > censusDegree {
		if err := s.loops(ctx, want, 0); err != nil {
			return err
		}
	}
	if s.simple.Len() < want && s.degree*s.sheets <= censusDegree {
		if err := s.takeCensus(ctx); err != nil {
			return err
		}
		want = s.census.Count(1) / s.sheets
	}
	if err := s.loops(ctx, want, patience); err != nil {
		return err
	}
	if s.degree >= preciseDegree && s.system.Ring.NumVars() >= preciseVars {
		if err := s.simple.TrackPrecisely(ctx, want); err != nil {
			return err
		}
	}
	if s.simple.Len() == s.degree {
		s.add(s.simple.Roots(), 1)
		return nil
	}
	return s.parametrize(ctx)
}

func (s *solver) loops(ctx context.Context, want, patience int) error {
	if s.simple.Len() >= want {
		return nil
	}
	s.take(Homotopy)
	return s.simple.TrackLoops(ctx, want, patience)
}

func (s *solver) buildQuotient(ctx context.Context) error {
	err := s.buildBasis(ctx)
	if err != nil || s.quotient != nil {
		return err
	}
	if dimension, degree := s.basis.Size(); dimension != 0 || degree.Int64() != int64(s.degree*s.sheets) {
		return errUnlucky
	}
	s.quotient, err = s.basis.Quotient(ctx)
	return err
}

func (s *solver) takeCensus(ctx context.Context) error {
	err := s.buildQuotient(ctx)
	if err == nil && s.census == nil {
		s.census, err = rur.Take(ctx, s.basis, s.quotient, s.Seed)
	}
	return err
}

func (s *solver) take(m Method) {
	if !slices.Contains(s.route, m) {
		s.route = append(s.route, m)
	}
}

func (s *solver) add(roots []*numeric.Root, multiplicity int) {
	s.roots = append(s.roots, roots...)
	s.multiplicities = append(s.multiplicities, slices.Repeat([]int{multiplicity}, len(roots))...)
}
