package poly

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/base/lift"
)

func (r *Ring) failed(err error) *Poly { return &Poly{ring: r, den: bigint.NewInt(1), err: err} }

// Zero returns the zero polynomial.
func (r *Ring) Zero() *Poly { return r.failed(nil) }

// Var returns variable i, numbered from 0.
func (r *Ring) Var(i int) *Poly {
	if err := r.Check(); err != nil {
		return r.failed(err)
	}
	if i < 0 || i >= r.NumVars() {
		return r.failed(fmt.Errorf("no variable %d: %w", i, ErrRing))
	}
	return r.Monomial(pack(i+1, func(j int) int {
		if j == i {
			return 1
		}
		return 0
	}))
}

// Monomial returns the polynomial m.
func (r *Ring) Monomial(m Monomial) *Poly {
	return r.FromIntegers([]Monomial{m}, []bigint.Int{*bigint.NewInt(1)}, nil)
}

// Int64 returns the constant c.
func (r *Ring) Int64(c int64) *Poly {
	return r.FromIntegers([]Monomial{{}}, []bigint.Int{*bigint.NewInt(c)}, nil)
}

// Int returns the constant c.
func (r *Ring) Int(c *big.Int) *Poly {
	if c == nil {
		return r.Rat(nil)
	}
	return r.Rat(new(big.Rat).SetInt(c))
}

// Rat returns the constant c.
func (r *Ring) Rat(c *big.Rat) *Poly { return r.FromTerms(Term{Coeff: c}) }

// Float64 returns the exact value of c, so Float64(0.1) is not 1/10. NaN and
// the infinities give a polynomial that carries ErrCoefficient.
func (r *Ring) Float64(c float64) *Poly {
	exact := new(big.Rat).SetFloat64(c)
	if exact == nil {
		return r.failed(fmt.Errorf("%w: %v", ErrCoefficient, c))
	}
	return r.Rat(exact)
}

// Term returns c times the monomial with the given exponents. Those of the last
// variables may be left out if they are 0.
func (r *Ring) Term(c *big.Rat, exponents ...int) *Poly {
	m, err := NewMonomial(exponents...)
	if err != nil {
		return r.failed(err)
	}
	return r.FromTerms(Term{c, m})
}

// FromTerms returns the sum of the terms, which may come in any order.
func (r *Ring) FromTerms(terms ...Term) *Poly {
	den := bigint.NewInt(1)
	for _, t := range terms {
		if t.Coeff == nil {
			return r.failed(fmt.Errorf("%w: nil", ErrCoefficient))
		}
		if !t.Coeff.IsInt() {
			den.LCM(den, bigint.Of(t.Coeff.Denom()))
		}
	}
	monomials := make([]Monomial, len(terms))
	num := make([]bigint.Int, len(terms))
	for i, t := range terms {
		monomials[i] = t.Monomial
		num[i].DivExact(den, bigint.Of(t.Coeff.Denom()))
		num[i].Mul(&num[i], bigint.Of(t.Coeff.Num()))
	}
	return r.FromIntegers(monomials, num, den)
}

// FromIntegers returns the sum of num[i]/den · monomials[i], where the terms
// may come in any order and a nil den means 1. The polynomial may keep the
// arguments: it never modifies them, and neither may the caller afterwards.
func (r *Ring) FromIntegers(monomials []Monomial, num []bigint.Int, den *bigint.Int) *Poly {
	if err := r.Check(); err != nil {
		return r.failed(err)
	}
	if den == nil {
		den = bigint.NewInt(1)
	}
	if len(monomials) != len(num) {
		return r.failed(fmt.Errorf("%w: %d coefficients for %d monomials", ErrCoefficient, len(num), len(monomials)))
	}
	sorted := true
	for i, m := range monomials {
		if m.Len() > r.NumVars() {
			return r.failed(fmt.Errorf("no variable %d: %w", m.Len()-1, ErrRing))
		}
		sorted = sorted && (i == 0 || r.order.Compare(monomials[i-1], m) > 0)
	}
	if !sorted {
		monomials, num = r.collect(monomials, num)
	}
	return r.normalize(monomials, num, den)
}

// collect sorts terms and adds those of one monomial.
func (r *Ring) collect(monomials []Monomial, num []bigint.Int) ([]Monomial, []bigint.Int) {
	index := make([]int, len(monomials))
	for i := range index {
		index[i] = i
	}
	slices.SortFunc(index, func(i, j int) int { return r.order.Compare(monomials[j], monomials[i]) })
	distinct := make([]Monomial, 0, len(index))
	sums := make([]bigint.Int, 0, len(index))
	for _, i := range index {
		if last := len(distinct) - 1; last >= 0 && distinct[last] == monomials[i] {
			sums[last] = *new(bigint.Int).Add(&sums[last], &num[i])
		} else {
			distinct, sums = append(distinct, monomials[i]), append(sums, num[i])
		}
	}
	return distinct, sums
}

// normalize drops the zeros from sorted terms and brings them to lowest terms.
func (r *Ring) normalize(monomials []Monomial, num []bigint.Int, den *bigint.Int) *Poly {
	if den.Sign() == 0 {
		return r.failed(fmt.Errorf("%w: division by zero", ErrCoefficient))
	}
	if g := lift.Content(num, den); g.BitLen() > 1 || den.Sign() < 0 {
		if den.Sign() < 0 {
			g.Neg(g)
		}
		num = mapped(num, func(z, c *bigint.Int) { z.DivExact(c, g) })
		den = new(bigint.Int).DivExact(den, g)
	}
	if p := r.characteristic; p != 0 && !(den.IsOne() && areResidues(num, p)) {
		residues, err := lift.Residues(num, den, p)
		if err != nil {
			return r.failed(fmt.Errorf("%w: a denominator is zero modulo %d", ErrCoefficient, p))
		}
		image := lift.Integers(residues)
		num, den = image.Num, &image.Den
	}
	p := &Poly{ring: r, monomials: monomials, num: num, den: den}
	if slices.ContainsFunc(num, func(c bigint.Int) bool { return c.Sign() == 0 }) {
		p.monomials, p.num = nil, nil
		for i := range num {
			if num[i].Sign() != 0 {
				p.monomials, p.num = append(p.monomials, monomials[i]), append(p.num, num[i])
			}
		}
	}
	return p
}

// areResidues reports whether all numbers are from 0 to p − 1.
func areResidues(num []bigint.Int, p uint32) bool {
	for i := range num {
		if c := &num[i]; c.Sign() < 0 || c.BitLen() > 31 || c.Int64() >= int64(p) {
			return false
		}
	}
	return true
}

func mapped(num []bigint.Int, f func(z, c *bigint.Int)) []bigint.Int {
	out := make([]bigint.Int, len(num))
	for i := range num {
		f(&out[i], &num[i])
	}
	return out
}
