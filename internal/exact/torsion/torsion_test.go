package torsion_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/internal/exact/torsion"
	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
)

func read(t *testing.T, text string) *poly.System {
	system, err := parse.System(text, &parse.Options{Variables: []string{"x", "y", "z"}})
	require.NoError(t, err)
	return system
}

// assertRest checks that a system and its generators give the ideal of a text.
func assertRest(t *testing.T, system *poly.System, rest string) {
	generators, err := torsion.Generators(t.Context(), system)
	require.NoError(t, err)
	reduced := func(polys []*poly.Poly) string {
		basis, err := janet.Eliminate(t.Context(), system.Ring, polys, system.Ring.Variables(), nil)
		require.NoError(t, err)
		return fmt.Sprint(basis.Polynomials())
	}
	var want []*poly.Poly
	for _, f := range read(t, rest).Equations {
		want = append(want, f.In(system.Ring))
	}
	assert.Equal(t, reduced(want), reduced(slices.Concat(system.Equations, generators)), "%v", system)
}

func TestPointsGoAndAllElseStays(t *testing.T) {
	for system, rest := range map[string]string{
		"x*(x - 1), x*y, x*z":                   "x",        // an isolated point
		"x^2, x*y, x*z":                         "x",        // an embedded one
		"x^2, x*y":                              "x^2, x*y", // an embedded line
		"x^3*(x - 1/3)^2, x^3*y^2, x^3*(z - y)": "x^3",      // multiplicities
		"x*z, y*z":                              "x*z, y*z", // a plane and a line
		"y - x^2, z - x^3":                      "y - x^2, z - x^3",
		"x^6, x^5*y^4, x^5*z^7":                 "x^5",
		"(x*y - 1)*x, (x*y - 1)*y, (x*y - 1)*(z^2-2)": "x*y - 1",
	} {
		assertRest(t, read(t, system), rest)
	}
}

// The product of a prime ideal and one of dimension 0 has the same curves as the prime.
func TestPlantedCurves(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	c := func() int { return random.IntN(7) - 3 }
	for range 10 {
		curve := fmt.Sprintf("y - x^2 + (%d)*x, 3z - x*y + (%d)*y + (%d)", c(), c(), c())
		points := read(t, fmt.Sprintf("x^2 + (%d)*y + (%d), y^2 + (%d)*z, z + (%d)*x + (%d)", c(), c(), c(), c(), c()))
		product := &poly.System{Ring: points.Ring}
		for _, f := range read(t, curve).Equations {
			for _, g := range points.Equations {
				product.Equations = append(product.Equations, f.In(points.Ring).Mul(g))
			}
		}
		assertRest(t, product, curve)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := torsion.Generators(ctx, read(t, "x^2, x*y, x*z"))
	assert.ErrorIs(t, err, context.Canceled)
}
