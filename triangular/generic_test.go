package triangular_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/univariate"
	"github.com/zerodim-go/zerodim/triangular"
)

// points returns generators of the ideal of the points of a parametrization.
func points(t *testing.T, ring *poly.Ring, p triangular.Parametrization) (polys []*poly.Poly) {
	names := append([]string{"parameter"}, ring.Variables()...)
	lex, err := poly.NewRing(poly.Lex, names...)
	require.NoError(t, err)
	in := func(f univariate.Poly) *poly.Poly { return at(univariate.RatPoly{Num: f}, lex.Var(0)) }
	graph := []*poly.Poly{in(p.Polynomial)}
	for v, numerator := range p.Numerators {
		graph = append(graph, lex.Var(v+1).Mul(in(p.Denominator)).Sub(in(numerator)))
	}
	for _, g := range groebner(t, lex, graph...).Polynomials() {
		if g.DegreeIn(0) == 0 {
			polys = append(polys, g.In(ring))
		}
	}
	return polys
}

// requireParametrizes checks that each of so many roots comes exactly once.
func requireParametrizes(t *testing.T, generators []*poly.Poly, roots int, all []triangular.Parametrization) {
	t.Helper()
	ring := generators[0].Ring().WithOrder(poly.Grevlex)
	var ideals [][]*poly.Poly
	for _, p := range all {
		require.NoError(t, p.Verify(t.Context(), generators))
		polys := points(t, ring, p)
		require.EqualValues(t, p.Polynomial.Degree(), groebner(t, ring, polys...).Degree().Int64())
		powers, err := p.Polynomial.Squarefree(t.Context())
		require.NoError(t, err)
		require.Equal(t, p.Polynomial.Degree(), powers[0].Poly.Degree())
		for _, other := range ideals {
			require.Equal(t, -1, groebner(t, ring, append(other, polys...)...).Dimension())
		}
		ideals, roots = append(ideals, polys), roots-p.Polynomial.Degree()
	}
	require.Zero(t, roots)
}

func TestGeneric(t *testing.T) {
	ring := newRing(t, poly.Lex, 0, "z y x")
	sets := []*triangular.Set{
		newSet(t, ring, "x-1, y-2, z-3"),
		newSet(t, ring, "x^2-1, y^2-1, z^2-1"),     // small λ fail on a grid
		newSet(t, ring, "x^3-x, y^3-y, z-x*y"),     // and split it
		newSet(t, ring, "x^2-2, (y-x)^2-3, z^2-y"), // λ = 1 eliminates too much
		newSet(t, ring, "x-2, y^3-x, z^2-x*y"),
	}
	rng := rand.New(rand.NewPCG(7, 0))
	for range 12 {
		sets = append(sets, randomSets(t, rng, 0)...)
	}
	for _, s := range sets {
		p, err := triangular.Generic(t.Context(), s, nil)
		require.NoError(t, err)
		require.Zero(t, p.Denominator.Degree())
		requireParametrizes(t, s.Polynomials(), s.Degree(), []triangular.Parametrization{p})
		for _, split := range []triangular.Splitting{triangular.D5, triangular.Factor} {
			opts := &triangular.Options{Split: split}
			parts, err := triangular.GenericSplit(t.Context(), s, opts)
			require.NoError(t, err)
			requireParametrizes(t, s.Polynomials(), s.Degree(), parts)
			quotients, err := s.Parametrize(t.Context(), opts)
			require.NoError(t, err)
			require.Len(t, quotients, len(parts))
			for i, q := range quotients {
				require.True(t, q.Polynomial.Equal(parts[i].Polynomial))
				require.True(t, q.Denominator.Primitive().Equal(q.Polynomial.Derivative().Primitive()))
				require.NoError(t, q.Verify(t.Context(), s.Polynomials()))
				factors, err := q.Polynomial.Factor(t.Context())
				require.NoError(t, err)
				require.True(t, split == triangular.D5 || len(factors) == 1)
			}
		}
	}
	parts, err := triangular.GenericSplit(t.Context(), sets[2], nil)
	require.NoError(t, err)
	require.Greater(t, len(parts), 1)
	_, err = triangular.Generic(t.Context(), newSet(t, ring, "x^2, y, z"), nil)
	require.ErrorIs(t, err, triangular.ErrNotReduced)
}

func TestBothRoutesGiveTheMultiplicities(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 0))
	for i := range 24 {
		ring, generators := randomSystem(t, rng, 0, i%3 > 0)
		components, err := triangular.PrimaryDecomposition(t.Context(), ring, generators, nil)
		require.NoError(t, err)
		r, err := triangular.Parametrize(t.Context(), ring, generators, nil)
		require.NoError(t, err)
		bySets, err := triangular.ParametrizeSets(t.Context(), ring, generators, &methods[i%2])
		require.NoError(t, err)
		for _, all := range [][]triangular.Parametrization{r.Components, bySets} {
			roots := 0
			for _, c := range components {
				roots += c.Roots
			}
			requireParametrizes(t, generators, roots, all)
			for _, p := range all {
				polys := points(t, ring, p)
				for _, c := range components {
					if c.Multiplicity != p.Multiplicity {
						require.Equal(t, -1, groebner(t, ring, append(polys, c.Prime...)...).Dimension())
					}
				}
			}
		}
	}
}
