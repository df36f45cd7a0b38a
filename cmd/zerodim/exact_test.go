package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type measures struct {
	Variables                         []string
	Characteristic, Dimension, Degree int
	Distinct                          *int
}

func measure(t *testing.T, system string, flags ...string) measures {
	t.Helper()
	return decode[measures](t, system, append([]string{"info"}, flags...)...)
}

func TestBasis(t *testing.T) {
	assert.JSONEq(t, `{"variables": ["x", "y"], "characteristic": 0, "order": "grevlex", "division": "janet", "basis": [
		{"polynomial": "y^2 - 1/2", "nonmultiplicative": ["x"]},
		{"polynomial": "x^2 - y", "nonmultiplicative": []},
		{"polynomial": "x*y^2 - 1/2*x", "nonmultiplicative": ["x"]}]}`, answer(t, "x^2 = y, 2y^2 = 1", "basis", "--format", "json"))
	assert.Equal(t, "# Reduced Groebner basis in Q[x, y], lex order: 2 elements\ny^4 - 5*y^2 + 4,\nx + 1/2*y^3 - 5/2*y\n",
		answer(t, "x^2 + y^2 = 5, x*y = 2", "basis", "--order", "lex", "--division", "groebner"))
	for division, size := range map[string]int{"groebner": 2, "janet": 3, "pommaret": 3, "thomas": 5} {
		assert.Contains(t, answer(t, "x^2, y^2", "basis", "--division", division), fmt.Sprintf(": %d elements", size), division)
	}
}

func TestBasisReadsBackIntoTheSameRing(t *testing.T) {
	for _, c := range []struct{ system, vars string }{
		{multiple, "x,y"}, {multiple, "y,x"}, {multiple, "x,y,unused"}, {overGF7, "x,y"},
		{"x - x", "x"}, {"x, x = 1", "x"}, {"I^2 = x, x^2 = 3", "I,x"}, {"x*y = xy, x = 2y", "x,xy,y"},
	} {
		for _, flags := range [][]string{{"--order", "lex"}, {"--order", "grlex", "--division", "thomas"}, {"--division", "groebner"}} {
			args := append([]string{"basis"}, flags...)
			want := answer(t, c.system, append(args, "--vars", c.vars)...)
			assert.Equal(t, want, piped(t, want, args...).stdout)
			assert.Equal(t, want, answer(t, c.system, append(args, "--vars", c.vars, "--arithmetic", "integer")...))
		}
	}
}

func TestSystemsReadBack(t *testing.T) {
	type summary struct {
		Variables []string
		Distinct  int
	}
	for _, system := range []string{
		"x = 1, x = 2", "mass = 1, mass = 2", "mass = 0, speed^2 = 2", "y, x\n0\nx^2 - 2, y^2 - 3", "I, x\n0\nx^2 - I, I^2 + 1", "x, y, xy\n0\nx^2 - 2, y, xy - 3",
	} {
		want := decode[summary](t, system, "info")
		for _, name := range []string{"basis", "triangular", "radical", "param"} {
			o := piped(t, answer(t, system, name), "info", "--format", "json")
			var got summary
			require.NoError(t, json.Unmarshal([]byte(o.stdout), &got), "%s of %q: %s", name, system, o.stderr)
			if name == "param" && want.Distinct > 0 {
				got.Variables = got.Variables[:len(got.Variables)-1]
			}
			assert.Equal(t, want, got, "%s of %q", name, system)
		}
	}
}

func TestUnknownsInAnySpelling(t *testing.T) {
	for name, want := range map[string]string{"u₁": "u1", "u_{1,2}": "u_1_2", "u[1, 2]": "u[1,2]"} {
		assert.Contains(t, answer(t, "x*"+name+" = x^2", "linsolve", "--unknowns", name), "\n"+want+" = x\n")
	}
}

func TestInfo(t *testing.T) {
	assert.JSONEq(t, `{"variables": ["x", "y"], "characteristic": 0, "status": "infinite", "dimension": 1, "degree": 2, "distinct": null,
		"hilbert_series": "(t + 1)/(1 - t)", "hilbert_polynomial": "2"}`, answer(t, "x*y = 1", "info", "--format", "json"))
	assert.Equal(t, measures{[]string{"x", "y"}, 0, 0, 10, new(6)}, measure(t, multiple))
	assert.Equal(t, measures{[]string{"x"}, 7, 0, 7, new(1)}, measure(t, "x\n7\nx^7 - 2"))
	assert.Equal(t, measures{[]string{"x"}, 0, -1, 0, new(0)}, measure(t, "x, x = 1"))
	assert.Contains(t, answer(t, multiple, "info"), "\ndegree              10\ndistinct roots      6\n")
	assert.NotContains(t, answer(t, "x*y = 1", "info"), "distinct")

	o := piped(t, "x^100 = 1, y^100 = 2", "info", "--format", "json")
	assert.Contains(t, o.stdout, `"degree":10000,"distinct":null`)
	assert.Contains(t, o.stderr, "--max-roots")
	assert.Equal(t, new(6), measure(t, multiple, "--max-roots", "10").Distinct)
}

func TestReduce(t *testing.T) {
	type result struct {
		NormalForm string `json:"normal_form"`
		Member     bool
	}
	const system = "x^2 = 2, y^3 = x"
	assert.Equal(t, result{"0", true}, decode[result](t, system, "reduce", "--poly", "y^6 = 2"))
	assert.Equal(t, result{"2*x", false}, decode[result](t, system, "reduce", "--poly", "x^3"))
	assert.Equal(t, result{"2*y^3", false}, decode[result](t, system, "reduce", "--poly", "x^3", "--order", "lex"))
	text := answer(t, system, "reduce", "--poly", "x^3")
	assert.Contains(t, text, "# Not a member")
	assert.Equal(t, text, answer(t, system, "reduce", "--poly", text))
}

func TestLinsolve(t *testing.T) {
	type result struct {
		Variables, Unknowns, Particular []string
		Generators                      [][]string
	}
	assert.Equal(t, result{[]string{"x", "y"}, []string{"v", "u"}, []string{"1", "0"}, [][]string{{"x", "-y"}}},
		decode[result](t, "x*u + y*v = y", "linsolve", "--unknowns", "v,u"))
	assert.Contains(t, answer(t, "x*u + y*v = y", "linsolve", "--unknowns", "v,u"), "\nv = 1\nu = 0\n\nGenerator 1:\nv = x\nu = -y\n")
	assert.Contains(t, answer(t, "x*u = 1", "linsolve", "--unknowns", "u", "--format", "json"), `"particular":null,"generators":[]`)
	assert.Equal(t, "# No solution in Q[x]\n", answer(t, "x*u = 1", "linsolve", "--unknowns", "u"))
	assert.Equal(t, "# The only solution in Q\nu = 1/2\n", answer(t, "2u = 1", "linsolve", "--unknowns", "u"))
}

// parts returns the systems under the headings of a text.
func parts(text string) (systems []string) {
	for _, part := range strings.Split(text, "\n\n")[1:] {
		_, system, _ := strings.Cut(part, ":\n")
		systems = append(systems, system)
	}
	return systems
}

func TestTriangular(t *testing.T) {
	type result struct{ Sets [][]string }
	for _, from := range []string{"lex", "grevlex"} {
		assert.ElementsMatch(t, [][]string{{"y - 1", "x - 1"}, {"y + 1", "x - 1"}, {"y^2 - 2", "x - y"}, {"y^2 - 2", "x + y"}},
			decode[result](t, multiple, "triangular", "--split", "factor", "--from", from).Sets)
	}
	assert.Equal(t, [][]string{{"x^2 - 1"}}, decode[result](t, "x^2 = 1", "triangular").Sets)
	assert.Equal(t, [][]string{}, decode[result](t, "x, x = 1", "triangular").Sets)
	assert.Equal(t, 4, measure(t, answer(t, overGF7, "triangular")).Degree)

	text, roots := answer(t, multiple, "triangular"), 0
	for _, set := range parts(text) {
		roots += measure(t, set).Degree
	}
	assert.Equal(t, 6, roots)
	assert.Equal(t, 2, piped(t, text, "info").status, "a union must not read as an intersection")
}

func TestRadical(t *testing.T) {
	assert.JSONEq(t, `{"variables": ["x"], "characteristic": 0, "order": "grevlex", "radical": ["x^3 - 2*x"], "components": [
		{"primary": ["x^3"], "prime": ["x"], "roots": 1, "multiplicity": 3},
		{"primary": ["x^2 - 2"], "prime": ["x^2 - 2"], "roots": 2, "multiplicity": 1}]}`, answer(t, "x^5 = 2x^3", "radical", "--format", "json"))
	text := answer(t, multiple, "radical", "--order", "lex")
	assert.Contains(t, text, "with 2 roots of multiplicity 2\n#   primary  y^4 - 4*y^2 + 4\n")
	assert.Equal(t, measures{[]string{"x", "y"}, 0, 0, 6, new(6)}, measure(t, text))
}

func TestParam(t *testing.T) {
	type result struct {
		Variables       []string
		Parameter, Form string
		Components      []struct {
			Polynomial, Denominator string
			Numerators              []string
			Multiplicity            int
		}
	}
	for _, system := range []string{multiple, "z^2 = 2, t^2 = 3z", "z^2 = 2, t = z, w = 1, s = 2, u = 3, z_ = 4", "2x = 1, y = x"} {
		r, text := decode[result](t, system, "param"), answer(t, system, "param")
		require.NotContains(t, r.Variables, r.Parameter)
		vars := strings.Join(append(slices.Clone(r.Variables), r.Parameter), ",")
		printed := []string{text}
		if len(r.Components) > 1 {
			printed = parts(text)
		}
		degree := 0
		for i, c := range r.Components {
			equations := []string{c.Polynomial}
			for v, name := range r.Variables {
				equations = append(equations, fmt.Sprintf("(%s)*%s = %s", c.Denominator, name, c.Numerators[v]))
			}
			points := strings.Join(equations, ", ")
			want := answer(t, points, "basis", "--vars", vars)
			assert.Equal(t, want, answer(t, printed[i], "basis", "--vars", vars))
			assert.Equal(t, want, answer(t, points+", "+system+", "+r.Parameter+"="+r.Form, "basis", "--vars", vars), "the points are roots")
			degree += c.Multiplicity * measure(t, points, "--vars", vars).Degree
		}
		assert.Equal(t, measure(t, system).Degree, degree)
	}
	assert.Contains(t, answer(t, "x, x = 1", "param", "--format", "json"), `"components":[]`)
}

func TestInfoGivesHugeDegreesExactly(t *testing.T) {
	var squares []string
	for v := range 70 {
		squares = append(squares, fmt.Sprintf("x%d^2", v))
	}
	for _, format := range []string{"text", "json"} {
		o := piped(t, strings.Join(squares, ", "), "info", "--format", format)
		assert.Regexp(t, `degree"?[: ]+1180591620717411303424\b`, o.stdout)
	}
}
