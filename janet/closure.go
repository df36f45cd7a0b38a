package janet

import (
	"context"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/poly"
)

// InvolutiveClosure returns the least superset of a set of monomials whose cones
// cover all multiples of its members, in increasing order. A nil division means
// Janet. If the Pommaret closure is infinite, the error is an
// [*InfiniteBasisError].
func InvolutiveClosure(ctx context.Context, ring *poly.Ring, set []poly.Monomial, division Division) ([]poly.Monomial, error) {
	if err := ring.Check(); err != nil {
		return nil, err
	}
	ctx, stop := run.Watch(ctx)
	defer stop()
	x := variables(ring)
	set = sortedSet(ring, slices.Clone(set))
	members := make(map[poly.Monomial]bool, len(set))
	for _, u := range set {
		members[u] = true
	}
	if _, err := separate(division, set, len(x)); err != nil {
		return nil, err
	}
	if division == Pommaret {
		if err := finitePommaret(ctx, ring, set); err != nil {
			return nil, err
		}
	}
	// The paper adds one prolongation at a time, the lowest in the ring's order.
	// The closure does not depend on the order, so this goes by degree, and since no
	// monomial divides another of its degree, adds all of the lowest at once.
	for {
		separation, err := separate(division, set, len(x))
		if err != nil {
			return nil, err
		}
		cones := cones{set, separation}
		var lowest []poly.Monomial
		for i, u := range set {
			for _, v := range separation[i] {
				if len(lowest) > 0 && u.Degree() >= lowest[0].Degree() {
					break
				}
				w, ok := u.Mul(x[v])
				if !ok {
					return nil, poly.ErrDegree
				}
				// A Thomas divisor of a prolongation is the prolongation itself.
				if members[w] || division != Thomas && cones.divisor(w, -1) >= 0 {
					continue
				}
				if len(lowest) > 0 && w.Degree() < lowest[0].Degree() {
					lowest = lowest[:0]
				}
				lowest = append(lowest, w)
			}
			if err := run.Err(ctx); err != nil {
				return nil, err
			}
		}
		if len(lowest) == 0 {
			return sortedSet(ring, set), nil
		}
		for _, w := range lowest {
			if !members[w] {
				set, members[w] = append(set, w), true
			}
		}
	}
}

// finitePommaret returns an error unless the ideal of the set is quasi-stable,
// which is to say that its Pommaret basis is finite: in each member, the power of
// the last variable can give way to some power of any earlier one.
func finitePommaret(ctx context.Context, ring *poly.Ring, set []poly.Monomial) error {
	for _, u := range set {
		last := u.Len() - 1
		for v := range last {
			ends := slices.ContainsFunc(set, func(w poly.Monomial) bool {
				for i := range w.Len() {
					if i >= last || i != v && w.Exponent(i) > u.Exponent(i) {
						return false
					}
				}
				return true
			})
			if !ends {
				return &InfiniteBasisError{u, v, ring}
			}
		}
		if err := run.Err(ctx); err != nil {
			return err
		}
	}
	return nil
}

// sortedSet sorts monomials in place and drops repetitions.
func sortedSet(ring *poly.Ring, set []poly.Monomial) []poly.Monomial {
	slices.SortFunc(set, ring.Order().Compare)
	return slices.Compact(set)
}

// minimal returns the monomials that no other divides, in increasing order.
func minimal(ring *poly.Ring, set []poly.Monomial) []poly.Monomial {
	var kept []poly.Monomial
	for _, u := range sortedSet(ring, slices.Clone(set)) {
		if !divisible(u, kept) {
			kept = append(kept, u)
		}
	}
	return kept
}

func divisible(w poly.Monomial, set []poly.Monomial) bool {
	return slices.ContainsFunc(set, func(u poly.Monomial) bool { return u.Divides(w) })
}

func variables(ring *poly.Ring) []poly.Monomial {
	x := make([]poly.Monomial, ring.NumVars())
	for v := range x {
		x[v] = ring.Var(v).Monomial(0)
	}
	return x
}

func leadingMonomials(polys []*poly.Poly) []poly.Monomial {
	leads := make([]poly.Monomial, len(polys))
	for i, p := range polys {
		leads[i] = p.Monomial(0)
	}
	return leads
}
