package ball

import (
	"math"
	"math/big"

	"github.com/zerodim-go/zerodim/bigint"
)

// Arith does ball arithmetic at a precision. It keeps scratch space, so that
// operations soon stop allocating, and is for one goroutine at a time. The
// result of an operation may be one of its operands.
type Arith struct {
	// Prec is the number of bits kept of a midpoint; less than 2 means 2.
	Prec int

	re, im, s, t bigint.Int
	sum, short   Complex
}

// karatsubaBits is the size from which three multiplications and five additions
// beat four and two.
const karatsubaBits = 1024

// truncate sets z to x/2^k, rounded towards 0, and reports whether that lost bits.
func truncate(z, x *bigint.Int, k int) bool {
	sign := x.Sign()
	if sign == 0 || k <= 0 {
		z.Lsh(x, uint(max(-k, 0)))
		return false
	}
	lost := x.TrailingZeroBits() < uint(k)
	var magnitude bigint.Int
	z.Rsh(magnitude.SetBits(x.Bits()), uint(k))
	if sign < 0 {
		z.Neg(z)
	}
	return lost
}

// finish sets z to (re + i·im)·2^exp, rounded, with the error added to rad.
func (a *Arith) finish(z *Complex, re, im *bigint.Int, exp int, rad Mag) *Complex {
	excess := max(max(re.BitLen(), im.BitLen())-max(a.Prec, 2), 0)
	lostRe, lostIm := truncate(&z.re, re, excess), truncate(&z.im, im, excess)
	z.exp, z.rad = exp+excess, rad
	if lostRe || lostIm {
		z.rad = rad.Add(Mag{1.5, z.exp}) // less than a unit in each part
	}
	return z.measure()
}

// Round sets z to x, rounded to the precision, and returns z.
func (a *Arith) Round(z, x *Complex) *Complex { return a.finish(z, &x.re, &x.im, x.exp, x.rad) }

// SetRat sets z to a ball that holds x and returns z.
func (a *Arith) SetRat(z *Complex, x *big.Rat) *Complex {
	num, den := bigint.Of(x.Num()), bigint.Of(x.Denom())
	shift := max(a.Prec+2+den.BitLen()-num.BitLen(), 0)
	a.re.QuoRem(a.s.Lsh(num, uint(shift)), den, &a.t)
	var rad Mag
	if a.t.Sign() != 0 {
		rad = Pow2(-shift)
	}
	return a.finish(z, &a.re, a.im.SetInt64(0), -shift, rad)
}

// product sets a.re and a.im to the product of the midpoints' integers, and
// returns the radius of the product of the balls.
func (a *Arith) product(x, y *Complex) Mag {
	if y.im.Sign() == 0 {
		x, y = y, x
	}
	switch {
	case x.im.Sign() == 0:
		a.re.Mul(&x.re, &y.re)
		a.im.Mul(&x.re, &y.im)
	case x == y:
		a.re.Mul(a.s.Add(&x.re, &x.im), a.t.Sub(&x.re, &x.im))
		a.im.Lsh(a.im.Mul(&x.re, &x.im), 1)
	case min(x.re.BitLen(), y.re.BitLen()) < karatsubaBits:
		a.re.Sub(a.s.Mul(&x.re, &y.re), a.t.Mul(&x.im, &y.im))
		a.im.Add(a.s.Mul(&x.re, &y.im), a.t.Mul(&x.im, &y.re))
	default:
		a.im.Mul(a.s.Add(&x.re, &x.im), a.t.Add(&y.re, &y.im))
		a.re.Sub(a.s.Mul(&x.re, &y.re), a.t.Mul(&x.im, &y.im))
		a.im.Sub(a.im.Sub(&a.im, &a.s), &a.t)
	}
	if x.rad.IsZero() {
		return x.size.Mul(y.rad)
	}
	return x.size.Mul(y.rad).Add(x.rad.Mul(y.Upper()))
}

// Mul sets z to x·y and returns z.
func (a *Arith) Mul(z, x, y *Complex) *Complex {
	rad := a.product(x, y)
	return a.finish(z, &a.re, &a.im, x.exp+y.exp, rad)
}

// extent tracks the range of exponents among the terms of a sum.
type extent struct{ low, high int }

func newExtent() extent { return extent{math.MaxInt / 2, math.MinInt / 2} }

func (e *extent) include(exp int, size Mag) {
	if !size.IsZero() {
		e.low, e.high = min(e.low, exp), max(e.high, size.e)
	}
}

// begin clears a.sum and gives it the exponent at which a sum is exact, or a
// greater one if the terms span more than the precision.
func (a *Arith) begin(e extent) {
	a.sum.re.SetInt64(0)
	a.sum.im.SetInt64(0)
	a.sum.exp, a.sum.rad = 0, Mag{}
	if e.low < math.MaxInt/2 {
		a.sum.exp = max(e.low, e.high-max(a.Prec, 2)-8)
	}
}

// accumulate adds ±(re + i·im)·2^exp, of radius rad, to a.sum.
func (a *Arith) accumulate(re, im *bigint.Int, exp int, rad Mag, subtract bool) {
	lost := a.accumulatePart(&a.sum.re, re, a.sum.exp-exp, subtract)
	lost = a.accumulatePart(&a.sum.im, im, a.sum.exp-exp, subtract) || lost
	a.sum.rad = a.sum.rad.Add(rad)
	if lost {
		a.sum.rad = a.sum.rad.Add(Mag{1.5, a.sum.exp})
	}
}

func (a *Arith) accumulatePart(sum, x *bigint.Int, shift int, subtract bool) (lost bool) {
	if x.Sign() == 0 {
		return false
	}
	if shift != 0 {
		lost, x = truncate(&a.s, x, shift), &a.s
	}
	if subtract {
		sum.Sub(sum, x)
	} else {
		sum.Add(sum, x)
	}
	return lost
}

func (a *Arith) add(z, x, y *Complex, subtract bool) *Complex {
	e := newExtent()
	e.include(x.exp, x.size)
	e.include(y.exp, y.size)
	a.begin(e)
	a.accumulate(&x.re, &x.im, x.exp, x.rad, false)
	a.accumulate(&y.re, &y.im, y.exp, y.rad, subtract)
	return a.Round(z, &a.sum)
}

// Add sets z to x + y and returns z.
func (a *Arith) Add(z, x, y *Complex) *Complex { return a.add(z, x, y, false) }

// Sub sets z to x − y and returns z.
func (a *Arith) Sub(z, x, y *Complex) *Complex { return a.add(z, x, y, true) }

// Dot sets z to Σ x[k]·y[k] and returns z. It panics if y is shorter than x.
// Factors in x that are much longer than the precision are rounded first.
func (a *Arith) Dot(z *Complex, x, y []*Complex) *Complex {
	e := newExtent()
	for k := range x {
		e.include(x[k].exp+y[k].exp, x[k].size.Mul(y[k].size))
	}
	a.begin(e)
	for k, factor := range x {
		if factor.size.e-factor.exp > a.Prec+256 {
			factor = a.Round(&a.short, factor)
		}
		rad := a.product(factor, y[k])
		a.accumulate(&a.re, &a.im, factor.exp+y[k].exp, rad, false)
	}
	return a.Round(z, &a.sum)
}

// Inv sets z to 1/x. If x may hold 0, it leaves z alone and reports false.
func (a *Arith) Inv(z, x *Complex) bool {
	least := x.Lower()
	if least.IsZero() {
		return false
	}
	// |1/(m + d) − 1/m| ≤ |d| / (|m|·|m + d|), and 1/m = conj(m)/|m|².
	rad := x.rad.Quo(least).Quo(least)
	re, im, norm := &x.re, &x.im, &a.t
	if im.Sign() == 0 {
		re, norm = a.sum.re.SetInt64(1), &x.re
	} else {
		norm.Add(a.re.Mul(re, re), a.im.Mul(im, im))
	}
	shift := max(a.Prec, 2) + 4 + x.size.e - x.exp
	a.re.Quo(a.s.Lsh(re, uint(shift)), norm)
	a.im.Quo(a.s.Lsh(im, uint(shift)), norm)
	exp := -x.exp - shift
	a.finish(z, &a.re, a.im.Neg(&a.im), exp, rad.Add(Mag{1.5, exp}))
	return true
}

// Distance returns bounds on |u − v| over all points u of x and v of y. The
// balls are disjoint if least is not 0. The precision plays no part.
func (a *Arith) Distance(x, y *Complex) (least, greatest Mag) {
	prec := a.Prec
	a.Prec = max(x.size.e-x.exp, y.size.e-y.exp) + 64
	a.Sub(&a.short, x, y)
	a.Prec = prec
	return a.short.Lower(), a.short.Upper()
}
