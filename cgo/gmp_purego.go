//go:build !cgo || purego

package cgo

import "math/big"

// Backend names the arithmetic of this build: "gmp" or "purego".
const Backend = "purego"

func mul(z, x, y *big.Int)                { z.Mul(x, y) }
func quoRem(q, r, x, y *big.Int)          { q.QuoRem(x, y, r) }
func divExact(z, x, y *big.Int)           { z.Quo(x, y) }
func gcd(z, x, y *big.Int)                { z.GCD(nil, nil, x, y) }
func modInverse(z, x, m *big.Int) bool    { return z.ModInverse(x, m) != nil }
func sqrt(z, x *big.Int)                  { z.Sqrt(x) }
func decimal(x *big.Int) string           { return x.String() }
func setDigits(z *big.Int, digits string) { z.SetString(digits, 10) }
