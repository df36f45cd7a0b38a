package certify

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// Map returns the point f(r). The caller has proved whether it is real, and its exact
// coordinates. The function works at the precision of w, leaves x alone, and may return nil
// if x is too wide.
func (r *Root) Map(real bool, exact []*big.Rat, f func(w *eval.Workspace, x []ball.Complex) ([]ball.Complex, error)) *Root {
	mapped := Enclosed(real, func(w *eval.Workspace, bits int) ([]ball.Complex, error) {
		// A ball that holds 0 is measured by the others, so even a copy may need more bits.
		for asked := bits; ; asked += max(asked/2, 32) {
			x, err := r.enclose(w, asked)
			if w.Prec = max(asked, 0) + 32; err == nil {
				x, err = f(w, x)
			}
			if err != nil || x != nil && accuracy(x) >= bits {
				return x, err
			}
		}
	})
	mapped.exact, mapped.Clearance = exact, r.Clearance
	return mapped
}

// Exacts returns [Root.Exact] for the first n coordinates.
func (r *Root) Exacts(n int) []*big.Rat {
	exact := make([]*big.Rat, n)
	for v := range exact {
		exact[v] = r.Exact(v)
	}
	return exact
}

// Project returns the first n coordinates of a root. It is real if the root is.
func (r *Root) Project(n int) *Root {
	return r.Map(r.real, r.Exacts(n), func(_ *eval.Workspace, x []ball.Complex) ([]ball.Complex, error) { return x[:n:n], nil })
}

// Project returns the first n coordinates of each root.
func Project(ctx context.Context, roots []*Root, n int) ([]*Root, error) {
	return MapRoots(ctx, roots, true, func(_ *eval.Workspace, r *Root) (*Root, error) { return r.Project(n), nil })
}

// Scaled returns the roots with each coordinate multiplied by a power of two.
func Scaled(ctx context.Context, roots []*Root, factors []*big.Rat) ([]*Root, error) {
	return MapRoots(ctx, roots, true, func(_ *eval.Workspace, r *Root) (*Root, error) {
		exact := r.Exacts(len(factors))
		for v, q := range exact {
			if q != nil {
				q.Mul(q, factors[v])
			}
		}
		return r.Map(r.real, exact, func(_ *eval.Workspace, x []ball.Complex) ([]ball.Complex, error) {
			x = slices.Clone(x)
			for v := range x {
				x[v].Shift(factors[v].Num().BitLen() - factors[v].Denom().BitLen())
			}
			return x, nil
		}), nil
	})
}

// Gaussian takes the roots of a system from [poly.System.Rational], whose last
// coordinate is ±i, and returns those of the original system.
func Gaussian(ctx context.Context, roots []*Root) ([]*Root, error) {
	kept, err := MapRoots(ctx, roots, false, func(w *eval.Workspace, r *Root) (*Root, error) {
		for bits := 64; ; bits *= 2 {
			x, err := r.enclose(w, bits)
			if err != nil {
				return nil, err
			}
			if len(x) == 0 || r.real {
				return nil, errors.New("the last coordinate is not the imaginary unit")
			}
			switch x[len(x)-1].ImagSign() {
			case 1:
				return r.Project(len(x) - 1), nil
			case -1:
				return nil, nil
			}
		}
	})
	return slices.DeleteFunc(kept, func(r *Root) bool { return r == nil }), err
}

// Own takes the roots of a system in which the generators of a field, such as √2, were made
// variables after the n unknowns. They then also take their conjugate values, such as −√2, each at
// equally many roots. It refines until only the share with the true values is left, and returns
// the unknowns of those roots.
func Own(ctx context.Context, roots []*Root, n int, k *field.Field) ([]*Root, error) {
	want, w := len(roots)/k.Degree(), &eval.Workspace{Ctx: ctx}
	for bits := 64; len(roots) > want; bits *= 2 {
		enclosures, err := Enclose(ctx, roots, bits)
		if err != nil {
			return nil, err
		}
		constants, err := k.Constants(ctx, bits)
		if err != nil {
			return nil, err
		}
		generators := make([]ball.Complex, k.Generators())
		for j, c := range constants[k.Len()-len(generators):] {
			generators[j] = *c
		}
		var kept []*Root
		for i, root := range roots {
			if !disjoint(w, enclosures.At(nil, i)[n:], generators) {
				kept = append(kept, root)
			}
		}
		roots = kept
	}
	return Project(ctx, roots, n)
}
