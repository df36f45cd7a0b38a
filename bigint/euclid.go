package bigint

import (
	"context"
	"math"
	"math/bits"

	"github.com/zerodim-go/zerodim/internal/base/run"
)

// Euclid's algorithm in subquadratic time. The steps that shorten a pair by h
// bits depend on its leading 2h bits alone, so they are found on a truncated
// pair and applied as one matrix: recursively for large h (the half-gcd), and
// in machine words for small h (Lehmer's method).
//
// Truncation can make the last quotient of a batch wrong by one. The matrix is
// unimodular all the same, so taking absolute values and sorting the pair
// mends that, and no step has to be undone.

const (
	halfGCDBits  = 3000 // shorter pairs take Lehmer steps
	guardBits    = 16   // kept by a truncated pair beyond the 2h that it needs
	longGCDWords = 1000 // from here the half-gcd beats the quadratic gcd of math/big
)

// euclid is a pair of remainders with their cofactors.
type euclid struct {
	// columns[0] is the pair (a, b), with a ≥ b ≥ 0 between steps. The other
	// columns undergo the same row operations.
	columns [][2]Int
	// gap stops the algorithm ahead of a quotient of more bits than this.
	gap     int
	step    [2][2]Int
	scratch [4]Int
}

// shortenPair returns a pair with the gcd of x and y, of which one is short.
func shortenPair(x, y *Int) (a, b *Int) {
	e := euclid{columns: make([][2]Int, 1), gap: math.MaxInt}
	a, b = e.pair()
	if a.Abs(x).Cmp(b.Abs(y)) < 0 {
		e.swap()
	}
	_ = e.reduce(context.Background(), longGCDWords/2*bits.UintSize) // only a context can make it fail
	return a, b
}

func (e *euclid) pair() (a, b *Int) { return &e.columns[0][0], &e.columns[0][1] }

func (e *euclid) atGap() bool {
	a, b := e.pair()
	return a.BitLen()-b.BitLen() > e.gap
}

// reduce takes steps until b has at most stop bits or a gap is reached.
func (e *euclid) reduce(ctx context.Context, stop int) error {
	a, b := e.pair()
	for b.BitLen() > stop && !e.atGap() {
		n := a.BitLen()
		if n <= halfGCDBits {
			if !e.lehmer(stop) {
				e.divide()
			}
			continue
		}
		if err := run.Err(ctx); err != nil {
			return err
		}
		h := n - stop
		if 5*h > 2*n {
			h = min(h/2, n/3)
		}
		if err := e.shorten(ctx, h); err != nil {
			return err
		}
		if a.BitLen() == n && b.BitLen() > stop && !e.atGap() {
			e.divide()
		}
	}
	return nil
}

// shorten takes the steps that remove about h bits, on a truncated pair.
func (e *euclid) shorten(ctx context.Context, h int) error {
	a, b := e.pair()
	shift := uint(a.BitLen() - 2*h - guardBits)
	top := euclid{columns: make([][2]Int, 3), gap: e.gap}
	top.columns[0][0].Rsh(a, shift)
	top.columns[0][1].Rsh(b, shift)
	top.columns[1][0].SetInt64(1)
	top.columns[2][1].SetInt64(1)
	if err := top.reduce(ctx, h+guardBits); err != nil {
		return err
	}
	e.apply(&top.columns[1], &top.columns[2])
	return nil
}

// lehmer takes the steps that the leading 63 bits determine, and reports
// whether there were any.
func (e *euclid) lehmer(stop int) bool {
	a, b := e.pair()
	shift := max(a.BitLen()-63, 0)
	if shift > 0 {
		stop = max(stop-shift, 34)
	}
	x, y := leading(a, shift), leading(b, shift)
	var u0, u1, v0, v1 int64 = 1, 0, 0, 1
	for bits.Len64(y) > stop && bits.Len64(x)-bits.Len64(y) <= e.gap {
		q := x / y
		x, y = y, x-q*y
		u0, u1 = u1, u0-int64(q)*u1
		v0, v1 = v1, v0-int64(q)*v1
	}
	if v0 == 0 {
		return false
	}
	u, v := &e.step[0], &e.step[1]
	u[0].SetInt64(u0)
	u[1].SetInt64(u1)
	v[0].SetInt64(v0)
	v[1].SetInt64(v1)
	e.apply(u, v)
	return true
}

// leading returns |x| >> shift, which must fit 64 bits.
func leading(x *Int, shift int) (top uint64) {
	words := x.Bits()
	for i := shift / bits.UintSize; i < len(words); i++ {
		if at := i*bits.UintSize - shift; at < 0 {
			top |= uint64(words[i]) >> -at
		} else {
			top |= uint64(words[i]) << at
		}
	}
	return top
}

// divide takes one step by long division.
func (e *euclid) divide() {
	a, b := e.pair()
	q, t := &e.scratch[0], &e.scratch[1]
	q.QuoRem(a, b, t)
	a.Set(t)
	for i := 1; i < len(e.columns); i++ {
		c := &e.columns[i]
		c[0].Sub(&c[0], t.Mul(q, &c[1]))
	}
	e.swap()
}

// apply multiplies the rows by the matrix with columns u and v.
func (e *euclid) apply(u, v *[2]Int) {
	t := &e.scratch
	for i := range e.columns {
		c := &e.columns[i]
		t[0].Mul(&c[0], &u[0])
		t[1].Mul(&c[1], &v[0])
		t[2].Mul(&c[0], &u[1])
		t[3].Mul(&c[1], &v[1])
		c[0].Add(&t[0], &t[1])
		c[1].Add(&t[2], &t[3])
	}
	for row := range 2 {
		if e.columns[0][row].Sign() < 0 {
			for i := range e.columns {
				e.columns[i][row].Neg(&e.columns[i][row])
			}
		}
	}
	if a, b := e.pair(); a.Cmp(b) < 0 {
		e.swap()
	}
}

func (e *euclid) swap() {
	for i := range e.columns {
		c := &e.columns[i]
		c[0], c[1] = c[1], c[0]
	}
}
