package solver

import (
	"context"

	"github.com/zerodim-go/zerodim/triangular"
)

// generic finds all roots by Lazard's route: triangular sets, then Generic. It runs only
// on request.
type generic struct{}

func (generic) String() string { return "triangular sets" }
func (generic) name() Name     { return Generic }

func (generic) cost(s *state) work {
	if s.First != Generic || s.system.Field.HasPi() {
		return never
	}
	return 0
}

func (generic) turn(ctx context.Context, s *state) error {
	system := s.algebra.rational()
	opts := &triangular.Options{Seed: s.Seed, MaxRoots: s.algebra.allCount(s.Degree)}
	parametrizations, err := triangular.ParametrizeSets(ctx, system.Ring, system.Equations, opts)
	if refutesCount(err) {
		return errUnlucky
	} else if err != nil {
		return err
	}
	return s.addParametrized(ctx, parametrizations)
}
