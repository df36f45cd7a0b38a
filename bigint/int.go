// Package bigint provides integers and rationals with the method shapes of
// math/big, and the tools of multi-modular arithmetic: primes, Chinese
// remaindering and rational reconstruction.
//
// An Int is a big.Int, so conversion costs nothing. Where GMP is installed and
// faster than math/big, it is lent the operands for one call. The values are
// the same either way.
//
// As in math/big, a method sets its receiver and returns it, operands may
// alias the receiver, values must not be copied by assignment while both
// copies stay in use, a nil pointer is not a number, and division by zero
// panics.
package bigint

import (
	"fmt"
	"math/big"
)

// Int is a signed integer of any size. The zero value is 0.
type Int big.Int

// NewInt returns a new Int set to x.
func NewInt(x int64) *Int { return Of(big.NewInt(x)) }

// Of returns x as an *Int. It does not copy.
func Of(x *big.Int) *Int { return (*Int)(x) }

// Big returns x as a *big.Int. It does not copy.
func (x *Int) Big() *big.Int { return (*big.Int)(x) }

// Set sets z to x and returns z.
func (z *Int) Set(x *Int) *Int { return Of(z.Big().Set(x.Big())) }

// SetInt64 sets z to x and returns z.
func (z *Int) SetInt64(x int64) *Int { return Of(z.Big().SetInt64(x)) }

// SetUint64 sets z to x and returns z.
func (z *Int) SetUint64(x uint64) *Int { return Of(z.Big().SetUint64(x)) }

// SetBits sets z to the non-negative value of the little-endian words abs,
// which z then shares, and returns z.
func (z *Int) SetBits(abs []big.Word) *Int { return Of(z.Big().SetBits(abs)) }

// Bits returns the little-endian words of |x|, shared with x.
func (x *Int) Bits() []big.Word { return x.Big().Bits() }

// Add sets z to x + y and returns z.
func (z *Int) Add(x, y *Int) *Int { return Of(z.Big().Add(x.Big(), y.Big())) }

// Sub sets z to x − y and returns z.
func (z *Int) Sub(x, y *Int) *Int { return Of(z.Big().Sub(x.Big(), y.Big())) }

// Neg sets z to −x and returns z.
func (z *Int) Neg(x *Int) *Int { return Of(z.Big().Neg(x.Big())) }

// Abs sets z to |x| and returns z.
func (z *Int) Abs(x *Int) *Int { return Of(z.Big().Abs(x.Big())) }

// Lsh sets z to x·2^n and returns z.
func (z *Int) Lsh(x *Int, n uint) *Int { return Of(z.Big().Lsh(x.Big(), n)) }

// Rsh sets z to ⌊x/2^n⌋ and returns z.
func (z *Int) Rsh(x *Int, n uint) *Int { return Of(z.Big().Rsh(x.Big(), n)) }

// Cmp returns the sign of x − y.
func (x *Int) Cmp(y *Int) int { return x.Big().Cmp(y.Big()) }

// CmpAbs returns the sign of |x| − |y|.
func (x *Int) CmpAbs(y *Int) int { return x.Big().CmpAbs(y.Big()) }

// Sign returns −1, 0 or 1 as x is negative, zero or positive.
func (x *Int) Sign() int { return x.Big().Sign() }

// IsOne reports whether x is 1.
func (x *Int) IsOne() bool { return len(x.Bits()) == 1 && x.Bits()[0] == 1 && x.Sign() > 0 }

// BitLen returns the length of |x| in bits, which is 0 for 0.
func (x *Int) BitLen() int { return x.Big().BitLen() }

// TrailingZeroBits returns the exponent of 2 in x, or 0 for 0.
func (x *Int) TrailingZeroBits() uint { return x.Big().TrailingZeroBits() }

// IsInt64 reports whether x fits an int64.
func (x *Int) IsInt64() bool { return x.Big().IsInt64() }

// Int64 returns x, which must fit an int64.
func (x *Int) Int64() int64 { return x.Big().Int64() }

// String returns x in decimal.
func (x *Int) String() string { return x.Text(10) }

// Format implements fmt.Formatter with the verbs of big.Int.
func (x *Int) Format(s fmt.State, verb rune) { x.Big().Format(s, verb) }
