package cgo

import (
	"fmt"
	"math/big"
	"math/bits"
	"math/rand"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// randomWords returns an integer of exactly n words. With edges, it is rich in
// the words that provoke carries.
func randomWords(rng *rand.Rand, n int, edges bool) *big.Int {
	words := make([]big.Word, n)
	for i := range words {
		words[i] = big.Word(rng.Uint64())
		if edges && rng.Intn(8) > 0 {
			words[i] = -big.Word(rng.Intn(8)/7) ^ -big.Word(n&1)
		}
	}
	if n > 0 {
		words[n-1] |= 1
	}
	return new(big.Int).SetBits(words)
}

func TestIntegersAgreeWithMathBig(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	draw := func() *big.Int {
		x := randomWords(rng, rng.Intn(1<<rng.Intn(11)), rng.Intn(2) == 0)
		if rng.Intn(2) == 0 {
			x.Neg(x)
		}
		return x
	}
	// check runs op with a fresh result, a used one, and each operand as the result.
	check := func(name string, want, x, y *big.Int, op func(z, x, y *big.Int)) {
		for alias := range 4 {
			a, b := new(big.Int).Set(x), new(big.Int).Set(y)
			z := []*big.Int{new(big.Int), draw(), a, b}[alias]
			op(z, a, b)
			require.Zero(t, z.Cmp(want), "%s of %d and %d bits, alias %d", name, x.BitLen(), y.BitLen(), alias)
			require.True(t, (z == a || a.Cmp(x) == 0) && (z == b || b.Cmp(y) == 0), "%s changed an operand", name)
		}
	}
	for range 600 {
		x, y := draw(), draw()
		product, abs := new(big.Int).Mul(x, y), new(big.Int).Abs(x)
		check("Mul", product, x, y, Mul)
		check("square", new(big.Int).Mul(x, x), x, y, func(z, x, _ *big.Int) { Mul(z, x, x) })
		check("GCD", new(big.Int).GCD(nil, nil, x, y), x, y, GCD)
		check("Sqrt", new(big.Int).Sqrt(abs), abs, y, func(z, x, _ *big.Int) { Sqrt(z, x) })
		text := x.String()
		require.Equal(t, text, Decimal(x))
		check("SetDecimal", x, x, y, func(z, _, _ *big.Int) { require.True(t, SetDecimal(z, text)) })
		if y.Sign() == 0 {
			continue
		}
		q, r := new(big.Int).QuoRem(x, y, new(big.Int))
		check("quotient", q, x, y, func(z, x, y *big.Int) { QuoRem(z, new(big.Int), x, y) })
		check("remainder", r, x, y, func(z, x, y *big.Int) { QuoRem(new(big.Int), z, x, y) })
		check("DivExact", x, product, y, DivExact)
		if inverse := new(big.Int).ModInverse(x, y); inverse != nil {
			check("ModInverse", inverse, x, y, func(z, x, y *big.Int) { require.True(t, ModInverse(z, x, y)) })
		} else {
			require.False(t, ModInverse(product, x, y))
		}
	}
}

// The vector kernel has edges at each multiple of its digits and blocks, and
// where it starts to halve.
func TestMulAtEveryLength(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	ones := func(n int) *big.Int { return new(big.Int).SetBits(slices.Repeat([]big.Word{^big.Word(0)}, n)) }
	got, want := new(big.Int), new(big.Int)
	for m := 1; m < 5000; m += 1 + m/900*97 {
		for _, n := range []int{m, m/2 + 1, (m + 1) / 2, 1 + rng.Intn(m)} {
			for _, pair := range [][2]*big.Int{{ones(m), ones(n)}, {randomWords(rng, m, n%2 == 0), randomWords(rng, n, false)}} {
				Mul(got, pair[0], pair[1])
				require.Zero(t, got.Cmp(want.Mul(pair[0], pair[1])), "%d by %d words", m, n)
			}
		}
	}
}

func TestSetDecimal(t *testing.T) {
	for _, s := range []string{"", "-", "+", "-+1", "+-1", "1_0", "1 ", "0x1", "١"} {
		assert.False(t, SetDecimal(new(big.Int), s), "%q", s)
	}
	for s, want := range map[string]string{"-0": "0", "+7": "7", "-000000000000000000000000000000000000000000012": "-12"} {
		z := big.NewInt(5)
		require.True(t, SetDecimal(z, s))
		assert.Equal(t, want, z.String())
	}
}

func TestZeroDivisorPanicsInGo(t *testing.T) {
	z, one, zero := new(big.Int), big.NewInt(1), new(big.Int)
	assert.Panics(t, func() { QuoRem(z, new(big.Int), one, zero) })
	assert.Panics(t, func() { DivExact(z, one, zero) })
}

// BenchmarkCrossover sets each function beside math/big, for operands of n
// words (2n for a dividend). The thresholds of package bigint come from
//
//	go test ./cgo -run '^$' -bench Crossover -benchtime 20ms
func BenchmarkCrossover(b *testing.B) {
	var x, y, xy *big.Int
	var text string
	z, r := new(big.Int), new(big.Int)
	for _, op := range []struct {
		name           string
		plain, backend func()
	}{
		{"Mul", func() { z.Mul(x, y) }, func() { Mul(z, x, y) }},
		{"Sqr", func() { z.Mul(x, x) }, func() { Mul(z, x, x) }},
		{"QuoRem", func() { z.QuoRem(xy, y, r) }, func() { QuoRem(z, r, xy, y) }},
		{"DivExact", func() { z.Quo(xy, y) }, func() { DivExact(z, xy, y) }},
		{"GCD", func() { z.GCD(nil, nil, x, y) }, func() { GCD(z, x, y) }},
		{"ModInverse", func() { z.ModInverse(x, y) }, func() { ModInverse(z, x, y) }},
		{"Sqrt", func() { z.Sqrt(x) }, func() { Sqrt(z, x) }},
		{"Decimal", func() { _ = x.String() }, func() { Decimal(x) }},
		{"SetDecimal", func() { z.SetString(text, 10) }, func() { SetDecimal(z, text) }},
	} {
		for _, n := range []int{1, 2, 4, 8, 12, 16, 24, 32, 64, 128, 256, 512, 2048, 8192, 16384} {
			for i, f := range []func(){op.plain, op.backend} {
				b.Run(fmt.Sprintf("%s/bits=%d/by=%s", op.name, n*bits.UintSize, []string{"big", Backend}[i]), func(b *testing.B) {
					rng := rand.New(rand.NewSource(1))
					x, y = randomWords(rng, n, false), randomWords(rng, n, false)
					xy, text = new(big.Int).Mul(x, y), x.String()
					for b.Loop() {
						f()
					}
				})
			}
		}
	}
}
