package poly

import (
	"fmt"
	"strings"
)

// MaxDegree is the greatest total degree of a monomial.
const MaxDegree = 1<<31 - 1

// Monomial is a power product of variables, which are numbered from 0. The zero
// value is 1. Monomials can be compared with == and used as map keys.
type Monomial struct {
	// Four big-endian bytes an exponent, trailing zero exponents left out, so
	// that comparing the strings compares the monomials lexicographically.
	packed string
	degree int
}

// NewMonomial returns the monomial with the given exponents. It fails with
// ErrDegree if their sum exceeds MaxDegree, or if one is negative.
func NewMonomial(exponents ...int) (Monomial, error) {
	degree := 0
	for _, e := range exponents {
		if e < 0 {
			return Monomial{}, fmt.Errorf("negative exponent %d: %w", e, ErrDegree)
		}
		if e > MaxDegree-degree {
			return Monomial{}, ErrDegree
		}
		degree += e
	}
	return pack(len(exponents), func(i int) int { return exponents[i] }), nil
}

// pack builds a monomial whose degree is known to be in range.
func pack(n int, exponent func(i int) int) Monomial {
	for n > 0 && exponent(n-1) == 0 {
		n--
	}
	var b strings.Builder
	b.Grow(4 * n)
	degree := 0
	for i := range n {
		e := exponent(i)
		degree += e
		b.Write([]byte{byte(e >> 24), byte(e >> 16), byte(e >> 8), byte(e)})
	}
	return Monomial{b.String(), degree}
}

// Len returns one more than the number of the last variable in m, or 0 for 1.
func (m Monomial) Len() int { return len(m.packed) / 4 }

// Degree returns the total degree of m.
func (m Monomial) Degree() int { return m.degree }

// Exponent returns the exponent of variable i.
func (m Monomial) Exponent(i int) int {
	if i < 0 || i >= m.Len() {
		return 0
	}
	s := m.packed[4*i : 4*i+4]
	return int(s[0])<<24 | int(s[1])<<16 | int(s[2])<<8 | int(s[3])
}

// Exponents returns the exponents of the first n ≥ 0 variables.
func (m Monomial) Exponents(n int) []int {
	exponents := make([]int, n)
	for i := range exponents {
		exponents[i] = m.Exponent(i)
	}
	return exponents
}

// Mul returns m·u. It reports false if the degree would exceed MaxDegree.
func (m Monomial) Mul(u Monomial) (Monomial, bool) {
	switch {
	case m.degree > MaxDegree-u.degree:
		return Monomial{}, false
	case u.degree == 0:
		return m, true
	case m.degree == 0:
		return u, true
	}
	return pack(max(m.Len(), u.Len()), func(i int) int { return m.Exponent(i) + u.Exponent(i) }), true
}

// Divides reports whether m divides u.
func (m Monomial) Divides(u Monomial) bool {
	if m.degree > u.degree {
		return false
	}
	for i := range m.Len() {
		if m.Exponent(i) > u.Exponent(i) {
			return false
		}
	}
	return true
}

// Div returns m/u. It reports false if u does not divide m.
func (m Monomial) Div(u Monomial) (Monomial, bool) {
	if !u.Divides(m) {
		return Monomial{}, false
	}
	return pack(m.Len(), func(i int) int { return m.Exponent(i) - u.Exponent(i) }), true
}

// LCM returns the least common multiple of m and u. It reports false if the
// degree would exceed MaxDegree.
func (m Monomial) LCM(u Monomial) (Monomial, bool) {
	return m.Mul(pack(u.Len(), func(i int) int { return max(u.Exponent(i)-m.Exponent(i), 0) }))
}
