// Package janet computes involutive and Gröbner bases of polynomial ideals over
// Q and GF(p), in any dimension, and what can be read from them.
//
// [InvolutiveBasis] and [GroebnerBasis] return a [Basis], which gives normal
// forms, membership, the dimension, the degree and the exact [Quotient] algebra.
// [HilbertSeries] measures an ideal without paying for the coefficients of a
// basis. [FGLM] and [Invlex] change the order of a zero-dimensional one.
// [Eliminate] projects an ideal, and [Saturate] removes components. The
// order and the field are always those of the ring, whose first variable is the
// greatest.
//
// The theory is that of Gerdt and Blinkov, "Involutive Bases of Polynomial
// Ideals", and of Zharkov, "Solving Zero-Dimensional Involutive Systems".
// Package module does the same for vectors of polynomials.
//
// Results are immutable and safe for concurrent use.
package janet

import (
	"errors"
	"fmt"

	"github.com/zerodim-go/zerodim/poly"
)

// DimensionError reports an ideal with infinitely many zeros where finitely many
// are needed.
type DimensionError struct {
	Dimension int // of the set of zeros
}

// Error gives the dimension.
func (e *DimensionError) Error() string {
	if e == nil {
		return "<nil>"
	}
	return fmt.Sprintf("the system has infinitely many solutions (dimension %d)", e.Dimension)
}

// InfiniteBasisError reports an ideal that has no finite Pommaret basis. The
// basis would need an element for Monomial times every high enough power of the
// variable.
type InfiniteBasisError struct {
	Monomial poly.Monomial
	Variable int

	ring *poly.Ring
}

// Error names the prolongations that never end.
func (e *InfiniteBasisError) Error() string {
	text := "the Pommaret basis is infinite"
	if e != nil && e.ring != nil {
		text += fmt.Sprintf(": the prolongations of %v by %v never end", e.ring.Monomial(e.Monomial), e.ring.Var(e.Variable))
	}
	return text + "; use Janet division, or change coordinates"
}

// ErrDivision reports a [Division] whose answer is malformed.
var ErrDivision = errors.New("invalid involutive division")
