// Package decimal writes certified roots in decimal: correctly rounded, so that the
// digits do not depend on how a root was found, and with enough digits to keep all roots
// apart.
package decimal

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// Number is a complex number, in binary and in decimal. The zero value is 0, with no
// proof that it is exact. What it points to is never changed.
type Number struct {
	Ball  *ball.Complex
	Exact *big.Rat // nil unless the value is proved to be rational

	// The parts of the decimal centre, as they are printed; empty for the number 0. Each is
	// a multiple of 10^exp. The radius of the ball is below 1/30 of that unit and each part
	// is rounded by at most 1/2 + 1/30, so the error is below 0.8 units.
	re, im string
	exp    int32
	whole  bool // the decimal centre is the exact value
}

// Text returns the decimal centre, and a bound on the distance of the value from it.
func (x Number) Text() (re, im, radius string) {
	switch {
	case x.re == "":
		return "0", "0", "0"
	case x.whole:
		return x.re, "0", "0"
	}
	return x.re, x.im, radiusText(int(x.exp))
}

// commonRadii is "8e-99" to "8e-10", one after the other.
var commonRadii = func() (all string) {
	for exp := -99; exp <= -10; exp++ {
		all += "8e" + strconv.Itoa(exp)
	}
	return all
}()

func radiusText(exp int) string {
	if i := exp - 1 + 99; 0 <= i && 5*i < len(commonRadii) {
		return commonRadii[5*i:][:5]
	}
	return "8e" + strconv.Itoa(exp-1)
}

// setCentre sets the decimal centre to (re + i·im)·10^exp.
func (x *Number) setCentre(re, im *big.Int, exp int) {
	if x.Exact != nil {
		a, b := re, x.Exact.Num()
		if exp < 0 {
			b = timesPow10(b, -exp)
		} else {
			a = timesPow10(a, exp)
		}
		x.whole = new(big.Int).Mul(a, x.Exact.Denom()).Cmp(b) == 0
	}
	x.re, x.im, x.exp = format(re, exp, x.whole), format(im, exp, false), int32(exp)
}

// conjugate returns the mirror image of x, given that of its ball.
func (x Number) conjugate(b *ball.Complex) Number {
	if magnitude, negative := strings.CutPrefix(x.im, "-"); negative {
		x.im = magnitude
	} else if x.im != "0" && x.im != "" {
		x.im = "-" + x.im
	}
	x.Ball = b
	return x
}

func timesPow10(n *big.Int, k int) *big.Int {
	power := new(bigint.Int).Exp(bigint.NewInt(10), bigint.NewInt(int64(k)), nil)
	return power.Mul(power, bigint.Of(n)).Big()
}

// format writes n·10^exp, with an exponent only if the number is very large or
// small. Trailing zeros are digits like any other, unless trim is set.
func format(n *big.Int, exp int, trim bool) string {
	if n.Sign() == 0 {
		return "0"
	}
	var sign, digits string
	if n.IsInt64() {
		var buffer [24]byte
		digits = string(strconv.AppendInt(buffer[:0], n.Int64(), 10))
	} else {
		digits = bigint.Of(n).String()
	}
	if n.Sign() < 0 {
		sign, digits = "-", digits[1:]
	}
	whole, zeros, suffix := "0", "", ""
	switch point := len(digits) + exp; {
	case exp > 0 || point < -4 || point > 21:
		whole, digits, suffix = digits[:1], digits[1:], "e"+strconv.Itoa(point-1)
	case point <= 0:
		zeros = "0000"[:-point]
	default:
		whole, digits = digits[:point], digits[point:]
	}
	if trim {
		digits = strings.TrimRight(digits, "0")
	}
	if digits == "" {
		return sign + whole + suffix
	}
	return sign + whole + "." + zeros + digits + suffix
}

// Parse is the inverse of Text, given the exact value or "". It reports false for any
// texts that Text would not have written.
func Parse(re, im, radius, exact string) (Number, bool) {
	length := len(re) + len(im) + len(radius) + len(exact)
	// The unit is that of the radius, or of the last digit of a value that is exact.
	_, exp, ok := parse(radius, length)
	if exp++; radius == "0" {
		_, exp, ok = parse(re, length)
	}
	var parts [2]*big.Int
	for i, text := range []string{re, im} {
		n, e, valid := parse(text, length)
		ok = ok && valid && (e == exp || n.Sign() == 0)
		parts[i] = n
	}
	var x Number
	if exact != "" && ok && !strings.ContainsAny(exact, "eEpP") {
		x.Exact, _ = new(big.Rat).SetString(exact)
	}
	if !ok || (x.Exact == nil) != (exact == "") {
		return x, false
	}
	x.setCentre(parts[0], parts[1], exp)
	if a, b, r := x.Text(); a != re || b != im || r != radius {
		return x, false
	}
	arith := ball.Arith{Prec: max(parts[0].BitLen(), parts[1].BitLen()) + 64}
	if x.Ball = new(ball.Complex); x.Exact != nil {
		arith.SetRat(x.Ball, x.Exact)
		return x, true
	}
	scale := new(ball.Complex).SetInt(timesPow10(big.NewInt(1), max(exp, -exp)), nil)
	if exp < 0 {
		arith.Inv(scale, scale)
	}
	arith.Mul(x.Ball, x.Ball.SetInt(parts[0], parts[1]).SetRadius(ball.NewMag(0.8)), scale)
	return x, true
}

// parse reads n·10^exp. The exponent may pass a length only by so much, since a power
// of ten is made of it.
func parse(text string, length int) (n *big.Int, exp int, ok bool) {
	mantissa, power, scientific := strings.Cut(text, "e")
	if scientific {
		var err error
		if exp, err = strconv.Atoi(power); err != nil || exp < -length-1e7 || exp > length+1e7 {
			return nil, 0, false
		}
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	z, ok := new(bigint.Int).SetString(whole+fraction, 10)
	return z.Big(), exp - len(fraction), ok
}

// Compare orders numbers by the real and then the imaginary part of their decimal
// centres. Parts that may be the same number, rounded to two units, are equal.
func Compare(x, y *Number) int {
	if order := compareParts(x.re, y.re, int(x.exp), int(y.exp)); order != 0 {
		return order
	}
	return compareParts(x.im, y.im, int(x.exp), int(y.exp))
}

// compareParts compares the texts of multiples of 10^j and of 10^k.
func compareParts(a, b string, j, k int) int {
	if a == b {
		return 0
	}
	sign := signOf(a)
	if order := cmp.Compare(sign, signOf(b)); order != 0 || sign == 0 {
		return order
	}
	m, n := units(a, j), units(b, k)
	switch excess := float64(m.BitLen()-n.BitLen()) + float64(j-k)*math.Log2(10); {
	case j == k:
		return m.Cmp(n)
	case math.Abs(excess) > 2:
		return sign * cmp.Compare(excess, 0)
	case j < k:
		return -compareParts(b, a, k, j)
	}
	difference := timesPow10(m, j-k)
	if difference.Sub(difference, n).CmpAbs(timesPow10(big.NewInt(1), j-k)) < 0 {
		return 0
	}
	return difference.Sign()
}

func signOf(text string) int {
	switch {
	case text == "" || text == "0":
		return 0
	case text[0] == '-':
		return -1
	}
	return 1
}

// units returns the n with text = n·10^exp.
func units(text string, exp int) *big.Int {
	n, e, _ := parse(text, math.MaxInt32/2) // the text comes from format
	if e == exp {
		return n
	}
	return timesPow10(n, e-exp) // trailing zeros were trimmed
}
