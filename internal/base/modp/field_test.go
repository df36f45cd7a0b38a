package modp

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func primes() []uint32 { return []uint32{2, 3, 251, 65537, 1073741827, 1<<31 - 1} }

func TestArithmeticAgreesWithDivision(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, p := range primes() {
		f, q := New(p), uint64(p)
		elements := []uint32{0, 1, p / 2, p - 2, p - 1}
		for range 25 {
			elements = append(elements, r.Uint32N(p))
		}
		for _, a := range elements {
			for _, b := range elements {
				x, y := uint64(a), uint64(b)
				want := []uint64{(x + y) % q, (x + q - y) % q, (q - x) % q, x * y % q, (x*y + q - 1) % q}
				for i, got := range []uint32{f.Add(a, b), f.Sub(a, b), f.Neg(a), f.Mul(a, b), f.MulAdd(a, b, p-1)} {
					require.Equal(t, want[i], uint64(got), "operation %d on %d and %d mod %d", i, a, b, p)
				}
			}
			if a != 0 {
				require.EqualValues(t, 1, f.Mul(a, f.Inv(a)), "1/%d mod %d", a, p)
			}
			for _, e := range []uint64{0, 1, q - 1, r.Uint64(), math.MaxUint64} {
				want := new(big.Int).Exp(big.NewInt(int64(a)), new(big.Int).SetUint64(e), big.NewInt(int64(p)))
				require.EqualValues(t, want.Uint64(), f.Pow(a, e), "%d^%d mod %d", a, e, p)
			}
		}
	}
}

func TestReductionOfAnyWord(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, p := range primes() {
		f, q := New(p), uint64(p)
		centres := []uint64{0, q, 1 << 32, 1 << 63, math.MaxUint64 / q * q}
		for range 300 {
			centres = append(centres, r.Uint64()/q*q, r.Uint64())
		}
		for _, c := range centres {
			for _, x := range []uint64{c - 1, c, c + 1} {
				require.EqualValues(t, x%q, f.Reduce(x), "%d mod %d", x, p)
				n, m := int64(x), int64(p)
				require.EqualValues(t, (n%m+m)%m, f.Int(n), "%d mod %d", n, p)
			}
		}
	}
}
