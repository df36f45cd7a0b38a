package ball

import (
	"math"
	"math/big"
)

// Mag is a non-negative number with a 53-bit mantissa and an exponent that does
// not overflow. Its arithmetic rounds up, so a Mag serves as an upper bound. The
// zero value is 0.
type Mag struct {
	m float64 // 0, or in [1, 2)
	e int
}

// Multiplying by these outweighs up to six roundings to nearest.
const (
	up   = 1 + 0x1p-50
	down = 1 - 0x1p-50
)

// scaled returns m·2^e for an m that is 0 or a positive normal number.
func scaled(m float64, e int) Mag {
	if m == 0 {
		return Mag{}
	}
	b := math.Float64bits(m)
	return Mag{math.Float64frombits(b&(1<<52-1) | 1023<<52), e + int(b>>52) - 1023}
}

// finite returns a size, and panics if it is an infinity or a NaN.
func finite(size float64) float64 {
	if !(size <= math.MaxFloat64) {
		panic("ball: a number is not finite")
	}
	return size
}

// NewMag returns |x|. It panics unless x is finite.
func NewMag(x float64) Mag {
	m, e := math.Frexp(finite(math.Abs(x)))
	return scaled(m, e)
}

// Pow2 returns 2^e.
func Pow2(e int) Mag { return Mag{1, e} }

// pow2 returns 2^e for −1022 ≤ e ≤ 1023.
func pow2(e int) float64 { return math.Float64frombits(uint64(e+1023) << 52) }

// IsZero reports whether x is 0.
func (x Mag) IsZero() bool { return x.m == 0 }

// Less reports whether x < y.
func (x Mag) Less(y Mag) bool {
	if x.m == 0 || y.m == 0 || x.e == y.e {
		return x.m < y.m
	}
	return x.e < y.e
}

// Max returns the greater of x and y.
func (x Mag) Max(y Mag) Mag {
	if x.Less(y) {
		return y
	}
	return x
}

// Shift returns x·2^k.
func (x Mag) Shift(k int) Mag { return Mag{x.m, x.e + k} }

// Add returns at least x + y.
func (x Mag) Add(y Mag) Mag {
	switch {
	case x.m == 0:
		return y
	case y.m == 0:
		return x
	case x.e < y.e:
		x, y = y, x
	}
	return scaled((x.m+y.m*pow2(max(y.e-x.e, -64)))*up, x.e)
}

// Mul returns at least x·y.
func (x Mag) Mul(y Mag) Mag { return scaled(x.m*y.m*up, x.e+y.e) }

// Quo returns at least x/y, for y ≠ 0.
func (x Mag) Quo(y Mag) Mag { return scaled(x.m/y.m*up, x.e-y.e) }

// subDown returns at most max(x − y, 0).
func (x Mag) subDown(y Mag) Mag {
	if !y.Less(x) {
		return Mag{}
	}
	return scaled((x.m-y.m*pow2(max(min(y.e-x.e, 0), -64)))*down, x.e)
}

// Log2 returns the binary logarithm of x, to about 53 bits; −Inf for 0.
func (x Mag) Log2() float64 { return math.Log2(x.m) + float64(x.e) }

// Float64 returns at least x, which may be +Inf.
func (x Mag) Float64() float64 {
	if x.m == 0 {
		return 0
	}
	if x.e > 1023 {
		return math.Inf(1)
	}
	return x.m * pow2(max(x.e, -1000))
}

// Float returns x exactly.
func (x Mag) Float() *big.Float {
	f := big.NewFloat(x.m)
	return f.SetMantExp(f, x.e)
}
