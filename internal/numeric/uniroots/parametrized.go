package uniroots

import (
	"context"
	"errors"
	"math/big"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/poly/univariate"
	"github.com/zerodim-go/zerodim/triangular"
)

// Parametrized returns every point of a parametrization, at whatever precision
// that takes. The points are roots of a system if the parametrization passes its
// Verify method.
func Parametrized(ctx context.Context, p triangular.Parametrization) ([]*certify.Root, error) {
	f := p.Polynomial.Primitive()
	if f.Degree() < 1 {
		return nil, errors.New("the polynomial of the parametrization is constant")
	}
	for _, g := range []univariate.Poly{f.Derivative(), p.Denominator} {
		if common, err := f.GCD(ctx, g); err != nil {
			return nil, err
		} else if common.Degree() > 0 {
			return nil, errors.New("the polynomial of the parametrization is not prime to its derivative and the denominator")
		}
	}
	if f.Degree() == 1 {
		z := new(bigint.Rat).SetFrac(new(bigint.Int).Neg(&f[0]), &f[1])
		exact := make([]*big.Rat, len(p.Numerators))
		for i, numerator := range p.Numerators {
			exact[i] = new(bigint.Rat).Quo(numerator.Eval(z), p.Denominator.Eval(z)).Big()
		}
		return []*certify.Root{certify.Rational(exact...)}, nil
	}
	polys := []eval.Poly{eval.Univariate(p.Denominator)}
	for _, numerator := range p.Numerators {
		polys = append(polys, eval.Univariate(numerator))
	}
	coordinates, err := eval.NewProgram(ctx, 1, polys)
	if err != nil {
		return nil, err
	}
	parameters, err := Roots(ctx, f, 0)
	return certify.Images(parameters, coordinates), err
}
