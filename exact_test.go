package zerodim_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim"
)

func TestRealCoordinatesOfComplexSystemsAreExact(t *testing.T) {
	long := "1" + strings.Repeat("0", 299) + "1/7" + strings.Repeat("0", 200)
	for text, want := range map[string]string{
		"(x + I)^2, x*y + 2*I":                     "2",
		"x + I, I*x*y - 2/3":                       "2/3",
		"(x - 1 - I)^3, (x*y - 5 - 5*I)^2":         "5",
		"x^2 - 2*I, x^2*y - 6*I":                   "3",
		"x + I, x*y + 2*I, x^2*y + 2":              "2",
		"x + I, x*y + I*" + long:                   long,
		"(x + I)^2, x*y + I/10^400":                "1/1" + strings.Repeat("0", 400),
		"x - 1 - I/10^200, x*y - 3*(1 + I/10^200)": "3",
		"(x - 3)^2, (x*y - 3*" + long + ")^2":      long,
	} {
		for _, method := range methods {
			result := solve(t, text, &zerodim.Options{Method: method})
			for _, root := range result.Roots {
				q, _ := new(big.Rat).SetString(want)
				require.Equal(t, q, root.Coordinates[1].Exact(), "%s by %s", text, method)
			}
			require.NotEmpty(t, result.Roots)
		}
	}
}

// The roots are planted on a curve y = f(x), with multiplicities, and the equations are mixed.
func TestPlantedRealCoordinatesAreExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 25 {
		y, z := big.NewRat(rng.Int64N(99)-49, 1+rng.Int64N(9)), gaussian{big.NewRat(rng.Int64N(9), 7), big.NewRat(1, 1+rng.Int64N(5))}
		f := "1"
		for k := range 1 + rng.IntN(3) {
			f += fmt.Sprintf("*(x - %d - %d*I)^%d", k, 1+rng.IntN(3), 1+rng.IntN(2))
		}
		text := fmt.Sprintf("%[1]s, (x + I)*(y - (%[2]s)) + I*%[1]s, (z - %[3]v)*(2 + I) + x*(y - (%[2]s))", f, y.RatString(), z)
		result := solve(t, text, nil)
		require.NotEmpty(t, result.Roots, text)
		for _, root := range result.Roots {
			require.NotNil(t, root.Coordinates[1].Exact(), text)
			require.Zero(t, y.Cmp(root.Coordinates[1].Exact()), text)
			require.Nil(t, root.Coordinates[2].Exact(), text)
		}
	}
}
