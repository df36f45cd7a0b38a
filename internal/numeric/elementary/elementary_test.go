package elementary

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/numeric/ball"
)

// requireSame checks that two balls meet, and that both are tight.
func requireSame(t *testing.T, a *ball.Arith, x, y *ball.Complex) {
	t.Helper()
	least, greatest := a.Distance(x, y)
	require.True(t, least.IsZero(), "%v and %v are apart", x.Complex128(), y.Complex128())
	require.True(t, greatest.Less(x.Size().Max(ball.Pow2(0)).Shift(24-a.Prec)), "2^%.0f at %d bits", greatest.Log2(), a.Prec)
}

func TestIdentities(t *testing.T) {
	rng, ctx := rand.New(rand.NewPCG(1, 2)), t.Context()
	for range 200 {
		a := &ball.Arith{Prec: 60 + rng.IntN(2000)}
		angle := rng.Float64() * math.Pi * math.Pow(0.5, float64(rng.IntN(2)*rng.IntN(100)))
		z, err := Cis(ctx, a, number(complex(angle, 0)))
		require.NoError(t, err)
		require.InDelta(t, math.Sin(angle), imag(z.Complex128()), 1e-14)
		back, err := Arg(ctx, a, z.Shift(rng.IntN(100)))
		require.NoError(t, err)
		requireSame(t, a, back, number(complex(angle, 0)))

		n := 2 + rng.IntN(40)
		pi, err := Pi(ctx, a)
		require.NoError(t, err)
		z, err = Cis(ctx, a, a.Mul(pi, pi, a.SetRat(new(ball.Complex), big.NewRat(1, int64(n)))))
		require.NoError(t, err)
		requireSame(t, a, Pow(a, z, n), number(-1))

		r := a.SetRat(new(ball.Complex), big.NewRat(1+rng.Int64N(1e6), 999)).Shift(rng.IntN(4000) - 2000)
		root, err := Root(ctx, a, Pow(a, r, n), n)
		require.NoError(t, err)
		requireSame(t, a, root, r)
	}
}
