package cgo_test

import (
	"fmt"
	"math/big"

	"github.com/zerodim-go/zerodim/cgo"
)

func ExampleGMPVersion() {
	if version, err := cgo.GMPVersion(); err == nil {
		fmt.Println("GMP", version)
	} else {
		fmt.Println("math/big, because", err)
	}
}

// One step of fraction-free elimination: 2·(3, 5, 7) − 3·(2, 1, 0).
func ExampleRow() {
	row, pivot := cgo.NewRow(3, 3), cgo.NewRow(2, 1)
	for i, x := range []int64{3, 5, 7} {
		row.Set(i, big.NewInt(x))
	}
	pivot.Set(0, big.NewInt(2))
	pivot.Set(1, big.NewInt(1))

	row.Scale(big.NewInt(2))
	row.SubMul(big.NewInt(3), pivot, []uint32{0, 1})
	for i := range row.Len() {
		fmt.Println(row.View(new(big.Int), i))
	}
	// Output:
	// 0
	// 7
	// 14
}
