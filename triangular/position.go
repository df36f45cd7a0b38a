package triangular

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/exact/d5"
	"github.com/zerodim-go/zerodim/poly"
)

// ErrNotGeneric reports two roots with the same last coordinate.
// [GenericCoordinates] finds variables in which there are none.
var ErrNotGeneric = errors.New("the last variable does not separate the roots")

// Change is an invertible linear change of coordinates. The new variables keep the
// names of the old. Make one with [GenericCoordinates].
type Change struct {
	ring       *poly.Ring
	news, olds []*poly.Poly // each kind of variable in terms of the other
}

// Coordinates returns each new variable as a linear form in the old ones.
func (c Change) Coordinates() []*poly.Poly { return slices.Clone(c.news) }

// Apply writes a polynomial of the ring in the new variables.
func (c Change) Apply(f *poly.Poly) *poly.Poly { return f.In(c.ring).Substitute(c.ring, c.olds...) }

// Undo writes a polynomial in the old variables again.
func (c Change) Undo(f *poly.Poly) *poly.Poly { return f.In(c.ring).Substitute(c.ring, c.news...) }

// InGenericPosition reports whether the last variable takes a different value at
// each root of generators over Q.
func InGenericPosition(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, opts *Options) (bool, error) {
	form, err := separatingForm(ctx, ring, generators, opts)
	return err == nil && isLastVariable(form), err
}

// GenericCoordinates returns a change of coordinates that puts generators over Q
// in generic position. It is the identity if they are already, and otherwise the
// last variable becomes another one, or a form with small integer coefficients.
func GenericCoordinates(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, opts *Options) (Change, error) {
	form, err := separatingForm(ctx, ring, generators, opts)
	if err != nil {
		return Change{}, err
	}
	c, last := Change{ring: ring}, len(form)-1
	for v := range form {
		c.news, c.olds = append(c.news, ring.Var(v)), append(c.olds, ring.Var(v))
	}
	if isLastVariable(form) {
		return c, nil
	}
	// The form replaces its least variable, which trades places with the last.
	pivot := last
	for form[pivot] == 0 {
		pivot--
	}
	rest := ring.Zero()
	for v, coeff := range form[:pivot] {
		rest = rest.Add(ring.Var(v).Mul(ring.Int64(coeff)))
	}
	c.news[pivot], c.olds[last] = ring.Var(last), ring.Var(pivot)
	c.news[last] = rest.Add(ring.Var(pivot).Mul(ring.Int64(form[pivot])))
	c.olds[pivot] = ring.Var(last).Sub(rest).Scale(big.NewRat(1, form[pivot]))
	return c, nil
}

// separatingForm returns a linear form that separates the roots, which is the last
// variable if that does, or if there are none.
func separatingForm(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, opts *Options) ([]int64, error) {
	if err := needRationals(ring, "generic position"); err != nil {
		return nil, err
	}
	return withGenerators(ctx, ring, generators, opts, separate)
}

func separate(ctx context.Context, d *ideal) ([]int64, error) {
	if d.degree == 0 {
		form := make([]int64, d.ring.NumVars())
		if len(form) > 0 {
			form[len(form)-1] = 1
		}
		return form, nil
	}
	census, err := d.census(ctx) // it tries the last variable first
	if err != nil {
		return nil, err
	}
	return census.Form, nil
}

func isLastVariable(form []int64) bool {
	return slices.IndexFunc(form, func(c int64) bool { return c != 0 }) == len(form)-1
}

// ShapeForm returns the lex basis of the radical of generators over Q that are in
// generic position. By Proposition 2.2 of Kobayashi, Moritsugu and Hogan it is
//
//	h_n(z_n), z_(n−1) − h_(n−1)(z_n), …, z_1 − h_1(z_n).
//
// It is nil if there are no roots. Out of generic position the error is
// [ErrNotGeneric].
func ShapeForm(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, opts *Options) (*Set, error) {
	sets, err := shapes(ctx, ring, generators, opts, D5)
	if len(sets) == 0 {
		return nil, err
	}
	return sets[0], nil
}

// ShapePrimes is Algorithm 3 of Kobayashi, Moritsugu and Hogan. For generators
// over Q in generic position, it returns the shape form of the radical of each
// primary component. Modulo an irreducible factor of the polynomial in z_n, that of
// each other variable is a power z^l + a·z^(l−1) + … of z + a/l, so no gcd is needed.
//
// Out of generic position the error is [ErrNotGeneric]. [PrimaryDecomposition]
// works in any coordinates.
func ShapePrimes(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, opts *Options) ([]*Set, error) {
	return shapes(ctx, ring, generators, opts, Factor)
}

func shapes(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, opts *Options, split Splitting) ([]*Set, error) {
	if err := needRationals(ring, "the shape form"); err != nil {
		return nil, err
	}
	return withGenerators(ctx, ring, generators, opts, func(ctx context.Context, d *ideal) ([]*Set, error) {
		if form, err := separate(ctx, d); err != nil || d.degree == 0 {
			return nil, err
		} else if !isLastVariable(form) {
			return nil, ErrNotGeneric
		}
		// Only the radical is sure not to split where multiplicities differ.
		d.From, d.Split = FromGrevlex, split
		return d.descend(ctx, func(t *d5.Tower, f []uint32) ([]uint32, error) {
			if t.Height == 0 {
				return t.Squarefree(f)
			}
			return t.Root(f), nil
		}, split == D5)
	})
}
