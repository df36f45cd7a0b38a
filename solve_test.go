package zerodim_test

import (
	"encoding/json"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
)

var methods = []zerodim.Method{zerodim.Auto, zerodim.Eigen, zerodim.Homotopy, zerodim.Generic, zerodim.Parametrization}

func read(t testing.TB, text string, variables ...string) *poly.System {
	t.Helper()
	system, err := parse.System(text, &parse.Options{Variables: variables})
	require.NoError(t, err, text)
	return system
}

func solve(t testing.TB, text string, opts *zerodim.Options) *zerodim.Result {
	t.Helper()
	result, err := zerodim.Solve(t.Context(), read(t, text), opts)
	require.NoError(t, err, text)
	return result
}

// gaussian is an exact complex number.
type gaussian struct{ re, im *big.Rat }

func (z gaussian) String() string {
	return fmt.Sprintf("(%s + (%s)*I)", z.re.RatString(), z.im.RatString())
}

func (z gaussian) norm() *big.Rat {
	return new(big.Rat).Add(new(big.Rat).Mul(z.re, z.re), new(big.Rat).Mul(z.im, z.im))
}

func (z gaussian) plus(factor int64, w gaussian) gaussian {
	k := big.NewRat(factor, 1)
	return gaussian{new(big.Rat).Add(z.re, new(big.Rat).Mul(k, w.re)), new(big.Rat).Add(z.im, new(big.Rat).Mul(k, w.im))}
}

// disc is a centre and a squared radius.
type disc struct {
	centre  gaussian
	radius2 *big.Rat
}

func (d disc) holds(z gaussian) bool { return z.plus(-1, d.centre).norm().Cmp(d.radius2) <= 0 }

// discs returns the decimal and the binary ball of a coordinate.
func discs(t testing.TB, c zerodim.Coordinate) [2]disc {
	number := func(s string) *big.Rat {
		r, ok := new(big.Rat).SetString(s)
		require.True(t, ok, s)
		return r
	}
	exact := func(f *big.Float) *big.Rat {
		r, _ := f.Rat(nil)
		return r
	}
	re, im, radius := c.Decimal()
	r, s := number(radius), exact(c.Radius())
	return [2]disc{{gaussian{number(re), number(im)}, r.Mul(r, r)}, {gaussian{exact(c.Real()), exact(c.Imag())}, s.Mul(s, s)}}
}

type chosenRoot struct {
	point        []gaussian
	multiplicity int
}

// requireRoots checks every promise of a result against the exact roots.
func requireRoots(t *testing.T, want []chosenRoot, result *zerodim.Result, digits int, text string) {
	t.Helper()
	require.Len(t, result.Roots, len(want), text)
	scale := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(100), big.NewInt(int64(digits)), nil))
	matched := map[int]bool{}
	for _, root := range result.Roots {
		var balls [][2]disc
		for _, c := range root.Coordinates {
			balls = append(balls, discs(t, c))
		}
		var inside []int
		for k, w := range want {
			if slices.EqualFunc(balls, w.point, func(b [2]disc, z gaussian) bool { return b[0].holds(z) }) {
				inside = append(inside, k)
			}
		}
		require.Len(t, inside, 1, "roots in %v of %s", root, text)
		w := want[inside[0]]
		matched[inside[0]] = true
		require.Equal(t, w.multiplicity, root.Multiplicity, text)
		require.Equal(t, !slices.ContainsFunc(w.point, func(z gaussian) bool { return z.im.Sign() != 0 }), root.Real, text)
		require.Equal(t, !slices.ContainsFunc(balls, func(b [2]disc) bool { return b[0].centre.im.Sign() != 0 }), root.Real, text)
		for v, z := range w.point {
			for _, d := range balls[v] {
				require.True(t, d.holds(z), text)
				require.LessOrEqual(t, new(big.Rat).Mul(d.radius2, scale).Cmp(d.centre.norm()), 0, text)
			}
			if q := root.Coordinates[v].Exact(); q != nil {
				require.Zero(t, gaussian{q, new(big.Rat)}.plus(-1, z).norm().Sign(), text)
			}
		}
	}
	require.Len(t, matched, len(want), text)
}

// chosenSystem returns a system whose roots are known: a grid of chosen values,
// sheared, with its equations mixed.
func chosenSystem(rng *rand.Rand) (text string, variables []string, roots []chosenRoot) {
	n, complexSystem := 1+rng.IntN(3), rng.IntN(4) == 0
	number := func() *big.Rat {
		x := big.NewRat(rng.Int64N(9)-4, 1+rng.Int64N(3))
		if rng.IntN(8) == 0 { // clusters, tiny numbers and huge ones
			power, _ := new(big.Rat).SetString([]string{"1e-45", "1e-12", "1e25"}[rng.IntN(3)])
			x.Add(x, power)
		}
		return x
	}
	roots = []chosenRoot{{nil, 1}}
	var equations []string
	for v := range n {
		variables = append(variables, fmt.Sprint("x", v))
		form, shear := variables[v], make([]int64, v)
		for u := range shear {
			shear[u] = rng.Int64N(3) - 1
			form += fmt.Sprintf(" - (%d)*x%d", shear[u], u)
		}
		values := map[string]*chosenRoot{}
		var factors []string
		for range 1 + rng.IntN(4-n+1) {
			zs := []gaussian{{number(), new(big.Rat)}}
			if rng.IntN(3) == 0 {
				if zs[0].im = number(); !complexSystem {
					zs = append(zs, gaussian{zs[0].re, new(big.Rat).Neg(zs[0].im)})
				}
			}
			for _, z := range zs {
				if values[z.String()] == nil {
					values[z.String()] = &chosenRoot{point: []gaussian{z}}
				}
				values[z.String()].multiplicity++
				factors = append(factors, fmt.Sprintf("(%s - %v)", form, z))
			}
		}
		equation := strings.Join(factors, "*")
		if v > 0 && rng.IntN(2) == 0 {
			equation += fmt.Sprintf(" + x%d*(%s)", rng.IntN(n), equations[rng.IntN(v)])
		}
		equations = append(equations, equation)
		var longer []chosenRoot
		for _, r := range roots {
			for _, value := range values {
				z := value.point[0]
				for u, k := range shear {
					z = z.plus(k, r.point[u])
				}
				longer = append(longer, chosenRoot{append(slices.Clone(r.point), z), r.multiplicity * value.multiplicity})
			}
		}
		roots = longer
	}
	if rng.IntN(5) == 0 {
		equations = append(equations, fmt.Sprintf("x0*(%s) + %s", equations[0], equations[n-1]))
	}
	return strings.Join(equations, ";\n"), variables, roots
}

func TestChosenRootsComeBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	for i := range 150 {
		text, variables, want := chosenSystem(rng)
		opts := &zerodim.Options{Digits: []int{1, 8, 20, 60, 300}[rng.IntN(5)], Method: methods[i%len(methods)], Seed: rng.Uint64()}
		result, err := zerodim.Solve(t.Context(), read(t, text, variables...), opts)
		require.NoError(t, err, "%s with %+v", text, opts)
		requireRoots(t, want, result, opts.Digits, fmt.Sprintf("%s with %+v", text, opts))
	}
}

// A root that is replaced by the proof of one coordinate must stay as well known in
// the others, however small they are.
func TestTinyCoordinatesBesideExactOnes(t *testing.T) {
	for _, last := range []string{"z^2 - 2, z*(z^2 - 2)", "(z^2 - 2)^2", "z^2 - 2"} {
		for _, method := range methods {
			text := "(2*x - 1)*(2*x - 1 - 1e-300), (y - 1)*(y - z/10^100), " + last
			tiny := 0
			for _, root := range solve(t, text, &zerodim.Options{Digits: 5, Method: method}).Roots {
				y, z := root.Coordinates[1].Complex128(), root.Coordinates[2].Complex128()
				if require.Zero(t, imag(y), text); real(y) < 0.5 {
					require.InEpsilon(t, real(z)*1e-100, real(y), 1e-5, text)
					tiny++
				}
			}
			require.Equal(t, 4, tiny, text)
		}
	}
}

func TestAnswersThatAreNotLists(t *testing.T) {
	for text, dimension := range map[string]int{
		"x*y - 1, x^2":                 -1,
		"x - x + y - y + 1":            -1,
		"x - 1, x - 2, y":              -1,
		"x - I, x + I":                 -1,
		"x - x":                        1,
		"x^2 + y^2 + z^2 = 1":          2,
		"x*y, x*z, y*z":                1,
		"x*(x - I*y), y*(x - I*y)":     1,
		"(x-1)*(x^2-y), (y-2)*(x^2-y)": 1,
	} {
		for _, prove := range []bool{false, true} {
			result := solve(t, text, &zerodim.Options{Prove: prove})
			require.Equal(t, dimension, result.Dimension, text)
			require.Equal(t, map[bool]zerodim.Status{true: zerodim.Empty, false: zerodim.Infinite}[dimension < 0], result.Status, text)
			require.Empty(t, result.Roots, text)
			require.Equal(t, prove, result.Completeness == zerodim.Proved, text)
		}
	}
}

func TestCompletenessIsProvedOnlyWithAProof(t *testing.T) {
	require.Equal(t, zerodim.Proved, solve(t, "x^2 + y^2 = 5, x*y = 1", nil).Completeness)
	for _, text := range []string{"x^2*y = 1, x*y^2 = x + 3", "x^2 + y^2 = 4, x*y = 2", "x^2*y = I, x*y^2 = x + 3", "(x - I)^2, y^2 = x"} {
		require.Equal(t, zerodim.Probabilistic, solve(t, text, nil).Completeness, text)
		require.Equal(t, zerodim.Proved, solve(t, text, &zerodim.Options{Prove: true}).Completeness, text)
	}
}

func TestRationalCoordinatesAreExact(t *testing.T) {
	for text, want := range map[string]string{
		"2*x = 3, y^2 = x":                             "[(3/2, -1.22474) (3/2, 1.22474)]",
		"x^2 + y^2 = 5, x*y = 2":                       "[(-2, -1) (-1, -2) (1, 2) (2, 1)]",
		"x + y = 1/123456789012345678901234567, x = y": "[(1/246913578024691357802469134, 1/246913578024691357802469134)]",
		"(3*x - 1)^2, y^2 = -2":                        "[(1/3, -1.41421i) (1/3, 1.41421i)]",
		"x^2 = 1 + 1e-70":                              "[(-1.00000) (1.00000)]",
		"x*(x^2 - 2), y = x^2 + x":                     "[(-1.41421, 0.585786) (0, 0) (1.41421, 3.41421)]",
	} {
		require.Equal(t, want, fmt.Sprint(solve(t, text, &zerodim.Options{Digits: 5}).Roots), text)
	}
}

func TestOutputDependsOnlyOnTheSystem(t *testing.T) {
	for _, text := range []string{
		"a + b + c + d + e, a*b + b*c + c*d + d*e + e*a, a*b*c + b*c*d + c*d*e + d*e*a + e*a*b," +
			"a*b*c*d + b*c*d*e + c*d*e*a + d*e*a*b + e*a*b*c, a*b*c*d*e - 1",
		"x^3 - y*z, y^3 - x*z, z^3 - x*y",
		"x^2 + I*y - 1, y^2 - (2 + 3*I)*x",
	} {
		var want []byte
		for i, method := range methods {
			got, err := json.Marshal(solve(t, text, &zerodim.Options{Method: method, Threads: 1 + i%3, Seed: uint64(i), PlainKernel: i%2 == 1}).Roots)
			require.NoError(t, err)
			if i == 0 {
				want = got
			}
			require.Equal(t, string(want), string(got), method)
		}
	}
}

func TestRealOnly(t *testing.T) {
	result := solve(t, "(x^2 + 1)*(x^2 - 2)^2", &zerodim.Options{RealOnly: true, Digits: 3})
	require.Equal(t, "[(-1.414) (1.414)]", fmt.Sprint(result.Roots))
	require.Equal(t, []int{6, 4}, []int{result.Degree, result.Distinct})
}

func TestSavedResultsLoad(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 14))
	for range 40 {
		text, variables, want := chosenSystem(rng)
		result, err := zerodim.Solve(t.Context(), read(t, text, variables...), &zerodim.Options{Digits: 1 + rng.IntN(30)})
		require.NoError(t, err)
		saved, err := json.Marshal(result)
		require.NoError(t, err)
		var loaded zerodim.Result
		require.NoError(t, json.Unmarshal(saved, &loaded))
		requireRoots(t, want, &loaded, 1, text)
		again, err := json.Marshal(loaded)
		require.NoError(t, err)
		require.Equal(t, string(saved), string(again))
	}
	for _, text := range []string{
		`{}`, `3`, `{"re":"1.5","im":"0","radius":"0"}`, `{"re":"x","im":"0","radius":"8e-2"}`,
		`{"re":"1.5","im":"0","radius":"8e-9"}`, `{"re":"1.5","im":"0","radius":"0","exact":"1/0"}`,
		`{"re":"1e99999999999","im":"0","radius":"8e99999999998"}`,
	} {
		require.Error(t, json.Unmarshal([]byte(text), new(zerodim.Coordinate)), text)
	}
}

func TestDecimalForms(t *testing.T) {
	for text, want := range map[string]string{
		"x = 1/8":            `{"re":"0.125","im":"0","radius":"0","exact":"1/8"}`,
		"x = 0":              `{"re":"0","im":"0","radius":"0","exact":"0"}`,
		"x = -200/3":         `{"re":"-66.667","im":"0","radius":"8e-4","exact":"-200/3"}`,
		"x = 12345678*I":     `{"re":"0","im":"1.2346e7","radius":"8e2"}`,
		"x = 1e-30 + I/3e30": `{"re":"1.0000e-30","im":"3.333e-31","radius":"8e-35"}`,
	} {
		got, err := json.Marshal(solve(t, text, &zerodim.Options{Digits: 4}).Roots[0].Coordinates[0])
		require.NoError(t, err)
		require.Equal(t, want, string(got))
	}
}
