package certify

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// No enclosure can show that a coordinate is 0, or 3/2, or that a root of a
// complex system is real. Such a guess is proved by a witness: put the guess into
// the system, and find a root of what remains. With the guess, that is a root of
// the whole system, and it takes the place of the one root whose enclosure it meets.

// guess is what the enclosure of a root suggests.
type guess struct {
	values []*big.Rat // nil for a coordinate left free
	real   bool
}

func (g guess) empty() bool {
	return !g.real && !slices.ContainsFunc(g.values, func(q *big.Rat) bool { return q != nil })
}

func (g guess) key() string {
	var b strings.Builder
	for _, q := range g.values {
		if q != nil {
			b.WriteString(q.String())
		}
		b.WriteByte(',')
	}
	if g.real {
		b.WriteByte('r')
	}
	return b.String()
}

// pinned is the source of a root with exact coordinates, and others from a root
// of the remaining system.
type pinned struct {
	rest  *Root // nil if no coordinate is free
	exact []*big.Rat
}

func pin(rest *Root, exact []*big.Rat) *Root {
	all, free := slices.Clone(exact), 0
	for i := range all {
		if all[i] == nil {
			all[i] = rest.Exact(free)
			free++
		}
	}
	return &Root{source: pinned{rest, exact}, real: rest == nil || rest.real, exact: all}
}

func (p pinned) enclose(w *eval.Workspace, bits int) ([]ball.Complex, error) {
	for asked := max(bits, 8); ; asked *= 2 {
		var rest []ball.Complex
		if p.rest != nil {
			var err error
			if rest, err = p.rest.enclose(w, asked); err != nil {
				return nil, err
			}
		}
		x := make([]ball.Complex, len(p.exact))
		w.Prec = asked + 8
		for i, q := range p.exact {
			if q != nil {
				w.SetRat(&x[i], q)
			} else {
				x[i], rest = rest[0], rest[1:]
			}
		}
		if accuracy(x) >= bits {
			return x, nil
		}
	}
}

// remainder is the system that a guess leaves, and what is known of its roots.
type remainder struct {
	system field.System // the zero value if the guess is plainly wrong
	square *System      // nil unless the system is square
	solved bool
	roots  []*Root
	err    error
}

func newRemainder(ctx context.Context, system field.System, g guess) (r *remainder, err error) {
	rest := system.Substitute(g.values)
	if g.real { // a real point solves the real and imaginary parts separately
		rest.Equations, rest.Imaginary = append(rest.Equations, rest.Imaginary...), nil
	}
	r = &remainder{system: rest.Distinct()}
	switch m, n := len(r.system.Equations), rest.Unknowns(); {
	case n == 0 && m > 0:
		r.system = field.System{}
	case n == m && m > 0:
		r.square, err = NewSystemOver(ctx, r.system)
	}
	return r, err
}

// nearby certifies a root of a square remainder at the free coordinates of x.
func (r *remainder) nearby(w *eval.Workspace, g guess, x []ball.Complex, real bool, bits int) (*Root, error) {
	var point []ball.Complex
	for i := range x {
		if g.values[i] == nil {
			point = append(point, x[i])
		}
	}
	if real = r.square.Real && (real || !offAxis(point)); real {
		for i := range point {
			point[i] = *new(ball.Complex).Real(&point[i])
		}
	}
	c, err := r.square.certify(w, point, real, bits)
	if c == nil {
		return nil, err
	}
	return &Root{source: c, real: real}, nil
}
