package completion

import (
	"cmp"
	"fmt"

	"github.com/zerodim-go/zerodim/poly"
)

// CheckGenerators returns an error unless the generators of an ideal belong to a ring, and pass
// CheckReal.
func CheckGenerators(ring *poly.Ring, generators []*poly.Poly) error {
	for i, p := range generators {
		if err := ring.Check(p); err != nil {
			return fmt.Errorf("polynomial %d: %w", i+1, err)
		}
	}
	return cmp.Or(ring.Check(), CheckReal(generators))
}

// CheckReal refuses the real parts of complex equations, which would silently be another system.
func CheckReal(equations []*poly.Poly) error {
	if !poly.NewSystem(equations...).IsReal() {
		return fmt.Errorf("%w: these are only the real parts of complex equations; System.Rational gives equations over Q", poly.ErrCoefficient)
	}
	return nil
}
