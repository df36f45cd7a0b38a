package cgo

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// residues returns random residues, many of them 0 or p − 1.
func residues(rng *rand.Rand, p uint32, n int) []uint32 {
	s := make([]uint32, n)
	for i := range s {
		s[i] = []uint32{0, p - 1, rng.Uint32N(p), rng.Uint32N(p)}[rng.IntN(4)]
	}
	return s
}

func accumulators(rng *rand.Rand, p uint32, n int) []uint64 {
	acc := make([]uint64, n)
	for i, high := range residues(rng, p, n) {
		acc[i] = uint64(high)<<32 | uint64(rng.Uint32())
	}
	return acc
}

func triangle(rng *rand.Rand, p uint32, count, width, length int) (pivots []Pivot, columns, coeffs []uint32) {
	for lead := range count {
		tail := rng.Perm(width - lead - 1)[:min(length, width-lead-1)]
		slices.Sort(tail)
		start := int64(len(columns))
		pivots = append(pivots, Pivot{int64(lead), int64(len(tail)), start, start})
		for _, c := range tail {
			columns = append(columns, uint32(lead+1+c))
		}
	}
	return pivots, columns, residues(rng, p, len(columns))
}

func requireResidues(t *testing.T, p uint32, want, got []uint64) {
	t.Helper()
	for i := range got {
		require.Less(t, got[i]>>32, uint64(p))
		require.Equal(t, want[i]%uint64(p), got[i]%uint64(p))
	}
}

func TestKernelsAgreeWithSchoolbook(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, p := range []uint32{2, 3, 65521, 1073741827, 1<<31 - 1} {
		q := uint64(p)
		for width := 1; width < 40; width += 3 {
			count := rng.IntN(width + 1)
			pivots, columns, coeffs := triangle(rng, p, count, width, 20)
			block := accumulators(rng, p, width*Lanes)
			eliminated := slices.Clone(block)
			for _, pivot := range pivots {
				for l := range int64(Lanes) {
					factor := q - eliminated[pivot.Lead*Lanes+l]%q
					eliminated[pivot.Lead*Lanes+l] = 0
					for j := pivot.Columns; j < pivot.Columns+pivot.Len; j++ {
						at := &eliminated[int64(columns[j])*Lanes+l]
						*at = *at%q + factor*uint64(coeffs[j])
					}
				}
			}
			acc, rows, factors := accumulators(rng, p, width), residues(rng, p, count*width), residues(rng, p, count)
			combined := slices.Clone(acc)
			for i, c := range rows {
				combined[i%width] = combined[i%width]%q + uint64(c)*uint64(factors[i/width])
			}
			for _, kernel := range []Kernel{{}, Vector()} {
				got := slices.Clone(block)
				kernel.Eliminate(p, got, pivots, columns, coeffs)
				requireResidues(t, p, eliminated, got)
				got = slices.Clone(acc)
				kernel.Combine(p, got, rows, factors)
				requireResidues(t, p, combined, got)
			}
		}
	}
}

func BenchmarkEliminate(b *testing.B) {
	const p, width = 1<<31 - 1, 3000
	rng := rand.New(rand.NewPCG(1, 2))
	pivots, columns, coeffs := triangle(rng, p, 2000, width, 300)
	start, block := accumulators(rng, p, width*Lanes), make([]uint64, width*Lanes)
	for _, kernel := range slices.Compact([]Kernel{{}, Vector()}) {
		b.Run("kernel="+kernel.String(), func(b *testing.B) {
			for b.Loop() {
				copy(block, start)
				kernel.Eliminate(p, block, pivots, columns, coeffs)
			}
			b.ReportMetric(float64(b.N)*float64(len(columns)*Lanes)/float64(b.Elapsed()), "products/ns")
		})
	}
}

func BenchmarkCombine(b *testing.B) {
	const p, n = 1<<31 - 1, 256
	rng := rand.New(rand.NewPCG(1, 2))
	acc, rows, factors := accumulators(rng, p, n), residues(rng, p, n*n), residues(rng, p, n)
	for _, kernel := range slices.Compact([]Kernel{{}, Vector()}) {
		b.Run("kernel="+kernel.String(), func(b *testing.B) {
			for b.Loop() {
				kernel.Combine(p, acc, rows, factors)
			}
		})
	}
}
