package solver

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/internal/numeric/start"
)

// guess gathers simple roots without a count, until a round of loops through generic
// coefficients brings nothing new.
func (s *state) guess(ctx context.Context) error {
	if s.simple == nil {
		return fmt.Errorf("the heuristic search needs a square system, and this has %d equations in %d unknowns: %w",
			len(s.system.Equations), s.system.Unknowns(), eval.ErrNotSquare)
	}
	want := int(min(s.bound(), float64(s.MaxRoots)+1))
	s.take(Homotopy)
	s.search.Open = true
	for idle := false; s.search.HasPaths() && s.found() < want && !idle; {
		before := s.found()
		err := s.logged(ctx, "loops", func() error { return s.search.Loops(ctx, want, math.Inf(1)) })
		reached := func() bool { return s.sparse.isReached(ctx, s.simple.System().System, s.found()) }
		if err == nil && s.search.ResumeCost() > 0 && !reached() {
			err = s.logged(ctx, precise{}.String(), func() error { return s.search.Persist(ctx, want, float64(2*s.found()+1<<14)) })
		}
		if err != nil {
			return err
		}
		if reached() {
			want, s.Proved = s.found(), true
		}
		idle = s.found() == before && s.search.Rounds() >= start.GenericRound
	}
	s.Degree, s.Proved = s.found(), s.Proved || float64(s.found()) == s.bound()
	s.Guessed = !s.Proved
	s.add(s.simple.Roots(), 1)
	return run.CheckRoots(big.NewInt(int64(s.Degree)), s.MaxRoots)
}
