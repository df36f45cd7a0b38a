package solver

import (
	"context"
	"math"

	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/start"
)

// Bound returns a number of simple roots that leaves a square system no others, or +Inf. It
// depends on the monomials alone.
func Bound(system *certify.System) float64 {
	if system.N == 0 {
		return math.Inf(1)
	}
	return (&state{search: start.NewSearch(certify.NewSet(system), 0)}).bound()
}

// Known returns the answer for a system whose roots are all known, and simple. The caller says
// how sure that is.
func Known(ctx context.Context, system field.System, roots []*certify.Root, opts Options) (_ *Answer, err error) {
	s := state{Answer: Answer{Degree: len(roots), Route: []Name{Homotopy}, System: system}}
	s.add(roots, 1)
	s.Roots, err = settle(ctx, system.Distinct(), s.Roots, !opts.Heuristic, opts)
	return &s.Answer, err
}
