package ball

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// exact is a Gaussian rational.
type exact struct{ re, im *big.Rat }

func rat() *big.Rat { return new(big.Rat) }

func ratOf(f *big.Float) *big.Rat {
	r, _ := f.Rat(nil)
	return r
}

func (x exact) add(y exact) exact { return exact{rat().Add(x.re, y.re), rat().Add(x.im, y.im)} }
func (x exact) sub(y exact) exact { return exact{rat().Sub(x.re, y.re), rat().Sub(x.im, y.im)} }
func (x exact) norm() *big.Rat    { return rat().Add(rat().Mul(x.re, x.re), rat().Mul(x.im, x.im)) }

func (x exact) mul(y exact) exact {
	return exact{
		rat().Sub(rat().Mul(x.re, y.re), rat().Mul(x.im, y.im)),
		rat().Add(rat().Mul(x.re, y.im), rat().Mul(x.im, y.re)),
	}
}

func midpoint(x *Complex) exact {
	re, im := x.Mid()
	return exact{ratOf(re), ratOf(im)}
}

func square(m Mag) *big.Rat {
	r := ratOf(m.Float())
	return r.Mul(r, r)
}

func requireHolds(t *testing.T, x *Complex, want exact, op string) {
	t.Helper()
	require.LessOrEqual(t, midpoint(x).sub(want).norm().Cmp(square(x.rad)), 0, op)
	require.LessOrEqual(t, want.norm().Cmp(square(x.Upper())), 0, op)
	require.GreaterOrEqual(t, want.norm().Cmp(square(x.Lower())), 0, op)
	if sign := x.ImagSign(); sign != 0 {
		require.Equal(t, sign, want.im.Sign(), op)
	}
}

func randomInt(rng *rand.Rand) *big.Int {
	n := new(big.Int)
	for range []int{0, 1, 1, 2, 3, 20}[rng.IntN(6)] {
		n.Lsh(n, 64).Add(n, new(big.Int).SetUint64([]uint64{rng.Uint64(), rng.Uint64() >> 50, 1<<64 - 1}[rng.IntN(3)]))
	}
	if rng.IntN(2) == 0 {
		n.Neg(n)
	}
	return n
}

// randomBall returns a ball and a point on its edge.
func randomBall(rng *rand.Rand) (*Complex, exact) {
	x := new(Complex).SetInt(randomInt(rng), randomInt(rng)).Shift(rng.IntN(300) - 200)
	if rng.IntN(3) > 0 {
		x.rad = NewMag(rng.Float64()).Shift(x.size.e + 2 - rng.IntN(1+rng.IntN(200)))
	}
	directions := []exact{{big.NewRat(1, 1), rat()}, {big.NewRat(-3, 5), big.NewRat(4, 5)}, {rat(), big.NewRat(-1, 1)}}
	return x, midpoint(x).add(directions[rng.IntN(3)].mul(exact{ratOf(x.rad.Float()), rat()}))
}

func TestOperationsHoldTheExactResult(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var a Arith
	for range 1500 {
		a.Prec = []int{0, 10, 53, 64, 200, 3000}[rng.IntN(6)]
		x, u := randomBall(rng)
		y, v := randomBall(rng)
		z := new(Complex)
		requireHolds(t, a.Add(z, x, y), u.add(v), "add")
		requireHolds(t, a.Sub(z.Set(x), z, y), u.sub(v), "sub")
		requireHolds(t, a.Mul(z.Set(y), x, z), u.mul(v), "mul")
		requireHolds(t, a.Mul(z.Set(x), z, z), u.mul(u), "square")
		requireHolds(t, a.Round(z.Set(x), z), u, "round")
		requireHolds(t, z.Set(x).Trim(), u, "trim")
		requireHolds(t, z.Real(x), exact{u.re, rat()}, "real")
		requireHolds(t, z.Conj(x), exact{u.re, rat().Neg(u.im)}, "conj")
		requireHolds(t, a.SetRat(z, u.im), exact{u.im, rat()}, "rat")
		requireHolds(t, a.Dot(z, []*Complex{x, y, x}, []*Complex{y, y, x}), u.mul(v).add(v.mul(v)).add(u.mul(u)), "dot")
		if n := u.norm(); a.Inv(z.Set(x), z) {
			requireHolds(t, z, exact{rat().Quo(u.re, n), rat().Quo(rat().Neg(u.im), n)}, "inv")
		} else {
			require.False(t, x.rad.Shift(1).Less(x.size), "a ball far from 0 must have an inverse")
		}
		least, greatest := a.Distance(x, y)
		require.LessOrEqual(t, square(least).Cmp(u.sub(v).norm()), 0)
		require.GreaterOrEqual(t, square(greatest).Cmp(u.sub(v).norm()), 0)

		c := complex(rng.NormFloat64(), rng.NormFloat64()*pow2(-rng.IntN(80)))
		requireHolds(t, z.SetComplex128(c), exact{rat().SetFloat64(real(c)), rat().SetFloat64(imag(c))}, "complex128")
	}
}

func TestRadiusShrinksWithPrecision(t *testing.T) {
	a := Arith{Prec: 500}
	var third, z Complex
	a.SetRat(&third, big.NewRat(1, 3))
	require.True(t, a.Inv(&z, a.Mul(&z, &third, a.Add(&z, &third, &third))))
	require.True(t, z.Radius().Less(Pow2(-490)))
	require.Equal(t, "9/2", z.Rational(64).String())
}

func TestDecimalIsNearest(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	checked := 0
	for range 500 {
		x, edge := randomBall(rng)
		exp := rng.IntN(200) - 100
		unit := rat().SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exp, -exp))), nil))
		if exp < 0 {
			unit.Inv(unit)
		}
		require.LessOrEqual(t, unit.Cmp(ratOf(Pow10(exp).Float())), 0)
		re, im, sure := x.Decimal(exp)
		if !sure {
			continue
		}
		checked++
		miss := exact{rat().SetInt(re), rat().SetInt(im)}.mul(exact{unit, rat()}).sub(edge)
		unit.Quo(unit, big.NewRat(2, 1))
		require.LessOrEqual(t, rat().Abs(miss.re).Cmp(unit), 0)
		require.LessOrEqual(t, rat().Abs(miss.im).Cmp(unit), 0)
	}
	require.Greater(t, checked, 200)
	re, _, sure := new(Complex).SetComplex128(-0.125).Decimal(-2)
	require.Equal(t, "-13", re.String())
	require.False(t, sure)
}

func TestRational(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	a := Arith{Prec: 128}
	for range 300 {
		want := big.NewRat(1+rng.Int64N(1<<30), 1+rng.Int64N(1<<rng.IntN(30)))
		if rng.IntN(2) == 0 {
			want.Neg(want)
		}
		require.Equal(t, want.String(), a.SetRat(new(Complex), want).Rational(100).String())
	}
	root2 := new(big.Float).SetPrec(400).SetInt64(2)
	require.Nil(t, a.SetRat(new(Complex), ratOf(root2.Sqrt(root2))).Rational(1000))
}
