package solver

import (
	"context"
	"fmt"

	"github.com/zerodim-go/zerodim/internal/base/run"
)

const (
	samplePaths  = 8  // these must all reach roots for the count to be put off
	refusalPaths = 30 // and these, for a system to be refused without a count
)

// totalDegree tracks Bézout's number of paths.
type totalDegree struct{}

func (totalDegree) String() string { return "total-degree paths" }
func (totalDegree) name() Name     { return Homotopy }

func (totalDegree) cost(s *state) work {
	if !s.missing() || s.tracked || s.found() >= s.Degree/2 || s.bezout > 2*float64(s.Degree) {
		return never
	}
	return work(s.bezout) * s.pathWork()
}

func (totalDegree) turn(ctx context.Context, s *state) error {
	s.tracked = true
	return s.search.TotalDegree(ctx, s.ledger.explain)
}

// tryBezout tracks the total-degree homotopy before the count, if nearly every path
// seems to reach a root, or a point that the ledger explains. If all do, no count is needed.
func (s *state) tryBezout(ctx context.Context) error {
	if s.bezout > 2*float64(s.MaxRoots) {
		dense, err := s.search.Sample(ctx, refusalPaths, nil)
		if dense {
			err = fmt.Errorf("%w: the system has about %.3g roots, and the limit is %d", run.ErrLimit, s.bezout, s.MaxRoots)
		}
		return err
	}
	if s.First != Auto && s.First != Homotopy || s.bezout < 2 || s.bezout > float64(s.MaxRoots) {
		return nil
	}
	if s.bezout > 2*samplePaths {
		if dense, err := s.search.Sample(ctx, samplePaths, s.ledger.explain); !dense {
			return err
		}
	}
	s.take(Homotopy)
	return s.logged(ctx, totalDegree{}.String(), func() error { return totalDegree{}.turn(ctx, s) })
}
