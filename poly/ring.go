package poly

import (
	"errors"
	"fmt"
	"slices"

	"github.com/zerodim-go/zerodim/bigint"
)

// Ring is a polynomial ring over Q or GF(p) with a monomial order. It is
// immutable.
type Ring struct {
	variables      []string
	order          Order
	characteristic uint32
}

// NewRing returns the ring over Q in the named variables, greatest first. Any
// distinct names will do, but polynomials read back only with those that package
// parse accepts.
func NewRing(order Order, variables ...string) (*Ring, error) {
	if !order.valid() {
		return nil, fmt.Errorf("unknown monomial order %d", int(order))
	}
	seen := make(map[string]bool, len(variables))
	for _, name := range variables {
		if name == "" {
			return nil, errors.New("a variable has no name")
		}
		if seen[name] {
			return nil, fmt.Errorf("variable %s is named twice", name)
		}
		seen[name] = true
	}
	return &Ring{variables: slices.Clone(variables), order: order}, nil
}

// orEmpty lets a nil ring be read as one with no variables.
func (r *Ring) orEmpty() *Ring {
	if r == nil {
		return new(Ring)
	}
	return r
}

// WithOrder returns r with another monomial order. Anything but Grlex and Lex
// means Grevlex.
func (r *Ring) WithOrder(order Order) *Ring {
	if r == nil {
		return nil
	}
	if !order.valid() {
		order = Grevlex
	}
	return &Ring{r.variables, order, r.characteristic}
}

// WithCharacteristic returns r over GF(p) for a prime p < 2^31, or over Q for 0.
func (r *Ring) WithCharacteristic(p uint32) (*Ring, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	if p != 0 && (p >= 1<<31 || !bigint.IsPrime(p)) {
		return nil, fmt.Errorf("characteristic %d is not 0 or a prime below 2^31", p)
	}
	return &Ring{r.variables, r.order, p}, nil
}

// Extend returns r with one more variable, the least. Its name is the given
// one, followed by as many underscores as make it new.
func (r *Ring) Extend(name string) *Ring {
	if r == nil {
		return nil
	}
	for name == "" || slices.Contains(r.variables, name) {
		name += "_"
	}
	return &Ring{append(r.Variables(), name), r.order, r.characteristic}
}

// NumVars returns the number of variables.
func (r *Ring) NumVars() int { return len(r.orEmpty().variables) }

// Variables returns the names of the variables, greatest first.
func (r *Ring) Variables() []string { return slices.Clone(r.orEmpty().variables) }

// Order returns the monomial order.
func (r *Ring) Order() Order { return r.orEmpty().order }

// Characteristic returns p for a ring over GF(p), and 0 for one over Q.
func (r *Ring) Characteristic() uint32 { return r.orEmpty().characteristic }

// Equal reports whether r and s have the same variables, order and field.
func (r *Ring) Equal(s *Ring) bool {
	return r == s || r != nil && s != nil && r.order == s.order &&
		r.characteristic == s.characteristic && slices.Equal(r.variables, s.variables)
}

// Check returns an error unless each polynomial belongs to r and carries no
// error.
func (r *Ring) Check(polys ...*Poly) error {
	if r == nil {
		return fmt.Errorf("nil ring: %w", ErrRing)
	}
	for _, p := range polys {
		if err := p.Err(); err != nil {
			return err
		}
		if !r.Equal(p.ring) {
			return ErrRing
		}
	}
	return nil
}
