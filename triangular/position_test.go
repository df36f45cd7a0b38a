package triangular_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/triangular"
)

func TestAlgorithm3GivesThePrimesAfterAChangeOfCoordinates(t *testing.T) {
	rng, changed := rand.New(rand.NewPCG(9, 0)), 0
	for i := range 40 {
		ctx := t.Context()
		ring, generators := randomSystem(t, rng, 0, i%2 == 1)
		radical, err := triangular.Radical(ctx, ring, generators, nil)
		require.NoError(t, err)
		lex := groebner(t, ring.WithOrder(poly.Lex), radical...)
		generic, err := triangular.InGenericPosition(ctx, ring, generators, nil)
		require.NoError(t, err)
		require.Equal(t, lex.Polynomials()[0].Degree() == int(lex.Degree().Int64()), generic)

		change, err := triangular.GenericCoordinates(ctx, ring, generators, nil)
		require.NoError(t, err)
		var moved []*poly.Poly
		for _, g := range generators {
			moved = append(moved, change.Apply(g))
			require.True(t, g.Equal(change.Undo(change.Apply(g))))
		}
		if generic {
			require.Equal(t, texts(generators), texts(moved))
		} else {
			_, err = triangular.ShapePrimes(ctx, ring, generators, nil)
			require.ErrorIs(t, err, triangular.ErrNotGeneric)
			changed++
		}
		undo := func(s *triangular.Set) []string {
			require.Equal(t, s.Degree(), s.Degrees()[0])
			polys := s.Polynomials()
			for k, p := range polys {
				polys[k] = change.Undo(p)
			}
			return texts(groebner(t, ring, polys...).Polynomials())
		}
		shape, err := triangular.ShapeForm(ctx, ring, moved, nil)
		require.NoError(t, err)
		require.Equal(t, texts(radical), undo(shape))

		primes, err := triangular.ShapePrimes(ctx, ring, moved, nil)
		require.NoError(t, err)
		components, err := triangular.PrimaryDecomposition(ctx, ring, generators, nil)
		require.NoError(t, err)
		require.Len(t, primes, len(components))
		var want, got [][]string
		for k, c := range components {
			want, got = append(want, texts(c.Prime)), append(got, undo(primes[k]))
		}
		require.ElementsMatch(t, want, got)
	}
	require.Greater(t, changed, 10)
	require.Less(t, changed, 40)
	require.Error(t, triangular.Change{}.Apply(lazardRing(t).Var(0)).Err())
}
