package solver

import (
	"context"

	"github.com/zerodim-go/zerodim/internal/numeric/start"
)

// patience is the number of rounds of loops in a row that may find nothing.
const patience = start.GenericRound + 1

// loops carries roots round loops in the coefficients. A turn is one round, or as much
// of it as twice its estimate allows.
type loops struct {
	idle   int // rounds in a row that have found nothing
	before int // the roots that were known when this round began
}

func (*loops) String() string { return "loops" }
func (*loops) name() Name     { return Homotopy }

func (l *loops) cost(s *state) work {
	if !s.missing() || l.idle >= patience {
		return never
	}
	paths := 3.0 // for each root
	if s.search.Rounds()+1 == start.GenericRound {
		paths = 12
	}
	return work(paths*float64(s.Degree)) * s.pathWork()
}

func (l *loops) turn(ctx context.Context, s *state) error {
	if !s.search.Paused() {
		l.before = s.found()
	}
	err := s.search.Loops(ctx, s.wanted(), 2*float64(l.cost(s)))
	if !s.search.Paused() {
		l.idle++
	}
	if s.found() > l.before {
		l.idle = 0
	}
	return err
}
