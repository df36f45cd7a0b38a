package certify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

var (
	// ErrNotCertified reports that no simple root was found near a point.
	ErrNotCertified = errors.New("no simple root could be certified near the point")
	// ErrPoint reports a point of the wrong length, or one that is not finite.
	ErrPoint = errors.New("unusable point")
)

// Certify runs Newton's method from a point and certifies the simple root that
// it reaches. It fails with ErrNotCertified if there is none.
func (s *System) Certify(ctx context.Context, point []complex128) (*Root, error) {
	if len(point) != s.N || !finite(point) {
		return nil, fmt.Errorf("%w: it must have %d finite coordinates", ErrPoint, s.N)
	}
	w := &eval.Workspace{Ctx: ctx}
	// The point is tried as it is first and last, since at an ill-conditioned root
	// Newton's method in float64 only makes it worse.
	ends, err := s.polish(w, [][]complex128{point})
	if err != nil {
		return nil, err
	}
	polished := ends[0]
	if polished == nil {
		polished = point
	}
	for _, try := range []struct {
		x    []complex128
		bits int
	}{{point, floatBits}, {polished, 1024}, {point, 1024}} {
		if root, err := s.certifyFloat(w, try.x, try.bits); root != nil || err != nil {
			return root, err
		}
	}
	return nil, ErrNotCertified
}

// certifyFloat is CertifyNear for a point in float64.
func (s *System) certifyFloat(w *eval.Workspace, x []complex128, mostBits int) (*Root, error) {
	point := make([]ball.Complex, len(x))
	for i := range point {
		point[i].SetComplex128(x[i])
	}
	return s.CertifyNear(w, point, floatBits, mostBits)
}

// CertifyNear certifies a root near x, which has about the given bits, at up to
// mostBits. It returns nil if that fails, or if the system is real and the root is
// too near the real axis to tell.
func (s *System) CertifyNear(w *eval.Workspace, x []ball.Complex, bits, mostBits int) (*Root, error) {
	blurred, floor := slices.Clone(x), norm(x).Shift(9-bits)
	for i := range blurred {
		blurred[i].SetRadius(x[i].Size().Shift(-2 * bits / 5).Add(floor))
	}
	for _, real := range []bool{true, false} {
		if real && (!s.Real || offAxis(blurred)) {
			continue
		}
		point := slices.Clone(x)
		for i := 0; real && i < len(x); i++ {
			point[i] = *new(ball.Complex).Real(&x[i])
		}
		c, err := s.certifyRising(w, midpoints(point), real, bits, mostBits)
		if err != nil {
			return nil, err
		}
		if c != nil && (real || !s.Real || offAxis(c.enclosure)) {
			return &Root{source: c, real: real}, nil
		}
	}
	return nil, nil
}

// certifyRising tries the test at the point x, and then after Newton's method at
// doubling precision.
func (s *System) certifyRising(w *eval.Workspace, x []ball.Complex, real bool, bits, mostBits int) (*certificate, error) {
	for {
		c, err := s.certify(w, x, real, bits)
		if bits *= 2; c != nil || err != nil || bits > mostBits {
			return c, err
		}
		if ok, err := s.newton(w, x, bits+32); !ok {
			return nil, err
		}
	}
}

// offAxis reports whether the balls hold no real point.
func offAxis(x []ball.Complex) bool {
	for i := range x {
		if x[i].ImagSign() != 0 {
			return true
		}
	}
	return false
}
