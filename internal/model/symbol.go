package model

import (
	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/poly"
)

// maxBranches bounds the product of the indices of the roots that become unknowns. The
// lowered system has up to so many roots for each one of the problem.
const maxBranches = 1024

// symbol returns the value of a symbol.
func (l *lowering) symbol(s poly.Symbol) (*poly.Poly, error) {
	if s.Function == poly.Pi {
		return l.ring.Var(l.unit + 1), nil
	}
	g, err := l.apply(s.Argument, s.Imaginary)
	if err != nil {
		return nil, err
	}
	// This goes by the argument as it is typed, so that no value of a parameter changes it.
	l.varying[s.Variable] = l.varies(s.Argument) || l.varies(s.Imaginary)
	switch s.Function {
	case poly.Reciprocal:
		return l.reciprocal(s, g)
	case poly.Root, poly.RealRoot:
		return l.root(s, g)
	case poly.Sin, poly.Cos:
		return l.circular(s, g)
	}
	return g, nil
}

func (l *lowering) name(v int) string { return l.ring.Variables()[v] }

// add keeps the variable of a symbol as an unknown, with an equation.
func (l *lowering) add(s poly.Symbol, equation func(x *poly.Poly) *poly.Poly) *poly.Poly {
	x := l.ring.Var(s.Variable)
	l.added, l.equations = append(l.added, s.Variable), append(l.equations, equation(x))
	return x
}

func (l *lowering) reciprocal(s poly.Symbol, g *poly.Poly) (*poly.Poly, error) {
	if g.IsZero() {
		l.void = true
		return l.ring.Int64(1), nil
	}
	if !l.isAlgebraic(g) {
		if l.isComplex(g) {
			l.complex = append(l.complex, s.Variable)
		}
		if l.isFixed(g) {
			l.divisors = append(l.divisors, divisor{s.Variable, g})
			return l.ring.Var(s.Variable), nil
		}
		return l.add(s, func(q *poly.Poly) *poly.Poly { return q.Mul(g).Sub(l.ring.Int64(1)) }), nil
	}
	re, im := field.Parts(g, l.unit)
	if im.IsZero() {
		return l.field.Inverse(l.ctx, g)
	}
	conjugate := re.Sub(im.Mul(l.ring.Var(l.unit)))
	norm, err := l.mul(g, conjugate)
	if err == nil {
		norm, err = l.field.Inverse(l.ctx, norm)
	}
	if err != nil {
		return nil, err
	}
	return l.mul(conjugate, norm)
}

// divisor is a constant with π or a parameter, and the variable that stands for its reciprocal.
type divisor struct {
	variable int
	value    *poly.Poly
}

// cleared returns f times an even power of each such constant, which leaves it none of those
// variables. No sign changes, and no unknown is needed.
func (l *lowering) cleared(f *poly.Poly) (_ *poly.Poly, err error) {
	for _, d := range l.divisors {
		degree := f.DegreeIn(d.variable)
		if degree <= 0 {
			continue
		}
		byPower := map[int][]poly.Term{}
		for _, t := range f.Terms() {
			e := t.Monomial.Exponents(l.ring.NumVars())
			power := degree + degree%2 - e[d.variable]
			e[d.variable] = 0
			t.Monomial, _ = poly.NewMonomial(e...) // it divides a monomial
			byPower[power] = append(byPower[power], t)
		}
		f = l.ring.Zero()
		for power, terms := range byPower {
			part, err := l.timesPower(l.ring.FromTerms(terms...), d.value.In(l.ring), power)
			if err != nil {
				return nil, err
			}
			f = f.Add(part)
		}
	}
	return f, nil
}

func (l *lowering) root(s poly.Symbol, g *poly.Poly) (*poly.Poly, error) {
	if l.isComplex(g) {
		return nil, refuse("%s is the root of a complex number, and has no one value; give it a name r and an equation for r^%d", l.name(s.Variable), s.Index)
	}
	factor := l.ring.Int64(1)
	if l.Real = l.Real || l.varying[s.Variable]; l.isConstant(g) {
		switch sign, err := l.field.Sign(l.ctx, g); {
		case err != nil || sign == 0:
			return g, err
		case sign < 0 && s.Function == poly.RealRoot:
			g, factor = g.Neg(), factor.Neg()
		case sign < 0 && l.varying[s.Variable]:
			l.void = true
			return factor, nil
		case sign < 0 && s.Index == 2:
			g, factor = g.Neg(), l.ring.Var(l.unit)
		case sign < 0:
			return nil, refuse("%s is the root of a negative number, which programs read differently; write the sign before the root, or use cbrt", l.name(s.Variable))
		}
	}
	if l.isAlgebraic(g) {
		larger, root, err := l.field.Root(l.ctx, g, s.Index)
		if err != nil {
			return nil, err
		}
		l.field, l.ring = larger, root.Ring()
		return root.Mul(factor.In(l.ring)), nil
	}
	branches := s.Index
	for _, b := range l.branches {
		branches = min(branches, maxBranches+1) * b.index
	}
	if branches > maxBranches {
		return nil, refuse("with %s, the product of the indices of all roots of expressions passes the limit of %d", l.name(s.Variable), maxBranches)
	}
	l.branches = append(l.branches, branch{s.Variable, s.Index, s.Function == poly.RealRoot, l.varying[s.Variable]})
	return l.add(s, func(r *poly.Poly) *poly.Poly { return r.Pow(s.Index).Sub(g) }).Mul(factor), nil
}
