// Package uniroots finds and certifies all roots of one polynomial, at whatever precision
// that takes, and with them the points of a parametrization.
package uniroots

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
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
	parameters, err := Roots(ctx, f)
	return certify.Images(parameters, coordinates), err
}

// Roots returns the real roots of a squarefree polynomial and those above the real axis,
// each proved to differ from the others.
func Roots(ctx context.Context, f univariate.Poly) ([]*certify.Root, error) {
	var known []*certify.Root
	if f[0].Sign() == 0 {
		known, f = []*certify.Root{certify.Rational(new(big.Rat))}, f[1:]
	}
	compiled, err := eval.Compile(ctx, []eval.Poly{eval.Univariate(f)}, true)
	if err != nil {
		return nil, err
	}
	system, s := certify.Prepare(compiled), newSecular(f)
	for bits := 32; bits <= 128; bits *= 2 {
		if err := s.isolate(ctx, bits); err != nil {
			return nil, err
		}
		roots := make([]*certify.Root, len(s.nodes))
		err := eval.ForEach(ctx, len(s.nodes), func(w *eval.Workspace, i int) (err error) {
			// The conjugate of a root that is not real is a neighbour at twice its height.
			n := &s.nodes[i]
			x := []ball.Complex{*new(ball.Complex).Set(&n.b)}
			w.Prec = n.prec
			height := wideOf(w.Sub(new(ball.Complex), &n.b, new(ball.Complex).Real(&n.b)))
			real := height.below(0.125, n.gap)
			if real {
				x[0].Real(&x[0])
			} else if imag(height.z) < 0 {
				return nil
			}
			roots[i], err = system.CertifyAs(w, x, real, n.prec, 8*n.prec)
			return err
		})
		if err != nil {
			return nil, err
		}
		set := certify.NewSet(system)
		if set.Insert(ctx, roots); set.Len() == f.Degree() {
			return append(known, slices.DeleteFunc(set.Roots(), func(r *certify.Root) bool { return r.Twin() != nil })...), nil
		}
	}
	return nil, errors.New("internal error: isolated roots of a polynomial failed certification")
}
