package module

import (
	"context"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/completion"
	"github.com/zerodim-go/zerodim/poly"
)

// Syzygies returns generators of all y with y_1·f_1 + … + y_s·f_s = 0, for the
// vectors f. None of them is a combination of the others.
func Syzygies(ctx context.Context, ring *poly.Ring, vectors []Vector, opts *Options) ([]Vector, error) {
	f, err := newFree(ring, vectors, opts)
	if err != nil {
		return nil, err
	}
	ctx, stop := run.Watch(ctx)
	defer stop()
	elements, err := f.taggedGroebner(ctx, vectors, f.rank, f.rank+len(vectors))
	if err != nil {
		return nil, err
	}
	return f.syzygies(ctx, elements, len(vectors))
}

// syzygies picks generators from a tagged Gröbner basis. The elements that lead
// with a tag are zero elsewhere, and are a Gröbner basis of the syzygies, also
// where the vectors are redundant.
func (f free) syzygies(ctx context.Context, elements []completion.Element, tags int) ([]Vector, error) {
	elements = slices.DeleteFunc(slices.Clone(elements), func(e completion.Element) bool { return e.Terms[0].Position < f.rank })
	all, err := f.vectors(ctx, elements, f.rank, f.rank+tags)
	if err != nil {
		return nil, err
	}
	return DropRedundant(ctx, f.ring, all, &f.opts)
}

// DropRedundant returns a subset of the generators that has the same module, and
// in which none is a combination of the others. It keeps their sequence, and
// prefers those of low degree. For homogeneous generators no smaller set exists.
func DropRedundant(ctx context.Context, ring *poly.Ring, generators []Vector, opts *Options) ([]Vector, error) {
	f, err := newFree(ring, generators, opts)
	if err != nil {
		return nil, err
	}
	ctx, stop := run.Watch(run.Quiet(ctx))
	defer stop()
	// A submodule is the whole if it has the same leading terms, in any order. So
	// take the cheapest order, and lift nothing.
	f.ring, f.opts.Order = ring.WithOrder(poly.Grevlex), TermOverPosition
	space, options := f.space(nil), f.engine()
	options.Untraced = true
	elements, err := f.elements(ctx, space, generators, false)
	if err != nil {
		return nil, err
	}
	leading := func(subset []int) ([]completion.Term, error) {
		chosen := make([]completion.Element, len(subset))
		for k, i := range subset {
			chosen[k] = elements[i]
		}
		engine, err := completion.Complete(ctx, space, chosen, options)
		if err != nil {
			return nil, err
		}
		return engine.Leading(), nil
	}
	var candidates []int
	for i, e := range elements {
		if len(e.Terms) > 0 {
			candidates = append(candidates, i)
		}
	}
	slices.SortStableFunc(candidates, func(i, j int) int {
		return elements[i].Terms[0].Monomial.Degree() - elements[j].Terms[0].Monomial.Degree()
	})
	whole, err := leading(candidates)
	if err != nil {
		return nil, err
	}

	// Add each that enlarges the module, then drop those that later ones replace.
	var kept []int
	var reached []completion.Term
	for _, i := range candidates {
		if slices.Equal(reached, whole) {
			break
		}
		terms, err := leading(append(kept, i))
		if err != nil {
			return nil, err
		}
		if !slices.Equal(terms, reached) {
			kept, reached = append(kept, i), terms
		}
	}
	for k := len(kept) - 2; k >= 0; k-- {
		others := slices.Concat(kept[:k], kept[k+1:])
		terms, err := leading(others)
		if err != nil {
			return nil, err
		}
		if slices.Equal(terms, whole) {
			kept = others
		}
	}
	slices.Sort(kept)
	subset := make([]Vector, len(kept))
	for k, i := range kept {
		subset[k] = slices.Clone(generators[i])
	}
	return subset, nil
}
