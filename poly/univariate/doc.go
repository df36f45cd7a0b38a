// Package univariate is the arithmetic of dense polynomials in one variable:
// gcds, resultants and subresultants, squarefree decomposition and
// factorization.
//
//	Coefficients     Polynomial  Operations are methods of
//	GF(p)            []uint32    [GF]
//	integers         [Poly]      [Poly]
//	rationals        [RatPoly]   [RatPoly], and of its numerator
//	a number field   []Element   [Field]
//
// Coefficients are listed from the constant term up. Operands may end in
// zeros; results never do, so the zero polynomial is empty. No operation
// changes its operands, but a result may share memory with them: treat
// polynomials as values that do not change. A nil number is 0.
//
// Results over GF(p), the integers and the rationals are certain, although
// random choices lead to them. The exceptions are [Poly.Resultant] and inverses
// and factors over number fields, which are lifted from primes and confirmed by
// a further one. No answer depends on those choices.
package univariate

import "errors"

var (
	// ErrZero reports a division by zero, or a decomposition of zero.
	ErrZero = errors.New("univariate: zero polynomial")
	// ErrNotDivisible reports an exact division that leaves a remainder.
	ErrNotDivisible = errors.New("univariate: not divisible")
	// ErrNotInvertible reports a polynomial that shares a factor with the modulus.
	ErrNotInvertible = errors.New("univariate: not invertible")
)

// Power is a factor of a decomposition, with its exponent.
type Power[T any] struct {
	Poly         T
	Multiplicity int
}
