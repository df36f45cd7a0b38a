package poly

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Order is an admissible monomial order in which the first variable is the
// greatest.
type Order int

// The monomial orders.
const (
	Grevlex Order = iota // by degree, then the least power of the last variable wins
	Grlex                // by degree, then as Lex
	Lex                  // the greatest power of the first variable wins
)

func orderNames() []string { return []string{"grevlex", "grlex", "lex"} }

// ParseOrder returns the order named "grevlex", "grlex" or "lex".
func ParseOrder(name string) (Order, error) {
	if i := slices.Index(orderNames(), name); i >= 0 {
		return Order(i), nil
	}
	return 0, fmt.Errorf("unknown order %q: use grevlex, grlex or lex", name)
}

func (o Order) valid() bool { return o >= Grevlex && o <= Lex }

// String returns the name that ParseOrder reads.
func (o Order) String() string {
	if !o.valid() {
		return fmt.Sprintf("Order(%d)", int(o))
	}
	return orderNames()[o]
}

// Compare returns −1, 0 or +1 as a is less than, equal to or greater than b.
func (o Order) Compare(a, b Monomial) int {
	if o != Lex && a.degree != b.degree {
		return cmp.Compare(a.degree, b.degree)
	}
	if o != Grevlex {
		return strings.Compare(a.packed, b.packed)
	}
	if a.Len() != b.Len() {
		return cmp.Compare(b.Len(), a.Len())
	}
	for i := a.Len() - 1; i >= 0; i-- {
		if c := cmp.Compare(b.Exponent(i), a.Exponent(i)); c != 0 {
			return c
		}
	}
	return 0
}
