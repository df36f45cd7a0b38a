package lift

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/bigint"
)

func TestPrimesCannotBePredicted(t *testing.T) {
	draw := func() [3]uint32 {
		primes := NewPrimes(t.Context())
		return [3]uint32{primes.Next(), primes.Next(), primes.Next()}
	}
	require.NotEqual(t, draw(), draw())
}

func TestPrimesPassOverDivisors(t *testing.T) {
	ctx := Rig(t.Context(), 1073741827, 1073741831, 1073741833)
	primes := NewPrimes(ctx, []bigint.Int{{}, *bigint.NewInt(-6 * 1073741827)}, []bigint.Int{*bigint.NewInt(1073741831)})
	require.EqualValues(t, 1073741833, primes.Next())
}
