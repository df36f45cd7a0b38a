package ball

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/zerodim-go/zerodim/bigint"
)

// mantissaBits is the precision of a float64.
const mantissaBits = 53

// Split writes x as a sum of terms of falling size, such as the two of a
// double-double. It returns a bound on the distance of every point of x from that
// sum. A midpoint that is too large for float64 gives terms that are not finite.
func (x *Complex) Split(terms []complex128) Mag {
	rad := x.rad
	clear(terms)
	for part, n := range [2]*bigint.Int{&x.re, &x.im} {
		if n.Sign() == 0 {
			continue
		}
		top := n.BitLen() // the bits from here up are in the terms
		for i := 0; i < len(terms) && top > 0 && x.exp+top > -1000; i++ {
			top -= mantissaBits
			term := math.Ldexp(float64(n.Sign())*float64(field(n.Bits(), top)), x.exp+top)
			if part == 0 {
				terms[i] = complex(term, 0)
			} else {
				terms[i] = complex(real(terms[i]), term)
			}
		}
		if top > 0 && n.TrailingZeroBits() < uint(top) {
			rad = rad.Add(Pow2(x.exp + top))
		}
	}
	return rad
}

// field returns mantissaBits bits of a number from a position up, which may be negative.
func field(words []big.Word, from int) (f uint64) {
	for i := max(from, 0) / bits.UintSize; i < len(words) && i*bits.UintSize < from+mantissaBits; i++ {
		if shift := i*bits.UintSize - from; shift >= 0 {
			f |= uint64(words[i]) << shift
		} else {
			f |= uint64(words[i]) >> -shift
		}
	}
	return f & (1<<mantissaBits - 1)
}

// SetSum sets z to a ball that holds the sum of some numbers, and returns z. It keeps at
// least 53 bits for each of them, counted from the top of the largest. It panics unless
// all are finite.
func (z *Complex) SetSum(terms ...complex128) *Complex {
	var largest float64
	for _, t := range terms {
		largest = max(largest, math.Abs(real(t)), math.Abs(imag(t)))
	}
	// Each part is summed in two's complement, below a sign and room for carries.
	head := 1 + bits.Len(uint(len(terms)))
	n := (len(terms)*mantissaBits + head + 63) / 64 * 64 / bits.UintSize
	_, top := math.Frexp(finite(largest))
	z.exp, z.rad = top+head-n*bits.UintSize, Mag{}
	words, lost := make([]big.Word, 2*n), 0
	re, im := words[:n:n], words[n:]
	for _, t := range terms {
		lost += addFloat(re, real(t), z.exp) + addFloat(im, imag(t), z.exp)
	}
	if lost > 0 {
		z.rad = scaled(float64(lost), z.exp)
	}
	setSigned(&z.re, re)
	setSigned(&z.im, im)
	return z.measure()
}

// addFloat adds x/2^exp, truncated, to a number in two's complement. It returns 1 if
// the truncation lost bits, and otherwise 0.
func addFloat(sum []big.Word, x float64, exp int) (lost int) {
	if x == 0 {
		return 0
	}
	b := math.Float64bits(x)
	mantissa, e := b&(1<<52-1), int(b>>52&2047)
	if e > 0 {
		mantissa |= 1 << 52
	}
	shift := max(e, 1) - 1075 - exp
	if shift < 0 && bits.TrailingZeros64(mantissa) < -shift {
		lost = 1
	}
	var carry uint
	for i := max(shift, 0) / bits.UintSize; i < len(sum); i++ {
		var word uint
		if up := shift - i*bits.UintSize; up >= 0 {
			word = uint(mantissa << up)
		} else {
			word = uint(mantissa >> -up)
		}
		if x > 0 {
			word, carry = bits.Add(uint(sum[i]), word, carry)
		} else {
			word, carry = bits.Sub(uint(sum[i]), word, carry)
		}
		sum[i] = big.Word(word)
	}
	return lost
}

// setSigned sets z to a number in two's complement, whose words it takes over.
func setSigned(z *bigint.Int, words []big.Word) {
	if words[len(words)-1]>>(bits.UintSize-1) == 0 {
		z.SetBits(words)
		return
	}
	var borrow uint
	for i, word := range words {
		var negated uint
		negated, borrow = bits.Sub(0, uint(word), borrow)
		words[i] = big.Word(negated)
	}
	z.Neg(z.SetBits(words))
}
