package numeric

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly"
)

// ErrNotSquare reports a system with more or fewer equations than unknowns, in
// which Krawczyk's test proves nothing.
var ErrNotSquare = errors.New("the numbers of equations and unknowns differ")

// System is a square polynomial system, prepared for evaluation. It is safe for
// concurrent use.
type System struct {
	n         int
	real      bool
	equations [][]term
	values    *program
	jacobian  *program // row by row
}

// NewSystem prepares a system over Q or Q(i) with as many equations as unknowns.
func NewSystem(ctx context.Context, system *poly.System) (*System, error) {
	if err := system.Err(); err != nil {
		return nil, err
	}
	if p := system.Ring.Characteristic(); p != 0 {
		return nil, fmt.Errorf("a system over GF(%d) has no complex roots", p)
	}
	if m, n := len(system.Equations), system.Ring.NumVars(); m != n {
		return nil, fmt.Errorf("%d equations in %d unknowns: %w", m, n, ErrNotSquare)
	}
	equations := make([][]term, len(system.Equations))
	for i, re := range system.Equations {
		im := system.Ring.Zero()
		if system.Imaginary != nil {
			im = system.Imaginary[i]
		}
		equations[i] = gaussianTerms(re, im)
	}
	return newSystem(ctx, equations, system.IsReal())
}

// gaussianTerms returns a multiple of re + i·im with integer coefficients.
func gaussianTerms(re, im *poly.Poly) []term {
	a, aDen := re.Integers()
	b, bDen := im.Integers()
	var terms []term
	order := re.Ring().Order()
	for i, j := 0, 0; i < len(a) || j < len(b); {
		var x, y bigint.Int
		var m poly.Monomial
		if i < len(a) && (j == len(b) || order.Compare(re.Monomial(i), im.Monomial(j)) >= 0) {
			m = re.Monomial(i)
			x.Mul(&a[i], bDen)
			i++
		} else {
			m = im.Monomial(j)
		}
		if j < len(b) && im.Monomial(j) == m {
			y.Mul(&b[j], aDen)
			j++
		}
		terms = append(terms, term{m, new(ball.Complex).SetInt(x.Big(), y.Big())})
	}
	return terms
}

// newSystem scales each equation by a power of two, into the range of float64.
func newSystem(ctx context.Context, equations [][]term, real bool) (*System, error) {
	n := len(equations)
	if err := run.Reserve(ctx, 128*int64(n)*int64(n)); err != nil {
		return nil, err
	}
	derivatives := make([][]term, n*n)
	exact := ball.Arith{Prec: maxBits}
	for i, terms := range equations {
		var largest ball.Mag
		for _, t := range terms {
			largest = largest.Max(t.coeff.Size())
		}
		if largest.IsZero() {
			continue
		}
		shift := int(largest.Log2())
		for _, t := range terms {
			if err := run.Err(ctx); err != nil {
				return nil, err
			}
			t.coeff.Shift(-shift)
			e := t.monomial.Exponents(t.monomial.Len())
			for v, k := range e {
				if k > 0 {
					c := new(ball.Complex).SetInt(big.NewInt(int64(k)), nil)
					e[v]--
					derivatives[i*n+v] = append(derivatives[i*n+v], term{monomial(e), exact.Mul(c, c, t.coeff)})
					e[v]++
				}
			}
		}
	}
	values, err := newProgram(ctx, n, equations)
	if err != nil {
		return nil, err
	}
	jacobian, err := newProgram(ctx, n, derivatives)
	return &System{n, real, equations, values, jacobian}, err
}

// degree returns the total degree of equation i.
func (s *System) degree(i int) int {
	degree := 0
	for _, t := range s.equations[i] {
		degree = max(degree, t.monomial.Degree())
	}
	return degree
}

// Bezout returns the product of the degrees of the equations. It bounds the
// number of isolated roots, and if there are that many, there are no others.
func (s *System) Bezout() *big.Int {
	product := big.NewInt(1)
	for i := range s.n {
		product.Mul(product, big.NewInt(int64(s.degree(i))))
	}
	return product
}

// residual returns balls, valid until the next call, that hold the values at x.
func (s *System) residual(w *workspace, x []ball.Complex) ([]ball.Complex, error) {
	w.residual = slices.Grow(w.residual[:0], s.n)[:s.n]
	return w.residual, s.values.enclose(w, w.residual, x)
}
