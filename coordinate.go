package zerodim

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// Coordinate is a complex number with a proved error bound, in binary (Real, Imag
// and Radius) and in decimal (Decimal).
type Coordinate struct {
	ball  *ball.Complex
	exact *big.Rat

	// The decimal centre is (re + i·im)·10^exp. The radius of the ball is below 1/30
	// of that unit and each part is rounded by at most 1/2 + 1/30, so the error is
	// below 0.8 units.
	re, im *big.Int
	exp    int
}

func (c Coordinate) enclosure() *ball.Complex {
	if c.ball == nil {
		return new(ball.Complex)
	}
	return c.ball
}

// Complex128 returns the centre, rounded to nearest. Outside the range of float64
// that is 0 or infinite.
func (c Coordinate) Complex128() complex128 {
	if c.exact != nil {
		re, _ := c.exact.Float64()
		return complex(re, 0)
	}
	x, y := c.enclosure().Mid()
	re, _ := x.Float64()
	im, _ := y.Float64()
	return complex(re, im)
}

// Real returns the real part of the centre.
func (c Coordinate) Real() *big.Float {
	re, _ := c.enclosure().Mid()
	return re
}

// Imag returns the imaginary part of the centre.
func (c Coordinate) Imag() *big.Float {
	_, im := c.enclosure().Mid()
	return im
}

// Radius returns a bound on the distance of the true value from Real + i·Imag.
func (c Coordinate) Radius() *big.Float { return c.enclosure().Radius().Float() }

// Exact returns the value if it is proved to be rational, and otherwise nil. That
// is always so for 0, and for other rational values if the proof is cheap.
func (c Coordinate) Exact() *big.Rat {
	if c.exact == nil {
		return nil
	}
	return new(big.Rat).Set(c.exact)
}

// Decimal returns a centre in decimal, and a bound on the distance of the true
// value from it. A radius of "0" means that the centre is the value.
func (c Coordinate) Decimal() (re, im, radius string) {
	if c.re == nil {
		return "0", "0", "0"
	}
	if c.terminates() {
		return decimal(c.re, c.exp, true), "0", "0"
	}
	return decimal(c.re, c.exp, false), decimal(c.im, c.exp, false), "8e" + strconv.Itoa(c.exp-1)
}

// terminates reports whether the decimal centre is the exact value.
func (c Coordinate) terminates() bool {
	if c.exact == nil {
		return false
	}
	a, b := c.re, c.exact.Num()
	if c.exp < 0 {
		b = timesPow10(b, -c.exp)
	} else {
		a = timesPow10(a, c.exp)
	}
	return new(big.Int).Mul(a, c.exact.Denom()).Cmp(b) == 0
}

func timesPow10(n *big.Int, k int) *big.Int {
	power := new(bigint.Int).Exp(bigint.NewInt(10), bigint.NewInt(int64(k)), nil)
	return power.Mul(power, bigint.Of(n)).Big()
}

// decimal writes n·10^exp, with an exponent only if the number is very large or
// small. Trailing zeros are digits like any other, unless trim is set.
func decimal(n *big.Int, exp int, trim bool) string {
	if n.Sign() == 0 {
		return "0"
	}
	digits, negative := strings.CutPrefix(bigint.Of(n).String(), "-")
	point, suffix := len(digits)+exp, ""
	switch {
	case exp > 0 || point < -4 || point > 21:
		point, suffix = 1, "e"+strconv.Itoa(point-1)
	case point <= 0:
		point, digits = 1, strings.Repeat("0", 1-point)+digits
	}
	whole, fraction := digits[:point], digits[point:]
	if trim {
		fraction = strings.TrimRight(fraction, "0")
	}
	if negative {
		whole = "-" + whole
	}
	if fraction == "" {
		return whole + suffix
	}
	return whole + "." + fraction + suffix
}

// String returns the exact value if it is known, and otherwise the decimal centre,
// as in "1.41 - 0.5i".
func (c Coordinate) String() string {
	if c.exact != nil {
		return c.exact.RatString()
	}
	re, im, _ := c.Decimal()
	switch magnitude, negative := strings.CutPrefix(im, "-"); {
	case im == "0":
		return re
	case re == "0":
		return im + "i"
	case negative:
		return re + " - " + magnitude + "i"
	}
	return re + " + " + im + "i"
}
