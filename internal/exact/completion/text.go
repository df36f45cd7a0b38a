package completion

import (
	"iter"
	"strconv"

	"github.com/zerodim-go/zerodim/linalg"
)

// Texts yields the polynomials with the given numbers as [poly.Poly.String] writes them.
// The basis must be that of an ideal over GF(p).
func (b *Basis) Texts(polys []int) iter.Seq[string] {
	return func(yield func(string) bool) {
		field, e := b.arithmetic.(*linalg.Modular), make(exponents, b.slots)
		var monomials []string
		var text []byte
		b.table.reset(b.words)
		for _, p := range polys {
			numbers := b.number(p)
			for len(monomials) < b.table.len() {
				b.unpack(e, b.table.key(len(monomials)))
				monomials = append(monomials, b.Ring.Monomial(b.term(e).Monomial).String())
			}
			text = text[:0]
			for k, c := range field.Residues(p) {
				if len(text) > 0 && c != 0 {
					text = append(text, " + "...)
				}
				switch m := monomials[numbers[k]]; {
				case c == 0:
				case c == 1:
					text = append(text, m...)
				case m == "1":
					text = strconv.AppendUint(text, uint64(c), 10)
				default:
					text = append(append(strconv.AppendUint(text, uint64(c), 10), '*'), m...)
				}
			}
			if !yield(string(text)) {
				return
			}
		}
	}
}
