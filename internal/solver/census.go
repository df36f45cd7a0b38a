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
	if s.algebra.classes != nil {
		return never
	}
	cost := 4 * s.algebra.imageWork()
	if d := work(s.Degree); s.algebra.image != nil {
		cost = 1e5 + d*d*d/4
	}
	switch {
	case s.simple == nil:
	case 8*s.search.Tally[track.Singular] >= s.Degree-s.found(): // much of what is missing is multiple
		return 0
	case s.found() == 0 && s.search.Rounds() == 0: // most systems have none
		return cost + new(loops).cost(s)
	}
	return cost
}

func (census) turn(ctx context.Context, s *state) error { return s.algebra.needClasses(ctx) }
