package triangular_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/triangular"
)

// Lazard's system (7), and his families (8), (11) and (12).
const cyclic5 = `a+b+c+d+e, a*b+b*c+c*d+d*e+e*a, a*b*c+b*c*d+c*d*e+d*e*a+e*a*b,
	a*b*c*d+b*c*d*e+c*d*e*a+d*e*a*b+e*a*b*c, a*b*c*d*e-1`

var (
	family8 = []string{
		"a^5-1, b^4+a*b^3+a^2*b^2+a^3*b+a^4, c-a^4*b^2, d-a^3*b^3, e+a^3*b^3+a^4*b^2+b+a",
		"a^5-1, b-a, c-a, d^2+3*a*d+a^2, e+d+3*a",
		"a^5-1, b-a, c^2+3*a*c+a^2, d+c+3*a, e-a",
		"a^5-1, b^2+3*a*b+a^2, c+b+3*a, d-a, e-a",
		"a^10+123*a^5+1, 55*b+a^6+144*a, 55*c+a^6+144*a, 55*d+a^6+144*a, 55*e-3*a^6-377*a",
		"a^10+123*a^5+1, 55*b-3*a^6-377*a, 55*c+a^6+144*a, 55*d+a^6+144*a, 55*e+a^6+144*a",
	}
	family11 = []string{
		`a^5-1, b^6+4*a*b^5+5*a^2*b^4+5*a^3*b^3+5*a^4*b^2+4*a^5*b+a^6,
			5*c+8*a*b^5+30*a^2*b^4+30*a^3*b^3+25*a^4*b^2+30*b+22*a,
			5*d-2*a*b^5-10*a^2*b^4-15*a^3*b^3-10*a^4*b^2-10*b-8*a,
			5*e-6*a*b^5-20*a^2*b^4-15*a^3*b^3-15*a^4*b^2-15*b-9*a`,
		family8[1],
		family8[2],
		`a^10+123*a^5+1, 55*b^2-2*a^6*b-233*a*b-8*a^7-987*a^2,
			55*c+a^6+144*a, 55*d+a^6+144*a, 55*e+55*b-2*a^6-233*a`,
	}
	set12 = `a^15+122*a^10-122*a^5-1,
		275*b^2+(16*a^11+1958*a^6-1149*a)*b+42*a^12+5126*a^7-4893*a^2,
		1375*c+(11*a^10+1353*a^5+11)*b+4*a^11+517*a^6+3604*a,
		275*d-8*a^11-979*a^6+712*a,
		1375*e+(-11*a^10-1353*a^5+1364)*b+36*a^11+4378*a^6-5789*a`
)

func lazardRing(t testing.TB) *poly.Ring { return newRing(t, poly.Lex, 0, "e d c b a") }

func newFamily(t testing.TB, ring *poly.Ring, family []string) (sets []*triangular.Set) {
	for _, text := range family {
		sets = append(sets, newSet(t, ring, text))
	}
	return sets
}

func TestD5GivesFamily11(t *testing.T) {
	ring := lazardRing(t)
	generators, want := read(t, ring, cyclic5), texts(newFamily(t, ring, family11))
	lex := groebner(t, ring, generators...)
	require.Equal(t, 11, lex.Len())

	sets, err := triangular.D5lextriangular(t.Context(), lex, nil)
	require.NoError(t, err)
	require.ElementsMatch(t, want, texts(sets))
	sets, err = triangular.Decompose(t.Context(), ring, generators, nil)
	require.NoError(t, err)
	require.ElementsMatch(t, want, texts(sets))
	sets, err = triangular.D5triangular(t.Context(), groebner(t, ring.WithOrder(poly.Grevlex), generators...), nil)
	require.NoError(t, err)
	requireFamily(t, generators, 70, sets)
}

func TestProposition5JoinsFamilies8And11And12(t *testing.T) {
	ring := lazardRing(t)
	eight, eleven := newFamily(t, ring, family8), newFamily(t, ring, family11)
	requireFamily(t, read(t, ring, cyclic5), 70, eight)
	for _, c := range []struct{ first, second, both *triangular.Set }{
		{eight[0], eight[3], eleven[0]},
		{eight[4], eight[5], eleven[3]},
		{eight[3], eleven[3], newSet(t, ring, set12)},
	} {
		both, err := c.first.Combine(t.Context(), c.second)
		require.NoError(t, err)
		require.Equal(t, c.both.String(), both.String())

		k := 0
		for c.first.Polynomials()[k].Equal(c.second.Polynomials()[k]) {
			k++
		}
		first, second, err := both.Split(t.Context(), c.first.Polynomials()[k])
		require.NoError(t, err)
		require.Equal(t, []string{c.first.String(), c.second.String()}, []string{first.String(), second.String()})
	}
}

func TestExample10(t *testing.T) {
	ring := newRing(t, poly.Lex, 0, "y x")
	s := newSet(t, ring, "x^2-x, y^2+x")
	reduced, err := s.IsReduced(t.Context())
	require.NoError(t, err)
	require.False(t, reduced)
	for _, method := range methods {
		sets, err := s.Reduced(t.Context(), &method)
		require.NoError(t, err)
		require.Equal(t, []string{"(x, y)", "(x - 1, y^2 + 1)"}, texts(sets))
	}
}

func TestCyclic5HasTwentyPrimes(t *testing.T) {
	ring := lazardRing(t)
	generators := read(t, ring, cyclic5)
	sets, err := triangular.Lextriangular(t.Context(), groebner(t, ring, generators...), nil)
	require.NoError(t, err)
	requireFamily(t, generators, 70, sets)
	degrees := map[int]int{}
	var bases [][]string
	for _, s := range sets {
		degrees[s.Degree()]++
		bases = append(bases, texts(s.Polynomials()))
	}
	require.Equal(t, map[int]int{2: 5, 4: 15}, degrees)

	others, err := triangular.Triangular(t.Context(), groebner(t, ring.WithOrder(poly.Grlex), generators...), nil)
	require.NoError(t, err)
	require.Equal(t, texts(sets), texts(others))

	components, err := triangular.PrimaryDecomposition(t.Context(), ring, generators, nil)
	require.NoError(t, err)
	require.Len(t, components, 20)
	for i, c := range components {
		require.Equal(t, bases[i], texts(c.Prime))
		require.Equal(t, bases[i], texts(c.Primary))
	}
}

// Small fields have multiplicities that derivatives miss, and too few linear forms.
func TestEveryMethodGivesAReducedFamily(t *testing.T) {
	procedures := []func(context.Context, *janet.Basis, *triangular.Options) ([]*triangular.Set, error){
		triangular.D5lextriangular, triangular.D5triangular, triangular.Lextriangular, triangular.Triangular,
	}
	rng := rand.New(rand.NewPCG(1, 0))
	for i := range 60 {
		ring, generators := randomSystem(t, rng, []uint32{0, 2, 0, 3, 32003}[i%5], i%2 == 1)
		roots, err := triangular.CountRoots(t.Context(), ring, generators, nil)
		require.NoError(t, err)
		components, err := triangular.PrimaryDecomposition(t.Context(), ring, generators, nil)
		require.NoError(t, err)
		radical, err := triangular.Radical(t.Context(), ring, generators, nil)
		require.NoError(t, err)
		sharedRadical, sharedComponents, err := triangular.RadicalAndComponents(t.Context(), ring, generators, nil)
		require.NoError(t, err)
		require.Equal(t, fmt.Sprint(radical, components), fmt.Sprint(sharedRadical, sharedComponents))
		require.EqualValues(t, roots, groebner(t, ring, radical...).Degree().Int64())

		var primes []string
		degree := groebner(t, ring, generators...).Degree().Int64()
		for _, c := range components {
			primary, prime := groebner(t, ring, c.Primary...), groebner(t, ring.WithOrder(poly.Lex), c.Prime...)
			requireContains(t, primary, generators)
			requireContains(t, prime, append(c.Primary, radical...))
			require.Equal(t, []int{c.Roots, c.Roots * c.Multiplicity}, []int{int(prime.Degree().Int64()), int(primary.Degree().Int64())})
			s, err := triangular.NewSet(t.Context(), prime.Ring(), prime.Polynomials()...)
			require.NoError(t, err)
			primes, degree = append(primes, s.String()), degree-primary.Degree().Int64()
		}
		require.Zero(t, degree)

		for k, method := range methods {
			sets, err := triangular.Decompose(t.Context(), ring, generators, &method)
			require.NoError(t, err)
			if method.Split == triangular.Factor {
				require.ElementsMatch(t, primes, texts(sets))
			}
			if k < 3 { // the last is the same family
				requireFamily(t, generators, roots, sets)
			}
			from := ring
			if method.From == triangular.FromLex {
				from = ring.WithOrder(poly.Lex)
			}
			same, err := procedures[k](t.Context(), groebner(t, from, generators...), nil)
			require.NoError(t, err)
			require.Equal(t, texts(sets), texts(same))
		}
	}
}
