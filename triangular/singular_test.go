package triangular_test

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/internal/singular"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/triangular"
)

// The first 100 inputs are over Q, and every other one is not radical. For each,
// Singular prints the radical, the union of each of our families, and its
// components.
func TestAgainstSingular(t *testing.T) {
	const rational, modular = 100, 20
	type input struct {
		ring       *poly.Ring
		generators []*poly.Poly
	}
	rng, inputs := rand.New(rand.NewPCG(4, 0)), make([]input, rational+modular)
	var script strings.Builder
	script.WriteString(`LIB "primdec.lib"; proc show(ideal J) { string(simplify(std(J), 1)); }` + "\n")
	for i := range inputs {
		in, p := &inputs[i], uint32(0)
		if i >= rational {
			p = 32003
		}
		in.ring, in.generators = randomSystem(t, rng, p, i%2 == 1)
		// Singular can be slow in other orders.
		fmt.Fprintf(&script, "%sideal I = %s; show(radical(I));\n", singular.Ring(in.ring.WithOrder(poly.Grevlex)), singular.Ideal(in.generators))
		for _, method := range methods {
			sets, err := triangular.Decompose(t.Context(), in.ring, in.generators, &method)
			require.NoError(t, err)
			script.WriteString("ideal U = 1;")
			for _, s := range sets {
				fmt.Fprintf(&script, "U = intersect(U, %s);", singular.Ideal(s.Polynomials()))
			}
			script.WriteString("show(U);\n")
		}
		script.WriteString("list L = primdecGTZ(I); size(L); for (int k = 1; k <= size(L); k++) { show(L[k][1]); show(L[k][2]); } kill k;\n")
	}
	lines := singular.Run(t, script.String())
	for i, in := range inputs {
		next := func() string {
			line := lines[0]
			lines = lines[1:]
			return groebner(t, in.ring, singular.Polys(t, in.ring, line)...).String()
		}
		radical, err := triangular.Radical(t.Context(), in.ring, in.generators, nil)
		require.NoError(t, err)
		want := next()
		require.Equal(t, want, strings.Join(texts(radical), "\n"), "the radical of %v", in.generators)
		require.Equal(t, i%2 == 0, want == groebner(t, in.ring, in.generators...).String())
		for _, method := range methods {
			require.Equal(t, want, next(), "the sets of %v by %+v", in.generators, method)
		}
		count, err := strconv.Atoi(lines[0])
		require.NoError(t, err)
		lines = lines[1:]
		var theirs, ours [][2]string
		for range count {
			theirs = append(theirs, [2]string{next(), next()})
		}
		components, err := triangular.PrimaryDecomposition(t.Context(), in.ring, in.generators, nil)
		require.NoError(t, err)
		for _, c := range components {
			ours = append(ours, [2]string{strings.Join(texts(c.Primary), "\n"), strings.Join(texts(c.Prime), "\n")})
		}
		require.ElementsMatch(t, theirs, ours, "the components of %v", in.generators)
	}
	require.Empty(t, lines)
}
