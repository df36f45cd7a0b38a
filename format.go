package zerodim

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Format implements [fmt.Formatter]. The verbs %e, %f, %g and their capitals write the exact value
// or else the decimal centre, as they do a float64 but in any range, so %.3f gives "1.414" or
// "1.414 - 0.500i". Digits beyond those of Options.Digits mean nothing. Other verbs take String.
func (c Coordinate) Format(s fmt.State, verb rune) {
	if !isFloatVerb(verb) {
		fmt.Fprintf(s, fmt.FormatString(s, verb), c.String())
		return
	}
	re, im, _ := c.Decimal()
	precision, fixed := s.Precision()
	x := parseFloat(re, precision)
	if exact := c.number.Exact(); exact != nil && (fixed || verb != 'g' && verb != 'G') {
		x.SetPrec(x.Prec() + uint(exact.Num().BitLen()+exact.Denom().BitLen())).SetRat(exact)
	}
	if im == "0" {
		x.Format(s, verb)
		return
	}
	part, sign := "%", " + "
	if fixed {
		part += "." + strconv.Itoa(precision)
	}
	part += string(verb)
	first := part
	if s.Flag('+') {
		first = "%+" + part[1:]
	}
	size, negative := strings.CutPrefix(im, "-")
	if negative {
		sign = " - "
	}
	width, _ := s.Width()
	if s.Flag('-') {
		width = -width
	}
	fmt.Fprintf(s, "%*s", width, fmt.Sprintf(first+sign+part+"i", x, parseFloat(size, precision)))
}

// Format implements [fmt.Formatter]. It applies the verbs of [Coordinate.Format] to each coordinate.
func (r Root) Format(s fmt.State, verb rune) {
	format := fmt.FormatString(s, verb)
	if isFloatVerb(verb) {
		fmt.Fprint(s, r.text(format))
	} else {
		fmt.Fprintf(s, format, r.String())
	}
}

// text returns the coordinates in parentheses, each in a format.
func (r Root) text(format string) string {
	parts := make([]string, len(r.Coordinates))
	for i, c := range r.Coordinates {
		parts[i] = fmt.Sprintf(format, c)
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

func isFloatVerb(verb rune) bool { return strings.ContainsRune("eEfFgG", verb) }

// parseFloat reads a decimal centre with bits enough for its own digits and for so many more.
func parseFloat(text string, digits int) *big.Float {
	x, _, _ := big.ParseFloat(text, 10, uint(4*(len(text)+digits)+64), big.ToNearestEven) // the text is a number
	return x
}
