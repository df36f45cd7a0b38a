package solver

import "context"

// precise resumes, at higher precision, the paths that float64 could not finish.
type precise struct{}

func (precise) String() string { return "paths at higher precision" }
func (precise) name() Name     { return Homotopy }

func (precise) cost(s *state) work {
	const pathsWorth = 60 // ordinary paths, for one that is resumed
	// If far more are unfinished than roots are missing, they lead elsewhere.
	if !s.missing() || s.search.Unfinished() == 0 || s.search.Unfinished() > 4*(s.wanted()-s.found())+16 {
		return never
	}
	return work(pathsWorth*s.search.Unfinished()) * s.pathWork()
}

func (precise) turn(ctx context.Context, s *state) error { return s.search.Resume(ctx, s.wanted()) }
