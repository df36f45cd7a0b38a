package poly

import (
	"fmt"
	"math/big"

	"github.com/zerodim-go/zerodim/bigint"
)

// invalid returns a failed polynomial unless p and the others can be combined.
func (p *Poly) invalid(others ...*Poly) *Poly {
	err := p.Err()
	if err == nil {
		err = p.ring.Check(others...)
	}
	switch {
	case err == nil:
		return nil
	case p == nil || p.ring == nil:
		return new(Ring).failed(err)
	}
	return p.ring.failed(err)
}

// Add returns p + q.
func (p *Poly) Add(q *Poly) *Poly {
	if bad := p.invalid(q); bad != nil {
		return bad
	}
	den := new(bigint.Int).LCM(p.den, q.den)
	a, b := p.over(den), q.over(den)
	monomials := make([]Monomial, 0, len(a)+len(b))
	num := make([]bigint.Int, 0, len(a)+len(b))
	i, j := 0, 0
	for i < len(a) && j < len(b) {
		switch p.ring.order.Compare(p.monomials[i], q.monomials[j]) {
		case 1:
			monomials, num = append(monomials, p.monomials[i]), append(num, a[i])
			i++
		case -1:
			monomials, num = append(monomials, q.monomials[j]), append(num, b[j])
			j++
		default:
			monomials, num = append(monomials, p.monomials[i]), append(num, *new(bigint.Int).Add(&a[i], &b[j]))
			i, j = i+1, j+1
		}
	}
	monomials = append(append(monomials, p.monomials[i:]...), q.monomials[j:]...)
	return p.ring.normalize(monomials, append(append(num, a[i:]...), b[j:]...), den)
}

// over returns the numerators of p over a multiple of its denominator.
func (p *Poly) over(den *bigint.Int) []bigint.Int {
	if den.Cmp(p.den) == 0 {
		return p.num
	}
	factor := new(bigint.Int).DivExact(den, p.den)
	return mapped(p.num, func(z, c *bigint.Int) { z.Mul(c, factor) })
}

// Sub returns p − q.
func (p *Poly) Sub(q *Poly) *Poly { return p.Add(q.Neg()) }

// Neg returns −p.
func (p *Poly) Neg() *Poly {
	if bad := p.invalid(); bad != nil {
		return bad
	}
	return p.ring.normalize(p.monomials, mapped(p.num, func(z, c *bigint.Int) { z.Neg(c) }), p.den)
}

// Scale returns c·p.
func (p *Poly) Scale(c *big.Rat) *Poly {
	if bad := p.invalid(); bad != nil {
		return bad
	}
	return p.Mul(p.ring.Rat(c))
}

// Mul returns p·q.
func (p *Poly) Mul(q *Poly) *Poly {
	if bad := p.invalid(q); bad != nil {
		return bad
	}
	var (
		monomials []Monomial
		num       []bigint.Int
		product   bigint.Int
	)
	index := make(map[Monomial]int, max(p.Len(), q.Len()))
	for i, u := range p.monomials {
		for j, v := range q.monomials {
			m, ok := u.Mul(v)
			if !ok {
				return p.ring.failed(ErrDegree)
			}
			k, seen := index[m]
			if !seen {
				k, index[m] = len(num), len(num)
				monomials, num = append(monomials, m), append(num, bigint.Int{})
			}
			num[k].Add(&num[k], product.Mul(&p.num[i], &q.num[j]))
		}
	}
	return p.ring.FromIntegers(monomials, num, new(bigint.Int).Mul(p.den, q.den))
}

// Pow returns p^e for e ≥ 0.
func (p *Poly) Pow(e int) *Poly {
	if bad := p.invalid(); bad != nil {
		return bad
	}
	switch d := p.Degree(); {
	case e < 0:
		return p.ring.failed(fmt.Errorf("negative exponent %d: %w", e, ErrDegree))
	case d > 0 && e > MaxDegree/d:
		return p.ring.failed(ErrDegree)
	case e == 0:
		return p.ring.Int64(1)
	case e == 1:
		return p
	case d == 0 && p.ring.characteristic == 0: // powers of a fraction stay in lowest terms
		power := bigint.NewInt(int64(e))
		return &Poly{ring: p.ring, monomials: p.monomials, num: mapped(p.num, func(z, c *bigint.Int) { z.Exp(c, power, nil) }), den: new(bigint.Int).Exp(p.den, power, nil)}
	case e%2 == 1:
		return p.Pow(e - 1).Mul(p)
	}
	half := p.Pow(e / 2)
	return half.Mul(half)
}

// Monic returns p divided by its leading coefficient, or 0 for 0.
func (p *Poly) Monic() *Poly {
	if bad := p.invalid(); bad != nil {
		return bad
	}
	if p.Len() == 0 {
		return p
	}
	return p.ring.normalize(p.monomials, p.num, &p.num[0])
}

// Primitive returns the multiple of p whose coefficients are coprime integers,
// the leading one positive. Over GF(p) it is Monic.
func (p *Poly) Primitive() *Poly {
	monic := p.Monic()
	return &Poly{ring: monic.ring, monomials: monic.monomials, num: monic.num, den: bigint.NewInt(1), err: monic.err}
}

// Derivative returns the partial derivative of p in variable v.
func (p *Poly) Derivative(v int) *Poly {
	if bad := p.invalid(); bad != nil {
		return bad
	}
	x := p.ring.Var(v)
	if x.err != nil {
		return x
	}
	var monomials []Monomial
	var num []bigint.Int
	for i, m := range p.monomials {
		if lower, ok := m.Div(x.monomials[0]); ok {
			c := bigint.NewInt(int64(m.Exponent(v)))
			monomials, num = append(monomials, lower), append(num, *c.Mul(c, &p.num[i]))
		}
	}
	return p.ring.normalize(monomials, num, p.den)
}
