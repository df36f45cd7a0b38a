//go:build !cgo || purego

package cgo

import "math/big"

func subMulRow(r Row, factor *big.Int, x Row, columns []uint32) int {
	return subMulRowPlain(r, factor, x, columns)
}

func scaleRow(r Row, factor *big.Int) int { return scaleRowPlain(r, factor) }
