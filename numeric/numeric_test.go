package numeric

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/families"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
	"github.com/zerodim-go/zerodim/poly/univariate"
	"github.com/zerodim-go/zerodim/triangular"
)

func prepared(t *testing.T, text string) *System {
	t.Helper()
	system, err := parse.System(text, nil)
	require.NoError(t, err)
	s, err := NewSystem(t.Context(), system)
	require.NoError(t, err)
	return s
}

func balls(x ...complex128) []ball.Complex {
	out := make([]ball.Complex, len(x))
	for i, z := range x {
		out[i].SetComplex128(z)
	}
	return midpoints(out)
}

// The float64 bounds are checked against ball arithmetic at a precision where that
// is as good as exact, at points on the edge of the balls.
func TestFloatBoundsHold(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	w := &workspace{ctx: t.Context()}
	checked := 0
	for seed := range uint64(200) {
		n := 1 + rng.IntN(3)
		s, err := NewSystem(t.Context(), families.Dense(n, 1+rng.IntN(5), seed))
		require.NoError(t, err)
		w.Prec = 2000
		x, edge := make([]ball.Complex, n), make([]ball.Complex, n)
		for i := range x {
			size := []int{0, 0, 0, 30, -30, -400}[rng.IntN(6)]
			x[i].SetComplex128(complex(rng.NormFloat64(), rng.NormFloat64())).Shift(size)
			offset := &balls(unit(rng.Float64()))[0]
			w.Add(&edge[i], x[i].SetRadius(ball.Mag{}), offset.Shift(size-rng.IntN(70)))
			x[i].SetRadius(offset.Size())
		}
		mid, rad, exact := make([]complex128, n*n), make([]float64, n*n), make([]ball.Complex, n*n)
		s.jacobian.encloseFloat(w, mid, rad, x)
		require.NoError(t, s.jacobian.enclose(w, exact, edge))
		for k := range exact {
			least, _ := w.Distance(new(ball.Complex).SetComplex128(mid[k]), &exact[k])
			require.False(t, ball.NewMag(rad[k]).Less(least))
		}

		y, err := s.invertFloat(w, x)
		require.NoError(t, err)
		if y == nil {
			continue
		}
		checked++
		twin := ballInverse{system: s}
		for i := range n {
			row := make([]ball.Complex, n)
			for k, c := range y.(floatInverse).y[i*n:][:n] {
				w.Add(&row[k], &balls(complex(real(c), 0))[0], &balls(complex(0, imag(c)))[0])
			}
			twin.y = append(twin.y, pointers(row, 1))
		}
		got, want := y.times(w, x), twin.times(w, edge)
		bounds, err := y.defect(w, x)
		require.NoError(t, err)
		for i := range n {
			require.False(t, w.disjoint(got[i:i+1], want[i:i+1]))
			var sum ball.Mag
			for j := range n {
				entry := w.Dot(new(ball.Complex), twin.y[i], pointers(exact[j:], n))
				if i == j {
					w.Sub(entry, entry, &balls(1)[0])
				}
				sum = sum.Add(entry.Lower().Mul(x[j].Radius()))
			}
			require.False(t, bounds[i].Less(sum.Mul(ball.NewMag(1-1e-14))))
		}
	}
	require.Greater(t, checked, 150)
}

func TestKrawczykRefusesWhatIsNotASimpleRoot(t *testing.T) {
	w := &workspace{ctx: t.Context()}
	for text, point := range map[string][]complex128{
		"(x - 1)^2":              {1 + 1e-9},
		"(x - 1)^2 + 1e-40":      {1 + 1e-15},
		"x^2 - 2":                {0.5},
		"x*y - 1, x":             {1e-12, 1e12},
		"x - y, x^2 - y^2":       {1, 1},
		"x^2 + y^2 = 2, x*y = 1": {1 + 1e-10, 1 - 1e-10},
	} {
		for _, bits := range []int{floatBits, 300} {
			c, err := prepared(t, text).certify(w, balls(point...), true, bits)
			require.NoError(t, err)
			require.Nil(t, c, text)
		}
	}
}

func TestSetCountsARootOnce(t *testing.T) {
	set := NewSet(prepared(t, "x^3 = 1, y = x^2"), 0)
	for range 2 {
		require.NoError(t, set.Add(t.Context(), [][]complex128{{1.1, 1}, {0.9, 1}, {-0.5 + 0.9i, -0.5 - 0.9i}, {0, 0}, {cmplx.NaN(), 0}}))
		require.Equal(t, 3, set.Len())
		set.tried = cloud{} // without the tolerance, the enclosures must still tell
	}
	require.ErrorIs(t, set.Add(t.Context(), [][]complex128{{1}}), ErrPoint)
}

// Each path must keep to its own root, however long the extrapolation runs.
func TestTotalDegreeLosesNoPath(t *testing.T) {
	s, err := NewSystem(t.Context(), families.Katsura(7))
	require.NoError(t, err)
	for seed := range uint64(3) {
		set := NewSet(s, seed)
		require.NoError(t, set.TrackTotalDegree(t.Context()))
		require.Equal(t, 128, set.Len())
	}
}

func TestLoopsReachRootsOfExtremeSize(t *testing.T) {
	set := NewSet(prepared(t, "1e-15*x^3*y + x*y^2 - x - 1, 1e-12*x*y^3 + x^2*y + 3*y - 2"), 0)
	require.NoError(t, set.TrackLoops(t.Context(), 8, 4))
	require.Equal(t, 8, set.Len())
}

// Three spheres meet in two points. Perturbed in the 20th digit, they have six more,
// far out, where float64 cannot tell them from the circle at infinity.
func TestPrecisePathsReachIllConditionedRoots(t *testing.T) {
	set := NewSet(prepared(t, `
		x^2 + y^2 + z^2 + 1e-20*(x*y - 2*z^2) = 3*x + 1,
		x^2 + y^2 + z^2 + 1e-20*(3*x*z + y^2) = 2*y - z + 2,
		x^2 + y^2 + z^2 + 1e-20*(x^2 - 5*y*z) = x + 4*z + 7`), 0)
	require.NoError(t, set.TrackLoops(t.Context(), 8, 4))
	require.Less(t, set.Len(), 8)
	require.NoError(t, set.TrackPrecisely(t.Context(), 8))
	require.Equal(t, 8, set.Len())
}

func TestPolynomialRootsAtAnyConditioning(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 25 {
		// Rational roots in clusters of any width, at any scale.
		f, want := univariate.New(1, 0, 1), map[string]bool{}
		for range 1 + rng.IntN(4) {
			centre, _ := new(big.Rat).SetString(fmt.Sprintf("%de%d", rng.IntN(19)-9, []int{0, 0, 400, -400}[rng.IntN(4)]))
			width, _ := new(big.Rat).SetString(fmt.Sprintf("1e-%d", []int{0, 1, 20, 150}[rng.IntN(4)]))
			for range 1 + rng.IntN(5) {
				if !want[centre.String()] {
					want[centre.String()] = true
					f = f.Mul(univariate.Poly{*bigint.Of(new(big.Int).Neg(centre.Num())), *bigint.Of(new(big.Int).Set(centre.Denom()))})
				}
				centre.Add(centre, width)
			}
		}
		roots, err := Parametrized(t.Context(), triangular.Parametrization{
			Polynomial: f, Denominator: univariate.New(1), Numerators: []univariate.Poly{univariate.New(0, 1)},
		})
		require.NoError(t, err)
		require.Len(t, roots, len(want)+2)
		enclosures, err := separate(t.Context(), roots, 64)
		require.NoError(t, err)
		w := &workspace{ctx: t.Context(), Arith: ball.Arith{Prec: 10000}}
		for text := range want {
			q, _ := new(big.Rat).SetString(text)
			holders := 0
			for i, x := range enclosures {
				if roots[i].IsReal() && !w.disjoint(x, []ball.Complex{*w.SetRat(new(ball.Complex), q)}) {
					holders++
				}
			}
			require.Equal(t, 1, holders, text)
		}
	}
}

func TestParametrizedRefusesABadParametrization(t *testing.T) {
	one, z := univariate.New(1), univariate.New(0, 1)
	for _, p := range []triangular.Parametrization{
		{},
		{Polynomial: univariate.New(1, 2, 1), Denominator: one, Numerators: []univariate.Poly{z}},
		{Polynomial: univariate.New(0, 1, 1), Denominator: z, Numerators: []univariate.Poly{z}},
		{Polynomial: univariate.New(1, 1), Numerators: []univariate.Poly{z}},
	} {
		_, err := Parametrized(t.Context(), p)
		require.Error(t, err)
	}
}

func TestMisuseIsAnError(t *testing.T) {
	_, err := new(Root).Enclose(t.Context(), 10)
	require.ErrorIs(t, err, ErrPoint)
	_, err = Enclose(t.Context(), []*Root{nil}, 10)
	require.ErrorIs(t, err, ErrPoint)
	_, err = Crowded(t.Context(), [][]ball.Complex{balls(1), balls(1, 0)})
	require.ErrorIs(t, err, ErrPoint)
	_, err = Settle(t.Context(), families.Cyclic(3), []*Root{pin(nil, []*big.Rat{new(big.Rat)})}, nil)
	require.ErrorIs(t, err, ErrPoint)
}

func TestSystemsWithoutPaths(t *testing.T) {
	none, err := poly.NewRing(poly.Grevlex)
	require.NoError(t, err)
	one := none.Extend("x")
	for _, system := range []*poly.System{{Ring: none}, poly.NewSystem(one.Int64(3)), poly.NewSystem(one.Zero())} {
		s, err := NewSystem(t.Context(), system)
		require.NoError(t, err)
		set := NewSet(s, 0)
		dense, err := set.SampleTotalDegree(t.Context(), 2)
		require.NoError(t, err)
		require.False(t, dense)
		require.NoError(t, set.TrackTotalDegree(t.Context()))
		require.NoError(t, set.TrackLoops(t.Context(), 1, 4))
		require.NoError(t, set.TrackPrecisely(t.Context(), 1))
		require.Zero(t, set.Len())
	}
}

func ExampleEigenpoints() {
	// Multiplication by x and by y in the basis 1, x, where x² = 2 and y = x + 1.
	matrices := []*mat.Dense{
		mat.NewDense(2, 2, []float64{0, 1, 2, 0}),
		mat.NewDense(2, 2, []float64{1, 1, 2, 1}),
	}
	points, _, err := Eigenpoints(context.Background(), matrices, []float64{1, 0.5})
	if err != nil {
		log.Fatal(err)
	}
	for _, x := range points {
		fmt.Printf("%.3f %.3f\n", real(x[0]), real(x[1]))
	}
	// Unordered output:
	// 1.414 2.414
	// -1.414 -0.414
}
