// Package ball is complex ball arithmetic at any precision.
//
// A ball is a disc in the complex plane: a midpoint and a radius. There is one
// invariant: the result of an operation holds the exact result for every choice
// of points in the operands.
//
// The real and imaginary parts of a midpoint are integers that share one binary
// exponent, so precision is relative to the modulus, as suits a disc, and a
// product needs no alignment.
//
// No ball holds an infinity or a NaN. As with big.Float and NaN, it is a panic to
// set one from such a number, since any result would break the invariant. So is a
// nil pointer in place of a ball.
package ball

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/zerodim-go/zerodim/bigint"
)

// Complex is a ball. The zero value is exactly 0. As with big.Int, a copy made
// by assignment shares memory with the original, and is only for reading.
type Complex struct {
	re, im bigint.Int // the midpoint is (re + i·im)·2^exp
	exp    int
	size   Mag // bounds the midpoint's modulus, within a factor of 1 + 2^−46
	rad    Mag
}

// Set sets z to x and returns z.
func (z *Complex) Set(x *Complex) *Complex {
	z.re.Set(&x.re)
	z.im.Set(&x.im)
	z.exp, z.size, z.rad = x.exp, x.size, x.rad
	return z
}

// SetInt sets z to exactly re + i·im and returns z. A nil im means 0.
func (z *Complex) SetInt(re, im *big.Int) *Complex {
	z.re.Set(bigint.Of(re))
	z.im.SetInt64(0)
	if im != nil {
		z.im.Set(bigint.Of(im))
	}
	z.exp, z.rad = 0, Mag{}
	return z.measure()
}

// SetComplex128 sets z to a ball that holds c and returns z. It is exact unless
// one part of c is over 2^9 times the other. It panics unless c is finite.
func (z *Complex) SetComplex128(c complex128) *Complex {
	_, e := math.Frexp(finite(max(math.Abs(real(c)), math.Abs(imag(c)))))
	z.exp, z.rad = e-62, Mag{}
	re, im := int64(math.Ldexp(real(c), -z.exp)), int64(math.Ldexp(imag(c), -z.exp))
	if complex(math.Ldexp(float64(re), z.exp), math.Ldexp(float64(im), z.exp)) != c {
		z.rad = Pow2(z.exp)
	}
	z.re.SetInt64(re)
	z.im.SetInt64(im)
	return z.measure()
}

// SetRadius changes the radius of z and returns z.
func (z *Complex) SetRadius(r Mag) *Complex {
	z.rad = r
	return z
}

// Shift multiplies z by 2^k and returns z.
func (z *Complex) Shift(k int) *Complex {
	z.exp, z.size, z.rad = z.exp+k, z.size.Shift(k), z.rad.Shift(k)
	return z
}

// Conj sets z to the mirror image of x and returns z.
func (z *Complex) Conj(x *Complex) *Complex {
	z.Set(x).im.Neg(&z.im)
	return z
}

// Real sets z to a ball with a real midpoint that holds the real part of every
// point of x, and returns z.
func (z *Complex) Real(x *Complex) *Complex {
	z.Set(x).im.SetInt64(0)
	return z.measure()
}

// Trim moves the midpoint of z onto each axis that z meets, enlarges the radius
// to make up for it, and returns z.
func (z *Complex) Trim() *Complex {
	rad := z.rad
	for _, part := range []*bigint.Int{&z.re, &z.im} {
		if size := z.partSize(part); !size.IsZero() && size.Less(rad) {
			part.SetInt64(0)
			z.rad = z.rad.Add(size)
		}
	}
	return z.measure()
}

// Radius returns the radius of x.
func (x *Complex) Radius() Mag { return x.rad }

// Size returns at least the modulus of the midpoint.
func (x *Complex) Size() Mag { return x.size }

// Upper returns at least the modulus of every point of x.
func (x *Complex) Upper() Mag { return x.size.Add(x.rad) }

// Lower returns at most the modulus of every point of x. It is 0 if x holds 0.
func (x *Complex) Lower() Mag { return lower(x.size).subDown(x.rad) }

func lower(size Mag) Mag { return scaled(size.m*(1-0x1p-45), size.e) }

// ImagSign returns +1 or −1 if x lies wholly above or below the real axis, and
// otherwise 0.
func (x *Complex) ImagSign() int {
	if x.rad.Less(lower(x.partSize(&x.im))) {
		return x.im.Sign()
	}
	return 0
}

// Mid returns the midpoint of x exactly.
func (x *Complex) Mid() (re, im *big.Float) {
	prec := uint(max(x.re.BitLen(), x.im.BitLen(), 64))
	part := func(n *bigint.Int) *big.Float {
		f := new(big.Float).SetPrec(prec).SetInt(n.Big())
		return f.SetMantExp(f, x.exp)
	}
	return part(&x.re), part(&x.im)
}

// Frexp returns c and e such that c·2^e is the midpoint of x, with a relative
// error below 2^−50, and the greater part of c is between 1/2 and 1 in size.
func (x *Complex) Frexp() (c complex128, e int) {
	n := max(x.re.BitLen(), x.im.BitLen())
	return complex(leading(&x.re, n), leading(&x.im, n)), x.exp + n
}

// Complex128 returns the midpoint of x with a relative error below 2^−50,
// unless it overflows or underflows.
func (x *Complex) Complex128() complex128 {
	c, e := x.Frexp()
	if -800 < e && e < 800 { // as Ldexp does, in less time
		return complex(real(c)*pow2(e), imag(c)*pow2(e))
	}
	return complex(math.Ldexp(real(c), e), math.Ldexp(imag(c), e))
}

// leading returns x/2^n, where |x| < 2^n, with an error below 2^−52·|x|/2^n +
// 2^−200. It reads only the first 64 bits of x.
func leading(x *bigint.Int, n int) float64 {
	length := x.BitLen()
	if length == 0 || length < n-200 {
		return 0
	}
	var top uint64
	words := x.Bits()
	for i, have := len(words)-1, 0; i >= 0 && have < 64; i-- {
		width := min(length-i*bits.UintSize, bits.UintSize)
		top |= uint64(words[i]) << (64 - width) >> have
		have += width
	}
	return float64(x.Sign()) * float64(top>>1) * pow2(length-n-63)
}

// measure updates the size after a change of the midpoint.
func (z *Complex) measure() *Complex {
	c, e := z.Frexp()
	z.size = scaled(math.Sqrt(real(c)*real(c)+imag(c)*imag(c))*(1+0x1p-48), e)
	return z
}

func (x *Complex) partSize(part *bigint.Int) Mag {
	n := part.BitLen()
	return scaled(math.Abs(leading(part, n))*(1+0x1p-48), x.exp+n)
}
