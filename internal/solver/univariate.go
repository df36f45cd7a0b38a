package solver

import (
	"context"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/uniroots"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// isUnivariate reports whether the system is left to solveUnivariate.
func (s *state) isUnivariate() bool {
	// A degree beyond the limit is for the count to refuse, or to lower.
	beyond := func(f *poly.Poly) bool { return f.Degree() > s.MaxRoots }
	return s.system.Ring.NumVars() == 1 && len(s.system.Equations) > 0 && s.system.IsRational() &&
		(s.First == Auto || s.First == Parametrization) && !slices.ContainsFunc(s.system.Equations, beyond)
}

// suitsPaths reports whether a polynomial is so sparse that its paths, which cost in
// proportion to its terms, beat Aberth's iteration, which costs in proportion to its degree.
func (s *state) suitsPaths() bool {
	f := s.system.Equations[0]
	return s.simple != nil && 32*f.Len() < f.Degree()
}

// solveUnivariate needs no basis. The roots are those of the greatest common divisor of the
// equations, and its squarefree parts give their multiplicities, with no chance involved.
func (s *state) solveUnivariate(ctx context.Context) (err error) {
	var f univariate.Poly
	for _, equation := range s.system.Equations {
		if err := run.Reserve(ctx, 256*int64(equation.Degree())); err != nil {
			return err
		}
		if f, err = f.GCD(ctx, denseOf(equation)); err != nil {
			return err
		}
	}
	if s.Degree, s.Proved = f.Degree(), true; s.Degree == 0 {
		s.Dimension = -1
		return nil
	}
	parts, err := f.Squarefree(ctx)
	for _, part := range parts {
		roots, err := uniroots.Roots(ctx, part.Poly, s.Accuracy)
		if err != nil {
			return err
		}
		s.add(certify.WithConjugates(roots), part.Multiplicity)
	}
	return err
}

// denseOf returns a polynomial in one variable, times its denominator.
func denseOf(f *poly.Poly) univariate.Poly {
	coeffs, _ := f.Integers()
	g := make(univariate.Poly, f.Degree()+1)
	for i := range coeffs {
		g[f.Monomial(i).Degree()] = coeffs[i]
	}
	return g
}
