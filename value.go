package zerodim

import (
	"math/big"

	"github.com/zerodim-go/zerodim/internal/family"
)

// Value is the exact value of a parameter of a [Family], or any other [Number]. The zero value is 0.
type Value struct{ value family.Value }

// Float returns the value x, exactly: Float(0.1) is the binary number next to 1/10.
func Float(x float64) Value { return Complex(complex(x, 0)) }

// Complex returns the value z, exactly.
func Complex(z complex128) Value { return Value{family.Value{Float: z}} }

// Exact returns the value re + i·im, where nil stands for 0. It keeps the two numbers, which
// must not change during a call that takes the value.
func Exact(re, im *big.Rat) Value {
	if re == nil && im != nil {
		re = new(big.Rat)
	}
	return Value{family.Value{Re: re, Im: im}}
}
