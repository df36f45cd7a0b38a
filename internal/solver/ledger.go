package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/exact/local"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
)

// ledger accounts for the paths of the total-degree homotopy that reach no simple root.
//
// By Bézout's theorem, the multiplicities of the isolated roots in projective space add up
// to at most the product of the degrees, and reach it only if there are no other roots.
// Paths that end at infinity or at a multiple root often end at a rational point, such as
// a coordinate axis or the origin. Its multiplicity can be proved on the spot. If those
// and the simple roots reach the bound, no basis is needed.
type ledger struct {
	system field.System
	seen   map[string]bool // for each point that was tried, whether it is an isolated root

	atInfinity     int // the sum of the multiplicities there
	roots          []*certify.Root
	multiplicities []int // each above 1
}

// total returns the sum of all multiplicities.
func (l *ledger) total() int {
	total := l.atInfinity
	for _, m := range l.multiplicities {
		total += m
	}
	return total
}

// explain takes the limit of a path in projective space, and reports whether it is a rational point
// whose multiplicity is proved and entered. It implements start.Explainer.
func (l *ledger) explain(ctx context.Context, limit []complex128) (bool, error) {
	point := rationalPoint(limit)
	if point == nil || !l.system.IsRational() {
		return false, nil
	}
	key := fmt.Sprint(point)
	if isolated, ok := l.seen[key]; ok {
		return isolated, nil
	}
	m, err := local.Multiplicity(run.Quiet(ctx), l.system.Ring, l.system.Equations, point)
	n := len(point) - 1
	switch {
	case point[n].Sign() == 0:
		l.atInfinity += m
	case m > 1:
		l.roots, l.multiplicities = append(l.roots, certify.Rational(point[:n]...)), append(l.multiplicities, m)
	default:
		m = 0 // a simple root belongs to the set, which would count it again
	}
	if l.seen == nil {
		l.seen = map[string]bool{}
	}
	l.seen[key] = m > 0
	return m > 0, err
}

// rationalPoint guesses the short fractions in a point of projective space, or returns
// nil. The guess is scaled so that its last coordinate that is not 0 is 1, which gives
// each point one name.
func rationalPoint(z []complex128) []*big.Rat {
	largest := slices.MaxFunc(z, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a), cmplx.Abs(b)) })
	point, last := make([]*big.Rat, len(z)), new(big.Rat)
	for j := range z {
		if point[j] = nearFraction(z[j] / largest); point[j] == nil {
			return nil
		} else if point[j].Sign() != 0 {
			last.Set(point[j])
		}
	}
	for _, c := range point {
		c.Quo(c, last)
	}
	return point
}

// nearFraction returns a short fraction near a number of size at most 1, or nil.
func nearFraction(z complex128) *big.Rat {
	const tolerance, maxDenominator = 1e-7, 1000
	p, q, oldP, oldQ := 1.0, 0.0, 0.0, 1.0 // two convergents of the continued fraction
	for x := math.Abs(real(z)); ; x = 1 / (x - math.Floor(x)) {
		p, q, oldP, oldQ = math.Floor(x)*p+oldP, math.Floor(x)*q+oldQ, p, q
		if !(q <= maxDenominator) {
			return nil
		}
		if signed := math.Copysign(p, real(z)); cmplx.Abs(z-complex(signed/q, 0)) < tolerance {
			return big.NewRat(int64(signed), int64(q))
		}
	}
}

// balances reports whether the paths of a product are all accounted for, which shows that
// no root is missing. A single simple root does not count: it is rational, and the
// parametrization gives it exactly.
func (s *state) balances() bool {
	if s.tracked == nil || s.found() == 1 && len(s.ledger.roots) == 0 {
		return false
	}
	return float64(s.found()) == s.bound() || float64(s.found()+s.ledger.total()) == s.search.TotalDegree().Paths()
}

// closeLedger makes the answer from the simple roots and the ledger, once they reach the bound.
func (s *state) closeLedger() {
	// It is a proof. But whether paths find the ledger's points may depend on the kernel, and
	// the answer must not. So one that needs them is called proved only where it must be.
	s.Degree, s.Proved = s.found(), s.Prove || s.Heuristic || float64(s.found()) == s.bound()
	s.add(s.simple.Roots(), 1)
	for i, root := range s.ledger.roots {
		s.add([]*certify.Root{root}, s.ledger.multiplicities[i])
		s.Degree += s.ledger.multiplicities[i]
	}
	if s.Degree == 0 {
		s.Dimension = -1
	}
}
