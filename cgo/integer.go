package cgo

import (
	"math/big"
	"strings"
)

// GMPVersion returns the version of the GMP library that is in use, such as "6.3.0".
// If math/big does the arithmetic instead, the error says why. The answer stays the same
// for the life of the process.
func GMPVersion() (string, error) { return gmpVersion() }

// In these functions a result may alias an operand, and a zero divisor panics,
// both as in math/big.

// Mul sets z to x·y. It squares, which is faster, when x and y are the same.
func Mul(z, x, y *big.Int) {
	if !mul(z, x, y) {
		z.Mul(x, y)
	}
}

// QuoRem sets q to x/y, truncated toward zero, and r to x − q·y.
func QuoRem(q, r, x, y *big.Int) {
	if !quoRem(q, r, x, y) {
		q.QuoRem(x, y, r)
	}
}

// DivExact sets z to x/y. The result is unspecified unless y divides x.
func DivExact(z, x, y *big.Int) {
	if !divExact(z, x, y) {
		z.Quo(x, y)
	}
}

// GCD sets z to the greatest common divisor of x and y, which is not negative.
func GCD(z, x, y *big.Int) {
	if !gcd(z, x, y) {
		z.GCD(nil, nil, x, y)
	}
}

// ModInverse sets z to the inverse of x modulo m, in [0, |m|), and reports
// whether that exists. If not, z is unchanged.
func ModInverse(z, x, m *big.Int) bool {
	if exists, ok := modInverse(z, x, m); ok {
		return exists
	}
	return z.ModInverse(x, m) != nil
}

// Sqrt sets z to ⌊√x⌋. It panics if x is negative.
func Sqrt(z, x *big.Int) {
	if !sqrt(z, x) {
		z.Sqrt(x)
	}
}

// Decimal returns x in base 10.
func Decimal(x *big.Int) string {
	if text, ok := decimal(x); ok {
		return text
	}
	return x.String()
}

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
	if !setDigits(z, digits) {
		z.SetString(digits, 10)
	}
	if negative {
		z.Neg(z)
	}
	return true
}
