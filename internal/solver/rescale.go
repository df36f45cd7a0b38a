package solver

import (
	"context"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/poly"
)

// Unknowns of a size between these powers of two are rescaled. Smaller ones are within the
// range of float64 as they are, and the coefficients of larger ones would be too long.
const (
	leastRescale = 200
	mostRescale  = 1 << 24
)

// tryRescaled solves a square system whose roots seem far out of the range of float64, by
// the exact change of variables x = 2^k·y. It reports false if there is no need.
func (s *state) tryRescaled(ctx context.Context) (solved bool, err error) {
	if s.simple == nil || s.rescaled || s.isUnivariate() || !s.search.HasPaths() {
		return false, nil
	}
	shifts := s.search.Shifts()
	degree := 0
	for _, f := range s.simple.System().Equations {
		degree = max(degree, f.Degree())
	}
	if extreme := max(slices.Max(shifts), -slices.Min(shifts)); extreme < leastRescale || extreme > mostRescale/degree {
		return false, nil
	}
	ring := s.system.Ring
	factors, values := make([]*big.Rat, len(shifts)), make([]*poly.Poly, ring.NumVars())
	for v := range values {
		values[v] = ring.Var(v)
	}
	for v, k := range shifts {
		if factors[v] = new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(k, -k)))); k < 0 {
			factors[v].Inv(factors[v])
		}
		values[v] = values[v].Scale(factors[v])
	}
	scaled := s.system
	scaled.System = field.Map(scaled.System, ring, func(f *poly.Poly) *poly.Poly { return f.Substitute(ring, values...) })
	opts := s.Options
	opts.rescaled, opts.Starts = true, nil
	answer, err := solve(ctx, scaled, opts)
	if err != nil {
		return false, err
	}
	s.Answer = *answer
	s.Roots, err = certify.Scaled(ctx, answer.Roots, factors)
	return true, err
}
