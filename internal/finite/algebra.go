// Package finite is ideal theory by linear algebra, in the quotient algebra A of
// a zero-dimensional ideal I modulo a prime.
//
// An ideal that contains I is held as a subspace J of A, closed under products,
// and a vector u: it consists of the f with f·u in J. Enlarging J adds
// generators, and multiplying u by g takes the quotient by g, which discards the
// components on which g vanishes. Neither needs a new Gröbner basis.
package finite

import (
	"context"

	"github.com/zerodim-go/zerodim/cgo"
	"github.com/zerodim-go/zerodim/internal/completion"
	"github.com/zerodim-go/zerodim/internal/lift"
	"github.com/zerodim-go/zerodim/internal/modp"
	"github.com/zerodim-go/zerodim/internal/run"
	"github.com/zerodim-go/zerodim/linalg"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// Algebra is the quotient by an ideal that contains I. Its elements are vectors
// of A. The algebras made from one call of New share a table, and are for one
// goroutine.
type Algebra struct {
	*table
	zero *linalg.Span // J
	one  []uint32     // u
}

// table is the multiplication of A.
type table struct {
	*completion.Quotient
	GF       univariate.GF
	field    modp.Field
	kernel   cgo.Kernel
	residues func(rule int) []uint32
	dense    [][]uint32 // for each variable, its products that are not standard; made on demand
	spent    []int      // for each variable, the rules applied without dense
	acc      []uint64   // zero between products
	factors  []uint32   // scratch
}

// New returns A. The function gives the coefficients of a monic rule of the border.
func New(ctx context.Context, q *completion.Quotient, p uint32, residues func(rule int) []uint32) (*Algebra, error) {
	size := len(q.Standard)
	zero, err := linalg.NewSpan(ctx, p, size)
	if err != nil {
		return nil, err
	}
	if err := run.Reserve(ctx, 4*int64(size)*int64(4*size+2*len(q.Border))); err != nil {
		return nil, err
	}
	gf, err := univariate.NewGF(p)
	one := make([]uint32, size)
	one[0] = 1
	t := &table{
		Quotient: q, GF: gf, field: modp.New(p), kernel: run.Kernel(ctx), residues: residues,
		dense: make([][]uint32, len(q.Product)), spent: make([]int, len(q.Product)),
		acc: make([]uint64, size), factors: make([]uint32, size),
	}
	return &Algebra{t, zero, one}, err
}

// Reduce returns A for a border with rational coefficients, or lift.ErrUnlucky if p
// divides a denominator.
func Reduce(ctx context.Context, q *completion.Quotient, rules []completion.Element, p uint32) (*Algebra, error) {
	for _, rule := range rules {
		if rule.Den.ModWord(p) == 0 {
			return nil, lift.ErrUnlucky
		}
	}
	return New(ctx, q, p, func(rule int) []uint32 {
		if ctx.Err() != nil {
			return make([]uint32, 1) // every result is now dropped, and long numbers are slow to reduce
		}
		image, _ := lift.Residues(rules[rule].Num, rules[rule].Den, p) // checked above
		return image
	})
}

// NumVars returns the number of variables.
func (t *table) NumVars() int { return len(t.Product) }

// One returns the element 1.
func (a *Algebra) One() []uint32 { return a.one }

// Span returns an empty list of elements.
func (a *Algebra) Span() *linalg.Span { return a.zero.Clone() }

// MulVar returns variable v times x.
func (t *table) MulVar(v int, x []uint32) []uint32 {
	acc, factors := t.acc, t.factors[:0]
	for k, to := range t.Product[v] {
		if to >= 0 {
			acc[to] = uint64(x[k])
		} else {
			factors = append(factors, t.field.Neg(x[k]))
			if t.dense[v] == nil && x[k] != 0 {
				t.spent[v]++
			}
		}
	}
	// A change to lex multiplies by most variables only once or twice, and by
	// sparse vectors. That does not repay their matrices.
	if 4*t.spent[v] <= len(factors) {
		for k, to := range t.Product[v] {
			if to < 0 && x[k] != 0 {
				for i, c := range t.residues(^to)[1:] {
					acc[t.Border[^to].Tail[i]] += uint64(t.field.Mul(c, t.field.Neg(x[k])))
				}
			}
		}
		return t.read()
	}
	if t.dense[v] == nil {
		t.dense[v] = make([]uint32, len(factors)*len(x))
		row := t.dense[v]
		for _, to := range t.Product[v] {
			if to < 0 {
				for i, c := range t.residues(^to)[1:] {
					row[t.Border[^to].Tail[i]] = c
				}
				row = row[len(x):]
			}
		}
	}
	t.kernel.Combine(t.field.P, acc, t.dense[v], factors)
	return t.read()
}

// read empties the accumulators.
func (t *table) read() []uint32 {
	x := make([]uint32, len(t.acc))
	for i, a := range t.acc {
		x[i] = t.field.Reduce(a)
	}
	clear(t.acc)
	return x
}

// Combine returns Σ factors[i]·elements[i], over the factors.
func (t *table) Combine(elements [][]uint32, factors []uint32) []uint32 {
	for i, c := range factors {
		if c != 0 {
			t.kernel.Combine(t.field.P, t.acc, elements[i], factors[i:i+1])
		}
	}
	return t.read()
}

// Variable returns multiplication by variable v.
func (t *table) Variable(v int) linalg.Operator {
	return func(x []uint32) []uint32 { return t.MulVar(v, x) }
}

// Form returns multiplication by a linear form.
func (t *table) Form(form []int64) linalg.Operator {
	return func(x []uint32) []uint32 {
		var products [][]uint32
		var factors []uint32
		for v, c := range form {
			if c != 0 {
				products, factors = append(products, t.MulVar(v, x)), append(factors, t.field.Int(c))
			}
		}
		return t.Combine(products, factors)
	}
}

// Times returns multiplication by a combination of the standard monomials.
func (t *table) Times(ctx context.Context, coordinates []uint32) (linalg.Operator, error) {
	columns := make([][]uint32, len(t.Standard))
	columns[0] = coordinates
	for k := range columns { // a monomial comes after its divisors
		for v, products := range t.Product {
			if to := products[k]; to >= 0 && columns[to] == nil {
				columns[to] = t.MulVar(v, columns[k])
			}
		}
		if err := run.Err(ctx); err != nil {
			return nil, err
		}
	}
	return func(x []uint32) []uint32 { return t.Combine(columns, x) }, nil
}

// Minimal returns the minimal polynomial of a multiplication.
func (a *Algebra) Minimal(ctx context.Context, m linalg.Operator) ([]uint32, error) {
	return a.zero.MinimalPolynomial(ctx, m, a.one)
}

// Characteristic returns the characteristic polynomial of a multiplication. The
// algebra must not come from Parts.
func (a *Algebra) Characteristic(ctx context.Context, m linalg.Operator) ([]uint32, error) {
	return a.zero.CharacteristicPolynomial(ctx, m)
}

// Modulo returns the quotient by the multiples of x.
func (a *Algebra) Modulo(ctx context.Context, x []uint32) (*Algebra, error) {
	span := a.Span()
	_, err := a.walk(ctx, span, x, poly.Grevlex)
	return &Algebra{a.table, span.Quotient(), a.one}, err
}
