package janet

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/cgo"
	"github.com/zerodim-go/zerodim/internal/completion"
	"github.com/zerodim-go/zerodim/internal/lift"
	"github.com/zerodim-go/zerodim/internal/modp"
	"github.com/zerodim-go/zerodim/internal/run"
	"github.com/zerodim-go/zerodim/poly"
)

// FGLM returns the reduced Gröbner basis of a zero-dimensional ideal in another
// order, by the algorithm of Faugère, Gianni, Lazard and Mora. For a positive
// dimension the error is a [*DimensionError].
//
// Over Q it works modulo primes and lifts the result. If b was computed in Integer
// arithmetic, the result is then proved by reducing it modulo b.
func FGLM(ctx context.Context, b *Basis, order poly.Order) (*Basis, error) {
	if b == nil || b.ideal == nil {
		return nil, errNoBasis
	}
	ring := b.ring.WithOrder(order)
	if ring.Order() != order {
		return nil, fmt.Errorf("unknown monomial order %d", int(order))
	}
	ctx, stop := run.Watch(ctx)
	defer stop()
	return b.inherited(changeOrder(ctx, b, ring, b.opts.groebner()))
}

var (
	errNoBasis      = errors.New("the basis was not made by this package")
	errInconsistent = errors.New("two completions of one ideal disagree, so primes were unlucky: try another seed")
)

// inherited gives a basis of the same ideal what b knows of its Hilbert series.
func (b *Basis) inherited(c *Basis, err error) (*Basis, error) {
	if err == nil && c.graded == nil {
		c.graded = b.graded
	}
	return c, err
}

// changeOrder is FGLM for any division.
func changeOrder(ctx context.Context, b *Basis, ring *poly.Ring, opts Options) (*Basis, error) {
	q, err := b.Quotient(ctx)
	if err != nil {
		return nil, err
	}
	if q.Len() == 0 {
		return adopt(ctx, ring, []*poly.Poly{ring.Int64(1)}, opts)
	}
	groebner, err := q.groebner(ctx, ring, bigint.NewPrimes(completion.Fingerprint(completion.FromPolys(b.groebner), opts.Seed)))
	if err != nil {
		return nil, err
	}
	return adopt(ctx, ring, groebner, opts)
}

// groebner returns the reduced Gröbner basis in another ring. It starts again if
// the first prime turns out unlucky.
func (q *Quotient) groebner(ctx context.Context, ring *poly.Ring, primes *bigint.Primes) ([]*poly.Poly, error) {
	for {
		s, tails, err := q.liftStaircase(ctx, ring, primes)
		if err == nil && q.basis.opts.Arithmetic == Integer && ring.Characteristic() == 0 {
			err = q.prove(ctx, s, tails)
		}
		if errors.Is(err, lift.ErrUnlucky) || errors.Is(err, lift.ErrNoPrime) {
			continue
		} else if err != nil {
			return nil, err
		}
		groebner := make([]*poly.Poly, len(tails))
		return groebner, run.For(ctx, len(tails), func(_, i int) error {
			tail := &tails[i]
			monomials := append(slices.Clone(s.standard[:len(tail.Num)]), s.leads[i])
			groebner[i] = ring.FromIntegers(monomials, slices.Concat(tail.Num, []bigint.Int{tail.Den}), &tail.Den)
			return nil
		})
	}
}

// staircase is a reduced Gröbner basis modulo a prime.
type staircase struct {
	standard []poly.Monomial // increasing
	leads    []poly.Monomial // increasing
	tails    [][]uint32      // the coefficients of the standard monomials below each lead
}

// liftStaircase takes the staircase from one prime, and the coefficients from as
// many as they need.
func (q *Quotient) liftStaircase(ctx context.Context, ring *poly.Ring, primes *bigint.Primes) (*staircase, []lift.Vector, error) {
	p := ring.Characteristic()
	if p == 0 {
		p = primes.Next()
	}
	first, err := q.fglm(ctx, ring, p)
	if err != nil {
		return nil, nil, err
	}
	if ring.Characteristic() != 0 {
		tails := make([]lift.Vector, len(first.tails))
		for i, residues := range first.tails {
			tails[i] = completion.Residues(residues)
		}
		return first, tails, nil
	}
	tails, err := lift.Rationals(ctx, primes, func(ctx context.Context, p uint32) ([][]uint32, error) {
		s, err := q.fglm(ctx, ring, p)
		if err != nil {
			return nil, err
		}
		if !slices.Equal(s.leads, first.leads) {
			return nil, lift.ErrUnlucky
		}
		return s.tails, nil
	})
	return first, tails, err
}

// prove fails with lift.ErrUnlucky unless each lifted polynomial is in the ideal.
// They leave as many standard monomials as the ideal has, so they are then its
// Gröbner basis.
func (q *Quotient) prove(ctx context.Context, s *staircase, tails []lift.Vector) (err error) {
	x := variables(q.Ring())
	forms := map[poly.Monomial]*poly.Poly{{}: q.Ring().Int64(1)}
	vectors := []vector{q.times(-1, 0)}
	for _, m := range slices.Concat(s.standard[1:], s.leads) {
		v := m.Len() - 1
		parent, _ := m.Div(x[v])
		if forms[m], err = q.mulVar(ctx, v, forms[parent]); err != nil {
			return err
		}
		form := vector{at: make([]uint32, forms[m].Len())}
		form.num, form.den = forms[m].Integers()
		for i := range form.at {
			form.at[i] = uint32(q.index[forms[m].Monomial(i)])
		}
		vectors = append(vectors, form)
	}
	return run.For(ctx, len(tails), func(_, i int) error {
		tail := &tails[i]
		parts := append(slices.Clone(vectors[:len(tail.Num)]), vectors[len(s.standard)+i])
		sum, err := q.combine(ctx, parts, slices.Concat(tail.Num, []bigint.Int{tail.Den}), &tail.Den)
		if err == nil && !sum.IsZero() {
			return lift.ErrUnlucky
		}
		return err
	})
}

// fglm visits the monomials of another ring in increasing order, modulo p. One
// whose normal form depends on those before it leads an element of the basis.
func (q *Quotient) fglm(ctx context.Context, ring *poly.Ring, p uint32) (*staircase, error) {
	d := q.Len()
	if err := run.Reserve(ctx, 4*int64(d)*int64(3*d+len(q.border))); err != nil {
		return nil, err
	}
	image := &quotientImage{Quotient: q, field: modp.New(p), rules: make([][]uint32, len(q.border))}
	if !run.PlainKernel(ctx) {
		image.kernel = cgo.Vector()
	}
	type candidate struct {
		monomial  poly.Monomial
		v, parent int // it is x_v times a standard monomial
	}
	var (
		s      staircase
		x      = variables(ring)
		queue  = []candidate{{}} // decreasing
		forms  [][]uint32        // of the standard monomials
		pivots []pivot
		acc    = make([]uint64, 2*d+1)
	)
	for len(queue) > 0 {
		next := queue[len(queue)-1]
		if queue = queue[:len(queue)-1]; divisible(next.monomial, s.leads) {
			continue
		}
		if err := run.Err(ctx); err != nil {
			return nil, err
		}
		k := len(forms)
		clear(acc)
		if k == 0 {
			acc[0] = 1
		} else if err := image.mulVar(ctx, acc[:d], next.v, forms[next.parent]); err != nil {
			return nil, err
		}
		form := image.scaled(acc[:d], 1)
		// After its d coordinates, a row records which monomials it combines.
		acc[d+k] = 1
		for _, row := range pivots {
			image.add(acc[row.lead:][:len(row.entries)], row.entries, image.field.Neg(image.field.Reduce(acc[row.lead])))
		}
		lead := slices.IndexFunc(acc, func(a uint64) bool { return image.field.Reduce(a) != 0 })
		if lead >= d {
			s.leads, s.tails = append(s.leads, next.monomial), append(s.tails, image.scaled(acc[d:d+k], 1))
			continue
		}
		pivots = append(pivots, pivot{lead, image.scaled(acc[lead:d+k+1], image.field.Inv(image.field.Reduce(acc[lead])))})
		s.standard, forms = append(s.standard, next.monomial), append(forms, form)
		for v := range x {
			m, _ := next.monomial.Mul(x[v]) // its degree is at most d
			at, queued := slices.BinarySearchFunc(queue, m, func(c candidate, m poly.Monomial) int { return ring.Order().Compare(m, c.monomial) })
			if !queued {
				queue = slices.Insert(queue, at, candidate{m, v, k})
			}
		}
	}
	return &s, nil
}

// pivot is a row from its first nonzero column on, where it is 1.
type pivot struct {
	lead    int
	entries []uint32
}

// quotientImage is a Quotient modulo a prime.
type quotientImage struct {
	*Quotient
	field  modp.Field
	kernel cgo.Kernel
	rules  [][]uint32 // the border, dense; reduced on demand, as most of it is never used
}

func (q *quotientImage) add(acc []uint64, row []uint32, factor uint32) {
	if factor != 0 {
		q.kernel.Combine(q.field.P, acc, row, []uint32{factor})
	}
}

func (q *quotientImage) scaled(acc []uint64, factor uint32) []uint32 {
	row := make([]uint32, len(acc))
	for i, a := range acc {
		row[i] = q.field.Mul(q.field.Reduce(a), factor)
	}
	return row
}

// mulVar sets acc, which must be zero, to x_v times a vector.
func (q *quotientImage) mulVar(ctx context.Context, acc []uint64, v int, form []uint32) error {
	for k, c := range form {
		if to := q.product[v][k]; to >= 0 {
			acc[to] = uint64(c)
		}
	}
	for k, c := range form {
		i := ^q.product[v][k]
		if i < 0 || c == 0 {
			continue
		}
		if q.rules[i] == nil {
			rule := q.border[i]
			den := rule.den.ModWord(q.field.P)
			if den == 0 {
				return lift.ErrUnlucky
			}
			den, q.rules[i] = q.field.Inv(den), make([]uint32, q.Len())
			for j, at := range rule.at {
				q.rules[i][at] = q.field.Mul(rule.num[j].ModWord(q.field.P), den)
			}
			if err := run.Err(ctx); err != nil {
				return err
			}
		}
		q.add(acc, q.rules[i], c)
	}
	return nil
}
