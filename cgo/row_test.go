package cgo

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// rowEntry favours the limbs that carry and cancel.
func rowEntry(rng *rand.Rand, limbs int) *big.Int {
	words := make([]big.Word, rng.IntN(limbs+1))
	for i := range words {
		words[i] = []big.Word{0, 1, ^big.Word(0), big.Word(rng.Uint64())}[rng.IntN(4)]
	}
	x := new(big.Int).SetBits(words)
	if rng.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func TestRowOperationsMatchTheirTwinsAndMathBig(t *testing.T) {
	const n, stride = 6, 12
	rng := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		row, twin, x := NewRow(n, stride), NewRow(n, stride), NewRow(n, 3)
		factor, scale := rowEntry(rng, 3), rowEntry(rng, 3)
		want, columns := make([]*big.Int, n), make([]uint32, n)
		for j, c := range rng.Perm(n) {
			term, entry := rowEntry(rng, 3), rowEntry(rng, 5)
			product := new(big.Int).Mul(factor, term)
			if rng.IntN(3) == 0 {
				entry.Add(entry, product)
			}
			columns[j] = uint32(c)
			x.Set(j, term)
			row.Set(c, entry)
			twin.Set(c, entry)
			want[c] = entry.Mul(entry.Sub(entry, product), scale)
		}
		if size := row.SubMul(factor, x, columns); factor.Sign() != 0 {
			require.Equal(t, subMulRowPlain(twin, factor, x, columns), size)
		}
		require.Equal(t, scaleRowPlain(twin, scale), row.Scale(scale))
		for i := range n {
			require.Zero(t, want[i].Cmp(row.View(new(big.Int), i)))
			require.Zero(t, want[i].Cmp(twin.View(new(big.Int), i)))
		}
	}
}

func TestRowOperationsStayInBounds(t *testing.T) {
	row, long := NewRow(2, 2), new(big.Int).Lsh(big.NewInt(1), 200)
	row.Set(0, big.NewInt(3))
	require.Panics(t, func() { row.Scale(long) })
	require.Panics(t, func() { row.SubMul(long, row.Slice(0, 1), []uint32{1}) })
	require.Panics(t, func() { NewRow(2, 9).SubMul(long, row.Slice(0, 1), []uint32{2}) })

	// The stride is judged by the operands, even where the result would fit.
	tight, two := NewRow(1, 1), big.NewInt(2)
	tight.Set(0, two)
	require.Panics(t, func() { tight.Scale(two) })
	require.Panics(t, func() { tight.SubMul(two, row.Slice(0, 1), []uint32{0}) })
}
