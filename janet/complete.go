package janet

import (
	"context"
	"slices"

	"github.com/zerodim-go/zerodim/internal/completion"
	"github.com/zerodim-go/zerodim/internal/run"
	"github.com/zerodim-go/zerodim/poly"
)

// InvolutiveBasis returns the minimal involutive basis of the ideal of the
// generators, in the order of the ring and for the division of the options. Its
// elements are monic and fully reduced, which makes it unique.
//
// If the division is Pommaret's and the basis is infinite, the error is an
// [*InfiniteBasisError].
func InvolutiveBasis(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, opts *Options) (*Basis, error) {
	o, err := opts.checked(ring, generators)
	if err != nil {
		return nil, err
	}
	return complete(ctx, ring, generators, o)
}

// GroebnerBasis returns the reduced Gröbner basis of the ideal of the generators,
// in the order of the ring. It ignores the division of the options.
func GroebnerBasis(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, opts *Options) (*Basis, error) {
	o, err := opts.checked(ring, generators)
	if err != nil {
		return nil, err
	}
	o.Division = nil
	return complete(ctx, ring, generators, o)
}

// Involutive returns the minimal involutive basis of the same ideal for another
// division, without a new completion. A nil division means Janet.
func (b *Basis) Involutive(ctx context.Context, division Division) (*Basis, error) {
	opts, err := (&Options{division, b.opts.Arithmetic, b.opts.Seed}).checked(b.ring, nil)
	if err != nil {
		return nil, err
	}
	ctx, stop := run.Watch(ctx)
	defer stop()
	c := &Basis{ideal: b.ideal}
	return c.orError(b.withEngine(ctx, func(engine *completion.Basis) error { return c.fill(ctx, engine, opts.Division) }))
}

func (b *Basis) orError(err error) (*Basis, error) {
	if err != nil {
		return nil, err
	}
	return b, nil
}

// complete returns the basis for the division of opts, or if that is nil, the
// reduced Gröbner basis.
func complete(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, opts Options) (*Basis, error) {
	ctx, stop := run.Watch(ctx)
	defer stop()
	generators = slices.DeleteFunc(slices.Clone(generators), (*poly.Poly).IsZero)
	switch {
	case isTriangular(ring, generators):
		return adopt(ctx, ring, generators, opts)
	case ring.Order() == poly.Lex:
		return completeLex(ctx, ring, generators, opts)
	}
	return completeDirectly(ctx, ring, generators, opts)
}

func completeDirectly(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, opts Options) (*Basis, error) {
	return completion.Retry(opts.engine(), func(o completion.Options) (*Basis, error) {
		engine, err := completion.Complete(ctx, completion.Space{Ring: ring}, completion.FromPolys(generators), o)
		if err != nil {
			return nil, err
		}
		return newBasis(ctx, engine, opts)
	})
}

// completeLex goes by way of grevlex, which is far cheaper and gives the degree.
func completeLex(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, opts Options) (*Basis, error) {
	grevlex := ring.WithOrder(poly.Grevlex)
	graded, err := completeDirectly(ctx, grevlex, inRing(grevlex, generators), Options{nil, opts.Arithmetic, opts.Seed})
	if err != nil {
		return nil, err
	}
	var b *Basis
	if graded.dimension <= 0 {
		b, err = changeOrder(ctx, graded, ring, opts)
	} else {
		// Homogenized, a graded basis has no needless component at infinity.
		b, err = completeDirectly(ctx, ring, inRing(ring, graded.groebner), opts)
	}
	if err != nil {
		return nil, err
	}
	b.degree, b.graded = graded.degree, leadingMonomials(graded.groebner)
	return b, nil
}

// isTriangular reports whether each variable has one generator, which leads with
// a power of it. The leading monomials are then coprime, so this is a Gröbner basis.
func isTriangular(ring *poly.Ring, generators []*poly.Poly) bool {
	seen := make([]bool, ring.NumVars())
	for _, g := range generators {
		u := g.Monomial(0)
		v := u.Len() - 1
		if v < 0 || u.Exponent(v) != u.Degree() || seen[v] {
			return false
		}
		seen[v] = true
	}
	return len(generators) == len(seen)
}

// adopt returns the Basis of a Gröbner basis, which need not be reduced.
func adopt(ctx context.Context, ring *poly.Ring, groebner []*poly.Poly, opts Options) (*Basis, error) {
	monic := make([]*poly.Poly, len(groebner))
	err := run.For(ctx, len(monic), func(_, i int) error {
		monic[i] = groebner[i].Monic()
		return nil
	})
	if err != nil {
		return nil, err
	}
	engine, err := completion.Adopt(ctx, completion.Space{Ring: ring}, completion.FromPolys(monic))
	if err != nil {
		return nil, err
	}
	return newBasis(ctx, engine, opts)
}

func inRing(ring *poly.Ring, polys []*poly.Poly) []*poly.Poly {
	moved := make([]*poly.Poly, len(polys))
	for i, p := range polys {
		moved[i] = p.In(ring)
	}
	return moved
}

func toPolys(ctx context.Context, ring *poly.Ring, elements []completion.Element) ([]*poly.Poly, error) {
	polys := make([]*poly.Poly, len(elements))
	return polys, run.For(ctx, len(polys), func(_, i int) error {
		polys[i] = elements[i].Poly(ring)
		return polys[i].Err()
	})
}

func monomialsOf(terms []completion.Term) []poly.Monomial {
	monomials := make([]poly.Monomial, len(terms))
	for i, t := range terms {
		monomials[i] = t.Monomial
	}
	return monomials
}

func termsOf(monomials []poly.Monomial) []completion.Term {
	terms := make([]completion.Term, len(monomials))
	for i, m := range monomials {
		terms[i].Monomial = m
	}
	return terms
}
