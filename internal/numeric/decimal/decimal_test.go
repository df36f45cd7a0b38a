package decimal

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/internal/numeric/certify"
)

func rat(t *testing.T, text string) *big.Rat {
	t.Helper()
	q, ok := new(big.Rat).SetString(text)
	require.True(t, ok, text)
	return q
}

// Fractions of any size, some very close, must come out correctly rounded, apart and in
// order, and read back.
func TestFractionsAreRoundedApartAndInOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		var roots []*certify.Root
		for k := range 3 {
			q := rat(t, fmt.Sprintf("%de%d", 100*rng.IntN(2e6)+k+1-1e8, []int{-8, -8, -12, 20, -400}[rng.IntN(5)]))
			q.Quo(q, big.NewRat(int64(1+rng.IntN(7)), 1))
			near := new(big.Rat).Mul(q, rat(t, "1."+strings.Repeat("0", rng.IntN(70))+"1"))
			roots = append(roots, certify.Rational(q), certify.Rational(near))
		}
		digits := 1 + rng.IntN(64)
		points, err := Round(t.Context(), roots, digits)
		require.NoError(t, err)
		var reach *big.Rat // of the ball before
		for _, i := range Order(roots, points) {
			x := points[i][0]
			re, im, radius := x.Text()
			centre, r := rat(t, re), rat(t, radius)
			miss := new(big.Rat).Sub(centre, x.Exact())
			require.LessOrEqual(t, miss.Abs(miss).Cmp(new(big.Rat).Mul(r, big.NewRat(5001, 8000))), 0, "half a unit: %s", re)
			require.LessOrEqual(t, new(big.Rat).Mul(r, rat(t, fmt.Sprint("1e", digits))).Cmp(new(big.Rat).Abs(centre)), 0, re)
			require.True(t, reach == nil || reach.Cmp(new(big.Rat).Sub(centre, r)) < 0, re)
			reach = centre.Add(centre, r)

			read, ok := Parse(re, im, radius, x.Exact().RatString())
			require.True(t, ok, re)
			require.Zero(t, Compare(read, x))
		}
	}
}

func TestDigitsOfEveryLength(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for length := 1; length < 80; length++ {
		for _, digits := range []string{"0", "9", "0123456789"} {
			text := []byte{'1'}
			for range length {
				text = append(text, digits[rng.IntN(len(digits))])
			}
			n, _ := new(big.Int).SetString("-"+string(text), 10)
			require.Equal(t, string(text), string(appendDigits(nil, n)))
		}
	}
}

func TestConjugatesShareTheirText(t *testing.T) {
	x, ok := Parse("-1.50", "-0.25", "8e-3", "")
	require.True(t, ok)
	twin := conjugates([]Number{x})[0]
	re, im, radius := twin.Text()
	require.Equal(t, []string{"-1.50", "0.25", "8e-3"}, []string{re, im, radius})
	original, mirrored := x.Ball(), twin.Ball()
	require.Equal(t, []int{-1, 1, -1}, []int{original.ImagSign(), mirrored.ImagSign(), Compare(x, twin)})
}
