package zerodim

import (
	"fmt"
	"math/big"
	"math/cmplx"
)

// Value is the exact value of a parameter. The zero value is 0.
type Value struct {
	z      complex128
	re, im *big.Rat // if re is not nil, they stand in the place of z
}

// Float returns the value x, exactly: Float(0.1) is the binary number next to 1/10.
func Float(x float64) Value { return Value{z: complex(x, 0)} }

// Complex returns the value z, exactly.
func Complex(z complex128) Value { return Value{z: z} }

// Exact returns the value re + i·im, where nil stands for 0. It keeps the two numbers, which
// must not change during a call that takes the value.
func Exact(re, im *big.Rat) Value {
	if re == nil && im != nil {
		re = new(big.Rat)
	}
	return Value{re: re, im: im}
}

func (v Value) parts() (re, im *big.Rat, err error) {
	switch {
	case v.re != nil:
		return v.re, v.im, nil
	case cmplx.IsNaN(v.z) || cmplx.IsInf(v.z):
		return nil, nil, fmt.Errorf("%w: the value %v is not finite", ErrInput, v.z)
	case imag(v.z) != 0:
		im = new(big.Rat).SetFloat64(imag(v.z))
	}
	return new(big.Rat).SetFloat64(real(v.z)), im, nil
}
