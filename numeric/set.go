package numeric

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/mat"

	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/start"
)

// Set collects simple roots of a system that are proved to be distinct. If the
// system is real, a root brings its conjugate with it. A Set is for one
// goroutine at a time, and its methods use several. Make one with [NewSet]:
// any other stays empty, and adding to it fails.
type Set struct {
	inner  *certify.Set
	search *start.Search
}

var errNoSet = errors.New("numeric: a Set must be made by NewSet, from a System of NewSystem")

func (s *Set) isZero() bool { return s == nil || s.inner == nil }

// NewSet returns an empty set. The seed fixes the paths that it tracks.
func NewSet(system *System, seed uint64) *Set {
	if system.isZero() {
		return new(Set)
	}
	set := certify.NewSet(system.inner)
	return &Set{set, start.NewSearch(set, seed)}
}

// Len returns the number of roots.
func (s *Set) Len() int {
	if s.isZero() {
		return 0
	}
	return s.inner.Len()
}

// Roots returns the roots in the order in which they were found.
func (s *Set) Roots() []*Root {
	if s.isZero() {
		return nil
	}
	roots, _ := outer(s.inner.Roots(), nil)
	return roots
}

// Add runs Newton's method from each point, and adds the new roots that it can
// certify. The steps are in float64, so of roots that are closer than its precision a point
// may give any; [System.Certify] tells them apart.
func (s *Set) Add(ctx context.Context, points [][]complex128) error {
	if s.isZero() {
		return errNoSet
	}
	return s.inner.Add(ctx, points)
}

// Eigenpoints returns approximate roots, read from the eigenvectors of
// Σ form[v]·matrices[v], with one of each conjugate pair.
//
// Row k of matrices[v] holds the coordinates of x_v·b_k in a basis b of the quotient
// algebra, so it is the transpose of janet.Quotient.Dense. Each eigenvector is read
// twice: at its largest entry, and at its first.
//
// If the matrices are not finite or gonum does not converge, there are no points.
// gonum cannot be interrupted: on cancellation Eigenpoints returns at once, but
// the factorization runs to its end in the background.
func Eigenpoints(ctx context.Context, matrices []*mat.Dense, form []float64) (largest, first [][]complex128, err error) {
	return start.Eigenpoints(ctx, matrices, form)
}
