package poly

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/bigint"
)

// Poly is an immutable polynomial. Its terms are numbered from 0 in decreasing
// order. Over GF(p) its coefficients are the integers from 1 to p − 1.
type Poly struct {
	ring *Ring
	// Term i is num[i]/den · monomials[i], where den is the least positive
	// common denominator. Polynomials share these slices and their limbs.
	monomials []Monomial
	num       []bigint.Int
	den       *bigint.Int
	err       error

	// imaginary is not nil if this is the real part of an equation of a System. Only
	// NewComplexSystem sets it, and a polynomial that is computed from this one has none.
	imaginary *Poly
}

// Term is a coefficient times a monomial.
type Term struct {
	Coeff    *big.Rat
	Monomial Monomial
}

// Err returns the error of the operation that failed to produce p, if any.
func (p *Poly) Err() error {
	if p == nil || p.ring == nil && p.err == nil {
		return fmt.Errorf("polynomial was not made by a Ring: %w", ErrRing)
	}
	return p.err
}

// orEmpty lets a nil polynomial be read as one with no ring and no terms.
func (p *Poly) orEmpty() *Poly {
	if p == nil {
		return new(Poly)
	}
	return p
}

// Ring returns the ring of p.
func (p *Poly) Ring() *Ring { return p.orEmpty().ring }

// Len returns the number of terms.
func (p *Poly) Len() int { return len(p.orEmpty().monomials) }

// IsZero reports whether p is the zero polynomial.
func (p *Poly) IsZero() bool { return p.Err() == nil && p.Len() == 0 }

// Monomial returns the monomial of term i. Term 0 is the leading one. It panics
// unless 0 ≤ i < Len.
func (p *Poly) Monomial(i int) Monomial { return p.monomials[i] }

// Coeff returns the coefficient of term i. It panics unless 0 ≤ i < Len.
func (p *Poly) Coeff(i int) *big.Rat { return new(big.Rat).SetFrac(p.num[i].Big(), p.den.Big()) }

// Terms returns the terms of p in decreasing order.
func (p *Poly) Terms() []Term {
	terms := make([]Term, p.Len())
	for i := range terms {
		terms[i] = Term{p.Coeff(i), p.monomials[i]}
	}
	return terms
}

// Integers returns the coefficients of p over their least common denominator,
// without copying. The caller must not modify them.
func (p *Poly) Integers() (num []bigint.Int, den *bigint.Int) {
	if p.Err() != nil {
		return nil, bigint.NewInt(1)
	}
	return p.num, p.den
}

// Degree returns the total degree of p, or −1 for zero.
func (p *Poly) Degree() int {
	degree := -1
	for _, m := range p.orEmpty().monomials {
		degree = max(degree, m.degree)
	}
	return degree
}

// DegreeIn returns the degree of p in variable v, or −1 for zero.
func (p *Poly) DegreeIn(v int) int {
	degree := -1
	for _, m := range p.orEmpty().monomials {
		degree = max(degree, m.Exponent(v))
	}
	return degree
}

// Equal reports whether p and q are the same polynomial of the same ring. A
// polynomial that carries an error equals none.
func (p *Poly) Equal(q *Poly) bool {
	if p.Err() != nil || p.ring.Check(q) != nil || !slices.Equal(p.monomials, q.monomials) {
		return false
	}
	for i := range p.num {
		if p.num[i].Cmp(&q.num[i]) != 0 {
			return false
		}
	}
	return p.den.Cmp(q.den) == 0
}
