package janet

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/completion"
	"github.com/zerodim-go/zerodim/internal/exact/quotient"
	"github.com/zerodim-go/zerodim/poly"
)

// Quotient is the quotient algebra K[x]/I of a zero-dimensional ideal: a vector
// space with the standard monomials as its basis. All its arithmetic is exact.
// Over GF(p), coordinates are the integers from 0 to p − 1.
//
// The eigenvalues of the matrix of multiplication by f are the values of f at
// the zeros of I, with their multiplicities.
//
// Make one with [Basis.Quotient].
type Quotient struct {
	basis    *Basis
	standard []poly.Monomial
	algebra  *quotient.Exact // nil if there are no zeros
}

// Quotient returns the quotient algebra, which has length 0 for an ideal without
// zeros. If there are infinitely many, the error is a [*DimensionError]. The
// algebra is computed once and kept.
func (b *Basis) Quotient(ctx context.Context) (*Quotient, error) {
	if b.Ring() == nil {
		return nil, errNoBasis
	}
	if b.dimension > 0 {
		return nil, &DimensionError{b.dimension}
	}
	if b.dimension < 0 {
		return &Quotient{basis: b}, nil
	}
	ctx, stop := run.Watch(ctx)
	defer stop()
	var q *Quotient
	err := b.withEngine(ctx, func(engine *completion.Basis) (err error) {
		if b.quotient == nil {
			b.quotient, err = newQuotient(ctx, b, engine)
		}
		q = b.quotient
		return err
	})
	return q, err
}

func newQuotient(ctx context.Context, b *Basis, engine *completion.Basis) (*Quotient, error) {
	pattern, err := engine.Quotient(ctx)
	if err != nil {
		return nil, err
	}
	algebra, err := quotient.NewExact(ctx, engine, pattern)
	if err != nil {
		return nil, err
	}
	return &Quotient{b, pattern.Standard, algebra}, nil
}

// orEmpty lets a nil Quotient be read as a zero one, which has length 0.
func (q *Quotient) orEmpty() *Quotient {
	if q == nil {
		return new(Quotient)
	}
	return q
}

// Ring returns the polynomial ring, or nil for a nil or zero Quotient.
func (q *Quotient) Ring() *poly.Ring { return q.orEmpty().basis.Ring() }

// Len returns the dimension of the algebra: the number of zeros, counted with
// multiplicity.
func (q *Quotient) Len() int { return len(q.orEmpty().standard) }

// Monomials returns the standard monomials in increasing order. The first is 1.
func (q *Quotient) Monomials() []poly.Monomial { return slices.Clone(q.orEmpty().standard) }

// Coordinates returns the coefficients of the normal form of p.
func (q *Quotient) Coordinates(ctx context.Context, p *poly.Poly) ([]*big.Rat, error) {
	if q.Ring() == nil {
		return nil, errNoBasis
	}
	form, err := q.basis.NormalForm(ctx, p)
	if err != nil {
		return nil, err
	}
	return q.coordinates(ctx, form)
}

// Poly returns the polynomial with the given coordinates.
func (q *Quotient) Poly(coordinates []*big.Rat) (*poly.Poly, error) {
	if q.Ring() == nil {
		return nil, errNoBasis
	}
	if len(coordinates) != q.Len() {
		return nil, fmt.Errorf("%d coordinates in an algebra of dimension %d", len(coordinates), q.Len())
	}
	terms := make([]poly.Term, q.Len())
	for k, c := range coordinates {
		terms[q.Len()-1-k] = poly.Term{Coeff: c, Monomial: q.standard[k]}
	}
	p := q.Ring().FromTerms(terms...)
	if err := p.Err(); err != nil {
		return nil, err
	}
	return p, nil
}

// MulVar returns the coordinates of variable v times the element with the given
// coordinates.
func (q *Quotient) MulVar(ctx context.Context, v int, coordinates []*big.Rat) ([]*big.Rat, error) {
	if err := q.Ring().Var(v).Err(); err != nil {
		return nil, err
	}
	p, err := q.Poly(coordinates)
	if err == nil && q.Len() > 0 {
		p, err = q.algebra.MulVar(ctx, v, p)
	}
	if err != nil {
		return nil, err
	}
	return q.coordinates(ctx, p)
}

// Products returns the normal form of f times each standard monomial: the
// columns of the matrix of f, each over one denominator. For a variable they are
// read from a table.
func (q *Quotient) Products(ctx context.Context, f *poly.Poly) ([]*poly.Poly, error) {
	ctx, stop := run.Watch(ctx)
	defer stop()
	f, err := q.factor(ctx, f)
	switch {
	case err != nil:
		return nil, err
	case q.Len() == 0:
		return []*poly.Poly{}, nil
	}
	return q.algebra.Products(ctx, f)
}

// factor returns f in a form that the algebra can multiply by.
func (q *Quotient) factor(ctx context.Context, f *poly.Poly) (*poly.Poly, error) {
	if err := q.Ring().Check(f); err != nil || f.Degree() <= 1 {
		return f, err
	}
	return q.basis.NormalForm(ctx, f)
}

// Matrix returns the matrix of multiplication by f, by rows. Column k holds the
// coordinates of f times standard monomial k.
func (q *Quotient) Matrix(ctx context.Context, f *poly.Poly) ([][]*big.Rat, error) {
	columns, err := q.Products(ctx, f)
	if err != nil {
		return nil, err
	}
	if err := run.Reserve(ctx, 80*int64(q.Len())*int64(q.Len())); err != nil {
		return nil, err
	}
	rows := make([][]*big.Rat, q.Len())
	err = run.For(ctx, len(rows), func(_, k int) (err error) {
		rows[k], err = q.coordinates(ctx, columns[k])
		return err
	})
	if err != nil {
		return nil, err
	}
	for i := range rows {
		for k := range i {
			rows[i][k], rows[k][i] = rows[k][i], rows[i][k]
		}
	}
	return rows, nil
}

// Dense returns Matrix with each entry rounded to the nearest float64. It fails if
// one is too large for that, and for an algebra of length 0, since gonum has no
// empty matrices.
func (q *Quotient) Dense(ctx context.Context, f *poly.Poly) (*mat.Dense, error) {
	if q.Ring() == nil {
		return nil, errNoBasis
	}
	if q.Len() == 0 {
		return nil, errors.New("the system has no solutions, so its matrices are empty")
	}
	ctx, stop := run.Watch(ctx)
	defer stop()
	f, err := q.factor(ctx, f)
	if err != nil {
		return nil, err
	}
	return q.algebra.Dense(ctx, f)
}

// coordinates returns the coefficients of a normal form.
func (q *Quotient) coordinates(ctx context.Context, form *poly.Poly) ([]*big.Rat, error) {
	values, coordinates := make([]big.Rat, q.Len()), make([]*big.Rat, q.Len())
	for k := range values {
		coordinates[k] = &values[k]
	}
	for i := range form.Len() {
		coordinates[q.algebra.Index(form.Monomial(i))] = form.Coeff(i)
		if err := run.Err(ctx); err != nil {
			return nil, err
		}
	}
	return coordinates, nil
}
