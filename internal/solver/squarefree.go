package solver

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/exact/syzygy"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly"
)

// errMultiple ends a search that is of use only if all roots are simple.
var errMultiple = errors.New("there are multiple roots")

// trySquarefree solves a square system whose equations have repeated factors by way of
// their squarefree parts, which have the same roots. Where such a root is simple, one
// factor of each equation vanishes, and the multiplicity is the product of their exponents.
// It reports false if there are no repeated factors, or if a root stays multiple.
func (s *state) trySquarefree(ctx context.Context) (solved bool, err error) {
	if s.simple == nil || !s.system.IsRational() || s.First != Auto || s.isUnivariate() {
		return false, nil
	}
	ring := s.system.Ring
	reduced := &poly.System{Ring: ring, Equations: slices.Clone(s.system.Equations)}
	var quotients []eval.Poly // a numerator and a denominator for each exponent
	for i, f := range reduced.Equations {
		part, err := syzygy.FindSquarefree(ctx, f)
		if err != nil {
			return false, err
		} else if part != nil {
			reduced.Equations[i] = part.Part
			quotients = append(quotients, eval.Gaussian(part.Residue, ring.Zero()), eval.Gaussian(part.Slope, ring.Zero()))
		}
	}
	if quotients == nil || len(reduced.Distinct().Equations) < len(reduced.Equations) {
		return false, nil
	}
	if log := run.Log(ctx); log != nil {
		log("repeated factors: solving the squarefree parts")
	}
	opts := s.Options
	opts.simpleOnly = true
	answer, err := solve(ctx, field.Over(reduced), opts)
	if errors.Is(err, errMultiple) || err == nil && len(answer.Roots) < answer.Degree {
		return false, nil
	} else if err != nil {
		return false, err
	}
	program, err := eval.NewProgram(ctx, ring.NumVars(), quotients)
	for bits := 80; err == nil && bits < 1<<16; bits *= 4 {
		answer.Multiplicities, err = certify.Values(ctx, program, answer.Roots, bits, exponentProduct)
		if err == nil && !slices.Contains(answer.Multiplicities, 0) {
			s.Answer, s.Degree = *answer, 0
			for _, m := range s.Multiplicities {
				s.Degree += m
			}
			return true, run.CheckRoots(big.NewInt(int64(s.Degree)), s.MaxRoots)
		}
	}
	return false, err
}

// exponentProduct returns the product of quotients that are known to be integers, or 0 if
// the balls do not tell them.
func exponentProduct(w *eval.Workspace, values []ball.Complex) int {
	product := 1.0
	for pair := range slices.Chunk(values, 2) {
		e := &pair[1]
		if !w.Inv(e, e) || !w.Mul(e, e, &pair[0]).Radius().Less(ball.Pow2(-2)) {
			return 0
		}
		product *= math.Round(real(e.Complex128()))
	}
	if product > math.MaxInt32 {
		return 0
	}
	return int(product)
}
