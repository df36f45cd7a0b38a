package zerodim

import (
	"math/big"
	"strings"

	"github.com/zerodim-go/zerodim/internal/numeric/decimal"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// Coordinate is a complex number with a proved error bound, in binary (Real, Imag
// and Radius) and in decimal (Decimal).
type Coordinate struct{ number decimal.Number }

func (c Coordinate) enclosure() *ball.Complex {
	b := c.number.Ball()
	return &b
}

// Complex128 returns the centre, rounded to nearest. Outside the range of float64
// that is 0 or infinite.
func (c Coordinate) Complex128() complex128 { return c.number.Complex128() }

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
	if c.number.Exact() == nil {
		return nil
	}
	return new(big.Rat).Set(c.number.Exact())
}

// Sign returns −1 or +1 if the ball shows that the real part has that sign, and otherwise 0. For a
// real value it is the exact sign. To compare with another number than 0, see [Root.Cmp].
func (c Coordinate) Sign() int {
	if exact := c.number.Exact(); exact != nil {
		return exact.Sign()
	}
	re := c.Real()
	if new(big.Float).Abs(re).Cmp(c.Radius()) <= 0 {
		return 0
	}
	return re.Sign()
}

// Decimal returns a centre in decimal, and a bound on the distance of the true
// value from it. A radius of "0" means that the centre is the value.
func (c Coordinate) Decimal() (re, im, radius string) { return c.number.Text() }

// String returns the exact value if it is known, and otherwise the decimal centre,
// as in "1.41 - 0.5i".
func (c Coordinate) String() string {
	if c.number.Exact() != nil {
		return c.number.Exact().RatString()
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
