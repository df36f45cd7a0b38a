package solver

import (
	"context"

	"github.com/zerodim-go/zerodim/internal/base/run"
)

// precise resumes, at higher precision, the paths that float64 could not finish. A turn is
// one batch of them.
type precise struct{}

func (precise) String() string { return "paths at higher precision" }
func (precise) name() Name     { return Homotopy }

func (precise) cost(s *state) work {
	if !s.missing() || s.search.ResumeCost() == 0 {
		return never
	}
	return work(s.search.ResumeCost()) * s.pathWork()
}

func (precise) turn(ctx context.Context, s *state) error {
	run.Stage(ctx, "tracking", s.found(), s.wanted())
	return s.search.Resume(ctx)
}
