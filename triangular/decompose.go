package triangular

import (
	"context"
	"fmt"
	"slices"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/base/lift"
	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/d5"
	"github.com/zerodim-go/zerodim/internal/exact/quotient"
	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// Decompose returns reduced triangular sets, by rising degree, that share no root
// and together have the roots of the generators. The options choose among the
// methods of [Triangular], [D5triangular], [Lextriangular] and [D5lextriangular].
// It is faster than computing a basis for one of those, since it lifts none to Q.
func Decompose(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, opts *Options) ([]*Set, error) {
	return withGenerators(ctx, ring, generators, opts, decompose)
}

// Triangular is Lazard's Procedure 1. From a basis in any order it returns the
// triangular sets of the maximal ideals that contain it. It factors the minimal
// polynomial of each variable over the field of the lesser ones.
func Triangular(ctx context.Context, basis *janet.Basis, opts *Options) ([]*Set, error) {
	return procedure(ctx, basis, opts, FromGrevlex, Factor)
}

// D5triangular is Lazard's Procedure 2: [Triangular] without factoring. The sets
// are reduced and share no root.
func D5triangular(ctx context.Context, basis *janet.Basis, opts *Options) ([]*Set, error) {
	return procedure(ctx, basis, opts, FromGrevlex, D5)
}

// Lextriangular is Lazard's Procedure 5. It returns the same sets as [Triangular],
// from a lex basis, in which each polynomial to be factored stands ready.
func Lextriangular(ctx context.Context, basis *janet.Basis, opts *Options) ([]*Set, error) {
	return procedure(ctx, basis, opts, FromLex, Factor)
}

// D5lextriangular is Lazard's Procedure 6: [Lextriangular] without factoring. The
// sets are reduced and share no root.
func D5lextriangular(ctx context.Context, basis *janet.Basis, opts *Options) ([]*Set, error) {
	return procedure(ctx, basis, opts, FromLex, D5)
}

func procedure(ctx context.Context, basis *janet.Basis, opts *Options, from Source, split Splitting) ([]*Set, error) {
	return withBasis(ctx, basis, opts, func(ctx context.Context, d *ideal) ([]*Set, error) {
		if order := d.ring.Order(); from == FromLex && order != poly.Lex {
			return nil, fmt.Errorf("the basis must be in lex order, not %v: change it with janet.FGLM", order)
		}
		d.From, d.Split = from, split
		return decompose(ctx, d)
	})
}

func decompose(ctx context.Context, d *ideal) ([]*Set, error) {
	switch {
	case d.degree == 0:
		return nil, nil
	case d.Split == Factor && d.ring.Characteristic() != 0:
		return d.maximalModular(ctx)
	}
	// A small characteristic may divide a multiplicity, and hide it from derivatives.
	p := int(d.ring.Characteristic())
	return d.descend(ctx, (*d5.Tower).Squarefree, p != 0 && p <= d.degree)
}

// view returns the ideal of an algebra for package d5: as a lex basis or as the algebra itself,
// whichever Options.From asks for.
func (d *ideal) view(ground *d5.Tower, a *quotient.Algebra) (d5.Ideal, error) {
	if d.From == FromLex {
		return d5.NewLex(ground, a)
	}
	return d5.NewFibre(a), nil
}

// image returns the ideal, or its radical, modulo p.
func (d *ideal) image(ctx context.Context, ground *d5.Tower, p uint32, radical bool) (_ d5.Ideal, err error) {
	if d.engine == nil && d.From == FromLex && !radical {
		lex := d5.Lex{NumVars: d.ring.NumVars(), Elements: make([][]d5.Term, len(d.groebner))}
		for i := 0; i < len(d.groebner) && err == nil; i++ {
			lex.Elements[i], err = termsModulo(d.groebner[i], p)
		}
		return lex, err
	}
	a, err := d.algebra(ctx, p)
	if err == nil && radical {
		a, err = a.Radical(ctx, 0)
	}
	if err != nil {
		return nil, err
	}
	return d.view(ground, a)
}

// stem is the start of a set, and when factoring, the field that it defines.
type stem struct {
	*Set
	field *univariate.Field
}

// descend grows all sets from the least variable up. D5 needs one round. Factors
// over Q cannot be seen modulo a prime, so to factor, each round lifts the sets
// as far as their next polynomial that is not linear.
func (d *ideal) descend(ctx context.Context, reduce func(*d5.Tower, []uint32) ([]uint32, error), radical bool) ([]*Set, error) {
	descent := d5.Descent{NumVars: d.ring.NumVars(), Reduce: reduce, Pause: d.Split == Factor}
	var sets []*Set
	for stems := []stem{{emptySet(d.ring, true), new(univariate.Field)}}; len(stems) > 0; {
		run.Stage(ctx, "triangular sets", len(sets), 0)
		// Each tower is its stem's number and its count of new moduli, then those.
		vectors, err := d.lift(ctx, func(ctx context.Context, p uint32) (vectors [][]uint32, err error) {
			ground, err := d5.New(ctx, p)
			if err != nil {
				return nil, err
			}
			image, err := d.image(ctx, ground, p, radical)
			if err != nil {
				return nil, err
			}
			for i, s := range stems {
				start, err := s.tower(ground, p)
				if err != nil {
					return nil, err
				}
				towers, err := descent.From(start, image)
				if err != nil {
					return nil, err
				} else if descent.Pause && len(towers) > 1 { // a field has no zero divisor
					return nil, lift.ErrUnlucky
				}
				for _, t := range towers {
					moduli := appendTower(nil, t)[start.Height:]
					vectors = append(append(vectors, []uint32{uint32(i), uint32(len(moduli))}), moduli...)
				}
			}
			return vectors, nil
		})
		if err != nil {
			return nil, err
		}
		var next []stem
		for len(vectors) > 0 {
			s, moduli := stems[vectors[0].Num[0].Int64()], vectors[1:][:vectors[0].Num[1].Int64()]
			vectors = vectors[1+len(moduli):]
			if !descent.Pause {
				sets = append(sets, s.extended(moduli...))
				continue
			}
			grown, err := s.factor(ctx, moduli)
			if err != nil {
				return nil, err
			}
			for _, s := range grown {
				if len(s.polys) == descent.NumVars {
					sets = append(sets, s.Set)
				} else {
					next = append(next, s)
				}
			}
		}
		stems = next
	}
	return sortSets(sets), nil
}

// factor extends s by some linear moduli and by each factor of a last one.
func (s stem) factor(ctx context.Context, moduli []lift.Vector) ([]stem, error) {
	if len(moduli) == 0 {
		return []stem{s}, nil
	}
	last, size := &moduli[len(moduli)-1], s.Degree()
	if len(last.Num) == 2*size {
		return []stem{{s.extended(moduli...), s.field}}, nil
	}
	// Linear moduli change neither the field nor its coordinates.
	set := s.extended(moduli[:len(moduli)-1]...)
	var f []univariate.Element
	for c := range slices.Chunk(last.Num, size) {
		f = append(f, univariate.Element{Num: c, Den: &last.Den})
	}
	factors, err := s.field.Factor(ctx, f)
	stems := make([]stem, len(factors))
	for i, g := range factors {
		stems[i] = stem{set.extended(flatten(g.Poly, size)), g.Field}
	}
	return stems, err
}

// flatten lists the coordinates of a polynomial over a field of the given degree.
func flatten(f []univariate.Element, size int) lift.Vector {
	v := lift.Vector{Num: make([]bigint.Int, len(f)*size)}
	v.Den.SetInt64(1)
	for _, c := range f {
		if !c.IsZero() {
			v.Den.LCM(&v.Den, c.Den)
		}
	}
	for i, c := range f {
		if !c.IsZero() {
			copy(v.Num[i*size:], c.Num.Scale(new(bigint.Int).DivExact(&v.Den, c.Den)))
		}
	}
	return v
}

// maximalModular returns the sets of the maximal ideals over GF(p).
func (d *ideal) maximalModular(ctx context.Context) ([]*Set, error) {
	components, err := d.primaryModular(ctx)
	if err != nil {
		return nil, err
	}
	sets := make([]*Set, len(components))
	for i, primary := range components {
		moduli, err := d.lift(ctx, func(ctx context.Context, p uint32) ([][]uint32, error) {
			prime, err := primary.Radical(ctx, 0)
			if err != nil {
				return nil, err
			}
			towers, err := d.towers(ctx, prime)
			if err != nil {
				return nil, err
			}
			return appendTower(nil, towers[0]), nil // a field does not split
		})
		if err != nil {
			return nil, err
		}
		sets[i] = emptySet(d.ring, true).extended(moduli...)
	}
	return sortSets(sets), nil
}

// towers returns the D5 family of an algebra.
func (d *ideal) towers(ctx context.Context, a *quotient.Algebra) ([]*d5.Tower, error) {
	ground, err := d5.New(ctx, a.GF.Characteristic())
	if err != nil {
		return nil, err
	}
	image, err := d.view(ground, a)
	if err != nil {
		return nil, err
	}
	return d5.Descent{NumVars: a.NumVars(), Reduce: (*d5.Tower).Squarefree}.From(ground, image)
}
