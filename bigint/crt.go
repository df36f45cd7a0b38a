package bigint

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/modp"
)

// With M the product of the primes, the integer with residues r_i is
//
//	Σ y_i·M/p_i  (mod M),  where y_i = r_i·(M/p_i)^−1 mod p_i.
//
// The sum is taken over a product tree: a node's sum is left·M_right +
// right·M_left. A leaf packs its primes into words and takes its sum as one
// product of a precomputed matrix with a vector.

const (
	primesPerWord = bits.UintSize / 32
	leafWords     = 24
	crtBlock      = 16 // values whose residues modulo one prime fill a cache line
)

// ErrModuli reports a list that is not one of distinct primes below 2^31.
var ErrModuli = errors.New("bigint: the moduli must be distinct primes below 2^31")

// CRT converts between integers and their residues modulo a fixed list of
// primes, by the Chinese remainder theorem. It is safe for concurrent use.
// Make one with NewCRT. A nil or zero CRT has no primes, so its modulus is 1.
type CRT struct {
	fields  []modp.Field
	weights []uint32 // (M/p_i)^−1 mod p_i, times the factor of Scaled
	root    *crtNode
	half    *Int // ⌊M/2⌋
}

// crtNode covers the primes with indices in [from, to).
type crtNode struct {
	from, to    int
	modulus     Int
	left, right *crtNode
	cofactors   []big.Word // in a leaf, row j holds word j of modulus/q for each packed modulus q
}

// NewCRT prepares the conversion for one or more distinct primes below 2^31.
// It returns ErrModuli for a list that it cannot work with, but does not spend
// a primality test on each entry.
func NewCRT(primes []uint32) (*CRT, error) {
	if len(primes) == 0 {
		return nil, ErrModuli
	}
	c := &CRT{fields: make([]modp.Field, len(primes))}
	ones := make([]uint32, len(primes))
	for i, p := range primes {
		if p < 2 || p >= 1<<31 {
			return nil, fmt.Errorf("%w: got %d", ErrModuli, p)
		}
		c.fields[i], ones[i] = modp.New(p), 1
	}
	c.root = c.build(0, len(primes))
	c.half = new(Int).Rsh(&c.root.modulus, 1)
	// Σ M/p_j is congruent to M/p_i modulo p_i.
	scratch := c.newScratch()
	c.sum(c.root, ones, scratch)
	c.weights = c.Residues(&scratch[0])
	for i, f := range c.fields {
		inverse := f.Inv(c.weights[i])
		if f.Mul(inverse, c.weights[i]) != 1 {
			return nil, fmt.Errorf("%w: got %d", ErrModuli, f.P)
		}
		c.weights[i] = inverse
	}
	return c, nil
}

func (c *CRT) build(from, to int) *crtNode {
	node := &crtNode{from: from, to: to}
	words := (to - from + primesPerWord - 1) / primesPerWord
	if words > leafWords {
		middle := from + words/2*primesPerWord
		node.left, node.right = c.build(from, middle), c.build(middle, to)
		node.modulus.Mul(&node.left.modulus, &node.right.modulus)
		return node
	}
	var packed [leafWords]uint64
	for i, f := range c.fields[from:to] {
		packed[i/primesPerWord] = max(packed[i/primesPerWord], 1) * uint64(f.P)
	}
	var q, t Int
	node.modulus.SetInt64(1)
	for _, m := range packed[:words] {
		node.modulus.Set(t.Mul(&node.modulus, q.SetUint64(m)))
	}
	node.cofactors = make([]big.Word, (words-1)*words+1)
	for i, m := range packed[:words] {
		for j, w := range t.DivExact(&node.modulus, q.SetUint64(m)).Bits() {
			node.cofactors[j*words+i] = w
		}
	}
	node.cofactors = node.cofactors[:max(words-1, 1)*words]
	return node
}

func (c *CRT) isEmpty() bool { return c == nil || c.root == nil }

// Modulus returns the product M of the primes. The caller must not change it.
func (c *CRT) Modulus() *Int {
	if c.isEmpty() {
		return NewInt(1)
	}
	return &c.root.modulus
}

// Scaled returns a CRT whose Combine multiplies each value by factor modulo M,
// at no further cost. It serves to clear a known denominator.
func (c *CRT) Scaled(factor *Int) *CRT {
	if c.isEmpty() || factor.IsOne() {
		return c
	}
	scaled := *c
	scaled.weights = c.Residues(factor)
	for i, f := range c.fields {
		scaled.weights[i] = f.Mul(scaled.weights[i], c.weights[i])
	}
	return &scaled
}

// Residues returns x modulo each of the primes.
func (c *CRT) Residues(x *Int) []uint32 {
	if c.isEmpty() {
		return nil
	}
	residues := make([]uint32, len(c.fields))
	c.split(c.root, x, residues)
	return residues
}

func (c *CRT) split(node *crtNode, x *Int, residues []uint32) {
	if len(x.Bits()) > 2*leafWords && x.CmpAbs(&node.modulus) > 0 {
		x = new(Int).Rem(x, &node.modulus)
	}
	if node.left != nil {
		c.split(node.left, x, residues)
		c.split(node.right, x, residues)
		return
	}
	for i := node.from; i < node.to; i++ {
		residues[i] = x.ModWord(c.fields[i].P)
	}
}

// Combine sets each values[i] to the integer in (−M/2, M/2] that is congruent
// to images[k][offset+i] modulo prime k. There must be an image for each prime.
func (c *CRT) Combine(values []Int, images [][]uint32, offset int) {
	if c.isEmpty() {
		clear(values)
		return
	}
	n := len(c.fields)
	y := make([]uint32, n*min(len(values), crtBlock))
	scratch := c.newScratch()
	sum, quotient, rest := &scratch[0], &scratch[1], &scratch[2]
	for block := range slices.Chunk(values, crtBlock) {
		for k, f := range c.fields {
			for i, r := range images[k][offset:][:len(block)] {
				y[i*n+k] = f.Mul(r, c.weights[k])
			}
		}
		for i := range block {
			own := y[i*n:][:n]
			if !slices.ContainsFunc(own, func(r uint32) bool { return r != 0 }) {
				block[i].SetInt64(0)
				continue
			}
			c.sum(c.root, own, scratch)
			quotient.QuoRem(sum, c.Modulus(), rest)
			if rest.Cmp(c.half) > 0 {
				rest.Sub(rest, c.Modulus())
			}
			block[i].Set(rest)
		}
		offset += len(block)
	}
}

// newScratch returns the three integers that sum needs at each level.
func (c *CRT) newScratch() []Int {
	return make([]Int, 3*(1+bits.Len(uint(len(c.fields)/leafWords))))
}

// sum sets scratch[0] to Σ y_i·modulus/p_i over the primes of the node.
func (c *CRT) sum(node *crtNode, y []uint32, scratch []Int) {
	if node.left == nil {
		c.leafSum(&scratch[0], node, y)
		return
	}
	below := scratch[3:]
	c.sum(node.left, y, below)
	scratch[1].Mul(&below[0], &node.right.modulus)
	c.sum(node.right, y, below)
	scratch[2].Mul(&below[0], &node.left.modulus)
	scratch[0].Add(&scratch[1], &scratch[2])
}

func (c *CRT) leafSum(z *Int, node *crtNode, y []uint32) {
	var packed [leafWords]uint
	words := 0
	for i := node.from; i < node.to; i += primesPerWord {
		packed[words] = uint(y[i])
		if primesPerWord == 2 && i+1 < node.to {
			packed[words] = uint(y[i])*uint(c.fields[i+1].P) + uint(y[i+1])*uint(c.fields[i].P)
		}
		words++
	}
	out := slices.Grow(z.Bits()[:0], words+2)
	var lo, hi uint
	for rows := node.cofactors; len(rows) > 0; rows = rows[words:] {
		var w uint
		w, lo, hi = dot(lo, hi, rows[:words], packed[:words])
		out = append(out, big.Word(w))
	}
	z.SetBits(append(out, big.Word(lo), big.Word(hi)))
}

// dot returns the three words of (hi, lo) + Σ x_i·y_i, low word first.
func dot(lo, hi uint, x []big.Word, y []uint) (uint, uint, uint) {
	var top uint
	for i, w := range x[:len(y)] {
		h, l := bits.Mul(uint(w), y[i])
		var carry uint
		lo, carry = bits.Add(lo, l, 0)
		hi, carry = bits.Add(hi, h, carry)
		top, _ = bits.Add(top, 0, carry)
	}
	return lo, hi, top
}
