package numeric

import (
	"context"
	"fmt"
	"math/cmplx"
	"math/rand/v2"
	"slices"
)

// Set collects simple roots of a system that are proved to be distinct. If the
// system is real, a root brings its conjugate with it. A Set is for one
// goroutine at a time, and its methods use several.
type Set struct {
	system *System
	rng    *rand.Rand
	tried  cloud        // the points that went to certification, with their conjugates
	failed map[int]bool // those of them that it refused
	boxes  boxes
	roots  []*Root
	paths  *homotopy
	loops  *graph
}

// NewSet returns an empty set. The seed fixes the paths that it tracks.
func NewSet(system *System, seed uint64) *Set {
	return &Set{system: system, failed: map[int]bool{}, rng: rand.New(rand.NewPCG(seed, 0))}
}

// Len returns the number of roots.
func (s *Set) Len() int { return len(s.roots) }

// Roots returns the roots in the order in which they were found.
func (s *Set) Roots() []*Root { return slices.Clone(s.roots) }

// Add runs Newton's method from each point, and adds the new roots that it can
// certify.
func (s *Set) Add(ctx context.Context, points [][]complex128) error {
	polished := make([][]complex128, len(points))
	err := forEach(ctx, len(points), func(w *workspace, i int) error {
		if len(points[i]) != s.system.n {
			return fmt.Errorf("%w: it has %d coordinates, not %d", ErrPoint, len(points[i]), s.system.n)
		}
		if x := slices.Clone(points[i]); s.system.newtonFloat(w, x) <= roughStep {
			polished[i] = x
		}
		return nil
	})
	if err != nil {
		return err
	}
	return s.admit(ctx, polished)
}

// admit adds the roots at the points that are new and not nil. Newton's method
// has already polished them.
func (s *Set) admit(ctx context.Context, polished [][]complex128) error {
	var points [][]complex128
	for _, x := range polished {
		if x == nil {
			continue
		}
		if _, isNew := s.tried.add(x); !isNew {
			continue
		}
		if points = append(points, x); s.system.real {
			conjugate := make([]complex128, len(x))
			for i, z := range x {
				conjugate[i] = cmplx.Conj(z)
			}
			s.tried.add(conjugate)
		}
	}
	roots := make([]*Root, len(points))
	err := forEach(ctx, len(points), func(w *workspace, i int) (err error) {
		roots[i], err = s.system.certifyFloat(w, points[i], 256)
		return err
	})
	for i, root := range roots {
		if root == nil {
			number, _ := s.tried.add(points[i])
			s.failed[number] = true
		}
	}
	s.insert(ctx, roots)
	return err
}

// insert adds the roots that are not nil and are proved to be new.
func (s *Set) insert(ctx context.Context, roots []*Root) {
	w := &workspace{ctx: ctx}
	for _, root := range roots {
		if root == nil {
			continue
		}
		// The boxes are closed under conjugation, so one test serves both.
		x, _ := root.enclose(w, anyAccuracy)
		if len(s.boxes.meeting(w, x)) > 0 {
			continue
		}
		s.roots = append(s.roots, root)
		s.boxes.add(x)
		if s.system.real && !root.real {
			conjugate := root.conjugate()
			x, _ = conjugate.enclose(w, anyAccuracy)
			s.roots = append(s.roots, conjugate)
			s.boxes.add(x)
		}
	}
}

// anyAccuracy asks a certificate for the enclosure that it has, which cannot fail.
const anyAccuracy = -1 << 30
