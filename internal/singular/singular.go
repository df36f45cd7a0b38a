// Package singular lets tests and benchmarks compare results with those of the
// computer algebra system Singular. They are skipped where it is not installed.
package singular

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
)

// Run runs a script and returns the lines that it prints, without Singular's own
// comments. Starting Singular is slow, so put many cases in one script.
func Run(t testing.TB, script string) []string {
	t.Helper()
	path, err := exec.LookPath("Singular")
	if err != nil {
		t.Skip("Singular is not on PATH")
	}
	command := exec.CommandContext(t.Context(), path, "--quiet", "--no-rc", "--no-tty", "--no-warn")
	command.Stdin = strings.NewReader("option(redSB); option(redTail); option(noredefine);\n" + script + "\nquit;\n")
	output, err := command.CombinedOutput()
	require.NoError(t, err, "%s", output)
	var lines []string
	for line := range strings.Lines(string(output)) {
		line = strings.TrimSpace(line)
		require.False(t, strings.HasPrefix(line, "?"), "Singular reports an error:\n%s", output)
		if !strings.HasPrefix(line, "//") {
			lines = append(lines, line)
		}
	}
	return lines
}

// Ring returns the statements that declare a ring, named R, and make it current.
func Ring(ring *poly.Ring) string { return ModuleRing(ring, false) }

// ModuleRing is Ring with an order on vectors, in which the first component is the
// greatest, and is compared before or after the monomial.
func ModuleRing(ring *poly.Ring, positionFirst bool) string {
	order := map[poly.Order]string{poly.Grevlex: "dp", poly.Grlex: "Dp", poly.Lex: "lp"}[ring.Order()]
	if positionFirst {
		order = "c, " + order
	} else {
		order += ", c"
	}
	return fmt.Sprintf("ring R = %d, (%s), (%s); short = 0;\n", ring.Characteristic(), strings.Join(ring.Variables(), ", "), order)
}

// Ideal returns the expression for the ideal of the polynomials.
func Ideal(polys []*poly.Poly) string {
	texts := []string{"0"}
	if len(polys) > 0 {
		texts = nil
	}
	for _, p := range polys {
		texts = append(texts, p.String())
	}
	return "ideal(" + strings.Join(texts, ", ") + ")"
}

// Polys reads polynomials separated by commas, as string(I) prints an ideal or a
// matrix. It keeps the zeros.
func Polys(t testing.TB, ring *poly.Ring, line string) []*poly.Poly {
	t.Helper()
	var polys []*poly.Poly
	for text := range strings.SplitSeq(line, ",") {
		p, err := parse.Poly(ring, text)
		require.NoError(t, err)
		polys = append(polys, p)
	}
	return polys
}
