package ball_test

import (
	"fmt"
	"math/big"

	"github.com/zerodim-go/zerodim/numeric/ball"
)

// The value of 10^30·(3x − 1) + 1 at x = 1/3 is 1. With too few bits the ball is wide,
// but it is never wrong.
func Example() {
	var x, y, one, three, scale ball.Complex
	one.SetComplex128(1)
	three.SetComplex128(3)
	scale.SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(30), nil), nil)
	for _, prec := range []int{53, 200} {
		a := ball.Arith{Prec: prec}
		a.SetRat(&x, big.NewRat(1, 3))
		a.Sub(&y, a.Mul(&y, &three, &x), &one)
		a.Add(&y, a.Mul(&y, &y, &scale), &one)

		least, _ := a.Distance(&y, &one)
		fmt.Printf("%d bits: holds 1: %t, excludes 0: %t\n", prec, least.IsZero(), !y.Lower().IsZero())
	}
	// Output:
	// 53 bits: holds 1: true, excludes 0: false
	// 200 bits: holds 1: true, excludes 0: true
}
