package parse_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
)

const typed = "../../testdata/typed"

func read(text string, variables ...string) (*parse.Input, error) {
	return parse.Read(context.Background(), strings.NewReader(text), &parse.Options{Variables: variables})
}

// oneLine prints a system with semicolons between its equations.
func oneLine(s *poly.System) string { return strings.ReplaceAll(s.String(), "\n", "; ") }

func TestAcceptedForms(t *testing.T) {
	for text, want := range map[string]string{
		// Precedence and signs.
		"-x^2":              "-x^2",
		"-2^2 + x":          "x - 4",
		"x - -y + +1":       "x + y + 1",
		"x--1+-y":           "x - y + 1",
		"x*-y":              "-x*y",
		"x/-2/3":            "-1/6*x",
		"x/2*y":             "1/2*x*y",
		"x = y - 1":         "x - y + 1",
		"x ** 2 == 2":       "x^2 - 2",
		"x^3/3":             "1/3*x^3",
		"x/(1/2 + 1/2)":     "x",
		"x/(y - y + 2)":     "1/2*x",
		"(x - y)*(x + y)":   "x^2 - y^2",
		"(x/2 + 1)^3":       "1/8*x^3 + 3/4*x^2 + 3/2*x + 1",
		"x - x, y, 0*x, y":  "0; y; 0; y",
		"(x - x)^0 + 0^3*y": "1",
		// Numbers.
		"0.1*x + .5 + 2.":          "1/10*x + 5/2",
		"2e3 + 1.5E-2x":            "3/200*x + 2000",
		"1e−2*x":                   "1/100*x",
		"1.5*^3 x + 2*^-1":         "1500*x + 1/5",
		"007*x + 1.000":            "7*x + 1",
		"0e999999999999 + x":       "x",
		"10^-2*x + 2^(-1) + 10⁻¹":  "1/100*x + 3/5",
		"x - 18446744073709551616": "x - 18446744073709551616",
		// Exponents.
		"x^(2) + y^{3} + z^(1+1)": "y^3 + x^2 + z^2",
		"x^2.0 + x^(6/2) + y^0":   "x^3 + x^2 + 1",
		"(x^2)^3 + x¹²":           "x^12 + x^6",
		// Products without a sign.
		"2x + 3(x + 1)":    "5*x + 3",
		"(x + 1)(x - 1)y":  "x^2*y - y",
		"x(y + 1) = x":     "x*y",
		"x^2y + x²y":       "2*x^2*y",
		"x y/2 + 1/2 x":    "1/2*x*y + 1/2*x",
		"(1/2)x":           "1/2*x",
		"2e + 3d":          "3*d + 2*e",
		"2d+3 = d":         "d + 3",
		"0x1 + 2x2 = x1":   "-x1 + 2*x2",
		"{a (x + 1) == 2}": "a*x + a - 2",
		"{mass vel == 2}":  "mass*vel - 2",
		"alpha beta = 2":   "alpha*beta - 2",
		// Typeset text and names.
		"x·y − 3×x ÷ 2":            "x*y - 3/2*x",
		"𝑥² + x = µ + μ":           "x^2 + x - 2*μ",
		"x₁ + x1 + y_{2} + y_2":    "2*x1 + 2*y_2",
		"a[1, 2] + a[1,2]*b[0][1]": "a[1,2]*b[0][1] + a[1,2]",
		"x10 + x2 + x1 + x":        "x + x1 + x2 + x10",
		"a[1,11] - a[11,1]":        "a[1,11] - a[11,1]",
		"alpha - 1\nbeta - 2":      "alpha - 1; beta - 2",
		"mass = 3\nmass - speed":   "mass - 3; mass - speed",
		// The imaginary unit.
		"(x + I)*(x - I)": "x^2 + 1",
		"x, 2I*y + 1, y":  "x; 1 + I*(2*y); y",
		"x/(1 + 2*I)":     "1/5*x + I*(-2/5*x)",
		"x/(-2*I)":        "0 + I*(1/2*x)",
		"x*I^-3 + I^2":    "-1 + I*(x)",
		// Separators, wrapped lines and comments.
		"x = 1 && y = 2":                     "x - 1; y - 2",
		"x1,2*x2":                            "x1; 2*x2",
		"x - 1, 5*y":                         "x - 1; 5*y",
		"x - 1,,\n,,\ny,,":                   "x - 1; y",
		"[x - 1,\n y\n - 2,\n];":             "x - 1; y - 2",
		"x^2\n-y + 1":                        "x^2; -y + 1",
		"x = 1\n - y = 2":                    "x - 1; -y - 2",
		"x = 1,\ny = 2\n-z = 3":              "x - 1; y - 2; -z - 3",
		"x\n- y = 1;\nx = 2\n + y;":          "x - y - 1; x - y - 2",
		"x\n* y\n= 2":                        "x*y - 2",
		"(x\n- y)*2\n(x + 1)*y":              "2*x - 2*y; x*y + y",
		"x \\\n - 1":                         "x - 1",
		"% a\nx /* b */ - (* c *) 1 // d\ny": "x - 1; y",
		"x; // 1st\ny,//(2)\nz //c\nw// d":   "x; y; z; w",
		"{x = 2}:":                           "x - 2",
		"[2 x y - 1, (x y)]":                 "2*x*y - 1; x*y",
		"0\nx - 1":                           "0; x - 1",
		"x\nx^2 - 1":                         "x; x^2 - 1",
		// Headers.
		"# c\ny, x\n0\nx +\ny\n-1,\nx*y;":     "y + x - 1; y*x",
		"x,\ny,\n0\nx,y":                      "x; y",
		"x\n7\nx/2 - 1, 7*x":                  "4*x + 6; 0",
		"mass\n7\n8":                          "1",
		"x,I\n0\nx*I":                         "x*I",
		"1\n x\n - i*I*2\n - I;\nsin(x) > 1;": "x + 2 + I*(-1)",
		"2 3\n-x*y;\nxy;":                     "-x*y; xy",
	} {
		if in, err := read(text); assert.NoError(t, err, "%q", text) {
			assert.Equal(t, want, oneLine(in.System), "%q", text)
			assert.NoError(t, in.System.Err())
		}
	}
}

func TestNotes(t *testing.T) {
	for text, want := range map[string]string{
		"x^2 = I + I":            "I is read as the imaginary unit; list it in Options.Variables",
		"1\nx - i;":              "i is read as the imaginary unit; list it in Options.Variables",
		"x = 2*i, x = 1":         "i is read as a variable",
		"x = 1 + 2*im":           "im is read as a variable; write I",
		"x^2-1 y-2":              "the space before y on line 1 is read as a product",
		"x^2 - 2 x y":            "",
		"x = E, x = 1":           "E is read as a variable",
		"Q1\nx = 1":              "first line is read as the equation Q1 = 0",
		"x,y\n0\nx - 1\n-y":      "line 4 is read as part of the equation above",
		"x^1/2 = 3":              "(x^1)/2",
		"d*e = 2e-3, d = 1":      "2e-3 is read as one number",
		"x^2 = 1\n5":             "line 2 has a non-zero constant",
		"x = y\n-2*x + 1":        "line 2 is read as an equation of its own",
		"f = x - 1\ng = x - y":   "label",
		"x^2 + xy = 1":           "xy is read as one variable",
		"1\nx - 1;\nx - 2;":      "line 3 is ignored",
		"1\nx - y;":              "number of variables is 2",
		"x^2 + y^2 = 5\nx*y = 2": "",
		"1\nx;\nTITLE : a; b;":   "",
	} {
		in, err := read(text)
		require.NoError(t, err, "%q", text)
		if want == "" {
			assert.Empty(t, in.Notes, "%q", text)
		} else if assert.Len(t, in.Notes, 1, "%q", text) {
			assert.Contains(t, in.Notes[0], want)
		}
	}
}

func TestDeclaredVariables(t *testing.T) {
	names := []string{"xy", "y", "x", "I", "pi", "sin", "j", "x₁", "unused"}
	in, err := read("xy + y + x + I + pi + sin + 3j + x1", names...)
	require.NoError(t, err)
	assert.Equal(t, names, in.System.Ring.Variables())
	assert.Equal(t, "xy + y + x + I + pi + sin + 3*j + x₁", in.System.String())
	assert.Nil(t, in.System.Imaginary)
	assert.Empty(t, in.Notes)

	in, err = read("x,y\n0\nx + y", "y", "x")
	require.NoError(t, err)
	assert.Equal(t, "y + x", in.System.String())

	in, err = read("2\nx - i;\ni - I;", "i", "x")
	require.NoError(t, err)
	assert.Equal(t, "-i + x; i + I*(-1)", oneLine(in.System))

	for _, c := range []struct{ text, variables, want string }{
		{"x + z", "x|y", "line 1, column 5: z is not a declared variable"},
		{"xy", "x|y", "write x*y"},
		{"x + 2i", "x", "write I"},
		{"x,y\n0\nx", "x", "declares y"},
		{"x", "x|x", "twice"},
		{"x1", "x1|x₁", "spellings of one name"},
		{"x", "x|", "cannot name"},
		{"x", "x y", "cannot name"},
	} {
		_, err := read(c.text, strings.Split(c.variables, "|")...)
		assert.ErrorContains(t, err, c.want)
	}
}

func TestFormatAndRing(t *testing.T) {
	for text, want := range map[string]string{"x": "plain", "x\n0\nx": "msolve", "1\nx;": "PHCpack"} {
		in, err := read(text)
		require.NoError(t, err)
		assert.Equal(t, want, in.Format.String())
	}
	s, err := parse.System("x,y\n2147483647\ny^2 - x", &parse.Options{Order: poly.Lex})
	require.NoError(t, err)
	assert.EqualValues(t, 2147483647, s.Ring.Characteristic())
	assert.Equal(t, "2147483646*x + y^2", s.String())

	_, err = parse.System("x", &parse.Options{Order: 9})
	assert.ErrorContains(t, err, "order")
}

func TestPoly(t *testing.T) {
	ring, err := poly.NewRing(poly.Lex, "y", "x")
	require.NoError(t, err)
	for text, want := range map[string]string{"x^2\n- y": "-y + x^2", "2\n-x": "-x + 2", "0": "0", "y = 1": "y - 1"} {
		f, err := parse.Poly(ring, text)
		require.NoError(t, err)
		assert.Same(t, ring, f.Ring())
		assert.Equal(t, want, f.String())
	}
	for text, want := range map[string]string{"": "end of the input", "x, y": "only one", "I*x": "I is not", "x\ny": "unexpected", "x +": "ends after +"} {
		f, err := parse.Poly(ring, text)
		assert.ErrorContains(t, err, want)
		assert.True(t, f == nil, "%q gave a polynomial beside its error", text)
	}
	_, err = parse.Poly(nil, "x")
	assert.ErrorIs(t, err, poly.ErrRing)
}

func TestEncodings(t *testing.T) {
	encodings := []encoding.Encoding{unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252}
	for _, bom := range []bool{false, true} {
		for _, big := range []bool{false, true} {
			policy16, policy32 := unicode.IgnoreBOM, utf32.IgnoreBOM
			if bom {
				policy16, policy32 = unicode.UseBOM, utf32.UseBOM
			}
			encodings = append(encodings, unicode.UTF16(unicode.Endianness(big), policy16), utf32.UTF32(utf32.Endianness(big), policy32))
		}
	}
	for _, e := range encodings {
		for _, eol := range []string{"\n", "\r\n", "\r"} {
			encode := func(text string) string {
				raw, err := e.NewEncoder().String(strings.ReplaceAll(text, "\n", eol))
				require.NoError(t, err)
				return raw
			}
			if s, err := parse.System(encode("# é\nx²\u00a0– µ\nx·µ = 2\n\x1a"), nil); assert.NoError(t, err, "%v", e) {
				assert.Equal(t, "x^2 - μ; x*μ - 2", oneLine(s))
			}
			_, err := read(encode("x\n\nx² > 1"))
			assert.ErrorContains(t, err, "line 3, column 4", "%v", e)
			if e != charmap.Windows1252 {
				in, err := read(encode("1 + 𝑥"))
				require.NoError(t, err)
				assert.Equal(t, "x + 1", in.System.String())
			}
		}
	}
}

func TestReaderFaults(t *testing.T) {
	broken := errors.New("broken")
	_, err := parse.Read(t.Context(), io.MultiReader(strings.NewReader("x - 1"), iotest.ErrReader(broken)), nil)
	assert.ErrorIs(t, err, broken)
	_, err = parse.Read(t.Context(), nil, nil)
	assert.Error(t, err)
	in, err := parse.Read(t.Context(), iotest.OneByteReader(strings.NewReader("x² - 1")), nil)
	require.NoError(t, err)
	assert.Equal(t, "x^2 - 1", in.System.String())
}

func TestTypedFiles(t *testing.T) {
	load := func(file string) []byte {
		raw, err := os.ReadFile(filepath.Join(typed, file))
		require.NoError(t, err)
		return raw
	}
	for line := range bytes.Lines(load("expected.jsonl")) {
		var c struct{ File, Refused, Equations string }
		require.NoError(t, json.Unmarshal(line, &c))
		t.Run(c.File, func(t *testing.T) {
			s, err := parse.System(string(load(c.File)), nil)
			if c.Refused != "" {
				require.Error(t, err)
				assert.Regexp(t, "(?i)"+c.Refused, err.Error())
				return
			}
			require.NoError(t, err)
			require.Len(t, s.Equations, 2)
			assert.Equal(t, "x^2 + y^2 - 5", s.Equations[0].Monic().String())
			assert.Equal(t, "1/2*x*y + 3/2*y - 2", s.Equations[1].String())
			assert.Equal(t, c.Equations == "", s.Ring.NumVars() == 3, "only unused-variable.ms has a third variable")
		})
	}
}
