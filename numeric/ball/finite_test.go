package ball

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlyFiniteNumbersMakeBalls(t *testing.T) {
	const message = "ball: a number is not finite"
	for _, x := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		assert.PanicsWithValue(t, message, func() { NewMag(x) })
		for _, c := range []complex128{complex(x, 1), complex(1, x)} {
			z := new(Complex).SetComplex128(2)
			assert.PanicsWithValue(t, message, func() { z.SetComplex128(c) })
			assert.PanicsWithValue(t, message, func() { z.SetSum(1, c, 3) })
			assert.Equal(t, 2+0i, z.Complex128())
		}
	}
	const largest = complex(math.MaxFloat64, -math.MaxFloat64)
	assert.Equal(t, largest, new(Complex).SetComplex128(largest).Complex128())
}
