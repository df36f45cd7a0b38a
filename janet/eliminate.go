package janet

import (
	"context"
	"fmt"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/lift"
	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/completion"
	"github.com/zerodim-go/zerodim/poly"
)

// Eliminate returns the reduced Gröbner basis of the members of an ideal that have only the
// named variables. Its zeros are the closure of the projection of those of the ideal. Its ring
// has those variables, in the sequence and with the order of the given one.
func Eliminate(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, keep []string, opts *Options) (*Basis, error) {
	o, err := opts.checked(ring, generators)
	if err != nil {
		return nil, err
	}
	for _, name := range keep {
		if !slices.Contains(ring.Variables(), name) {
			return nil, fmt.Errorf("no variable %q: %w", name, poly.ErrRing)
		}
	}
	kept := slices.DeleteFunc(ring.Variables(), func(name string) bool { return !slices.Contains(keep, name) })
	dropped := slices.DeleteFunc(ring.Variables(), func(name string) bool { return slices.Contains(keep, name) })
	target := ringOf(ring, ring.Order(), kept)
	if len(dropped) == 0 {
		return complete(ctx, ring, generators, o.groebner())
	}
	ctx, stop := run.Watch(ctx)
	defer stop()
	generators = slices.DeleteFunc(slices.Clone(generators), (*poly.Poly).IsZero)
	return lift.Retry(func() (*Basis, error) {
		// In dimension 0, linear algebra in the quotient is far cheaper than a completion.
		graded := ringOf(ring, poly.Grevlex, slices.Concat(kept, dropped))
		engine, err := completion.Complete(ctx, completion.Space{Ring: graded}, completion.FromPolys(inRing(graded, generators)), o.engine())
		if err != nil {
			return nil, err
		}
		if dimension, _ := engine.Size(); dimension == 0 {
			return eliminateFinite(ctx, engine, target, o.groebner())
		}
		whole := ringOf(ring, poly.Grevlex, slices.Concat(dropped, kept))
		return eliminateFirst(ctx, whole, inRing(whole, generators), target, o.groebner())
	})
}

// eliminateFinite runs FGLM on the first variables alone.
func eliminateFinite(ctx context.Context, engine *completion.Basis, target *poly.Ring, opts Options) (*Basis, error) {
	b, err := newBasis(ctx, engine, opts)
	if err != nil {
		return nil, err
	}
	return b.byQuotient(ctx, target, opts)
}

// eliminateFirst completes in an order that goes by the degree in the variables that the
// target lacks, which come first. An element that leads without them has none of them.
func eliminateFirst(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, target *poly.Ring, opts Options) (*Basis, error) {
	space := completion.Space{Ring: ring, Eliminated: ring.NumVars() - target.NumVars()}
	engine, err := completion.Complete(ctx, space, completion.FromPolys(generators), opts.engine())
	if err != nil {
		return nil, err
	}
	elements, err := engine.Elements(ctx, slices.DeleteFunc(engine.Leading(), func(t completion.Term) bool {
		return slices.Max(t.Monomial.Exponents(space.Eliminated)) > 0
	}))
	if err != nil {
		return nil, err
	}
	groebner, err := toPolys(ctx, ring, elements)
	if err != nil {
		return nil, err
	}
	if target.Order() != poly.Grevlex {
		return complete(ctx, target, inRing(target, groebner), opts)
	}
	return adopt(ctx, target, inRing(target, groebner), opts)
}

// Saturate returns the reduced Gröbner basis of I : f^∞, which is the ideal I of the generators
// without the components on which f vanishes.
func Saturate(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, f *poly.Poly, opts *Options) (*Basis, error) {
	if _, err := opts.checked(ring, append(slices.Clip(generators), f)); err != nil {
		return nil, err
	}
	wide := ring.Extend("y")
	inverse := f.In(wide).Mul(wide.Var(ring.NumVars())).Sub(wide.Int64(1))
	return Eliminate(ctx, wide, append(inRing(wide, generators), inverse), ring.Variables(), opts)
}

// ringOf returns a ring over the field of another, in some of its variables.
func ringOf(ring *poly.Ring, order poly.Order, variables []string) *poly.Ring {
	r, _ := poly.NewRing(order, variables...) // they are the names of a ring
	r, _ = r.WithCharacteristic(ring.Characteristic())
	return r
}
