package univariate

import (
	"context"
	"math/big"
	"strconv"
	"strings"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/base/lift"
)

// RatPoly is the polynomial Num/Den with rational coefficients. A nil or zero
// Den stands for 1, so the zero value is 0. Results are in lowest terms, with
// Den > 0. Its gcds and factors are those of Num.
type RatPoly struct {
	Num Poly
	Den *bigint.Int
}

// NewRat returns the polynomial with the given coefficients, from the constant
// term up. A nil coefficient is 0.
func NewRat(coeffs ...*big.Rat) RatPoly {
	num, den := make(Poly, len(coeffs)), bigint.NewInt(1)
	for _, c := range coeffs {
		if c != nil {
			den.LCM(den, bigint.Of(c.Denom()))
		}
	}
	for i, c := range coeffs {
		if c != nil {
			num[i].Mul(num[i].DivExact(den, bigint.Of(c.Denom())), bigint.Of(c.Num()))
		}
	}
	return RatPoly{num.trim(), den}
}

// lowest returns num/den in lowest terms, for den ≠ 0.
func lowest(num Poly, den *bigint.Int) RatPoly {
	g := lift.Content(num, den)
	if den.Sign() < 0 {
		g.Neg(g)
	}
	return RatPoly{num.unscale(g), g.DivExact(den, g)}
}

func (f RatPoly) den() *bigint.Int {
	if f.Den == nil || f.Den.Sign() == 0 {
		return bigint.NewInt(1)
	}
	return f.Den
}

// Degree returns the degree of f, which is −1 for 0.
func (f RatPoly) Degree() int { return f.Num.Degree() }

// Coeff returns the coefficient of x^i.
func (f RatPoly) Coeff(i int) *bigint.Rat {
	if i < 0 || i >= len(f.Num) {
		return new(bigint.Rat)
	}
	return new(bigint.Rat).SetFrac(&f.Num[i], f.den())
}

// Equal reports whether f and g are the same polynomial.
func (f RatPoly) Equal(g RatPoly) bool { return f.Num.Scale(g.den()).Equal(g.Num.Scale(f.den())) }

// Add returns f + g.
func (f RatPoly) Add(g RatPoly) RatPoly { return f.zip(g, Poly.Add) }

// Sub returns f − g.
func (f RatPoly) Sub(g RatPoly) RatPoly { return f.zip(g, Poly.Sub) }

func (f RatPoly) zip(g RatPoly, op func(a, b Poly) Poly) RatPoly {
	den := new(bigint.Int).LCM(f.den(), g.den())
	return lowest(op(f.over(den), g.over(den)), den)
}

// over returns the numerator of f over a multiple of its denominator.
func (f RatPoly) over(den *bigint.Int) Poly {
	if den.Cmp(f.den()) == 0 {
		return f.Num
	}
	return f.Num.Scale(new(bigint.Int).DivExact(den, f.den()))
}

// Mul returns f·g.
func (f RatPoly) Mul(g RatPoly) RatPoly {
	return lowest(f.Num.Mul(g.Num), new(bigint.Int).Mul(f.den(), g.den()))
}

// Monic returns f divided by its leading coefficient, or 0 for 0.
func (f RatPoly) Monic() RatPoly {
	num := f.Num.trim()
	if len(num) == 0 {
		return RatPoly{Den: bigint.NewInt(1)}
	}
	return lowest(num, num.lead())
}

// DivRem returns the quotient and remainder of f by g, or ErrZero if g is 0.
func (f RatPoly) DivRem(ctx context.Context, g RatPoly) (q, r RatPoly, err error) {
	divisor := g.Num.trim()
	if len(divisor) == 0 {
		return q, r, ErrZero
	}
	// One factor lc(g) for each digit keeps the division within the integers.
	digits := max(f.Degree()-g.Degree()+1, 0)
	scale := new(bigint.Int).Exp(divisor.lead(), bigint.NewInt(int64(digits)), nil)
	work := f.Num.Scale(scale)
	err = divide(ctx, work, divisor, func(c *bigint.Int) bool {
		c.DivExact(c, divisor.lead())
		return true
	})
	if err != nil {
		return q, r, err
	}
	quotient, remainder := split(work, len(divisor)-1)
	scale.Mul(scale, f.den())
	return lowest(quotient.Scale(g.den()), scale), lowest(remainder, scale), nil
}

// String returns f in the variable x.
func (f RatPoly) String() string { return f.Text("x") }

// Text returns f in the given variable, with explicit * and ^.
func (f RatPoly) Text(variable string) string {
	return f.text(func(i int) string { return powerText(variable, i) })
}

// powerText returns variable^e, which is empty for e = 0.
func powerText(variable string, e int) string {
	switch e {
	case 0:
		return ""
	case 1:
		return variable
	}
	return variable + "^" + strconv.Itoa(e)
}

// text returns the sum of the terms Coeff(i)·monomial(i), from the last down.
func (f RatPoly) text(monomial func(i int) string) string {
	var b strings.Builder
	for i := len(f.Num) - 1; i >= 0; i-- {
		c := f.Coeff(i)
		switch {
		case c.Sign() == 0:
			continue
		case c.Sign() < 0 && b.Len() == 0:
			b.WriteString("-")
		case c.Sign() < 0:
			b.WriteString(" - ")
		case b.Len() > 0:
			b.WriteString(" + ")
		}
		switch size, m := c.Abs(c).RatString(), monomial(i); {
		case m == "":
			b.WriteString(size)
		case size == "1":
			b.WriteString(m)
		default:
			b.WriteString(size + "*" + m)
		}
	}
	if b.Len() == 0 {
		return "0"
	}
	return b.String()
}
