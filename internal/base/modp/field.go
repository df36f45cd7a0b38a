// Package modp is scalar arithmetic in GF(p) for primes p < 2^31.
package modp

import "math/bits"

// Field is GF(P). Its elements are the uint32 values below P.
type Field struct {
	P          uint32
	reciprocal uint64 // ⌊(2^64 − 1)/P⌋, for Barrett's reduction
}

// New returns the field of the prime p < 2^31.
func New(p uint32) Field {
	return Field{P: p, reciprocal: ^uint64(0) / uint64(p)}
}

// Reduce returns x mod P.
func (f Field) Reduce(x uint64) uint32 {
	q, _ := bits.Mul64(x, f.reciprocal) // short of the quotient by at most 1
	r := uint32(x) - uint32(q)*f.P
	return min(r, r-f.P)
}

// Int returns the residue of x.
func (f Field) Int(x int64) uint32 {
	if x < 0 {
		return f.Neg(f.Reduce(-uint64(x)))
	}
	return f.Reduce(uint64(x))
}

// Add returns a + b.
func (f Field) Add(a, b uint32) uint32 { return min(a+b, a+b-f.P) }

// Sub returns a − b.
func (f Field) Sub(a, b uint32) uint32 { return min(a-b, a-b+f.P) }

// Neg returns −a.
func (f Field) Neg(a uint32) uint32 { return f.Sub(0, a) }

// Mul returns a·b.
func (f Field) Mul(a, b uint32) uint32 { return f.Reduce(uint64(a) * uint64(b)) }

// MulAdd returns a·b + c.
func (f Field) MulAdd(a, b, c uint32) uint32 { return f.Reduce(uint64(a)*uint64(b) + uint64(c)) }

// Pow returns a^e.
func (f Field) Pow(a uint32, e uint64) uint32 {
	power := uint32(1)
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			power = f.Mul(power, a)
		}
		a = f.Mul(a, a)
	}
	return power
}

// Inv returns 1/a for a ≠ 0.
func (f Field) Inv(a uint32) uint32 { return f.Pow(a, uint64(f.P-2)) }
