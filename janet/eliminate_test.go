package janet_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/internal/singular"
	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/poly"
)

func TestEliminateAndSaturateAgreeWithSingular(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	script := `LIB "elim.lib";` + "\n"
	var bases []*janet.Basis
	var rings []*poly.Ring
	for trial := range 90 {
		ring, err := poly.NewRing(poly.Order(trial%3), "w", "x", "y", "z")
		require.NoError(t, err)
		ring, err = ring.WithCharacteristic([]uint32{0, 0, 3, 32003}[trial%4])
		require.NoError(t, err)
		random := func(terms int) *poly.Poly {
			f := ring.Zero()
			for range terms {
				e := make([]int, 4)
				for range rng.IntN(3) {
					e[rng.IntN(4)]++
				}
				f = f.Add(ring.Term(big.NewRat(rng.Int64N(19)-9, 1), e...))
			}
			return f
		}
		f, generators := random(2), make([]*poly.Poly, 2+rng.IntN(3))
		for i := range generators {
			generators[i] = random(4)
		}
		opts := &janet.Options{Arithmetic: janet.Arithmetic(trial % 5 / 4)}
		var b *janet.Basis
		var want string
		if names := ring.Variables(); trial%7 < 5 {
			rng.Shuffle(4, func(i, j int) { names[i], names[j] = names[j], names[i] })
			k := 1 + rng.IntN(3)
			b, err = janet.Eliminate(t.Context(), ring, generators, names[:k], opts)
			want = fmt.Sprintf("eliminate(%s, %s)", singular.Ideal(generators), strings.Join(names[k:], "*"))
		} else {
			generators = []*poly.Poly{generators[0].Mul(f), generators[1].Mul(f.Pow(trial % 3))}
			b, err = janet.Saturate(t.Context(), ring, generators, f, opts)
			want = fmt.Sprintf("sat(%s, ideal(%v))[1]", singular.Ideal(generators), f)
		}
		require.NoError(t, err)
		script += singular.Ring(ring) + "string(simplify(std(" + want + "), 3));\n"
		bases, rings = append(bases, b), append(rings, ring)
	}
	lines := singular.Run(t, script)
	require.Len(t, lines, len(bases))
	for i, b := range bases {
		var want, got []string
		for _, f := range singular.Polys(t, rings[i], lines[i]) {
			if !f.IsZero() {
				want = append(want, f.String())
			}
		}
		for _, f := range b.Polynomials() {
			got = append(got, f.String())
		}
		require.ElementsMatch(t, want, got, "trial %d", i)
	}
}
