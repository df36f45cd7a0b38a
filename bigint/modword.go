package bigint

import (
	"math/big"
	"math/bits"
)

// foldWords is the length from which folding repays its five divisions.
const foldWords = 12

// ModWord returns the residue of x modulo p, in [0, p). It does not allocate.
// It panics if p is 0.
func (x *Int) ModWord(p uint32) uint32 {
	words, m := x.Bits(), uint(p)
	var r uint
	if bits.UintSize == 64 && len(words) >= foldWords {
		rest := len(words) % 4
		r, words = fold(words[rest:], m), words[:rest]
	}
	for i := len(words) - 1; i >= 0; i-- {
		_, r = bits.Div(r, uint(words[i]), m)
	}
	if r != 0 && x.Sign() < 0 {
		r = m - r
	}
	return uint32(r)
}

// fold reduces a multiple of four 64-bit words modulo m < 2^32 by Horner's
// rule in B^4, where B = 2^64. With the powers of B reduced beforehand each
// step sums to less than 2^99, so the loop needs no division.
func fold(words []big.Word, m uint) uint {
	var power [6]uint
	power[0] = 1 % m
	for i := 1; i < len(power); i++ {
		_, power[i] = bits.Div(power[i-1], 0, m)
	}
	var hi, lo uint
	for i := len(words); i >= 4; i -= 4 {
		w := words[i-4 : i]
		h, l := mulAdd(0, uint(w[0]), uint(w[1]), power[1])
		h, l = mulAdd(h, l, uint(w[2]), power[2])
		h, l = mulAdd(h, l, uint(w[3]), power[3])
		h, l = mulAdd(h, l, lo, power[4])
		hi, lo = mulAdd(h, l, hi, power[5])
	}
	return bits.Rem(hi, lo, m)
}

// mulAdd returns the two-word value (hi, lo) + a·b.
func mulAdd(hi, lo, a, b uint) (uint, uint) {
	h, l := bits.Mul(a, b)
	l, carry := bits.Add(l, lo, 0)
	h, _ = bits.Add(h, hi, carry)
	return h, l
}
