package model

import (
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/poly"
)

// maxMultiple bounds the sum of the sizes of the multiples in one sine or cosine, which is
// its degree once it is written out.
const maxMultiple = 100

// commonDegree is the degree up to which all cosines of numbers are taken from one. That spares
// the factoring of each one's polynomial over the field of the others.
const commonDegree = 64

func isCircular(s poly.Symbol) bool { return s.Function == poly.Sin || s.Function == poly.Cos }

// findAngles gives a sine to each unknown that is in the argument of a sine or a cosine.
func (l *lowering) findAngles() error {
	p := l.problem
	others := slices.Concat(p.System.Equations, p.System.Imaginary)
	for _, c := range p.Conditions {
		others = append(others, c.Poly, c.Imaginary)
	}
	for _, s := range p.Symbols {
		if !isCircular(s) && s.Function != poly.Pi {
			others = append(others, s.Argument, s.Imaginary)
		}
	}
	l.sines = map[int]int{}
	for v := range l.values {
		first := slices.IndexFunc(p.Symbols, func(s poly.Symbol) bool { return isCircular(s) && s.Argument.DegreeIn(v) > 0 })
		if !l.varying[v] || first < 0 {
			continue
		}
		if slices.ContainsFunc(others, func(f *poly.Poly) bool { return f != nil && f.DegreeIn(v) > 0 }) {
			return refuse("%s occurs both in %s and outside any sine, cosine or tangent, and no polynomials can say that; "+
				"an angle may occur only inside them, in conditions too: write 0 < %[1]s < pi as sin(%[1]s) > 0", l.name(v), l.name(p.Symbols[first].Variable))
		}
		l.Real, l.sines[v], l.ring = true, l.ring.NumVars(), l.ring.Extend("sin "+l.name(v))
	}
	return nil
}

// circular returns a sine or a cosine, as a part of the product of the e^(iθ) = c + i·s.
func (l *lowering) circular(s poly.Symbol, g *poly.Poly) (_ *poly.Poly, err error) {
	product, turn, total := l.ring.Int64(1), new(big.Rat), int64(0)
	for _, t := range g.Terms() {
		v := t.Monomial.Len() - 1
		sine, isAngle := l.sines[v]
		switch {
		case t.Monomial.Degree() == 1 && l.field.HasPi() && v == l.unit+1:
			turn.Quo(t.Coeff, big.NewRat(2, 1))
			continue
		case t.Monomial.Degree() == 0:
			return nil, refuse("%s has a number of radians that is no rational multiple of pi, and so no algebraic value; "+
				"take that number out by the addition formula, and write its sine and cosine as decimals", l.name(s.Variable))
		case t.Monomial.Degree() != 1 || !isAngle || !t.Coeff.IsInt():
			return nil, refuse("%s is not algebraic in the sines and cosines of the unknowns: its argument may have only whole multiples "+
				"of them and a rational multiple of pi; for half an angle, make the half the unknown", l.name(s.Variable))
		}
		k := new(big.Int).Abs(t.Coeff.Num())
		if total += k.Int64(); k.BitLen() > 30 || total > maxMultiple {
			return nil, refuse("the multiples in %s add up to more than the limit of %d", l.name(s.Variable), maxMultiple)
		}
		one := l.ring.Var(v).Add(l.ring.Var(sine).Mul(l.ring.Var(l.unit)).Mul(l.ring.Int64(int64(t.Coeff.Sign()))))
		if product, err = l.timesPower(product, one, int(k.Int64())); err != nil {
			return nil, err
		}
	}
	if s.Function == poly.Sin {
		turn.Sub(turn, big.NewRat(1, 4))
	}
	// cos(θ + φ) = cos θ·cos φ + sin θ·cos(φ + π/2)
	re, im := field.Parts(product, l.unit)
	value := l.ring.Zero()
	for _, part := range []*poly.Poly{re, im} {
		if !part.IsZero() {
			c, err := l.cos(turn)
			if err == nil {
				c, err = l.mul(c, part.In(l.ring))
			}
			if err != nil {
				return nil, err
			}
			value = value.In(l.ring).Add(c)
		}
		turn.Add(turn, big.NewRat(1, 4))
	}
	return value, nil
}

// cos returns the cosine of a fraction of a full turn.
func (l *lowering) cos(turn *big.Rat) (*poly.Poly, error) {
	turns := []*big.Rat{turn}
	if common := l.commonTurn(); common != nil && l.field.Generators() == 0 && turn.Denom().Cmp(big.NewInt(4)) > 0 {
		turns = []*big.Rat{common, turn}
	}
	var c *poly.Poly
	for _, turn := range turns {
		var larger *field.Field
		var err error
		if larger, c, err = l.field.Cos(l.ctx, l.ring, turn); err != nil {
			return nil, err
		}
		l.field, l.ring = larger, c.Ring()
	}
	return c, nil
}

// commonTurn returns a fraction of which all constant angles are multiples, or nil if the
// degree of its cosine is too high.
func (l *lowering) commonTurn() *big.Rat {
	common := big.NewInt(1)
	include := func(turn *big.Rat) {
		common.Mul(common, new(big.Int).Quo(turn.Denom(), new(big.Int).GCD(nil, nil, common, turn.Denom())))
	}
	for _, s := range l.problem.Symbols {
		if !isCircular(s) {
			continue
		}
		for _, t := range s.Argument.Terms() {
			if !slices.ContainsFunc(l.problem.Symbols, func(pi poly.Symbol) bool { return pi.Function == poly.Pi && t.Monomial.Exponent(pi.Variable) == 1 }) {
				continue
			}
			turn := t.Coeff.Quo(t.Coeff, big.NewRat(2, 1))
			if s.Function == poly.Cos || s.Argument.Len() > 1 {
				include(turn)
			}
			if s.Function == poly.Sin || s.Argument.Len() > 1 {
				include(turn.Sub(turn, big.NewRat(1, 4)))
			}
		}
	}
	if common.BitLen() > 16 || field.CosineDegree(int(common.Int64())) > commonDegree {
		return nil
	}
	return new(big.Rat).SetFrac(big.NewInt(1), common)
}
