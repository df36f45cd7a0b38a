package poly_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/poly"
)

func monomial(t *testing.T, exponents ...int) poly.Monomial {
	t.Helper()
	m, err := poly.NewMonomial(exponents...)
	require.NoError(t, err)
	return m
}

// randomExponents favours ties, zeros and values at the edges of bytes.
func randomExponents(r *rand.Rand) []int {
	values := []int{0, 0, 0, 1, 1, 2, 127, 128, 255, 256, 65535, 65536, 1 << 24}
	e := make([]int, 4)
	for i := range e {
		e[i] = values[r.IntN(len(values))]
	}
	return e
}

func TestMonomialArithmetic(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		a, b := randomExponents(r), randomExponents(r)
		u, v := monomial(t, a...), monomial(t, b...)
		sum, most, divides := make([]int, 4), make([]int, 4), true
		for i := range a {
			sum[i], most[i], divides = a[i]+b[i], max(a[i], b[i]), divides && a[i] <= b[i]
		}
		require.Equal(t, a, u.Exponents(4))
		require.Equal(t, a[0]+a[1]+a[2]+a[3], u.Degree())

		product, ok := u.Mul(v)
		require.True(t, ok && product == monomial(t, sum...), "%v·%v", a, b)
		quotient, ok := product.Div(v)
		require.True(t, ok && quotient == u, "%v·%v", a, b)
		lcm, ok := u.LCM(v)
		require.True(t, ok && lcm == monomial(t, most...), "lcm(%v, %v)", a, b)
		_, ok = v.Div(u)
		require.Equal(t, divides, ok)
		require.Equal(t, divides, u.Divides(v))
	}
	assert.Equal(t, poly.Monomial{}, monomial(t, 0, 0))
	assert.Equal(t, 2, monomial(t, 0, 1, 0).Len())
}

func TestOrdersMatchTheirDefinitions(t *testing.T) {
	// Each order is lexicographic in a list of linear forms of the exponents.
	weights := map[poly.Order]func(e []int) []int{
		poly.Lex:     func(e []int) []int { return e },
		poly.Grlex:   func(e []int) []int { return append([]int{e[0] + e[1] + e[2] + e[3]}, e...) },
		poly.Grevlex: func(e []int) []int { return []int{e[0] + e[1] + e[2] + e[3], -e[3], -e[2], -e[1]} },
	}
	for order, weigh := range weights {
		r := rand.New(rand.NewPCG(2, 2))
		for trial := range 3000 {
			a, b := randomExponents(r), randomExponents(r)
			if trial%2 == 0 { // the same degree
				copy(b, a)
				r.Shuffle(len(b), func(i, j int) { b[i], b[j] = b[j], b[i] })
			}
			require.Equal(t, slices.Compare(weigh(a), weigh(b)), order.Compare(monomial(t, a...), monomial(t, b...)), "%v: %v, %v", order, a, b)
		}
		named, err := poly.ParseOrder(order.String())
		require.NoError(t, err)
		assert.Equal(t, order, named)
	}
	_, err := poly.ParseOrder("revlex")
	assert.ErrorContains(t, err, "revlex")
}

func TestOverflowIsRefused(t *testing.T) {
	for _, exponents := range [][]int{{-1}, {poly.MaxDegree, 1}, {1 << 30, 1 << 30}} {
		_, err := poly.NewMonomial(exponents...)
		assert.ErrorIs(t, err, poly.ErrDegree, "%v", exponents)
	}
	top := monomial(t, poly.MaxDegree)
	_, ok := top.Mul(monomial(t, 1))
	assert.False(t, ok)
	_, ok = top.LCM(monomial(t, 0, 1))
	assert.False(t, ok)

	ring := newRing(t, poly.Grevlex, 0)
	x, y := ring.Var(0), ring.Var(1)
	assert.Equal(t, "x^2147483647", x.Pow(poly.MaxDegree).String())
	for _, f := range []*poly.Poly{
		x.Pow(poly.MaxDegree).Mul(y), x.Pow(1 << 16).Pow(1 << 16), x.Pow(-1),
		x.Pow(1<<30).Substitute(ring, x.Mul(y), y, y),
	} {
		assert.ErrorIs(t, f.Err(), poly.ErrDegree)
	}
}
