package bigint

import "math/big"

// Rat is a rational number in lowest terms. The zero value is 0.
type Rat struct {
	num Int
	den Int // positive, or 0 to stand for 1
}

// NewRat returns a new Rat set to a/b, for b ≠ 0.
func NewRat(a, b int64) *Rat { return new(Rat).SetFrac64(a, b) }

// RatOf returns a copy of x as a *Rat.
func RatOf(x *big.Rat) *Rat {
	z := new(Rat)
	z.num.Set(Of(x.Num()))
	z.den.Set(Of(x.Denom()))
	return z
}

// Big returns a copy of x as a *big.Rat.
func (x *Rat) Big() *big.Rat {
	z := new(big.Rat).SetInt(x.num.Big())
	z.Denom().Set(x.Denom().Big()) // in place, since SetFrac would repeat the gcd
	return z
}

// Num returns the numerator of x, which carries its sign. The caller must not
// change it.
func (x *Rat) Num() *Int { return &x.num }

// Denom returns the denominator of x, which is positive. The caller must not
// change it.
func (x *Rat) Denom() *Int {
	if x.den.Sign() == 0 {
		return NewInt(1)
	}
	return &x.den
}

// Set sets z to x and returns z.
func (z *Rat) Set(x *Rat) *Rat {
	z.num.Set(&x.num)
	z.den.Set(&x.den)
	return z
}

// SetInt sets z to x and returns z.
func (z *Rat) SetInt(x *Int) *Rat {
	z.num.Set(x)
	z.den.SetInt64(1)
	return z
}

// SetInt64 sets z to x and returns z.
func (z *Rat) SetInt64(x int64) *Rat { return z.SetInt(NewInt(x)) }

// SetFrac sets z to a/b, for b ≠ 0, and returns z.
func (z *Rat) SetFrac(a, b *Int) *Rat {
	if b.Sign() == 0 {
		panic("division by zero")
	}
	var g, den Int
	g.GCD(nil, nil, a, b)
	if b.Sign() < 0 {
		g.Neg(&g)
	}
	den.DivExact(b, &g)
	z.num.DivExact(a, &g)
	z.den = den
	return z
}

// SetFrac64 sets z to a/b, for b ≠ 0, and returns z.
func (z *Rat) SetFrac64(a, b int64) *Rat { return z.SetFrac(NewInt(a), NewInt(b)) }

// SetString sets z to the value of s, in any form that big.Rat reads, and
// returns z and true, or else nil and false.
func (z *Rat) SetString(s string) (*Rat, bool) {
	x, ok := new(big.Rat).SetString(s)
	if !ok {
		return nil, false
	}
	return z.Set(RatOf(x)), true
}

// Add sets z to x + y and returns z.
func (z *Rat) Add(x, y *Rat) *Rat { return z.combine(x, y, (*Int).Add) }

// Sub sets z to x − y and returns z.
func (z *Rat) Sub(x, y *Rat) *Rat { return z.combine(x, y, (*Int).Sub) }

// combine adds or subtracts by Henrici's method: only a divisor of the gcd of
// the denominators can cancel, so no gcd is taken of the full-size result.
func (z *Rat) combine(x, y *Rat, op func(z, a, b *Int) *Int) *Rat {
	if x.IsInt() && y.IsInt() {
		op(&z.num, &x.num, &y.num)
		z.den.SetInt64(1)
		return z
	}
	var g, xOnly, yOnly, num Int
	g.GCD(nil, nil, x.Denom(), y.Denom())
	xOnly.DivExact(x.Denom(), &g)
	yOnly.DivExact(y.Denom(), &g)
	op(&num, num.Mul(&x.num, &yOnly), yOnly.Mul(&y.num, &xOnly))
	g.GCD(nil, nil, &num, &g)
	z.den.Mul(&xOnly, yOnly.DivExact(y.Denom(), &g))
	z.num.DivExact(&num, &g)
	return z
}

// Mul sets z to x·y and returns z.
func (z *Rat) Mul(x, y *Rat) *Rat {
	if x.IsInt() && y.IsInt() {
		z.num.Mul(&x.num, &y.num)
		z.den.SetInt64(1)
		return z
	}
	var u, v Rat // cancelling across first keeps the gcds small
	u.SetFrac(&x.num, y.Denom())
	v.SetFrac(&y.num, x.Denom())
	z.num.Mul(&u.num, &v.num)
	z.den.Mul(&u.den, &v.den)
	return z
}

// Quo sets z to x/y, for y ≠ 0, and returns z.
func (z *Rat) Quo(x, y *Rat) *Rat { return z.Mul(x, new(Rat).Inv(y)) }

// Inv sets z to 1/x, for x ≠ 0, and returns z.
func (z *Rat) Inv(x *Rat) *Rat {
	sign := x.Sign()
	if sign == 0 {
		panic("division by zero")
	}
	z.num.Abs(&x.num)
	z.den.Set(x.Denom())
	z.num, z.den = z.den, z.num
	if sign < 0 {
		z.num.Neg(&z.num)
	}
	return z
}

// Neg sets z to −x and returns z.
func (z *Rat) Neg(x *Rat) *Rat {
	z.Set(x).num.Neg(&z.num)
	return z
}

// Abs sets z to |x| and returns z.
func (z *Rat) Abs(x *Rat) *Rat {
	z.Set(x).num.Abs(&z.num)
	return z
}

// Cmp returns the sign of x − y.
func (x *Rat) Cmp(y *Rat) int {
	var a, b Int
	return a.Mul(&x.num, y.Denom()).Cmp(b.Mul(&y.num, x.Denom()))
}

// Sign returns −1, 0 or 1 as x is negative, zero or positive.
func (x *Rat) Sign() int { return x.num.Sign() }

// IsInt reports whether the denominator of x is 1.
func (x *Rat) IsInt() bool { return x.den.BitLen() <= 1 }

// Float64 returns the float64 nearest to x, and whether it equals x.
func (x *Rat) Float64() (f float64, exact bool) { return x.Big().Float64() }

// String returns x as "a/b", even where b is 1.
func (x *Rat) String() string { return x.num.String() + "/" + x.Denom().String() }

// RatString returns x as "a/b", or as "a" where b is 1.
func (x *Rat) RatString() string {
	if x.IsInt() {
		return x.num.String()
	}
	return x.String()
}
