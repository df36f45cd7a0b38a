package triangular

import (
	"context"
	"errors"
	"fmt"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/completion"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// Parametrization is a finite set of points: those with coordinates
//
//	x_i = Numerators[i](z) / Denominator(z)
//
// where z runs through the roots of Polynomial. That is squarefree and prime to
// Denominator, and z is a rational linear form in the coordinates, so each root
// gives another point, and a real point exactly if it is real.
type Parametrization struct {
	Polynomial  univariate.Poly
	Denominator univariate.Poly
	Numerators  []univariate.Poly

	// Multiplicity is that of each point as a root of the system that it came
	// from.
	Multiplicity int
}

// ErrNotRoot reports a parametrization with a point that does not solve an
// equation.
var ErrNotRoot = errors.New("a parametrized point is not a root")

// Verify proves, by exact division, that every point is a root of every
// equation. If one is not, the error wraps ErrNotRoot.
func (p Parametrization) Verify(ctx context.Context, equations []*poly.Poly) error {
	if err := completion.CheckReal(equations); err != nil {
		return err
	}
	f := p.Polynomial.Primitive()
	divisible := func(g univariate.Poly) (bool, error) {
		_, err := g.DivExact(ctx, f)
		if errors.Is(err, univariate.ErrNotDivisible) {
			return false, nil
		}
		return err == nil, err
	}
	// A coordinate that is z itself needs no denominator, which keeps its powers small.
	s := substitution{Parametrization: p, parameter: -1, products: map[poly.Monomial]univariate.Poly{}}
	for v := len(p.Numerators) - 1; v >= 0 && s.parameter < 0; v-- {
		if same, err := divisible(p.Denominator.Mul(univariate.New(0, 1)).Sub(p.Numerators[v])); err != nil {
			return err
		} else if same {
			s.parameter = v
		}
	}
	for k, equation := range equations {
		if err := equation.Err(); err != nil {
			return err
		}
		if ring := equation.Ring(); ring.NumVars() != len(p.Numerators) || ring.Characteristic() != 0 {
			return fmt.Errorf("equation %d: %w", k+1, poly.ErrRing)
		}
		value, err := s.apply(ctx, equation)
		if err != nil {
			return err
		}
		if ok, err := divisible(value); err != nil {
			return err
		} else if !ok {
			return fmt.Errorf("equation %d: %w", k+1, ErrNotRoot)
		}
	}
	return nil
}

// substitution puts a parametrization into polynomials.
type substitution struct {
	Parametrization
	parameter int // the variable that equals z, or −1
	products  map[poly.Monomial]univariate.Poly
}

// apply returns the value of the equation, times a power of the denominator.
func (s *substitution) apply(ctx context.Context, equation *poly.Poly) (univariate.Poly, error) {
	// Gather the terms of each monomial in the other variables, by degree.
	coeffs, _ := equation.Integers()
	var byDegree []map[poly.Monomial]univariate.Poly
	for i := range coeffs {
		e, power := equation.Monomial(i).Exponents(len(s.Numerators)), 0
		if s.parameter >= 0 {
			power, e[s.parameter] = e[s.parameter], 0
		}
		m, _ := poly.NewMonomial(e...) // a divisor of a monomial
		if err := run.Reserve(ctx, 64*int64(power+m.Degree())); err != nil {
			return nil, err
		}
		for len(byDegree) <= m.Degree() {
			byDegree = append(byDegree, map[poly.Monomial]univariate.Poly{})
		}
		c := byDegree[m.Degree()][m]
		c = append(c, make([]bigint.Int, max(power+1-len(c), 0))...)
		c[power], byDegree[m.Degree()][m] = coeffs[i], c
	}
	var value univariate.Poly
	for _, terms := range byDegree { // Horner's rule in the denominator
		var err error
		if value, err = multiply(ctx, value, s.Denominator); err != nil {
			return nil, err
		}
		for m, c := range terms {
			product, err := s.product(ctx, m)
			if err == nil {
				product, err = multiply(ctx, product, c)
			}
			if err != nil {
				return nil, err
			}
			value = value.Add(product)
		}
	}
	return value, nil
}

// product returns the monomial in the numerators.
func (s *substitution) product(ctx context.Context, m poly.Monomial) (univariate.Poly, error) {
	if m.Degree() == 0 {
		return univariate.New(1), nil
	}
	if known, ok := s.products[m]; ok {
		return known, nil
	}
	e, last := m.Exponents(m.Len()), m.Len()-1
	e[last]--
	divisor, _ := poly.NewMonomial(e...)
	product, err := s.product(ctx, divisor)
	if err == nil {
		product, err = multiply(ctx, product, s.Numerators[last])
		s.products[m] = product
	}
	return product, err
}

// multiply returns f·g within the resources of the call.
func multiply(ctx context.Context, f, g univariate.Poly) (univariate.Poly, error) {
	if err := run.Reserve(ctx, int64(len(f)+len(g))*int64(f.BitLen()+g.BitLen())/2); err != nil {
		return nil, err
	}
	return f.Mul(g), run.Err(ctx)
}
