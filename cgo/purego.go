//go:build !cgo || purego

package cgo

import (
	"errors"
	"math/big"
)

// Backend names the kind of build: "gmp" if it has the C kernels and uses GMP where
// that is installed, and otherwise "purego". [GMPVersion] tells whether GMP is in use.
const Backend = "purego"

var errNoC = errors.New("this build has no C")

func gmpVersion() (string, error) { return "", errNoC }

// Each operation declines, which leaves it to math/big.

func mul(_, _, _ *big.Int) bool                          { return false }
func quoRem(_, _, _, _ *big.Int) bool                    { return false }
func divExact(_, _, _ *big.Int) bool                     { return false }
func gcd(_, _, _ *big.Int) bool                          { return false }
func modInverse(_, _, _ *big.Int) (exists, ok bool)      { return false, false }
func sqrt(_, _ *big.Int) bool                            { return false }
func decimal(*big.Int) (string, bool)                    { return "", false }
func setDigits(*big.Int, string) bool                    { return false }
func subMulRow(Row, *big.Int, Row, []uint32) (int, bool) { return 0, false }
func scaleRow(Row, *big.Int) (int, bool)                 { return 0, false }
