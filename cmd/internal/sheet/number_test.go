package sheet

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNumbers(t *testing.T) {
	var z Number // each value must replace all of the one before
	for text, want := range map[string]string{
		"0": "0 0", "-0.0": "0 0", "+7": "7 0", ".5": "1/2 0", "5.": "5 0", "010": "10 0", "010/08": "5/4 0",
		"0.1": "1/10 0", "-1.5E-3": "-3/2000 0", "1e+2": "100 0", "1.5/4": "3/8 0", "-1 1/2": "-3/2 0", "−２": "-2 0",
		"18446744073709551617": "18446744073709551617 0",
		"1+2i":                 "1 2", "i": "0 1", "-I": "0 -1", "1 - j": "1 -1", "(1e-1-2e+1j)": "1/10 -20", "1/2+2/3*I": "1/2 2/3", "2.5i": "0 5/2",
	} {
		require.NoError(t, z.Set(text))
		assert.Equal(t, want, z.Re.RatString()+" "+z.Im.RatString(), text)
	}
}

func TestRefusedNumbers(t *testing.T) {
	for cause, texts := range map[string][]string{
		"is not a number": {"", "-", ".", "1e", "e5", "0x10", "1.2.", "1 2", "--1", "1/-2", "10²", "1½", "$5", "pi", "*i", "1+2", "2i+1", "1 3/2", "1 000/3000", "1.5 1/2", "1D3"},
		"not a finite":    {"NaN", "-inf", "Infinity"},
		"divides by zero": {"1/0", "1/0.0*i"},
		"denominator":     {"1/2i"},
		"limit":           {"1e100001", "1e-99999999999999999999"},
		"spreadsheet":     {"#N/A", "#DIV/0!"},
		"formula":         {"=A1+1"},
		"negative":        {"(1.5)", "1.5-"},
		"thousands":       {"1,234.5", "1.234.567", "1 000", "1'000", "1_000"},
		"decimal comma":   {"0,5"},
		"percentage":      {"5%"},
		"date":            {"1/2/2024", "2024-01-02", "2-Jan", "Jan-02"},
	} {
		for _, text := range texts {
			assert.ErrorContains(t, new(Number).Set(text), cause, text)
		}
	}
}

func TestShortDecimalsAgreeWithBigRat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var z Number
	for range 5000 {
		digits := fmt.Sprintf("%0*d", random.IntN(22), random.Uint64()>>random.IntN(64)*[]uint64{1, 8, 125, 1000}[random.IntN(4)])
		point := random.IntN(len(digits) + 1)
		text := []string{"", "-"}[random.IntN(2)] + digits[:point] + "." + digits[point:]
		want, _ := new(big.Rat).SetString(text)
		require.NoError(t, z.Set(text))
		require.Equal(t, want.String(), z.Re.String(), "in lowest terms: %s", text)
		back, _ := new(big.Rat).SetString(string(z.Append(nil, 5)))
		require.Equal(t, want.String(), back.String(), text)
	}
}

func TestAppend(t *testing.T) {
	for text, want := range map[string][2]string{
		"-0.050":                   {"-0.05", "-0.05"},
		"2/3":                      {"2/3", "0.66666666666666667"},
		"-1.5e-60":                 {"-1.5e-60", "-1.5e-60"},
		"12e60":                    {"1.2e61", "1.2e61"},
		"1-1/3*i":                  {"1-1/3*i", "1-0.33333333333333333i"},
		"-9223372036854775808/125": {"-73786976294838206.464", "-73786976294838206.464"},
	} {
		var z Number
		require.NoError(t, z.Set(text))
		assert.Equal(t, want, [2]string{string(z.Append(nil, 0)), string(z.Append(nil, 5))})
	}
}
