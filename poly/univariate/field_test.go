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

func overQ(f Poly) []Element { return chunks(Element{Num: f}, 1) }

func randomElement(rng *rand.Rand, k *Field, bits int) Element {
	return Element{randomPoly(rng, k.Degree()-1, bits), bigint.NewInt(1 + rng.Int63n(6))}
}

func randomMonic(rng *rand.Rand, k *Field, degree, bits int) []Element {
	f := make([]Element, degree)
	for i := range f {
		f[i] = randomElement(rng, k, bits)
	}
	return append(f, Element{Num: New(1)})
}

func randomTower(t testing.TB, rng *rand.Rand, degrees ...int) *Field {
	k := new(Field)
	for _, d := range degrees {
		var err error
		k, err = k.Extend(t.Context(), randomMonic(rng, k, d, 12))
		require.NoError(t, err)
	}
	return k
}

func mulOver(t testing.TB, k *Field, f, g []Element) []Element {
	h := make([]Element, len(f)+len(g)-1)
	for i, c := range f {
		require.NoError(t, k.addMultiple(t.Context(), h[i:], c, g))
	}
	return h
}

var towers = [][]int{{}, {1}, {2}, {5}, {2, 2}, {1, 3, 1, 2}, {2, 3, 2}}

func TestFieldArithmetic(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for _, degrees := range towers {
		k := randomTower(t, rng, degrees...)
		mul := func(a, b Element) Element {
			c, err := k.Mul(t.Context(), a, b)
			require.NoError(t, err)
			return c
		}
		a, b, c := randomElement(rng, k, 9), randomElement(rng, k, 9), randomElement(rng, k, 9)
		assert.True(t, mul(mul(a, b), c).Equal(mul(a, mul(c, b))))
		assert.True(t, mul(a, b.Add(c)).Equal(mul(a, b).Add(mul(a, c))))
		inverse, err := k.Inverse(t.Context(), a)
		require.NoError(t, err)
		assert.Equal(t, "1", k.Text(mul(a, inverse)))
		if k.Base() == nil {
			continue
		}
		var value Element
		for _, c := range slices.Backward(k.Minimal()) {
			value = mul(value, k.Generator()).Add(c)
		}
		assert.True(t, value.IsZero())
		back, err := k.Eval(t.Context(), k.Coeffs(a))
		require.NoError(t, err)
		assert.True(t, back.Equal(a))
	}
}

func TestFieldFactorRandomProducts(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for trial := range 4 * len(towers) {
		k := randomTower(t, rng, towers[trial%len(towers)]...)
		f := []Element{randomElement(rng, k, 8)}
		var want []Power[[]Element]
		for range rng.Intn(4) {
			g := Power[[]Element]{randomMonic(rng, k, 1+rng.Intn(3), 16), 1 + rng.Intn(4)/3}
			for range g.Multiplicity {
				f = mulOver(t, k, f, g.Poly)
			}
			want = append(want, g)
		}
		got, err := k.Factor(t.Context(), f)
		require.NoError(t, err)
		require.Len(t, got, len(want))
		for _, g := range want {
			require.True(t, slices.ContainsFunc(got, func(h FieldFactor) bool {
				return h.Multiplicity == g.Multiplicity && slices.EqualFunc(h.Poly, g.Poly, Element.Equal)
			}))
		}
	}
}

// splittingField adjoins roots of f until it has only linear factors.
func splittingField(t testing.TB, f Poly) *Field {
	for k := new(Field); ; {
		factors, err := k.Factor(t.Context(), overQ(f))
		require.NoError(t, err)
		whole := overQ(New(1))
		for _, g := range factors {
			for range g.Multiplicity {
				whole = mulOver(t, k, whole, g.Poly)
			}
		}
		require.True(t, slices.EqualFunc(whole, overQ(f), Element.Equal))
		last := factors[len(factors)-1]
		if len(last.Poly) == 2 {
			return k
		}
		k = last.Field
	}
}

func TestSplittingFieldsHaveTheOrderOfTheGaloisGroup(t *testing.T) {
	for _, c := range []struct {
		f     Poly
		order int
	}{
		{New(-2, 0, 0, 1), 6},
		{New(1, -3, 0, 1), 3},
		{New(-2, 0, 0, 0, 1), 8},
		{New(12, 8, 0, 0, 1), 12},
		{New(1, 1, 0, 0, 1), 24},
		{New(-2, 0, 0, 0, 0, 1), 20},
		{xToThe(15).Sub(New(1)), 8},
		{swinnertonDyer(2, 3, 5).Mul(New(-6, 0, 1)).Mul(New(-6, 0, 1)), 8},
		{New(-2, 0, 1).Mul(New(-3, 0, 1)).Mul(New(1, 0, 1)).Mul(New(0, 0, 1)), 8},
	} {
		assert.Equal(t, c.order, splittingField(t, c.f).Degree(), "%v", c.f)
	}
}

func TestFieldErrors(t *testing.T) {
	ctx, q := t.Context(), new(Field)
	k, err := q.Extend(ctx, overQ(New(-2, 0, 1)))
	require.NoError(t, err)
	for _, f := range []Poly{New(3), New(-8, 0, 1), New(1, 2, 1)} {
		_, err = k.Extend(ctx, overQ(f))
		assert.ErrorIs(t, err, ErrReducible)
	}
	_, err = k.Factor(ctx, []Element{{}})
	assert.ErrorIs(t, err, ErrZero)
	_, err = k.Inverse(ctx, Element{})
	assert.ErrorIs(t, err, ErrZero)
	_, err = q.Factor(ctx, []Element{k.Generator(), q.Generator()})
	assert.ErrorIs(t, err, ErrNotInField)
	_, err = k.Eval(ctx, []Element{k.Generator()})
	assert.ErrorIs(t, err, ErrNotInField)

	requireCleanStops(t, func(ctx context.Context) (int, error) {
		factors, err := k.Factor(ctx, overQ(swinnertonDyer(2, 3)))
		return len(factors), err
	})
}

func BenchmarkFieldFactor(b *testing.B) {
	rng := rand.New(rand.NewSource(1))
	for _, degrees := range [][]int{{4}, {20}, {4, 3, 2}} {
		k := randomTower(b, rng, degrees...)
		f := mulOver(b, k, randomMonic(rng, k, 3, 20), randomMonic(rng, k, 5, 20))
		b.Run(fmt.Sprint("3+5/tower=", degrees), func(b *testing.B) {
			for b.Loop() {
				factors, err := k.Factor(b.Context(), f)
				require.NoError(b, err)
				require.Len(b, factors, 2)
			}
		})
	}
	b.Run("splitting/A5", func(b *testing.B) {
		for b.Loop() {
			require.Equal(b, 60, splittingField(b, New(16, 20, 0, 0, 0, 1)).Degree())
		}
	})
}

func TestFieldsFromNoConstructorAreRefused(t *testing.T) {
	ctx, a, one := t.Context(), []uint32{1, 1}, Element{Num: New(1)}
	failure := func(_ any, err error) error { return err }
	var gf GF
	var k *Field
	for i, err := range []error{
		failure(gf.Factor(ctx, a)), failure(gf.GCD(ctx, a, a)), failure(gf.InverseMod(ctx, a, a)), failure(gf.Resultant(ctx, a, a)),
		failure(k.Eval(ctx, nil)), failure(k.Inverse(ctx, one)), failure(k.Mul(ctx, one, one)), failure(k.Extend(ctx, []Element{one, one})),
	} {
		require.Error(t, err, i)
	}
}
