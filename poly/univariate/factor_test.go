package univariate

import (
	"context"
	"fmt"
	"math/rand"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/bigint"
)

// swinnertonDyer returns the product of x ± √p1 ± √p2 ± …, which is irreducible
// but has factors of degree at most 2 modulo every prime.
func swinnertonDyer(primes ...int64) Poly {
	f := New(0, 1)
	for _, p := range primes {
		var even, odd Poly // f(x + √p) = even + odd·√p
		for i := len(f) - 1; i >= 0; i-- {
			even, odd = even.Mul(New(0, 1)).Add(odd.Mul(New(p))).Add(f[i:i+1]), odd.Mul(New(0, 1)).Add(even)
		}
		f = even.Mul(even).Sub(odd.Mul(odd).Mul(New(p)))
	}
	return f
}

// compose returns f(g).
func compose(f, g Poly) (h Poly) {
	for i := len(f) - 1; i >= 0; i-- {
		h = h.Mul(g).Add(f[i : i+1])
	}
	return h
}

// eisenstein returns a random polynomial that is irreducible by the criterion at 2.
func eisenstein(rng *rand.Rand, degree, bits int) Poly {
	f := randomPoly(rng, degree, bits).Mul(New(2))
	f[0].Add(f[0].Lsh(&f[0], 1), bigint.NewInt(2))
	f.lead().Add(f.lead(), bigint.NewInt(1))
	return f.Primitive()
}

func xToThe(n int) Poly { return New(append(make([]int64, n), 1)...) }

func requireFactors(t *testing.T, want ...Power[Poly]) {
	t.Helper()
	got, err := product(want).Mul(New(-4)).Factor(t.Context())
	require.NoError(t, err)
	slices.SortFunc(want, func(x, y Power[Poly]) int { return x.Poly.compare(y.Poly) })
	require.Equal(t, fmt.Sprint(want), fmt.Sprint(got))
}

func TestGFFactor(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for trial := range 300 {
		k := gf(testPrimes[trial%len(testPrimes)])
		a := productGF(k, []Power[[]uint32]{{randomGF(rng, k, rng.Intn(90)), 1}, {randomGF(rng, k, rng.Intn(5)), 6}})
		factors, err := k.Factor(t.Context(), a)
		require.NoError(t, err)
		requireSameGF(t, k.Monic(a), productGF(k, factors))
		for _, f := range factors { // Ben-Or's test of irreducibility
			power := []uint32{0, 1}
			for range min((len(f.Poly)-1)/2, 20) {
				power, err = k.powMod(t.Context(), power, k.field.P, f.Poly)
				require.NoError(t, err)
				d, err := k.GCD(t.Context(), f.Poly, k.Sub(power, []uint32{0, 1}))
				require.NoError(t, err)
				require.Len(t, d, 1)
			}
		}
	}
	// The counts of the irreducibles whose degree divides 8 over GF(2), and 2 over GF(17).
	for _, c := range []struct{ p, q, count int }{{2, 256, 2 + 1 + 3 + 30}, {17, 289, 17 + 136}} {
		k := gf(uint32(c.p))
		factors, err := k.Factor(t.Context(), k.Reduce(xToThe(c.q).Sub(xToThe(1))))
		require.NoError(t, err)
		assert.Len(t, factors, c.count)
	}
}

func TestFactorRandomProducts(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for range 200 {
		var want []Power[Poly]
		for range rng.Intn(7) {
			f := eisenstein(rng, 1+rng.Intn(1<<rng.Intn(5)), 1+rng.Intn(1<<rng.Intn(9)))
			switch rng.Intn(8) {
			case 0:
				f = New(0, 1)
			case 1:
				f = compose(swinnertonDyer(2, 3, 5), randomPoly(rng, 1, 1+rng.Intn(30))).Primitive()
			case 2:
				f = eisenstein(rng, 2, 4)
				f = compose(f, xToThe(1+rng.Intn(6)))
			case 3: // roots far from the unit circle
				f = compose(f, Poly{{}, *new(bigint.Int).Lsh(bigint.NewInt(1), 90)}).Primitive()
				if rng.Intn(2) == 0 {
					f = f.reverse().Primitive()
				}
			}
			if !slices.ContainsFunc(want, func(g Power[Poly]) bool { return g.Poly.Equal(f) }) {
				want = append(want, Power[Poly]{f, 1 + rng.Intn(8)/6})
			}
		}
		requireFactors(t, want...)
	}
}

func TestFactorManyLocalFactors(t *testing.T) {
	requireFactors(t, Power[Poly]{swinnertonDyer(2, 3, 5, 7, 11, 13), 1})
	requireFactors(t, Power[Poly]{swinnertonDyer(2, 3, 5, 7, 11), 1}, Power[Poly]{swinnertonDyer(2, 3, 5, 7, 13), 1})
	var linear []Power[Poly]
	for i := range int64(60) {
		linear = append(linear, Power[Poly]{New(i-20, 1), 1})
	}
	requireFactors(t, linear...)
}

// From about 200 local factors on, a lattice that gains a row with every slice
// of data never shrinks.
func TestFactorHundredsOfLocalFactors(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	requireFactors(t, Power[Poly]{swinnertonDyer(2, 3, 5, 7, 11, 13, 17, 19, 23), 1})
}

func TestFactorCyclotomic(t *testing.T) {
	cyclotomic := map[int]Poly{}
	for n := 1; n <= 120; n++ {
		var want []Power[Poly]
		for d := 1; d < n; d++ {
			if n%d == 0 {
				want = append(want, Power[Poly]{cyclotomic[d], 1})
			}
		}
		var err error
		cyclotomic[n], err = xToThe(n).Sub(New(1)).DivExact(t.Context(), product(want))
		require.NoError(t, err)
		requireFactors(t, append(want, Power[Poly]{cyclotomic[n], 1})...)
	}
}

// countdown is a context that is done after it has been asked so many times.
type countdown struct {
	context.Context
	cancel func()
	left   chan struct{}
}

func cancelAfter(ctx context.Context, polls int) context.Context {
	c := countdown{left: make(chan struct{}, polls)}
	c.Context, c.cancel = context.WithCancel(ctx)
	return c
}

func (c countdown) Err() error {
	select {
	case c.left <- struct{}{}:
	default:
		c.cancel()
	}
	return c.Context.Err()
}

// requireCleanStops cancels a call at one point after another until it finishes.
func requireCleanStops[T any](t *testing.T, call func(ctx context.Context) (T, error)) {
	t.Helper()
	want, err := call(t.Context())
	require.NoError(t, err)
	for polls := 0; ; polls += 1 + polls/40 {
		got, err := call(cancelAfter(t.Context(), polls))
		if err == nil {
			require.Positive(t, polls)
			require.Equal(t, fmt.Sprint(want), fmt.Sprint(got))
			return
		}
		require.ErrorIs(t, err, context.Canceled)
	}
}

func TestFactorStopsCleanly(t *testing.T) {
	g := eisenstein(rand.New(rand.NewSource(1)), 14, 50)
	requireCleanStops(t, swinnertonDyer(2, 3, 5).Mul(g).Mul(New(1, 4, 4)).Factor)
}

func BenchmarkFactor(b *testing.B) {
	rng := rand.New(rand.NewSource(1))
	for _, c := range []struct {
		name    string
		f       Poly
		factors int
	}{
		{"SwinnertonDyer64", swinnertonDyer(2, 3, 5, 7, 11, 13), 1},
		{"SwinnertonDyer128", swinnertonDyer(2, 3, 5, 7, 11, 13, 17), 1},
		{"SwinnertonDyer256", swinnertonDyer(2, 3, 5, 7, 11, 13, 17, 19), 1},
		{"SwinnertonDyer128/bits=3000", compose(swinnertonDyer(2, 3, 5, 7, 11, 13, 17), randomPoly(rng, 1, 23)), 1},
		{"x^360-1", xToThe(360).Sub(New(1)), 24},
		{"irreducible300/bits=3000", eisenstein(rng, 300, 3000), 1},
		{"75+75/bits=3000", eisenstein(rng, 75, 1500).Mul(eisenstein(rng, 75, 1500)), 2},
		{"50+100+150/bits=3000", eisenstein(rng, 50, 1000).Mul(eisenstein(rng, 100, 1000)).Mul(eisenstein(rng, 150, 1000)), 3},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				factors, err := c.f.Factor(b.Context())
				require.NoError(b, err)
				require.Len(b, factors, c.factors)
			}
		})
	}
}
