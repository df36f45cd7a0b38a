// Package query answers questions about a root that is already certified: the value of a
// polynomial there, and whether that is exactly 0.
//
// A tight enough enclosure shows that a value is not 0, but none shows that it is. That takes
// algebra: either the value vanishes once the exact coordinates are put in, or the root is
// found again among those of the problem with the polynomial as one more equation.
package query

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/model"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/internal/solver"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly"
)

const (
	// doubtBits is the accuracy, beyond the length of the coefficients, at which a value that
	// still seems to be 0 is worth the algebra.
	doubtBits = 512

	// lastBits is the same for giving up, where no algebra applies.
	lastBits = 1 << 14
)

// Value returns a point whose first coordinate is f at a root of a problem. That is exact if it
// is 0. The one equation of f is in the ring of the problem's unknowns.
func Value(ctx context.Context, problem *poly.Problem, root *certify.Root, f *poly.System, opts solver.Options) (*certify.Root, error) {
	rest := field.Over(f).Substitute(root.Exacts(f.Ring.NumVars()))
	if re := rest.Equations[0]; rest.IsReal() && re.Degree() <= 0 {
		if re.IsZero() {
			return certify.Rational(new(big.Rat)), nil
		}
		return certify.Rational(re.Coeff(0)), nil
	}
	program, err := eval.NewProgramOver(ctx, field.Over(f))
	if err != nil {
		return nil, err
	}
	// Nothing here decides whether the value at a complex root is real. With i as a second
	// coordinate, the point is rightly called not real either way.
	real, size := root.IsReal() && f.IsReal(), 1
	if !real {
		size = 2
	}
	value := root.Map(real, nil, func(w *eval.Workspace, x []ball.Complex) ([]ball.Complex, error) {
		y := make([]ball.Complex, 2)
		y[1].SetComplex128(1i)
		return y[:size], program.Enclose(w, y[:1], x)
	})

	extra := coefficientBits(f)
	if nonZero, err := leavesOutZero(ctx, value, extra+doubtBits); nonZero || err != nil {
		return value, err
	}
	zero, err := vanishes(ctx, problem, root, f, opts)
	if _, refused := errors.AsType[model.Refusal](err); refused { // f has an angle in it
		if nonZero, err := leavesOutZero(ctx, value, extra+lastBits); nonZero || err != nil {
			return value, err
		}
		return nil, fmt.Errorf("%w: the value is below 2^-%d, and a polynomial in angles cannot be proved to be 0", ErrUndecided, lastBits)
	}
	if zero {
		return certify.Rational(new(big.Rat)), err
	}
	return value, err
}

// ErrUndecided reports a value that can be told neither from 0 nor to be 0.
var ErrUndecided = errors.New("the value cannot be decided")

// coefficientBits returns the length of the longest coefficient. A value may be that much
// smaller than its terms for no deeper reason.
func coefficientBits(f *poly.System) (bits int) {
	for _, part := range slices.Concat(f.Equations, f.Imaginary) {
		num, den := part.Integers()
		for i := range num {
			bits = max(bits, num[i].BitLen()+den.BitLen())
		}
	}
	return bits
}

// leavesOutZero reports whether an enclosure of up to so many bits shows that a value is not 0.
func leavesOutZero(ctx context.Context, value *certify.Root, mostBits int) (bool, error) {
	for bits := 64; ; bits = min(2*bits, mostBits) {
		x, err := value.Enclose(ctx, bits)
		if err != nil {
			return false, err
		}
		if nonZero := !x[0].Lower().IsZero(); nonZero || bits == mostBits {
			return nonZero, nil
		}
	}
}

// Sign returns the sign of a real point from [Value].
func Sign(ctx context.Context, value *certify.Root) (int, error) {
	if exact := value.Exact(0); exact != nil {
		return exact.Sign(), nil
	}
	for bits := 64; ; bits *= 2 {
		x, err := value.Enclose(ctx, bits)
		if err != nil {
			return 0, err
		}
		if centre, _ := x[0].Mid(); !x[0].Lower().IsZero() {
			return centre.Sign(), nil
		}
	}
}
