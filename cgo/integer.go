package cgo

import (
	"math/big"
	"strings"
)

// In these functions a result may alias an operand, and a zero divisor panics,
// both as in math/big.

// Mul sets z to x·y. It squares, which is faster, when x and y are the same.
func Mul(z, x, y *big.Int) { mul(z, x, y) }

// QuoRem sets q to x/y, truncated toward zero, and r to x − q·y.
func QuoRem(q, r, x, y *big.Int) { quoRem(q, r, x, y) }

// DivExact sets z to x/y. The result is unspecified unless y divides x.
func DivExact(z, x, y *big.Int) { divExact(z, x, y) }

// GCD sets z to the greatest common divisor of x and y, which is not negative.
func GCD(z, x, y *big.Int) { gcd(z, x, y) }

// ModInverse sets z to the inverse of x modulo m, in [0, |m|), and reports
// whether that exists. If not, z is unchanged.
func ModInverse(z, x, m *big.Int) bool { return modInverse(z, x, m) }

// Sqrt sets z to ⌊√x⌋. It panics if x is negative.
func Sqrt(z, x *big.Int) { sqrt(z, x) }

// Decimal returns x in base 10.
func Decimal(x *big.Int) string { return decimal(x) }

// SetDecimal sets z to the value of s and reports true if s is one or more
// decimal digits after an optional sign. If not, z is unchanged.
func SetDecimal(z *big.Int, s string) bool {
	digits, negative := strings.CutPrefix(s, "-")
	if !negative {
		digits = strings.TrimPrefix(s, "+")
	}
	if digits == "" || strings.ContainsFunc(digits, func(r rune) bool { return r < '0' || r > '9' }) {
		return false
	}
	if setDigits(z, digits); negative {
		z.Neg(z)
	}
	return true
}
