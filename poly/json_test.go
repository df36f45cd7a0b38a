package poly_test

import (
	"encoding/json"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// reloaded returns what JSON makes of x, which must write the same JSON again.
func reloaded[T any](t *testing.T, x T) (y T) {
	data, err := json.Marshal(x)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &y), "%s", data)
	again, err := json.Marshal(y)
	require.NoError(t, err)
	require.Equal(t, string(data), string(again))
	return y
}

func TestJSONKeepsEverything(t *testing.T) {
	for _, text := range []string{"x^2*y - 3/2, y - 10^40", "x + I*y, y^2 = 2, 0", "x, y\n7\nx^2 + 3*y,\ny - 1"} {
		s, err := parse.System(text, &parse.Options{Order: poly.Lex})
		require.NoError(t, err)
		for _, loaded := range []*poly.System{reloaded(t, s), new(reloaded(t, *s))} {
			require.True(t, s.Ring.Equal(loaded.Ring))
			require.Equal(t, s.String(), loaded.String())
			require.Equal(t, s.String(), poly.NewSystem(loaded.Equations...).String())
		}
		f := s.Equations[0]
		require.True(t, f.Equal(reloaded(t, f)))
		require.True(t, f.Equal(s.Ring.FromTerms(reloaded(t, f.Terms())...)))
		require.Equal(t, s.Complex()[0].String(), reloaded(t, s.Complex()[0]).String())
	}

	problem, err := parse.Problem("sqrt(x) + 1/y = 2*I, cos(t) = x, y != 3", nil)
	require.NoError(t, err)
	loaded := reloaded(t, problem)
	require.NoError(t, loaded.Err())
	require.Equal(t, problem.Unknowns(), loaded.Unknowns())
	require.Equal(t, problem.System.String(), loaded.System.String())

	f := univariate.NewRat(big.NewRat(1, 3), big.NewRat(-5, 2))
	require.True(t, f.Equal(reloaded(t, f)))
	require.Equal(t, "-5/2", reloaded(t, bigint.NewRat(-5, 2)).String())

	s, err := parse.System("x^2 - y, y^2 - 2", nil)
	require.NoError(t, err)
	basis, err := janet.GroebnerBasis(t.Context(), s.Ring, s.Equations, nil)
	require.NoError(t, err)
	data, err := json.Marshal(basis)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, s))
	require.Equal(t, basis.String(), s.String())
}

func TestJSONRefusesWhatIsBroken(t *testing.T) {
	ring, err := poly.NewRing(poly.Lex, "x")
	require.NoError(t, err)
	nan := ring.Float64(math.NaN())
	for _, x := range []any{nan, poly.Poly{}, poly.System{}, poly.NewSystem(nan), poly.NewProblem(poly.NewSystem(nil))} {
		_, err := json.Marshal(x)
		require.Error(t, err)
	}
	const x = `"ring": {"variables": ["x"], "order": "lex"}`
	for _, data := range []string{
		`{}`, `[]`, `{"equations": [[]]}`,
		`{"ring": {"variables": ["x", "x"], "order": "lex"}}`,
		`{"ring": {"variables": ["x"], "order": "lex", "characteristic": 6}}`,
		`{` + x + `, "equations": [[{"monomial": [1]}]]}`,
		`{` + x + `, "equations": [[{"coeff": "1/0"}]]}`,
		`{` + x + `, "equations": [[{"coeff": "1", "monomial": [-1]}]]}`,
		`{` + x + `, "equations": [[{"coeff": "1", "monomial": [1, 1]}]]}`,
		`{` + x + `, "equations": [[]], "imaginary": [[], []]}`,
	} {
		require.Error(t, json.Unmarshal([]byte(data), new(poly.System)), data)
	}
	require.Error(t, json.Unmarshal([]byte(`{"terms": []}`), new(poly.Poly)))
	require.Error(t, (*poly.Poly)(nil).UnmarshalJSON([]byte("{}")))
}
