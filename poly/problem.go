package poly

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// Problem is a system with conditions, in which some variables stand for expressions that are
// no polynomials. Package parse makes one from text, and zerodim.SolveProblem solves it.
//
// The unknowns are the variables of the ring that no symbol defines. All polynomials belong
// to that ring.
type Problem struct {
	System     *System
	Conditions []Condition

	// Symbols are in order: the argument of one may use only unknowns and earlier symbols.
	Symbols []Symbol

	// Real asks for real roots alone. An inequality does so too, and so does a root, a sine
	// or a cosine of an unknown.
	Real bool
}

// Relation is what a condition demands of a polynomial.
type Relation int

// The relations. For the others, change the sign of the polynomial.
const (
	NonZero Relation = iota
	Positive
	NonNegative
)

// Condition demands a relation of Poly + i·Imaginary, where a nil Imaginary is 0.
type Condition struct {
	Poly      *Poly
	Relation  Relation
	Imaginary *Poly
}

// Function is what a symbol makes of its argument.
type Function int

// The functions.
const (
	// Value is the argument itself.
	Value Function = iota
	// Pi is π, and has no argument.
	Pi
	// Reciprocal is 1 over the argument. Points where that is 0 are no roots.
	Reciprocal
	// Root is the non-negative root of a non-negative argument. Points where it is negative are
	// no roots, but the square root of a negative number is i times that of its size.
	Root
	// RealRoot is the real root, of an odd index, of a real argument.
	RealRoot
	// Sin and Cos take whole multiples of unknowns, plus a rational multiple of π. Those
	// unknowns are angles in (−π, π], and may occur in no other way.
	Sin
	Cos
)

// Symbol says that a variable is a function of Argument + i·Imaginary, where a nil Imaginary
// is 0.
type Symbol struct {
	Variable  int
	Function  Function
	Argument  *Poly
	Imaginary *Poly
	Index     int // of a root: 2 for the square root
}

// NewProblem returns the problem of a system under some conditions.
func NewProblem(system *System, conditions ...Condition) *Problem {
	return &Problem{System: system, Conditions: conditions}
}

// Err returns an error unless p is as its type describes.
func (p *Problem) Err() error {
	if p == nil {
		return errors.New("the problem has no system")
	}
	if err := p.System.Err(); err != nil {
		return err
	}
	ring := p.System.Ring
	for k, c := range p.Conditions {
		if err := ring.checkParts(c.Poly, c.Imaginary); err != nil {
			return fmt.Errorf("condition %d: %w", k+1, err)
		} else if c.Relation < NonZero || c.Relation > NonNegative {
			return fmt.Errorf("condition %d: unknown relation %d", k+1, c.Relation)
		}
	}
	later := make([]bool, ring.NumVars())
	for k, s := range slices.Backward(p.Symbols) {
		if err := s.check(ring, later); err != nil {
			return fmt.Errorf("symbol %d: %w", k+1, err)
		}
	}
	return nil
}

// check also adds the variable of s to those that are defined too late for an earlier symbol.
func (s Symbol) check(ring *Ring, later []bool) error {
	switch {
	case s.Variable < 0 || s.Variable >= len(later):
		return fmt.Errorf("no variable %d: %w", s.Variable, ErrRing)
	case later[s.Variable]:
		return fmt.Errorf("%s is defined twice", ring.variables[s.Variable])
	case s.Function < Value || s.Function > Cos:
		return fmt.Errorf("unknown function %d", s.Function)
	case (s.Function == Root || s.Function == RealRoot) && s.Index < 2, s.Function == RealRoot && s.Index%2 == 0:
		return fmt.Errorf("%d is no index for this root", s.Index)
	}
	if later[s.Variable] = true; s.Function == Pi {
		return nil
	}
	if err := ring.checkParts(s.Argument, s.Imaginary); err != nil {
		return err
	}
	for _, f := range []*Poly{s.Argument, s.Imaginary} {
		for i := 0; f != nil && i < f.Len(); i++ {
			for v := range f.monomials[i].Len() {
				if later[v] && f.monomials[i].Exponent(v) > 0 {
					return fmt.Errorf("%s is used before it is defined", ring.variables[v])
				}
			}
		}
	}
	return nil
}

func (r *Ring) checkParts(re, im *Poly) error {
	if im == nil {
		return r.Check(re)
	}
	return r.Check(re, im)
}

// Unknowns returns the names of the variables that no symbol defines, in the order of the ring.
func (p *Problem) Unknowns() []string {
	if p == nil || p.System == nil || p.System.Ring == nil {
		return nil
	}
	names := p.System.Ring.Variables()
	for _, s := range p.Symbols {
		if 0 <= s.Variable && s.Variable < len(names) {
			names[s.Variable] = ""
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// Set returns p with the value re + i·im for one of its unknowns, where a nil im is 0.
func (p *Problem) Set(name string, re, im *big.Rat) (*Problem, error) {
	if !slices.Contains(p.Unknowns(), name) {
		return nil, fmt.Errorf("%q is no unknown of the problem", name)
	}
	ring := p.System.Ring
	value := Symbol{Variable: slices.Index(ring.variables, name), Function: Value, Argument: ring.Rat(re)}
	if im != nil {
		value.Imaginary = ring.Rat(im)
	}
	if err := ring.checkParts(value.Argument, value.Imaginary); err != nil {
		return nil, fmt.Errorf("the value of %s: %w", name, err)
	}
	return &Problem{p.System, p.Conditions, append([]Symbol{value}, p.Symbols...), p.Real}, nil
}
