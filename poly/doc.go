// Package poly provides multivariate polynomials over Q and GF(p).
//
// A [Ring] names the variables and fixes a monomial [Order] in which the first
// variable is the greatest. A [Poly] is immutable and safe to share between
// goroutines. Polynomials come from terms ([Ring.FromTerms]), from text
// (package parse), or from arithmetic:
//
//	x, y := ring.Var(0), ring.Var(1)
//	f := x.Pow(2).Add(y.Pow(2)).Sub(ring.Int64(5))
//
// So that expressions can be chained, arithmetic returns no error. An operation
// that fails yields a polynomial that carries the error, as does everything
// computed from it. [Poly.Err] reports it, and every algorithm of this module
// refuses such a polynomial. A nil or zero Poly is one of those.
//
// A [System] is a list of equations, whose coefficients may be complex: see
// [Complex]. A [Problem] adds conditions, and symbols for what is no polynomial.
// All of these marshal to JSON and back.
package poly

import "errors"

// Errors that a Poly may carry, for use with errors.Is.
var (
	ErrDegree      = errors.New("degree is outside the range from 0 to 2^31 - 1")
	ErrRing        = errors.New("polynomial does not belong to the ring")
	ErrCoefficient = errors.New("invalid coefficient")
)
