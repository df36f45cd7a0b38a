package zerodim_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim"
)

func TestRealCoordinatesFormatAsFloats(t *testing.T) {
	for text, x := range map[string]float64{"x^2 = 2": -math.Sqrt2, "3*x = 1": 1.0 / 3, "x": 0, "x^3 = 2e60": math.Cbrt(2e60), "x = 40": 40} {
		c := solve(t, text, nil).Roots[0].Coordinates[0]
		for _, format := range []string{"%.3e", "%E", "%+.5g", "%14.2e", "%-14.2G|", "%012.4g", "% .1e", "%.3f", "%f", "%8.0F"} {
			if last := format[len(format)-1]; x < 1e15 || last != 'f' && last != 'F' {
				require.Equal(t, fmt.Sprintf(format, x), fmt.Sprintf(format, c), "%s of %s", format, text)
			}
		}
		require.Equal(t, x < 0, c.Sign() < 0)
		require.Equal(t, x > 0, c.Sign() > 0)
	}
}

func TestFormat(t *testing.T) {
	root := solve(t, "(x - 1)^2 = -2, 3*y = 1, z^2 = 2e-1000, z = w/10^500", &zerodim.Options{Digits: 5}).Roots[0]
	w, x, y, z := root.Coordinates[0], root.Coordinates[1], root.Coordinates[2], root.Coordinates[3]
	for _, c := range []struct {
		format string
		value  any
		want   string
	}{
		{"%g", w, "-1.41421"},
		{"%.2f", x, "1.00 - 1.41i"},
		{"%+15.1f|", x, "    +1.0 - 1.4i|"},
		{"%-12.1f|", x, "1.0 - 1.4i  |"},
		{"%v %[1]s %[1]q %5[1]v", y, `1/3 1/3 "1/3"   1/3`},
		{"%.30f", y, "0.333333333333333333333333333333"},
		{"%.2e", z, "-1.41e-500"},
		{"%.2g", root, "(-1.4, 1 - 1.4i, 0.33, -1.4e-500)"},
		{"%v", root, root.String()},
		{"%.1f", zerodim.Coordinate{}, "0.0"},
	} {
		require.Equal(t, c.want, fmt.Sprintf(c.format, c.value))
	}
	require.Nil(t, root.Float64())
	require.Equal(t, []float64{-math.Sqrt2, 0.5}, solve(t, "x^2 = 2, 2*y = 1", nil).Roots[0].Float64())
}
