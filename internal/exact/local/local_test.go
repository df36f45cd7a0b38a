package local

import (
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/poly/parse"
)

func TestMultiplicity(t *testing.T) {
	for _, c := range []struct {
		text, point string
		want        int
	}{
		{"x - y, x + y + x^2", "0 0 1", 1},
		{"x^2 - y^3, y^3 + x^2*y + x^5", "0 0 1", 6},
		{"y - x^2, y + x^4", "0 0 1", 2},                      // a tangency, which the cones do not settle
		{"y - x^2, y - x^2 - x^5", "0 0 1", 5},                // nor this
		{"(3*x - 1)^2 + (y + 2)^3, (y + 2)^2", "1/3 -2 1", 4}, // away from the origin
		{"x*y - 1, x^2*y - x - 3", "0 1 0", 3},                // at infinity
		{"x*y - 1, x^2*y - x - 3", "1 0 0", 3},
		{"x^2 - 4*y^2 - 1, x - 2*y - 5", "2 1 0", 1},
		{"x - 1, y", "0 0 1", 0},                 // no root
		{"x^2 - y, x*y - 1", "1/2 1/4 1", 0},     // a root of one equation
		{"x*(y - x^2), y*(y - x^2)", "0 0 1", 0}, // on a curve
		{"x*y, x^2", "0 1 0", 0},                 // on a curve, at infinity
	} {
		system, err := parse.System(c.text, &parse.Options{Variables: []string{"x", "y"}})
		require.NoError(t, err)
		var point []*big.Rat
		for _, field := range strings.Fields(c.point) {
			q, _ := new(big.Rat).SetString(field)
			point = append(point, q)
		}
		got, err := Multiplicity(t.Context(), system.Ring, system.Equations, point)
		require.NoError(t, err)
		require.Equal(t, c.want, got, "%s at %s", c.text, c.point)
	}
}
