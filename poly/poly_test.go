package poly_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
)

func newRing(t *testing.T, order poly.Order, characteristic uint32) *poly.Ring {
	t.Helper()
	ring, err := poly.NewRing(order, "x", "y", "z")
	require.NoError(t, err)
	ring, err = ring.WithCharacteristic(characteristic)
	require.NoError(t, err)
	return ring
}

// randomPoly has denominators that are units in every ring of forTriples.
func randomPoly(r *rand.Rand, ring *poly.Ring) *poly.Poly {
	terms := make([]*poly.Poly, r.IntN(6))
	for i := range terms {
		c := big.NewRat(r.Int64N(13)-6, []int64{1, 1, 3, 5, 9, 15}[r.IntN(6)])
		if r.IntN(8) == 0 {
			c.Mul(c, big.NewRat(r.Int64(), 1))
		}
		terms[i] = ring.Term(c, r.IntN(3), r.IntN(3), r.IntN(2))
	}
	return ring.Sum(terms...)
}

// forTriples checks a property of random polynomials in each order and in
// several fields, and that it leaves them unchanged.
func forTriples(t *testing.T, property func(t *testing.T, ring *poly.Ring, f, g, h *poly.Poly)) {
	for _, order := range []poly.Order{poly.Grevlex, poly.Grlex, poly.Lex} {
		for _, p := range []uint32{0, 2, 7, 1<<31 - 1} {
			t.Run(fmt.Sprint(order, p), func(t *testing.T) {
				r, ring := rand.New(rand.NewPCG(uint64(order), uint64(p))), newRing(t, order, p)
				for range 60 {
					f, g, h := randomPoly(r, ring), randomPoly(r, ring), randomPoly(r, ring)
					before := fmt.Sprint(f, g, h)
					property(t, ring, f, g, h)
					require.Equal(t, before, fmt.Sprint(f, g, h))
				}
			})
		}
	}
}

func same(t *testing.T, want, got *poly.Poly) {
	t.Helper()
	require.True(t, want.Equal(got), "want %v, got %v", want, got)
}

func TestRingAxioms(t *testing.T) {
	forTriples(t, func(t *testing.T, ring *poly.Ring, f, g, h *poly.Poly) {
		same(t, f.Add(g), g.Add(f))
		same(t, f.Mul(g), g.Mul(f))
		same(t, f.Add(g).Add(h), f.Add(g.Add(h)))
		same(t, f.Mul(g).Mul(h), f.Mul(g.Mul(h)))
		same(t, f.Mul(g.Add(h)), f.Mul(g).Add(f.Mul(h)))
		same(t, f, f.Add(ring.Zero()).Mul(ring.Int64(1)))
		same(t, ring.Zero(), f.Add(f.Neg()))
		same(t, f, f.Sub(g).Add(g))
		same(t, f.Mul(f).Mul(f).Mul(f).Mul(f), f.Pow(5))
		same(t, ring.Int64(1), f.Pow(0))
		same(t, f.Add(f).Add(f), f.Scale(big.NewRat(3, 1)))
		require.False(t, f.Equal(f.Add(ring.Var(2))))
	})
}

func TestCanonicalForm(t *testing.T) {
	forTriples(t, func(t *testing.T, ring *poly.Ring, f, g, h *poly.Poly) {
		f = f.Mul(g).Sub(h)
		num, den := f.Integers()
		common := new(big.Int).Set(den.Big())
		for i := range num {
			require.NotZero(t, num[i].Sign())
			common.GCD(nil, nil, common, num[i].Big())
			if i > 0 {
				require.Equal(t, 1, ring.Order().Compare(f.Monomial(i-1), f.Monomial(i)))
			}
			if p := int64(ring.Characteristic()); p != 0 {
				require.True(t, den.IsOne() && num[i].Sign() > 0 && num[i].Cmp(bigint.NewInt(p)) < 0)
			}
		}
		require.Equal(t, "1", common.String())
		same(t, f, ring.FromTerms(f.Terms()...))
		if !f.IsZero() {
			same(t, f, f.Monic().Scale(f.Coeff(0)))
			same(t, f.Monic(), f.Primitive().Monic())
			same(t, f.Primitive(), f.Scale(big.NewRat(-3, 5)).Primitive())
		}
	})
}

func TestPrintAndReadBack(t *testing.T) {
	forTriples(t, func(t *testing.T, ring *poly.Ring, f, g, h *poly.Poly) {
		back, err := parse.Poly(ring, f.String())
		require.NoError(t, err)
		same(t, f, back)
		if ring.Characteristic() != 0 {
			return
		}
		s := &poly.System{Ring: ring, Equations: []*poly.Poly{f, g}, Imaginary: []*poly.Poly{h, ring.Var(0)}}
		read, err := parse.System(s.String(), &parse.Options{Variables: ring.Variables(), Order: ring.Order()})
		if f.Degree() == 0 && h.IsZero() && err != nil {
			require.ErrorContains(t, err, "PHCpack") // an integer alone on the first line is a header
			return
		}
		require.NoError(t, err, "%v", s)
		require.Equal(t, s.String(), read.String())
	})
}

func TestDerivativeAndSubstitution(t *testing.T) {
	forTriples(t, func(t *testing.T, ring *poly.Ring, f, g, h *poly.Poly) {
		x, y, z := ring.Var(0), ring.Var(1), ring.Var(2)
		for v := range 3 {
			same(t, f.Derivative(v).Mul(g).Add(f.Mul(g.Derivative(v))), f.Mul(g).Derivative(v))
		}
		same(t, ring.Int64(1), y.Add(z).Derivative(1))
		same(t, f, f.Substitute(ring, x, y, z))
		at := func(f *poly.Poly) *poly.Poly { return f.Substitute(ring, h, x.Sub(z), ring.Int64(3)) }
		same(t, at(f).Mul(at(g)).Add(h), at(f.Mul(g).Add(x)))
		if !f.IsZero() && !g.IsZero() {
			require.Equal(t, f.Degree()+g.Degree(), f.Mul(g).Degree())
			require.Equal(t, f.DegreeIn(1)+g.DegreeIn(1), f.Mul(g).DegreeIn(1))
		}
	})
}

func TestChangeOfRing(t *testing.T) {
	forTriples(t, func(t *testing.T, ring *poly.Ring, f, g, _ *poly.Poly) {
		other, err := poly.NewRing(poly.Lex, "z", "w", "x", "y")
		require.NoError(t, err)
		other, err = other.WithCharacteristic(ring.Characteristic())
		require.NoError(t, err)
		same(t, f.Substitute(other, other.Var(2), other.Var(3), other.Var(0)), f.In(other))
		for _, to := range []*poly.Ring{other, ring.WithOrder(poly.Grlex), ring.Extend("x")} {
			same(t, f, f.In(to).In(ring))
		}
		if mod7 := newRing(t, poly.Lex, 7); ring.Characteristic() == 0 {
			same(t, f.In(mod7).Mul(g.In(mod7)), f.Mul(g).In(mod7))
		}
	})
}

func TestConstantsAreExactAndCopied(t *testing.T) {
	ring := newRing(t, poly.Grevlex, 0)
	assert.Equal(t, "3602879701896397/36028797018963968", ring.Float64(0.1).String())
	assert.Equal(t, "-9223372036854775808", ring.Int64(math.MinInt64).String())
	n, q := big.NewInt(5), big.NewRat(2, 3)
	f, g := ring.Int(n), ring.Rat(q)
	n.SetInt64(6)
	q.SetFrac64(5, 7)
	g.Coeff(0).SetInt64(9)
	assert.Equal(t, "5 2/3", fmt.Sprint(f, g))
}

func TestErrorsPropagate(t *testing.T) {
	ring, mod7 := newRing(t, poly.Grevlex, 0), newRing(t, poly.Grevlex, 7)
	x, u := ring.Var(0), mod7.Var(0)
	for want, faults := range map[error][]*poly.Poly{
		poly.ErrCoefficient: {
			ring.Float64(math.NaN()), ring.Float64(math.Inf(-1)), ring.Rat(nil), ring.Int(nil), x.Scale(nil),
			mod7.Rat(big.NewRat(1, 14)), x.Scale(big.NewRat(1, 7)).In(mod7),
			ring.FromIntegers([]poly.Monomial{{}}, nil, nil), ring.FromIntegers(nil, nil, new(bigint.Int)),
		},
		poly.ErrRing: {
			nil, new(poly.Poly), ring.Var(-1), ring.Var(3), ring.Term(big.NewRat(1, 1), 0, 0, 0, 1), x.Derivative(3),
			x.Add(u), x.Mul(nil), x.Sub(ring.WithOrder(poly.Lex).Var(0)), ring.Sum(u, u), x.In(nil), u.In(ring),
			ring.Extend("w").Var(3).In(ring), x.Substitute(ring, x), x.Substitute(ring, x, x, u), x.Substitute(nil),
			u.Substitute(ring, x, x, x),
		},
	} {
		for i, f := range faults {
			for _, g := range []*poly.Poly{
				f, f.Neg(), f.Pow(0), f.Monic(), f.Primitive(), f.Derivative(0), f.In(ring), f.Substitute(ring, x, x, x),
				x.Add(f), x.Sub(f), ring.Zero().Mul(f), ring.Sum(x, f),
			} {
				assert.ErrorIs(t, g.Err(), want, "fault %d", i)
				assert.False(t, g.IsZero() || g.Equal(g), "fault %d", i)
			}
			assert.ErrorIs(t, poly.NewSystem(x, f).Err(), want)
			assert.Equal(t, "<"+fmt.Sprint(f.Err())+">", f.String())
		}
	}
}

func TestInvalidRings(t *testing.T) {
	for _, variables := range [][]string{{""}, {"x", "y", "x"}} {
		_, err := poly.NewRing(poly.Lex, variables...)
		assert.Error(t, err, "%q", variables)
	}
	_, err := poly.NewRing(poly.Order(3), "x")
	assert.Error(t, err)
	for _, p := range []uint32{1, 9, 1<<31 + 11} {
		_, err := newRing(t, poly.Lex, 0).WithCharacteristic(p)
		assert.Error(t, err, "%d", p)
	}
}

func TestSystem(t *testing.T) {
	s, err := parse.System("1\nI^2 = 2*i;", &parse.Options{Variables: []string{"I"}})
	require.NoError(t, err)
	assert.False(t, s.IsReal())
	rational := s.Rational()
	assert.Equal(t, "I^2 - 2*I_\nI_^2 + 1", rational.String())
	assert.Same(t, rational, rational.Rational())

	s.Imaginary = append(s.Imaginary, s.Ring.Zero())
	for _, bad := range []*poly.System{nil, poly.NewSystem(), poly.NewSystem(nil), s} {
		assert.Error(t, bad.Err())
	}
}

func TestImaginaryUnitIsNeverAVariable(t *testing.T) {
	for name, want := range map[string]string{"x": "x + I*(2)", "i": "i + I*(2)", "I": "I + sqrt(-1)*(2)"} {
		ring, err := poly.NewRing(poly.Lex, name)
		require.NoError(t, err)
		s := &poly.System{Ring: ring, Equations: []*poly.Poly{ring.Var(0)}, Imaginary: []*poly.Poly{ring.Int64(2)}}
		assert.Equal(t, want, s.String())
	}
}

func TestNilRingGivesErrors(t *testing.T) {
	var ring *poly.Ring
	for _, p := range []*poly.Poly{ring.Zero(), ring.Var(0), ring.Int64(1), ring.Float64(1), ring.FromTerms(), ring.Sum()} {
		assert.ErrorIs(t, p.Err(), poly.ErrRing)
	}
	_, err := ring.WithCharacteristic(7)
	assert.ErrorIs(t, err, poly.ErrRing)
}

// The denominators share short and long factors, over several batches of terms.
func TestCoefficientsPrintInLowestTerms(t *testing.T) {
	ring := newRing(t, poly.Lex, 0)
	for seed := range uint64(20) {
		r := rand.New(rand.NewPCG(seed, 0))
		long := new(big.Int).Exp(big.NewInt(1000003), big.NewInt(r.Int64N(150)), nil)
		var terms []*poly.Poly
		var want []string
		for e := 100; e > 1; e-- {
			c := big.NewRat(1+r.Int64N(6), 1+r.Int64N(6))
			if r.IntN(40) > 0 {
				c.Quo(c, new(big.Rat).SetInt(long))
			}
			terms = append(terms, ring.Term(c, e))
			want = append(want, strings.TrimPrefix(fmt.Sprintf("%s*x^%d", c.RatString(), e), "1*"))
		}
		require.Equal(t, strings.Join(want, " + "), ring.Sum(terms...).String())
	}
}
