package zerodim

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/zerodim-go/zerodim/numeric/ball"
)

type coordinateJSON struct {
	Re     string `json:"re"`
	Im     string `json:"im"`
	Radius string `json:"radius"`
	Exact  string `json:"exact,omitempty"`
}

// MarshalJSON writes the strings of Decimal as "re", "im" and "radius", and the
// value of Exact, if there is one, as "exact".
func (c Coordinate) MarshalJSON() ([]byte, error) {
	var out coordinateJSON
	if out.Re, out.Im, out.Radius = c.Decimal(); c.exact != nil {
		out.Exact = c.exact.RatString()
	}
	return json.Marshal(out)
}

// UnmarshalJSON reads what MarshalJSON writes, so that a saved [Result] can be
// loaded. Its roots cannot be refined, but [Certify] takes their Complex128.
func (c *Coordinate) UnmarshalJSON(data []byte) error {
	var in coordinateJSON
	if err := json.Unmarshal(data, &in); err != nil {
		return err
	}
	invalid := fmt.Errorf("%w: not a coordinate that Solve wrote: %.60s", ErrInput, data)
	// The unit is that of the radius, or of the last digit of a value that is exact.
	unit := in.Radius
	if unit == "0" {
		unit = in.Re
	}
	_, exp, ok := parseDecimal(unit, len(data))
	if in.Radius != "0" {
		exp++
	}
	read := Coordinate{exp: exp}
	for part, text := range map[**big.Int]string{&read.re: in.Re, &read.im: in.Im} {
		n, e, valid := parseDecimal(text, len(data))
		ok = ok && valid && (e == exp || n.Sign() == 0)
		*part = n
	}
	if in.Exact != "" && ok && !strings.ContainsAny(in.Exact, "eEpP") {
		read.exact, _ = new(big.Rat).SetString(in.Exact)
	}
	if !ok || (read.exact == nil) != (in.Exact == "") {
		return invalid
	}
	if re, im, radius := read.Decimal(); re != in.Re || im != in.Im || radius != in.Radius {
		return invalid
	}

	arith := ball.Arith{Prec: max(read.re.BitLen(), read.im.BitLen()) + 64}
	if read.ball = new(ball.Complex); read.exact != nil {
		arith.SetRat(read.ball, read.exact)
	} else {
		scale := new(ball.Complex).SetInt(timesPow10(big.NewInt(1), max(exp, -exp)), nil)
		if exp < 0 {
			arith.Inv(scale, scale)
		}
		arith.Mul(read.ball, read.ball.SetInt(read.re, read.im).SetRadius(ball.NewMag(0.8)), scale)
	}
	*c = read
	return nil
}

// parseDecimal reads n·10^exp. The exponent may pass the length of the text only by
// so much, since a power of ten is made of it.
func parseDecimal(text string, length int) (n *big.Int, exp int, ok bool) {
	mantissa, power, scientific := strings.Cut(text, "e")
	if scientific {
		var err error
		if exp, err = strconv.Atoi(power); err != nil || exp < -length-1e7 || exp > length+1e7 {
			return nil, 0, false
		}
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	n, ok = new(big.Int).SetString(whole+fraction, 10)
	return n, exp - len(fraction), ok
}
