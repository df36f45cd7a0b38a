package bigint

import (
	"context"
	"fmt"
	"math/big"
	"math/rand"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestIsPrime(t *testing.T) {
	// The last two start at strong pseudoprimes to base 2 and to bases 2, 3, 5 and 7.
	for _, start := range []uint32{0, 1<<31 - 2500, 1<<32 - 5000, 25326001, 3215031751} {
		for i := range uint32(5000) {
			require.Equal(t, big.NewInt(int64(start+i)).ProbablyPrime(0), IsPrime(start+i), start+i)
		}
	}
}

func drawPrimes(seed uint64, n int) []uint32 {
	primes, stream := make([]uint32, n), NewPrimes(seed)
	for i := range primes {
		primes[i] = stream.Next()
	}
	return primes
}

func TestPrimes(t *testing.T) {
	seen := map[uint32]bool{}
	for _, p := range drawPrimes(1, 30000) { // independent draws would repeat about nine times
		require.True(t, p>>30 == 1 && IsPrime(p) && !seen[p], p)
		seen[p] = true
	}
	assert.Equal(t, drawPrimes(1, 5), drawPrimes(1, 5))
	assert.NotEqual(t, drawPrimes(1, 5), drawPrimes(2, 5))
}

func TestCRTRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	lists := [][]uint32{{2}, {2, 3, 5, 7, 11}}
	for _, n := range []int{1, 2, 3, 4, 47, 48, 49, 50, 97, 193, 1000} {
		lists = append(lists, drawPrimes(1, n))
	}
	for _, primes := range lists {
		c, err := NewCRT(primes)
		require.NoError(t, err)
		want := []*Int{NewInt(0), new(Int).Rsh(c.Modulus(), 1)}
		for range 35 {
			want = append(want, randomInt(rng, rng.Intn(c.Modulus().BitLen()-1)))
		}
		images := make([][]uint32, len(primes))
		for _, x := range want {
			for k, r := range c.Residues(x) {
				require.Equal(t, x.ModWord(primes[k]), r)
				images[k] = append(images[k], r)
			}
		}
		got := make([]Int, len(want))
		c.Combine(got, images, 0)
		for i := range got {
			require.Zero(t, want[i].Cmp(&got[i]), "%d primes, value %d", len(primes), i)
		}
		factor := randomInt(rng, 5000)
		c.Scaled(factor).Combine(got[:1], images, 20)
		difference := new(Int).Sub(&got[0], factor.Mul(factor, want[20]))
		require.Zero(t, difference.Mod(difference, c.Modulus()).Sign())
	}
}

func TestCRTRefusesBadModuli(t *testing.T) {
	for _, primes := range [][]uint32{nil, {0}, {1, 3}, {2, 2}, {7, 5, 7}, {6, 9}, {1<<32 - 5}} {
		_, err := NewCRT(primes)
		assert.ErrorIs(t, err, ErrModuli, "%v", primes)
	}
}

// residueOf returns a random fraction, its residue, and a modulus with the
// given bits to spare.
func residueOf(rng *rand.Rand, numBits, denBits, spare int) (fraction *Rat, x, m *Int) {
	for {
		den := randomInt(rng, denBits+1)
		m = new(Int).Lsh(NewInt(1), uint(numBits+denBits+spare+2))
		m.Add(m, randomInt(rng, m.BitLen()-2))
		if x = new(Int).ModInverse(den, m); x != nil {
			num := randomInt(rng, numBits)
			return new(Rat).SetFrac(num, den), x.Mul(x, num), m
		}
	}
}

func TestReconstruct(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for trial := range 1500 {
		want, x, m := residueOf(rng, rng.Intn(1<<rng.Intn(16)), rng.Intn(1<<rng.Intn(16)), 40+3)
		num, den, err := Reconstruct(t.Context(), x, m, 40)
		require.NoError(t, err, "trial %d", trial)
		require.True(t, want.Num().Cmp(num) == 0 && want.Denom().Cmp(den) == 0, "trial %d", trial)

		_, _, err = Reconstruct(t.Context(), randomInt(rng, m.BitLen()+8), m, 40)
		if m.BitLen() > 64 {
			require.ErrorIs(t, err, ErrNoFraction)
		}
	}
}

func TestReconstructStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, x, m := residueOf(rand.New(rand.NewSource(1)), 9000, 9000, 64)
	_, _, err := Reconstruct(ctx, x, m, 32)
	assert.ErrorIs(t, err, context.Canceled)
}

func BenchmarkPrimes(b *testing.B) {
	for seed := uint64(0); b.Loop(); seed++ {
		NewPrimes(seed).Next()
	}
}

func BenchmarkCombine(b *testing.B) {
	for _, n := range []int{10, 100, 500, 3000} {
		b.Run(fmt.Sprintf("primes=%d/values=64", n), func(b *testing.B) {
			c, err := NewCRT(drawPrimes(1, n))
			require.NoError(b, err)
			values, images := make([]Int, 64), make([][]uint32, n)
			for k := range images {
				images[k] = drawPrimes(uint64(k), len(values))
			}
			for b.Loop() {
				c.Combine(values, images, 0)
			}
		})
	}
}

func BenchmarkReconstruct(b *testing.B) {
	for _, bits := range []int{1000, 30000, 1000000} {
		b.Run(fmt.Sprintf("bits=%d", bits), func(b *testing.B) {
			_, x, m := residueOf(rand.New(rand.NewSource(1)), bits/2, bits/2, 64)
			for b.Loop() {
				_, _, err := Reconstruct(b.Context(), x, m, 32)
				require.NoError(b, err)
			}
		})
	}
}
