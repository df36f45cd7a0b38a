// Package linalg is exact linear algebra for polynomial systems: Macaulay
// matrices and their echelon forms modulo a prime and over Z, and the minimal
// and characteristic polynomials of operators modulo a prime.
//
// A [Macaulay] matrix is a pattern that an [Arithmetic] fills and reduces. The
// pattern must be well formed: Reduce is the inner loop of every completion, and
// does not check its indices. Package janet builds such matrices from polynomials.
package linalg

import (
	"context"
	"errors"

	"github.com/zerodim-go/zerodim/bigint"
)

var errNil = errors.New("linalg: nil arithmetic or matrix")

// Macaulay is the pattern of a matrix whose rows are monomial multiples of
// polynomials and whose columns are monomials. It holds no coefficient: a row
// names a polynomial by its number in an [Arithmetic], so one pattern serves
// every prime, the integers and floating point.
//
// The first len(Reducers) columns are the reducible monomials, in decreasing
// order, and Reducers[c] starts in column c. The free columns follow, also in
// decreasing order.
type Macaulay struct {
	Reducers []Row
	Rows     []Row // the rows to reduce
	Free     int   // the number of free columns

	// Columns holds, for every row, the column of each term of its polynomial.
	Columns []uint32

	// Echelon asks for the nonzero rows of the reduced echelon form of the
	// remainders, by leading column. Otherwise the result is the remainder of
	// each row, and every row must start with coefficient 1 in free column 0.
	Echelon bool

	// Support lists, for each row of the result, its free columns (counted from
	// 0) with nonzero coefficients. It is nil until the matrix has been reduced.
	Support [][]uint32
}

// expect records the support of a result of n rows if m has none yet, and otherwise
// checks that the number of rows is the same.
func (m *Macaulay) expect(n int, columns func(row int) []uint32) error {
	if m.Support == nil {
		m.Support = make([][]uint32, n)
		for i := range m.Support {
			m.Support[i] = columns(i)
		}
	}
	if n != len(m.Support) {
		return ErrSupport
	}
	return nil
}

// Row is a multiple of a polynomial.
type Row struct {
	Poly  int // the polynomial's number
	Start int // where its columns start in Macaulay.Columns
}

// Arithmetic holds the coefficients of a list of polynomials, numbered from 0,
// and extends the list by reducing Macaulay matrices.
type Arithmetic interface {
	// Add appends a polynomial. It may be used in Rows, but not as a reducer.
	Add(coeffs []bigint.Int)

	// Reduce appends the rows of the result of m, each of which stands for its
	// monic multiple. If m.Support is nil, Reduce records it. Otherwise the rows
	// are laid out on that support, and Reduce fails with ErrSupport if they do
	// not fit.
	Reduce(ctx context.Context, m *Macaulay) error
}

// ErrSupport reports that a result does not fit the support that another
// arithmetic recorded: one of two primes was unlucky.
var ErrSupport = errors.New("result does not fit the recorded support")
