package numeric

import (
	"context"
	"math/big"

	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/poly"
)

var (
	// ErrNotSquare reports a system with more or fewer equations than unknowns, in
	// which Krawczyk's test proves nothing.
	ErrNotSquare = eval.ErrNotSquare
	// ErrNotCertified reports that no simple root was found near a point.
	ErrNotCertified = certify.ErrNotCertified
	// ErrPoint reports a point of the wrong length, or one that is not finite.
	ErrPoint = certify.ErrPoint
)

// System is a square polynomial system, prepared for evaluation. It is safe for
// concurrent use. Make one with [NewSystem].
type System struct{ inner *certify.System }

// NewSystem prepares a system over Q or Q(i) with as many equations as unknowns.
func NewSystem(ctx context.Context, system *poly.System) (*System, error) {
	prepared, err := certify.NewSystem(ctx, system)
	if err != nil {
		return nil, err
	}
	return &System{prepared}, nil
}

// Bezout returns the product of the degrees of the equations. It bounds the
// number of isolated roots, and if there are that many, there are no others.
func (s *System) Bezout() *big.Int { return s.inner.Bezout() }

// Certify runs Newton's method from a point and certifies the simple root that
// it reaches. It fails with ErrNotCertified if there is none.
func (s *System) Certify(ctx context.Context, point []complex128) (*Root, error) {
	root, err := s.inner.Certify(ctx, point)
	return (*Root)(root), err
}
