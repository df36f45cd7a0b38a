package numeric

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// Root is a root of a system that is proved to exist, and can be enclosed as
// tightly as wanted. It is safe for concurrent use.
type Root struct {
	mu     sync.Mutex // guards source
	source source
	real   bool
	exact  []*big.Rat // nil, or nil for each coordinate not proved rational
	twin   *Root      // the complex conjugate, if this root is derived from it
}

// source yields enclosures of at least the given accuracy, which the caller
// must not modify.
type source interface {
	enclose(w *workspace, bits int) ([]ball.Complex, error)
}

// Enclose returns a ball for each coordinate, which the caller must not modify.
// Its radius is at most 2^−bits times its modulus; if it holds 0, times the
// modulus of the largest ball that does not.
func (r *Root) Enclose(ctx context.Context, bits int) ([]ball.Complex, error) {
	return r.enclose(&workspace{ctx: ctx}, bits)
}

// maxBits keeps exponents within the range of big.Float.
const maxBits = 1 << 29

func (r *Root) enclose(w *workspace, bits int) ([]ball.Complex, error) {
	if r == nil || r.source == nil {
		return nil, fmt.Errorf("%w: not a certified root", ErrPoint)
	}
	if bits > maxBits {
		return nil, fmt.Errorf("a precision of %d bits is out of range", bits)
	}
	if bits > 1024 {
		if err := cmp.Or(run.Err(w.ctx), run.Reserve(w.ctx, int64(bits))); err != nil {
			return nil, err
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.source.enclose(w, bits)
}

// IsReal reports whether the root is proved to be real.
func (r *Root) IsReal() bool { return r.real }

// Exact returns coordinate i if it is proved to be rational, and otherwise nil.
func (r *Root) Exact(i int) *big.Rat {
	if i < 0 || i >= len(r.exact) || r.exact[i] == nil {
		return nil
	}
	return new(big.Rat).Set(r.exact[i])
}

// accuracy returns the greatest number of bits for which x meets the promise of
// Enclose.
func accuracy(x []ball.Complex) int {
	var largest ball.Mag
	for i := range x {
		largest = largest.Max(x[i].Lower())
	}
	if largest.IsZero() {
		largest = ball.Pow2(0)
	}
	var worst ball.Mag
	for i := range x {
		size := x[i].Lower()
		if size.IsZero() {
			size = largest
		}
		worst = worst.Max(x[i].Radius().Quo(size))
	}
	return int(min(math.Floor(-worst.Log2()-1e-6), math.MaxInt32))
}

// mirror is the source of the complex conjugate of a root.
type mirror struct{ of *Root }

func (m mirror) enclose(w *workspace, bits int) ([]ball.Complex, error) {
	x, err := m.of.enclose(w, bits)
	conjugate := make([]ball.Complex, len(x))
	for i := range x {
		conjugate[i].Conj(&x[i])
	}
	return conjugate, err
}

// conjugate returns the complex conjugate of a root of a real system, which
// shares the work of refinement.
func (r *Root) conjugate() *Root { return &Root{source: mirror{r}, exact: r.exact, twin: r} }

// derived reports whether root i is the conjugate of the one before it.
func derived(roots []*Root, i int) bool {
	return i > 0 && roots[i] != nil && roots[i].twin != nil && roots[i].twin == roots[i-1]
}

var (
	// ErrNotCertified reports that no simple root was found near a point.
	ErrNotCertified = errors.New("no simple root could be certified near the point")
	// ErrPoint reports a point of the wrong length, or one that is not finite.
	ErrPoint = errors.New("unusable point")
)

// Certify runs Newton's method from a point and certifies the simple root that
// it reaches. It fails with ErrNotCertified if there is none.
func (s *System) Certify(ctx context.Context, point []complex128) (*Root, error) {
	if len(point) != s.n || !finite(point) {
		return nil, fmt.Errorf("%w: it must have %d finite coordinates", ErrPoint, s.n)
	}
	w := &workspace{ctx: ctx}
	// The point is tried as it is first and last, since at an ill-conditioned root
	// Newton's method in float64 only makes it worse.
	polished := slices.Clone(point)
	if s.newtonFloat(w, polished) > roughStep {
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

// roughStep is the last step of Newton's method in float64 up to which the point
// may be an ill-conditioned root.
const roughStep = 1e-5

func (s *System) certifyFloat(w *workspace, x []complex128, mostBits int) (*Root, error) {
	point := make([]ball.Complex, len(x))
	for i := range point {
		point[i].SetComplex128(x[i])
	}
	return s.certifyNear(w, point, floatBits, mostBits)
}

// certifyNear certifies a root near x, which has about the given bits, at up to
// mostBits. It returns nil if that fails, or if the system is real and the root is
// too near the real axis to tell.
func (s *System) certifyNear(w *workspace, x []ball.Complex, bits, mostBits int) (*Root, error) {
	blurred, floor := slices.Clone(x), norm(x).Shift(9-bits)
	for i := range blurred {
		blurred[i].SetRadius(x[i].Size().Shift(-2 * bits / 5).Add(floor))
	}
	for _, real := range []bool{true, false} {
		if real && (!s.real || offAxis(blurred)) {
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
		if c != nil && (real || !s.real || offAxis(c.enclosure)) {
			return &Root{source: c, real: real}, nil
		}
	}
	return nil, nil
}

// certifyRising tries the test at the point x, and then after Newton's method at
// doubling precision.
func (s *System) certifyRising(w *workspace, x []ball.Complex, real bool, bits, mostBits int) (*certificate, error) {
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
