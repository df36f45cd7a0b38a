package bigint

import (
	"fmt"
	"math/big"
	"math/rand"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// randomInt returns an integer of either sign and of at most the given length.
func randomInt(rng *rand.Rand, bits int) *Int {
	x := new(big.Int).Rand(rng, new(big.Int).Lsh(big.NewInt(1), uint(bits)))
	if rng.Intn(2) == 0 {
		x.Neg(x)
	}
	return Of(x)
}

// anyInt spreads its lengths over both sides of every threshold.
func anyInt(rng *rand.Rand) *Int { return randomInt(rng, rng.Intn(1<<rng.Intn(15))) }

func TestIntAgreesWithMathBig(t *testing.T) {
	for name, op := range map[string]struct {
		ours  func(z, x, y *Int) *Int
		plain func(z, x, y *big.Int) *big.Int
	}{
		"Add": {(*Int).Add, (*big.Int).Add},
		"Sub": {(*Int).Sub, (*big.Int).Sub},
		"Mul": {(*Int).Mul, (*big.Int).Mul},
		"Quo": {(*Int).Quo, (*big.Int).Quo},
		"Rem": {(*Int).Rem, (*big.Int).Rem},
		"Mod": {(*Int).Mod, (*big.Int).Mod},

		"ModInverse": {(*Int).ModInverse, (*big.Int).ModInverse},
		"DivExact": {
			func(z, x, y *Int) *Int { return z.DivExact(new(Int).Mul(x, y), y) },
			func(_, x, _ *big.Int) *big.Int { return x },
		},
		"GCD": {
			func(z, x, y *Int) *Int { return z.GCD(nil, nil, x, y) },
			func(z, x, y *big.Int) *big.Int { return z.GCD(nil, nil, x, y) },
		},
		"LCM": {
			(*Int).LCM,
			func(z, x, y *big.Int) *big.Int {
				return z.Quo(z.Abs(z.Mul(x, y)), new(big.Int).GCD(nil, nil, x, y))
			},
		},
		"Exp": {
			func(z, x, y *Int) *Int { return z.Exp(x, NewInt(int64(y.BitLen()%9-1)), nil) },
			func(z, x, y *big.Int) *big.Int { return z.Exp(x, big.NewInt(int64(y.BitLen()%9-1)), nil) },
		},
		"Sqrt": {
			func(z, x, _ *Int) *Int { return z.Sqrt(z.Abs(x)) },
			func(z, x, _ *big.Int) *big.Int { return z.Sqrt(z.Abs(x)) },
		},
	} {
		rng := rand.New(rand.NewSource(1))
		for trial := range 900 {
			x, y := anyInt(rng), anyInt(rng)
			if y.Sign() == 0 {
				continue
			}
			want := op.plain(new(big.Int), new(big.Int).Set(x.Big()), y.Big())
			got := op.ours([]*Int{new(Int), x, y}[trial%3], x, y)
			require.Equal(t, want.String(), got.String(), "%s, trial %d", name, trial)
		}
	}
}

func TestLongGCD(t *testing.T) {
	rng := rand.New(rand.NewSource(5))
	for range 10 {
		common := randomInt(rng, 1+rng.Intn(80000))
		x, y := randomInt(rng, 64000+rng.Intn(64000)), randomInt(rng, rng.Intn(128000))
		x.Mul(x, common)
		y.Mul(y, common)
		want := Of(new(big.Int).GCD(nil, nil, x.Big(), y.Big()))
		require.Zero(t, want.Cmp(new(Int).GCD(nil, nil, x, y)))
		a, b := shortenPair(x, y)
		require.Zero(t, want.Cmp(a.GCD(nil, nil, a, b)))
	}
}

func TestTextReadsBack(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for trial := range 300 {
		x, base := anyInt(rng), []int{10, 16}[trial%2]
		require.Equal(t, x.Big().Text(base), x.Text(base))
		y, ok := new(Int).SetString(x.Text(base), base)
		require.True(t, ok)
		require.Zero(t, x.Cmp(y))
		_, ok = y.SetString(x.Text(base)+"z", base)
		require.False(t, ok)
	}
}

func TestModWord(t *testing.T) {
	rng := rand.New(rand.NewSource(3))
	ones := new(Int).Sub(new(Int).Lsh(NewInt(1), 64*40), NewInt(1))
	for _, p := range []uint32{1, 2, 3, 65537, 1<<31 - 1, 1<<32 - 1} {
		for x, trial := ones, 0; trial < 200; x, trial = anyInt(rng), trial+1 {
			require.EqualValues(t, new(big.Int).Mod(x.Big(), big.NewInt(int64(p))).Int64(), x.ModWord(p))
		}
	}
	assert.Zero(t, testing.AllocsPerRun(10, func() { ones.ModWord(65537) }))
}

func TestRatAgreesWithMathBig(t *testing.T) {
	rng := rand.New(rand.NewSource(4))
	draw := func() *Rat {
		num, den := randomInt(rng, rng.Intn(1<<rng.Intn(10))), randomInt(rng, rng.Intn(1<<rng.Intn(10)))
		switch {
		case num.Sign() == 0:
			return new(Rat)
		case den.Sign() == 0:
			return new(Rat).SetInt(num)
		}
		x := new(Rat).SetFrac(num, den)
		require.Equal(t, new(big.Rat).SetFrac(num.Big(), den.Big()).String(), x.String())
		return x
	}
	ours := []func(z, x, y *Rat) *Rat{(*Rat).Add, (*Rat).Sub, (*Rat).Mul, (*Rat).Quo}
	plain := []func(z, x, y *big.Rat) *big.Rat{(*big.Rat).Add, (*big.Rat).Sub, (*big.Rat).Mul, (*big.Rat).Quo}
	for trial := range 4000 {
		x, y, op := draw(), draw(), trial%4
		if trial%7 == 0 {
			y = x
		}
		if op == 3 && y.Sign() == 0 {
			continue
		}
		require.Equal(t, x.Big().Cmp(y.Big()), x.Cmp(y))
		want := plain[op](new(big.Rat), x.Big(), y.Big())
		got := ours[op]([]*Rat{new(Rat), x, y}[trial%3], x, y)
		require.Equal(t, want.RatString(), got.RatString(), "trial %d", trial)
		require.Equal(t, want.String(), RatOf(want).Big().String())
	}
}

func BenchmarkMul(b *testing.B) {
	for _, bits := range []int{64, 1000, 8000, 16000, 35000, 130000} {
		b.Run(fmt.Sprintf("bits=%d", bits), func(b *testing.B) {
			rng := rand.New(rand.NewSource(1))
			x, y, z := randomInt(rng, bits), randomInt(rng, bits), new(Int)
			for b.Loop() {
				z.Mul(x, y)
			}
		})
	}
}

func BenchmarkGCD(b *testing.B) {
	for _, bits := range []int{63000, 65000, 500000} {
		b.Run(fmt.Sprintf("bits=%d", bits), func(b *testing.B) {
			rng := rand.New(rand.NewSource(1))
			x, y, z := randomInt(rng, bits), randomInt(rng, bits), new(Int)
			for b.Loop() {
				z.GCD(nil, nil, x, y)
			}
		})
	}
}
