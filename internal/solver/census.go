package solver

import (
	"context"

	"github.com/zerodim-go/zerodim/internal/numeric/track"
)

// census counts the roots of each multiplicity. That tells the other methods when to
// stop looking for simple roots.
type census struct{}

func (census) String() string { return "census" }
func (census) name() Name     { return "" }

func (census) cost(s *state) work {
	if s.algebra.census != nil {
		return never
	}
	cost := 4 * s.algebra.imageWork()
	switch {
	case s.simple == nil:
	case s.search.Tally[track.Singular] > 0: // there are multiple roots, so it will be needed
		return 0
	case s.found() == 0 && s.search.Rounds() == 0: // most systems have none
		return cost + new(loops).cost(s)
	}
	return cost
}

func (census) turn(ctx context.Context, s *state) error { return s.algebra.needCensus(ctx) }
