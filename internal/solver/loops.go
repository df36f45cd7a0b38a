package solver

import "context"

// patience is the number of rounds of loops in a row that may find nothing.
const patience = 4

// loops carries roots round loops in the coefficients. A turn is one round.
type loops struct{ idle int }

func (*loops) String() string { return "loops" }
func (*loops) name() Name     { return Homotopy }

func (l *loops) cost(s *state) work {
	if !s.missing() || l.idle >= patience {
		return never
	}
	paths := 1.0 // for each root
	switch s.search.Rounds() {
	case 0:
		paths = 3
	case 2: // generic coefficients, whose paths cost more
		paths = 12
	}
	return work(paths*float64(s.Degree)) * s.pathWork()
}

func (l *loops) turn(ctx context.Context, s *state) error {
	before := s.found()
	err := s.search.Loops(ctx, s.wanted())
	if l.idle++; s.found() > before {
		l.idle = 0
	}
	return err
}
