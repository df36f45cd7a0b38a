package rur

import (
	"cmp"
	"context"

	"github.com/zerodim-go/zerodim/internal/base/lift"
	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// Split returns the same points as a component for each factor of the polynomial. Their
// coefficients are shorter in proportion, so all later work on them costs far less.
func (c Component) Split(ctx context.Context) ([]Component, error) {
	factors, err := c.Polynomial.Factor(ctx)
	if len(factors) < 2 {
		return []Component{c}, err
	}
	// At the roots of a factor h, the numerator over h' is N·h'/D.
	vectors, err := lift.Rationals(run.Quiet(ctx), lift.NewPrimes(ctx), func(ctx context.Context, p uint32) (vectors [][]uint32, err error) {
		gf, err := univariate.NewGF(p)
		if err != nil {
			return nil, err
		}
		denominator, numerators := gf.Reduce(c.Denominator), make([][]uint32, len(c.Numerators))
		for v := range numerators {
			numerators[v] = gf.Reduce(c.Numerators[v])
		}
		for _, factor := range factors {
			h := gf.Monic(gf.Reduce(factor.Poly))
			if len(h) <= factor.Poly.Degree() {
				return nil, lift.ErrUnlucky
			}
			inverse, err := gf.InverseMod(ctx, denominator, h)
			if err != nil {
				return nil, cmp.Or(run.Err(ctx), lift.ErrUnlucky)
			}
			vectors = append(vectors, h, timesModulo(gf, numerators, gf.Mul(inverse, gf.Derivative(h)), h))
		}
		return vectors, nil
	})
	var parts []Component
	for i := 0; i < len(vectors); i += 2 {
		parts = append(parts, NewComponent(&vectors[i], &vectors[i+1], c.Multiplicity))
	}
	return parts, err
}

// timesModulo returns each polynomial times a factor, modulo h, one after the other.
func timesModulo(gf univariate.GF, polys [][]uint32, factor, h []uint32) []uint32 {
	size := len(h) - 1
	products := make([]uint32, size*len(polys))
	for v, g := range polys {
		_, rest, _ := gf.DivRem(g, h) // h is not 0
		_, rest, _ = gf.DivRem(gf.Mul(rest, factor), h)
		copy(products[v*size:], rest)
	}
	return products
}
