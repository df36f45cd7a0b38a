package lift

import (
	"math/big"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/base/modp"
)

// Residues returns each num[i]/den modulo p, or ErrUnlucky if p divides den.
func Residues(num []bigint.Int, den *bigint.Int, p uint32) ([]uint32, error) {
	field, scale := modp.New(p), den.ModWord(p)
	if scale == 0 {
		return nil, ErrUnlucky
	} else if scale != 1 {
		scale = field.Inv(scale)
	}
	image := make([]uint32, len(num))
	for i := range num {
		image[i] = field.Mul(num[i].ModWord(p), scale)
	}
	return image, nil
}

// Content returns the gcd of bound and all of num, which is not negative. It starts
// at the end, since a monic polynomial's first numerator is its denominator.
func Content(num []bigint.Int, bound *bigint.Int) *bigint.Int {
	g := new(bigint.Int).Abs(bound)
	for i := len(num) - 1; i >= 0 && !g.IsOne(); i-- {
		g.GCD(nil, nil, g, &num[i])
	}
	return g
}

// Integers returns the vector of the integers that stand for residues.
func Integers(residues []uint32) Vector {
	v := Vector{Num: make([]bigint.Int, len(residues))}
	v.Den.SetInt64(1)
	limbs := make([]big.Word, len(residues)) // one allocation for all
	for k, c := range residues {
		limbs[k] = big.Word(c)
		v.Num[k].SetBits(limbs[k : k+1 : k+1])
	}
	return v
}
