package completion

import (
	"fmt"

	"github.com/zerodim-go/zerodim/poly"
)

// CheckGenerators returns an error unless the generators of an ideal belong to a ring. It also
// refuses the real parts of complex equations, which would silently generate another ideal.
func CheckGenerators(ring *poly.Ring, generators []*poly.Poly) error {
	for i, p := range generators {
		if err := ring.Check(p); err != nil {
			return fmt.Errorf("polynomial %d: %w", i+1, err)
		}
	}
	if !poly.NewSystem(generators...).IsReal() {
		return fmt.Errorf("%w: these are only the real parts of complex equations; System.Rational gives equations over Q", poly.ErrCoefficient)
	}
	return ring.Check()
}
