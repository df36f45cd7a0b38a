package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// work is an amount of computation, in about nanoseconds of one core. It is counted
// and never timed, so the same input always takes the same route.
type work float64

// never is the cost of a method that has nothing to offer.
var never = work(math.Inf(1))

// method is one way towards the roots.
type method interface {
	// name is its entry in the route, or empty for one that only informs the others.
	name() Name

	// String says what a turn does, for the log.
	fmt.Stringer

	// cost estimates its next turn.
	cost(s *state) work

	// turn runs that turn.
	turn(ctx context.Context, s *state) error
}

func methods() []method {
	return []method{new(subsystem), new(product), new(loops), new(precise), new(eigen), new(census), new(deflation), new(parametrization), new(generic)}
}

// schedule gives turns until all roots are known. The next goes to the method whose
// turns will then have cost least in all, so no system costs more than a small multiple
// of its best method. Methods of the name that was asked for go first.
func (s *state) schedule(ctx context.Context, methods []method) error {
	spent := make([]work, len(methods))
	for len(s.Roots) == 0 && s.found() < s.Degree {
		best, least, asked := -1, never, false
		for i, m := range methods {
			total, first := spent[i]+m.cost(s), m.name() == s.First
			if total < never && (first && !asked || first == asked && total < least) {
				best, least, asked = i, total, first
			}
		}
		if best < 0 {
			return errors.New("internal error: no method is left")
		}
		cost, err := s.giveTurn(ctx, methods[best])
		if spent[best] += cost; err != nil {
			return err
		}
		if simple, known := s.algebra.simple(); s.simpleOnly && known && simple < s.Degree {
			return errMultiple
		}
	}
	if s.found() > s.wanted() {
		return errUnlucky
	}
	if len(s.Roots) == 0 {
		s.add(s.simple.Roots(), 1)
	}
	return nil
}

// giveTurn runs a turn of a method, and returns what that counts for.
func (s *state) giveTurn(ctx context.Context, m method) (work, error) {
	s.take(m.name())
	estimate, before, found := m.cost(s), s.pathsWork(), s.found()
	err := s.logged(ctx, m.String(), func() error { return m.turn(ctx, s) })
	// Paths count their own work, which may be far from the estimate. Work that has
	// found nothing counts for more, since the next is likely to do the same.
	switch counted := s.pathsWork() - before; {
	case counted == 0:
		return estimate, err
	case s.found() == found:
		return 4 * counted, err
	default:
		return counted, err
	}
}

// pathsWork returns the work of all paths so far.
func (s *state) pathsWork() work {
	if s.search == nil {
		return 0
	}
	return work(s.search.Work)
}

// pathWork estimates an ordinary path.
func (s *state) pathWork() work { return work(s.search.PathWork()) }
