package triangular_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
	"github.com/zerodim-go/zerodim/poly/univariate"
	"github.com/zerodim-go/zerodim/triangular"
)

func TestProveAcceptsOnlyTheTruth(t *testing.T) {
	faults := map[string]func(p *triangular.Parametrization){
		"higher multiplicity": func(p *triangular.Parametrization) { p.Multiplicity++ },
		"lower multiplicity":  func(p *triangular.Parametrization) { p.Multiplicity-- },
		"other polynomial":    func(p *triangular.Parametrization) { p.Polynomial = p.Polynomial.Mul(univariate.New(1009, 1)) },
		"constant polynomial": func(p *triangular.Parametrization) { p.Polynomial = univariate.New(1) },
		"squared polynomial": func(p *triangular.Parametrization) {
			p.Polynomial, p.Multiplicity = p.Polynomial.Mul(p.Polynomial), max(p.Multiplicity/2, 1)
		},
		"first coordinate": func(p *triangular.Parametrization) { p.Numerators[0] = p.Numerators[0].Add(univariate.New(1)) },
		"last coordinate": func(p *triangular.Parametrization) {
			last := &p.Numerators[len(p.Numerators)-1]
			*last = last.Add(p.Denominator)
		},
		"0/0": func(p *triangular.Parametrization) {
			p.Denominator = nil
			clear(p.Numerators)
		},
	}
	rng := rand.New(rand.NewPCG(10, 0))
	for i := range 20 {
		ring, generators := randomSystem(t, rng, 0, i%4 > 0)
		r, err := triangular.Parametrize(t.Context(), ring, generators, nil)
		require.NoError(t, err)
		prove := func(components ...triangular.Parametrization) (int, error) {
			return triangular.Representation{Form: r.Form, Components: components}.Prove(t.Context(), ring, generators)
		}
		others, err := prove(r.Components...)
		require.NoError(t, err)
		require.Zero(t, others)
		first := r.Components[0]
		others, err = prove(r.Components[1:]...)
		require.NoError(t, err)
		require.Equal(t, first.Multiplicity*first.Polynomial.Degree(), others)
		_, err = prove(first, first)
		require.ErrorIs(t, err, triangular.ErrRefuted)
		for name, fault := range faults {
			p := r.Components[len(r.Components)-1]
			p.Numerators = slices.Clone(p.Numerators)
			fault(&p)
			_, err = prove(p)
			require.ErrorIs(t, err, triangular.ErrRefuted, name)
		}
	}
}

// If the form merges two roots, one of them passes Verify, and with the sum of
// their multiplicities it matches the characteristic polynomial too.
func TestProveFindsAHiddenRoot(t *testing.T) {
	ring := newRing(t, poly.Grevlex, 0, "x y")
	generators := read(t, ring, "x^3-x, y^2-2")
	p := triangular.Parametrization{
		Polynomial: univariate.New(-2, 0, 1), Denominator: univariate.New(1),
		Numerators: []univariate.Poly{nil, univariate.New(0, 1)}, Multiplicity: 3,
	}
	require.NoError(t, p.Verify(t.Context(), generators))
	require.ErrorIs(t, p.Verify(t.Context(), read(t, ring, "x-1")), triangular.ErrNotRoot)
	r := triangular.Representation{Form: []int64{0, 1}, Components: []triangular.Parametrization{p}}
	_, err := r.Prove(t.Context(), ring, generators)
	require.ErrorIs(t, err, triangular.ErrRefuted)
	_, err = r.Prove(t.Context(), ring, read(t, ring, "1"))
	require.ErrorIs(t, err, triangular.ErrRefuted)
	others, err := r.Prove(t.Context(), ring, read(t, ring, "x^3, y^2-2"))
	require.NoError(t, err)
	require.Zero(t, others)
}

func TestSolveProvesMultiplicitiesOnEveryRoute(t *testing.T) {
	for text, want := range map[string][]int{
		"x^2 + y^2 - 1, x^2 + 4*y^2 - 1":         {2, 2},
		"x^2, x*y, y^2":                          {3},
		"(x^2 - 2)^2*(x - 1), (y - x)^3*(y - 5)": {1, 2, 2, 3, 6, 6},
		"(x - I)^2*(x + 2*I), y^2 - x*I - 1":     {1, 1, 4},
	} {
		system, err := parse.System(text, nil)
		require.NoError(t, err)
		for _, method := range []zerodim.Method{zerodim.Auto, zerodim.Eigen, zerodim.Generic} {
			result, err := zerodim.Solve(t.Context(), system, &zerodim.Options{Method: method, Prove: true})
			require.NoError(t, err)
			require.Equal(t, zerodim.Proved, result.Completeness)
			var got []int
			for _, root := range result.Roots {
				got = append(got, root.Multiplicity)
			}
			require.ElementsMatch(t, want, got, text)
		}
	}
}
