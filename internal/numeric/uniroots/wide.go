package uniroots

import (
	"math"
	"math/cmplx"

	"github.com/zerodim-go/zerodim/internal/base/lanes"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// wide is the complex number z·2^(stride·e): float64 precision without overflow.
// Its size stays within 2^±stride unless it is 0, so numbers of ordinary size
// have e = 0 and cost little more than a complex128.
type wide struct {
	z complex128
	e int
}

const stride = 256

func scale(z complex128, r float64) complex128 { return complex(real(z)*r, imag(z)*r) }

// unit returns the point at a fraction of the way round the unit circle.
func unit(turn float64) complex128 { return cmplx.Rect(1, 2*math.Pi*turn) }

func (a wide) normal() wide {
	if size := lanes.Abs1(a.z); size > 0x1p-256 && size < 0x1p256 {
		return a
	}
	return a.rescale()
}

func (a wide) rescale() wide {
	if a.z == 0 || !(lanes.Abs1(a.z) <= math.MaxFloat64) {
		return wide{}
	}
	for lanes.Abs1(a.z) >= 0x1p256 {
		a = wide{scale(a.z, 0x1p-256), a.e + 1}
	}
	for lanes.Abs1(a.z) <= 0x1p-256 {
		a = wide{scale(a.z, 0x1p256), a.e - 1}
	}
	return a
}

// ldexp returns z·2^e.
func ldexp(z complex128, e int) wide {
	return wide{scale(z, math.Ldexp(1, e%stride)), e / stride}.normal()
}

func wideOf(x *ball.Complex) wide { return ldexp(x.Frexp()) }

func (a wide) ball() *ball.Complex {
	return new(ball.Complex).SetComplex128(a.z).SetRadius(ball.Mag{}).Shift(stride * a.e)
}

// complex128 returns a, which may overflow or underflow.
func (a wide) complex128() complex128 { return scale(a.z, math.Ldexp(1, stride*max(-8, min(a.e, 8)))) }

// exponent returns about log2|a|, for an a that is not 0.
func (a wide) exponent() int { return math.Ilogb(lanes.Abs1(a.z)) + stride*a.e }

func (a wide) add(b wide) wide {
	if a.e == b.e {
		return wide{a.z + b.z, a.e}.normal()
	}
	if a.z == 0 || b.z != 0 && a.e < b.e {
		a, b = b, a
	}
	if b.z == 0 || a.e-b.e > 2 {
		return a
	}
	return wide{a.z + scale(b.z, math.Ldexp(1, stride*(b.e-a.e))), a.e}.normal()
}

func (a wide) sub(b wide) wide { return a.add(wide{-b.z, b.e}) }

func (a wide) mul(b wide) wide { return wide{a.z * b.z, a.e + b.e}.normal() }

// inv returns 1/a, or 0 for 0.
func (a wide) inv() wide {
	re, im := real(a.z), imag(a.z)
	return wide{scale(complex(re, -im), 1/(re*re+im*im)), -a.e}.normal()
}

// abs returns |a| within a factor of √2.
func (a wide) abs() wide { return wide{complex(lanes.Abs1(a.z), 0), a.e} }

// below reports whether |a| is less than about factor·|b|, for a factor within
// 2^±200.
func (a wide) below(factor float64, b wide) bool {
	if a.e == b.e || a.z == 0 || b.z == 0 {
		return lanes.Abs1(a.z) < factor*lanes.Abs1(b.z)
	}
	return math.Ldexp(lanes.Abs1(a.z), stride*max(-4, min(a.e-b.e, 4))) < factor*lanes.Abs1(b.z)
}
