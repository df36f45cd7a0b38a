package poly

import (
	"errors"
	"fmt"
	"strings"
)

// System is the system of equations Equations[k] + i·Imaginary[k] = 0, where i
// is the imaginary unit.
type System struct {
	Ring      *Ring
	Equations []*Poly
	// Imaginary is nil if the coefficients are rational, and otherwise as long
	// as Equations.
	Imaginary []*Poly
}

// NewSystem returns the system in which each polynomial equals zero. Its ring
// is that of the first.
func NewSystem(equations ...*Poly) *System {
	s := &System{Equations: equations}
	if len(equations) > 0 && equations[0] != nil {
		s.Ring = equations[0].ring
	}
	return s
}

// Err returns an error unless s has a ring to which all its polynomials belong,
// and none of them carries an error.
func (s *System) Err() error {
	if s == nil || s.Ring == nil && len(s.Equations) == 0 {
		return errors.New("the system has no equations")
	}
	if s.Imaginary != nil && len(s.Imaginary) != len(s.Equations) {
		return fmt.Errorf("%d imaginary parts for %d equations", len(s.Imaginary), len(s.Equations))
	}
	for _, parts := range [][]*Poly{s.Equations, s.Imaginary} {
		for k, p := range parts {
			if err := s.Ring.Check(p); err != nil {
				return fmt.Errorf("equation %d: %w", k+1, err)
			}
		}
	}
	return nil
}

// IsReal reports whether every imaginary part is zero.
func (s *System) IsReal() bool {
	for _, p := range s.Imaginary {
		if !p.IsZero() {
			return false
		}
	}
	return true
}

// Rational returns a system with rational coefficients. For a real system that
// is s. Otherwise the imaginary unit becomes a new last variable I with the
// equation I^2 + 1, and the roots with I = +i are those of s.
func (s *System) Rational() *System {
	if s.Err() != nil || s.IsReal() {
		return s
	}
	ring := s.Ring.Extend("I")
	unit := ring.Var(ring.NumVars() - 1)
	equations := make([]*Poly, 0, len(s.Equations)+1)
	for k, re := range s.Equations {
		equations = append(equations, re.In(ring).Add(s.Imaginary[k].In(ring).Mul(unit)))
	}
	return &System{Ring: ring, Equations: append(equations, unit.Pow(2).Add(ring.Int64(1)))}
}

// String returns the left-hand sides, one a line.
func (s *System) String() string {
	lines := make([]string, len(s.Equations))
	for k, p := range s.Equations {
		lines[k] = p.String()
		if k < len(s.Imaginary) && !s.Imaginary[k].IsZero() {
			lines[k] += " + I*(" + s.Imaginary[k].String() + ")"
		}
	}
	return strings.Join(lines, "\n")
}
