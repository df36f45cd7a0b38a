package zerodim_test

import (
	"fmt"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim"
)

func TestCertifyKeepsTheRootItIsGiven(t *testing.T) {
	const sqrt2 = 1.4142135623730951
	for _, c := range []struct {
		text  string
		point []complex128
		real  bool
	}{
		{"x*(x - 10^-150)", []complex128{1e-150}, true},
		{"x*(x - 10^-150)", []complex128{0}, true},
		{"x*(x - 10^-300)", []complex128{1.0001e-300}, true},
		{"x*(x - 10^-5000)", []complex128{0}, true},
		{"x*(x - 10^300)*(x - 2*10^300)", []complex128{1.0001e300}, true},
		{"x^2 - 2, y*(y^4 - 10^-160)", []complex128{sqrt2, 1e-40}, true},
		{"x^2 - 2, y*(y^4 - 10^-160)", []complex128{1.4142, 1e-40i}, false},
		{"x^2 - 2, y*(y^4 - 10^-160)", []complex128{1.4142, 0}, true},
		{"x^2 - 2 + y*(y^4 - 10^-160), x^2 - 2 - 3*y*(y^4 - 10^-160)", []complex128{1.4142, -1e-40}, true},
		{"(x - 1)^2 + 10^-40", []complex128{1 + 1e-20i}, false},
		{"(x - 1)^2 + 10^-600", []complex128{1 - 1e-300i}, false},
		{"((x - 1)^2 + 10^-40)*(x - 1)", []complex128{1 - 1e-20i}, false},
		{"(x - 1)*(x - 1 - I/10^30)", []complex128{1 + 1e-30i}, false},
		{"(x - 1)*(x - 1 - I/10^30)", []complex128{1}, true},
		{"x - 1, y*(y - 10^-200)", []complex128{1, 1e-200}, true},
		{"x - 1, y^2 - 2, z*(z^2 + 10^-400)", []complex128{1, sqrt2, 1e-200i}, false},
	} {
		root, err := zerodim.Certify(t.Context(), read(t, c.text), c.point, nil)
		if !assert.NoError(t, err, "%s at %v", c.text, c.point) {
			continue
		}
		assertNear(t, c.point, root, c.text)
		assert.Equal(t, c.real, root.Real, "%s at %v", c.text, c.point)
	}
}

// assertNear compares each part of each coordinate at its own scale.
func assertNear(t *testing.T, want []complex128, root zerodim.Root, text string) {
	t.Helper()
	for i, z := range want {
		got := root.Coordinates[i].Complex128()
		assert.LessOrEqual(t, cmplx.Abs(got-z), 1e-3*cmplx.Abs(z), "%s at %v gives %v", text, want, root)
		assert.True(t, imag(got)*imag(z) >= 0 && (imag(got) > 0) == (imag(z) > 0), "%s at %v gives %v", text, want, root)
	}
}

// Each unknown has the roots 0, ±s and ±s·i at a scale s of its own, and the equations
// are mixed, so that no row of the Jacobian shows the small ones.
func TestCertifyAtMixedScales(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		var parts []any
		var point []complex128
		for _, name := range "xyz" {
			e := []int{0, 0, -10, -40, -150, -300, 40}[rng.IntN(7)]
			parts = append(parts, fmt.Sprintf("(%c*(%[1]c^4 - 16*10^(%d)))", name, 4*e))
			size := 2 * cmplx.Pow(10, complex(float64(e), 0)) * complex(1+1e-5*rng.NormFloat64(), 0)
			point = append(point, size*[]complex128{0, 1, -1, 1i, -1i}[rng.IntN(5)])
		}
		text := fmt.Sprintf("%[1]s + %[2]s + %[3]s, %[1]s - 2*%[2]s + 5*%[3]s, 3*%[1]s + %[2]s - %[3]s", parts...)
		system := read(t, text)
		root, err := zerodim.Certify(t.Context(), system, point, nil)
		require.NoError(t, err, "%s at %v", text, point)
		assertNear(t, point, root, text)
	}
}
