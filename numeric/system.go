package numeric

import (
	"context"
	"errors"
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

	errNoSystem = errors.New("numeric: a System must be made by NewSystem")
)

// System is a square polynomial system, prepared for evaluation. It is safe for
// concurrent use. Make one with [NewSystem]: the methods of any other fail.
type System struct{ inner *certify.System }

func (s *System) isZero() bool { return s == nil || s.inner == nil }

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
// It is 0 for a nil or zero System.
func (s *System) Bezout() *big.Int {
	if s.isZero() {
		return new(big.Int)
	}
	return s.inner.Bezout()
}

// Certify runs Newton's method from a point and certifies the simple root that
// it reaches. It fails with ErrNotCertified if there is none. A point that is much
// nearer to one root than to the others gives that root, however small the distances are.
func (s *System) Certify(ctx context.Context, point []complex128) (*Root, error) {
	if s.isZero() {
		return nil, errNoSystem
	}
	root, err := s.inner.Certify(ctx, point)
	return (*Root)(root), err
}
