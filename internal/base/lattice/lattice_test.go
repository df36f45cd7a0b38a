package lattice

import (
	"math"
	"math/rand"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

// Columns that vanish on a planted vector must leave that vector alone.
func TestPlantedVectorRemains(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for _, n := range []int{1, 2, 5, 20, 60} {
		planted := make([]float64, n)
		for i := range planted {
			planted[i] = float64(rng.Intn(2))
		}
		planted[0] = 1
		b := Identity(n, 1)
		for range n/2 + 2 {
			column := make([]float64, n)
			for i := 1; i < n; i++ {
				column[i] = float64(rng.Intn(1 << 20))
			}
			column[0] = -floats.Dot(column, planted)
			var entries []float64
			for _, row := range b.Rows {
				entries = append(entries, math.Remainder(floats.Dot(row[:n], column), 1<<20))
			}
			b.Extend(entries, 1<<20)
			require.NoError(t, b.Reduce(t.Context()))
			require.NoError(t, b.Prune(t.Context(), length(planted)))
		}
		require.Len(t, b.Rows, 1)
		floats.Scale(b.Rows[0][0], b.Rows[0])
		assert.True(t, floats.Equal(planted, b.Rows[0][:n]))
	}
}

// Consecutive Fibonacci rows span all of Z², but float64 cannot see it.
func TestPruneDistrustsRounding(t *testing.T) {
	for x, y := 1.0, 1.0; x+y < exactUpTo; x, y = y, x+y {
		b := New([][]float64{{x, y}, {y, x + y}})
		require.NoError(t, b.Prune(t.Context(), 1/math.Hypot(x, y)))
		require.Len(t, b.Rows, 2)
	}
}
