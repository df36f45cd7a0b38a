package triangular

import (
	"context"

	"github.com/zerodim-go/zerodim/internal/exact/quotient"
	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/linalg"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// ElimPolMin is Lazard's Procedure 3, for any polynomial f where he has a
// variable. It returns the monic g of least degree such that g(f) is in the ideal.
// Its roots are the values of f at the roots of the ideal, and if there are none
// it is 1. Over GF(p) its coefficients are integers from 0 to p − 1.
func ElimPolMin(ctx context.Context, basis *janet.Basis, f *poly.Poly, opts *Options) (univariate.RatPoly, error) {
	return elimPol(ctx, basis, f, opts, (*quotient.Algebra).Minimal)
}

// ElimPolChar is Lazard's Procedure 4: the characteristic polynomial of
// multiplication by f. It has the roots of [ElimPolMin], and by his Proposition 6
// the multiplicity of each is the sum of those of the points where f has that value.
func ElimPolChar(ctx context.Context, basis *janet.Basis, f *poly.Poly, opts *Options) (univariate.RatPoly, error) {
	return elimPol(ctx, basis, f, opts, (*quotient.Algebra).Characteristic)
}

func elimPol(ctx context.Context, basis *janet.Basis, f *poly.Poly, opts *Options,
	polynomial func(*quotient.Algebra, context.Context, linalg.Operator) ([]uint32, error),
) (univariate.RatPoly, error) {
	return withBasis(ctx, basis, opts, func(ctx context.Context, d *ideal) (univariate.RatPoly, error) {
		form, err := basis.NormalForm(ctx, f)
		if err != nil {
			return univariate.RatPoly{}, err
		} else if d.degree == 0 {
			return univariate.RatPoly{Num: univariate.New(1)}.Monic(), nil
		}
		vectors, err := d.lift(ctx, func(ctx context.Context, p uint32) ([][]uint32, error) {
			terms, err := termsModulo(form, p)
			if err != nil {
				return nil, err
			}
			a, err := d.algebra(ctx, p)
			if err != nil {
				return nil, err
			}
			coordinates := make([]uint32, len(a.Standard))
			for k := len(coordinates) - 1; len(terms) > 0; k-- {
				if a.Standard[k] == terms[0].Monomial {
					coordinates[k], terms = terms[0].Coeff, terms[1:]
				}
			}
			times, err := a.Times(ctx, coordinates)
			if err != nil {
				return nil, err
			}
			g, err := polynomial(a, ctx, times)
			return [][]uint32{g}, err
		})
		if err != nil {
			return univariate.RatPoly{}, err
		}
		return univariate.RatPoly{Num: vectors[0].Num, Den: &vectors[0].Den}, nil
	})
}
