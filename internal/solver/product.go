package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/numeric/start"
	"github.com/zerodim-go/zerodim/internal/numeric/track"
)

const (
	samplePaths  = 8  // if so many random paths all reach roots, all paths are tracked before any basis
	refusalPaths = 30 // if so many do and the bound is far above MaxRoots, the system is refused at once
)

// product tracks as many paths as a bound on the roots allows: Bézout's, or the
// multihomogeneous one if that is less.
type product struct{}

func (product) String() string { return "paths from a product" }
func (product) name() Name     { return Homotopy }

func (product) cost(s *state) work {
	if !s.missing() || s.tracked != nil || s.found() >= s.Degree/2 || s.bound() > 2*float64(s.Degree) {
		return never
	}
	return work(s.bound()) * s.pathWork()
}

func (product) turn(ctx context.Context, s *state) error {
	s.tracked = s.tightest()
	return s.search.Track(ctx, s.tracked, nil)
}

// tightest returns the product with the fewest paths, or nil if there are no paths.
func (s *state) tightest() *start.Product {
	if s.search == nil {
		return nil
	}
	return cmp.Or(s.search.Multihomogeneous(), s.search.TotalDegree())
}

// bound returns a number of distinct roots that leaves room for no others, or +Inf.
func (s *state) bound() float64 {
	if h := s.tightest(); h != nil {
		return h.Paths()
	}
	return math.Inf(1)
}

// explainer returns the ledger for the total-degree product, since it rests on Bézout's theorem.
// For any other it returns nil.
func (s *state) explainer(h *start.Product) start.Explainer {
	if h != s.search.TotalDegree() {
		return nil
	}
	return s.ledger.explain
}

// tryBound tracks a product before the count, if nearly every path seems to reach a root,
// or a point that the ledger explains. If all do, no count is needed.
func (s *state) tryBound(ctx context.Context) error {
	tightest := s.tightest()
	if tightest == nil || s.isUnivariate() && !s.suitsPaths() || s.balances() {
		return nil
	}
	if s.bound() > 2*float64(s.MaxRoots) {
		dense, err := s.search.Sample(ctx, tightest, refusalPaths, nil)
		if dense {
			err = fmt.Errorf("%w: the system has about %.3g roots, and the limit is %d", run.ErrLimit, s.bound(), s.MaxRoots)
		}
		return err
	}
	if s.First != Auto && s.First != Homotopy {
		return nil
	}
	for _, h := range slices.Compact([]*start.Product{tightest, s.search.TotalDegree()}) {
		if h.Paths() < 2 || h.Paths() > min(float64(s.MaxRoots), 2*s.bound()) {
			continue
		}
		if h.Paths() > 2*samplePaths || h != s.search.TotalDegree() {
			if dense, err := s.search.Sample(ctx, h, samplePaths, s.explainer(h)); err != nil {
				return err
			} else if !dense {
				continue
			}
		}
		s.take(Homotopy)
		return s.logged(ctx, product{}.String(), func() error { return s.complete(ctx, h) })
	}
	return nil
}

// complete tracks a product. If a few paths go astray, it tries to make up for them, since
// the count may cost far more than all paths.
func (s *state) complete(ctx context.Context, h *start.Product) error {
	s.tracked = h
	err := s.search.Track(ctx, h, s.explainer(h))
	want := int(h.Paths()) - s.ledger.total()
	if err != nil || want-s.found() > want/50 {
		return err
	}
	if err := s.search.Persist(ctx, want, h.Paths()/2); err != nil {
		return err
	}
	if tally := &s.search.Tally; tally[track.Singular]+tally[track.AtInfinity] > 0 {
		return nil
	}
	return s.search.Loops(ctx, want, math.Inf(1))
}
