package ball

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// holdsSum reports whether the sum of the terms is within a radius of the midpoint of x.
func holdsSum(x *Complex, radius Mag, terms []complex128) bool {
	const prec = 10000
	re, im := x.Mid()
	re.SetPrec(prec)
	im.SetPrec(prec)
	for _, t := range terms {
		re.Sub(re, big.NewFloat(real(t)))
		im.Sub(im, big.NewFloat(imag(t)))
	}
	r := radius.Float().SetPrec(prec)
	return re.Add(re.Mul(re, re), im.Mul(im, im)).Cmp(r.Mul(r, r)) <= 0
}

func TestSumsOfFloatsGoBothWays(t *testing.T) {
	rng := rand.New(rand.NewPCG(31, 32))
	for range 3000 {
		terms, top := make([]complex128, 1+rng.IntN(5)), []int{0, 0, 900, -900, -1060}[rng.IntN(5)]
		for i := range terms {
			part := func() float64 { return math.Ldexp(rng.NormFloat64(), top-i*rng.IntN(60)-rng.IntN(2)*rng.IntN(200)) }
			terms[i] = complex(part(), part()*float64(rng.IntN(2)))
		}
		x := new(Complex).SetSum(terms...)
		require.True(t, holdsSum(x, x.Radius(), terms), "%v", terms)
		require.True(t, x.Radius().Less(Pow2(top+8-53*len(terms))))

		parts := make([]complex128, 1+rng.IntN(4))
		radius := x.SetRadius(Mag{}).Split(parts)
		require.True(t, holdsSum(x, radius, parts), "%v", terms)
		require.True(t, radius.Less(x.Size().Shift(3-53*len(parts)).Add(Pow2(-990))))
	}
	var parts [2]complex128
	require.True(t, new(Complex).SetSum(1.5i, 0x1p-60).Split(parts[:]).IsZero())
	require.Equal(t, [2]complex128{0x1p-60 + 1.5i, 0}, parts)
	require.True(t, new(Complex).SetSum().Upper().IsZero())
}
