package janet

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/base/lift"
	"github.com/zerodim-go/zerodim/poly"
)

// The ideals change modulo c, which is each of the first primes drawn in turn.
func TestFGLMSurvivesUnluckyPrimes(t *testing.T) {
	ring, err := poly.NewRing(poly.Grevlex, "x", "y")
	require.NoError(t, err)
	x, y, lex := ring.Var(0), ring.Var(1), ring.WithOrder(poly.Lex)
	stream := bigint.NewPrimes(1)
	primes := []uint32{stream.Next(), stream.Next(), stream.Next(), stream.Next()}
	for unlucky, p := range primes {
		c := ring.Int64(int64(p))
		for _, generators := range [][]*poly.Poly{
			{x.Pow(2).Sub(ring.Int64(1)), y.Pow(2).Sub(c.Mul(x))}, // the staircase changes
			{x.Pow(2).Sub(ring.Int64(1)), c.Mul(y.Pow(2)).Sub(x)}, // a denominator vanishes
		} {
			b, err := GroebnerBasis(t.Context(), ring, generators, nil)
			require.NoError(t, err)
			q, err := b.Quotient(t.Context())
			require.NoError(t, err)

			got, err := q.groebner(lift.Rig(t.Context(), primes...), lex)
			require.NoError(t, err)
			want, err := Invlex(t.Context(), b)
			require.NoError(t, err)
			require.Equal(t, want.String(), poly.NewSystem(got...).String(), "prime %d", unlucky)
		}
	}
}

func TestProofRejectsAWrongLift(t *testing.T) {
	ring, err := poly.NewRing(poly.Grevlex, "x", "y")
	require.NoError(t, err)
	x, y := ring.Var(0), ring.Var(1)
	b, err := GroebnerBasis(t.Context(), ring, []*poly.Poly{x.Pow(2).Sub(y), y.Pow(2).Sub(x).Sub(ring.Int64(3))}, nil)
	require.NoError(t, err)
	q, err := b.Quotient(t.Context())
	require.NoError(t, err)
	s, tails, err := q.liftStaircase(t.Context(), ring.WithOrder(poly.Lex))
	require.NoError(t, err)
	require.NoError(t, q.prove(t.Context(), s, tails))
	tails[1].Num[2].SetInt64(7)
	require.ErrorIs(t, q.prove(t.Context(), s, tails), lift.ErrUnlucky)
}
