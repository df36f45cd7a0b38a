package solver

import (
	"context"
	"fmt"
	"math/big"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/internal/numeric/start"
)

// idleRounds is the number of rounds of loops in a row that must find nothing for a search
// without a count to end.
const idleRounds = 2

// guess gathers simple roots without a count, until loops bring nothing new.
func (s *state) guess(ctx context.Context) error {
	if s.simple == nil {
		return fmt.Errorf("the heuristic search needs a square system, and this has %d equations in %d unknowns: %w",
			len(s.system.Equations), s.system.Ring.NumVars(), eval.ErrNotSquare)
	}
	want := int(min(s.bound(), float64(s.MaxRoots)+1))
	s.take(Homotopy)
	for idle := 0; s.search.HasPaths() && s.found() < want && (idle < idleRounds || s.search.Rounds() < start.GenericRound); idle++ {
		before := s.found()
		err := s.logged(ctx, "loops", func() error { return s.search.Loops(ctx, want) })
		if err == nil && s.search.Unfinished() > 0 {
			err = s.logged(ctx, precise{}.String(), func() error { return s.search.Resume(ctx, want) })
		}
		if err != nil {
			return err
		} else if s.found() > before {
			idle = -1
		}
	}
	s.Degree, s.Proved = s.found(), float64(s.found()) == s.bound()
	s.Guessed = !s.Proved
	s.add(s.simple.Roots(), 1)
	return run.CheckRoots(big.NewInt(int64(s.Degree)), s.MaxRoots)
}
