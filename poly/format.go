package poly

import (
	"strconv"
	"strings"

	"github.com/zerodim-go/zerodim/bigint"
)

// String returns p with explicit * and ^, in a form that package parse reads.
func (p *Poly) String() string {
	if err := p.Err(); err != nil {
		return "<" + err.Error() + ">"
	}
	if p.Len() == 0 {
		return "0"
	}
	var b strings.Builder
	var num, den, g bigint.Int
	for i, m := range p.monomials {
		switch negative := p.num[i].Sign() < 0; {
		case i == 0 && negative:
			b.WriteByte('-')
		case negative:
			b.WriteString(" - ")
		case i > 0:
			b.WriteString(" + ")
		}
		num.Abs(&p.num[i])
		den.Set(p.den)
		if den.BitLen() > 1 {
			g.GCD(nil, nil, &num, &den)
			num.DivExact(&num, &g)
			den.DivExact(&den, &g)
		}
		if m.degree == 0 || num.BitLen() > 1 || den.BitLen() > 1 {
			b.WriteString(num.String())
			if den.BitLen() > 1 {
				b.WriteByte('/')
				b.WriteString(den.String())
			}
			if m.degree == 0 {
				continue
			}
			b.WriteByte('*')
		}
		p.ring.writeMonomial(&b, m)
	}
	return b.String()
}

func (r *Ring) writeMonomial(b *strings.Builder, m Monomial) {
	separator := ""
	for i := range m.Len() {
		e := m.Exponent(i)
		if e == 0 {
			continue
		}
		b.WriteString(separator)
		b.WriteString(r.variables[i])
		if e > 1 {
			b.WriteByte('^')
			b.WriteString(strconv.Itoa(e))
		}
		separator = "*"
	}
}
