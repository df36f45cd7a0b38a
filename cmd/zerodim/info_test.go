package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// Putting x + i·y for x changes none of the facts, so a real system says what they must be.
func TestInfoTakesComplexCoefficients(t *testing.T) {
	for _, c := range []struct{ system, saturate string }{
		{"X^2 - y, X*y*(X - 1)", "1"},
		{"X^2 - y, X*y*(X - 1)", "X - 1"},
		{"X^2 + y*z, X*y", "1"},
		{"X^2 + y*z, X*y", "y"},
		{"X + y, X + y - 1", "1"},
		{"(X^2 - 2)^2, y^3 - X*y", "1"},
	} {
		facts := func(x string) string {
			put := strings.NewReplacer("X", x).Replace
			o := piped(t, put(c.system), "info", "--format", "json", "--saturate", put(c.saturate))
			assert.Zero(t, o.status, o.stderr)
			return o.stdout
		}
		assert.Equal(t, facts("x"), facts("(x + I*y)"), c.system)
	}
	assert.Contains(t, piped(t, "x^2 = I", "info").stdout, "Q(i)[x]")
}
