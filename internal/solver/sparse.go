package solver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/mixed"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
)

// The sparse bound.
//
// Give each equation of a square system a constant term, and let all coefficients vary. Such
// systems have M roots in general, where M is the mixed volume of their exponents. The pairs of a
// system and a root form an irreducible variety, since each point is a root for just one choice of
// the constant terms. So any root of any of them is a limit of roots of general ones. If ours has
// M > 0 simple roots, those of its neighbours all lie near them, and it has no other root and no curve.

// sparseBound is M, as far as it has been computed.
type sparseBound struct {
	volume *mixed.Volume // made on demand
	spent  work          // on paths towards it
	loops  loops
}

// volumeStep is the work of one unit of [mixed.Volume.Work].
const volumeStep work = 2

// value returns M if a budget in all suffices for it, and otherwise +Inf.
func (b *sparseBound) value(ctx context.Context, system *eval.System, budget work) float64 {
	if b.volume == nil {
		terms := 0
		for _, f := range system.Equations {
			if terms += len(f); f.Degree() == 0 {
				return math.Inf(1)
			}
		}
		if system.N == 0 || work(20*terms*system.N) > budget {
			return math.Inf(1)
		}
		sets := make([][][]int, system.N)
		for i, f := range system.Equations {
			sets[i] = [][]int{make([]int, system.N)}
			for _, t := range f {
				if t.Monomial.Degree() > 0 {
					sets[i] = append(sets[i], t.Monomial.Exponents(system.N))
				}
			}
		}
		b.volume = mixed.New(sets)
	}
	b.volume.Run(ctx, int64(budget/volumeStep))
	if volume, known := b.volume.Value(); known {
		return float64(volume)
	}
	return math.Inf(1)
}

// isReached reports whether so many distinct roots are M. Its budget depends on their number
// alone, so that the answer does not depend on how they were found.
func (b *sparseBound) isReached(ctx context.Context, system *eval.System, roots int) bool {
	return roots > 0 && float64(roots) == b.value(ctx, system, 1e7+2e5*work(roots))
}

// ReachesSparseBound reports whether so many simple roots leave a square system no others, by a
// bound that may be below [Bound] and costs more.
func ReachesSparseBound(ctx context.Context, system *certify.System, roots int) bool {
	return new(sparseBound).isReached(ctx, system.System, roots)
}

// errSpared ends a basis that is no longer needed.
var errSpared = errors.New("the roots reach the sparse bound")

// interlude gives turns to M and to the paths towards it, in proportion to what the basis has cost
// so far. The basis needs the roots afterwards in any case, so little of this is ever in vain.
func (s *state) interlude(ctx context.Context, basis work) error {
	if basis < 1e7 || s.simple == nil || s.First != Auto && s.First != Homotopy || !s.search.HasPaths() {
		return nil
	}
	b := &s.sparse
	bound := b.value(ctx, s.simple.System().System, basis/4)
	if bound < 2 || bound > float64(s.MaxRoots) {
		return nil
	}
	s.Degree, s.search.Open = int(bound), true
	defer func() { s.Degree, s.search.Open = 0, false }()
	for s.missing() {
		next := slices.MinFunc([]method{&b.loops, precise{}}, func(a, b method) int { return cmp.Compare(a.cost(s), b.cost(s)) })
		if b.spent+next.cost(s) > basis {
			return nil
		}
		spent, err := s.giveTurn(ctx, next)
		if b.spent += spent; err != nil {
			return err
		}
	}
	return errSpared
}

// closeSparse makes the answer from simple roots that reach M.
func (s *state) closeSparse() {
	// It is a proof. But whether the paths beat the basis may depend on the kernel, and the answer
	// must not. So it is called proved only where it must be.
	s.Degree, s.Proved = s.found(), s.Prove || float64(s.found()) == s.bound()
	s.add(s.simple.Roots(), 1)
}
