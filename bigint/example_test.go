package bigint_test

import (
	"context"
	"fmt"
	"log"

	"github.com/zerodim-go/zerodim/bigint"
)

func ExampleCRT() {
	crt, err := bigint.NewCRT([]uint32{3, 5, 7})
	if err != nil {
		log.Fatal(err)
	}
	values := make([]bigint.Int, 2)
	crt.Combine(values, [][]uint32{{2, 2}, {3, 4}, {2, 6}}, 0)
	fmt.Println(&values[0], &values[1], "modulo", crt.Modulus())
	// Output: 23 -1 modulo 105
}

func ExampleReconstruct() {
	m := bigint.NewInt(2147483647)
	x := new(bigint.Int).ModInverse(bigint.NewInt(113), m)
	x.Mul(x, bigint.NewInt(-355))
	fmt.Println(bigint.Reconstruct(context.Background(), x, m, 12))
	// Output: -355 113 <nil>
}
