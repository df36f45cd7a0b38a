package janet

import (
	"fmt"
	"slices"

	"github.com/zerodim-go/zerodim/poly"
)

// Division is an involutive division: a rule that separates the variables, for
// each member u of a finite set U of monomials, into multiplicative and
// non-multiplicative ones. The cone of u is u times all monomials in its
// multiplicative variables, and u is an involutive divisor of those.
//
// An implementation must satisfy Gerdt and Blinkov's Definition 3.2:
//
//   - if two cones meet, one of them holds the vertex of the other;
//   - if the cone of u holds v, every variable multiplicative for v is so for u;
//   - removing members of U makes no multiplicative variable non-multiplicative.
//
// For completion it must also be continuous (Definition 4.9). If an ideal has no
// finite basis for it, completion runs until its context is cancelled.
type Division interface {
	// NonMultiplicative returns, for each member of a set of monomials in n
	// variables, the numbers of its non-multiplicative variables in increasing
	// order. It must not modify the set.
	NonMultiplicative(set []poly.Monomial, n int) [][]int
}

// Classical is one of the three divisions of Gerdt and Blinkov's Section 3.
type Classical int

const (
	// Janet division makes x_i multiplicative for u if u has the highest degree
	// in x_i among the members that agree with it in all earlier variables.
	Janet Classical = iota

	// Thomas division makes x_i multiplicative for u if u has the highest degree
	// in x_i among all members.
	Thomas

	// Pommaret division makes the last variable that occurs in u multiplicative,
	// and all after it. An ideal of positive dimension may have no finite basis.
	Pommaret
)

// String returns "janet", "thomas" or "pommaret".
func (d Classical) String() string {
	if d < Janet || d > Pommaret {
		return fmt.Sprintf("Classical(%d)", int(d))
	}
	return [...]string{"janet", "thomas", "pommaret"}[d]
}

// NonMultiplicative implements [Division].
func (d Classical) NonMultiplicative(set []poly.Monomial, n int) [][]int {
	separation := make([][]int, len(set))
	members := make([]int, len(set))
	for i := range members {
		members[i] = i
	}
	// compare makes x_v non-multiplicative below the highest degree in a group.
	compare := func(group []int, v int) {
		highest := 0
		for _, i := range group {
			highest = max(highest, set[i].Exponent(v))
		}
		for _, i := range group {
			if set[i].Exponent(v) < highest {
				separation[i] = append(separation[i], v)
			}
		}
	}
	switch d {
	case Janet:
		slices.SortFunc(members, func(i, j int) int { return poly.Lex.Compare(set[i], set[j]) })
		starts := make([]bool, len(set)) // where a group [d_1, …, d_v] starts
		for v := range n {
			for first, end := 0, 1; first < len(set); end++ {
				if end == len(set) || starts[end] {
					compare(members[first:end], v)
					first = end
				} else {
					starts[end] = set[members[end]].Exponent(v) != set[members[end-1]].Exponent(v)
				}
			}
		}
	case Thomas:
		for v := range n {
			compare(members, v)
		}
	case Pommaret:
		for i, u := range set {
			for v := range u.Len() - 1 {
				separation[i] = append(separation[i], v)
			}
		}
	default:
		return nil
	}
	return separation
}

// Multiplicative returns, for each member of a set of monomials in n variables,
// the numbers of its multiplicative variables. A nil division means Janet.
func Multiplicative(division Division, set []poly.Monomial, n int) ([][]int, error) {
	separation, err := separate(division, set, n)
	if err != nil {
		return nil, err
	}
	multiplicative := make([][]int, len(set))
	for i := range set {
		for v := range n {
			if !slices.Contains(separation[i], v) {
				multiplicative[i] = append(multiplicative[i], v)
			}
		}
	}
	return multiplicative, nil
}

// separate calls a division and checks the form of its answer.
func separate(division Division, set []poly.Monomial, n int) ([][]int, error) {
	if division == nil {
		division = Janet
	}
	for _, u := range set {
		if u.Len() > n {
			return nil, fmt.Errorf("no variable %d: %w", u.Len()-1, poly.ErrRing)
		}
	}
	separation := division.NonMultiplicative(set, n)
	if len(separation) != len(set) {
		return nil, fmt.Errorf("%w: %d lists of variables for %d monomials", ErrDivision, len(separation), len(set))
	}
	for _, variables := range separation {
		for k, v := range variables {
			if v < 0 || v >= n || k > 0 && v <= variables[k-1] {
				return nil, fmt.Errorf("%w: %v is no increasing list of variables below %d", ErrDivision, variables, n)
			}
		}
	}
	return separation, nil
}

// cones is a set of monomials with the non-multiplicative variables of each.
type cones struct {
	leads      []poly.Monomial
	separation [][]int
}

// divisor returns the first involutive divisor of w other than number except, or −1.
func (c cones) divisor(w poly.Monomial, except int) int {
	for i, u := range c.leads {
		differs := func(v int) bool { return u.Exponent(v) != w.Exponent(v) }
		if i != except && u.Degree() <= w.Degree() && !slices.ContainsFunc(c.separation[i], differs) && u.Divides(w) {
			return i
		}
	}
	return -1
}
