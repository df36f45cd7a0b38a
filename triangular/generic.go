package triangular

import (
	"context"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/lift"
	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/d5"
	"github.com/zerodim-go/zerodim/internal/exact/quotient"
	"github.com/zerodim-go/zerodim/internal/exact/rur"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// Generic is Lazard's Procedure 7. It describes the roots of a reduced set over Q
// by one parameter: a linear form with small integer coefficients, found by
// subresultants. The denominator of the result is a constant, so the coordinates
// are polynomials in the parameter. Their coefficients may be longer than those
// from [Set.Parametrize] by a factor near the degree.
func Generic(ctx context.Context, s *Set, opts *Options) (Parametrization, error) {
	results, err := generic(ctx, s, opts, false, false)
	if err != nil {
		return Parametrization{}, err
	}
	return results[0], nil
}

// GenericSplit is [Generic] with the early splitting of Lazard's Remark 6, which
// gives several parametrizations of lower degree and smaller coefficients. With
// D5, the points that a linear form separates part from the others. With Factor,
// every polynomial is irreducible.
func GenericSplit(ctx context.Context, s *Set, opts *Options) ([]Parametrization, error) {
	return generic(ctx, s, opts, true, false)
}

// Parametrize is [GenericSplit] with the derivative of each polynomial, up to a
// constant, as the denominator.
func (s *Set) Parametrize(ctx context.Context, opts *Options) ([]Parametrization, error) {
	return generic(ctx, s, opts, true, true)
}

func generic(ctx context.Context, s *Set, opts *Options, split, derivative bool) ([]Parametrization, error) {
	return withSet(ctx, s, opts, func(ctx context.Context, d *ideal) ([]Parametrization, error) {
		family, err := []*Set{s}, needRationals(s.ring, "a parametrization")
		if err == nil {
			err = s.needReduced(ctx)
		}
		if err == nil && split && d.Split == Factor {
			family, err = s.Reduced(ctx, opts)
		}
		if err != nil {
			return nil, err
		}
		vectors, err := d.lift(ctx, func(ctx context.Context, p uint32) (vectors [][]uint32, err error) {
			for _, s := range family {
				t, err := s.image(ctx, p)
				if err == nil {
					vectors, err = appendGeneric(vectors, t, 1, split, derivative)
				}
				if err != nil {
					return nil, err
				}
			}
			return vectors, nil
		})
		return readGeneric(vectors, derivative), err
	})
}

// ParametrizeSets returns the roots of generators over Q by Lazard's route: D5
// triangular sets for the roots of each multiplicity, then [Set.Parametrize]. All
// of that happens modulo primes, and only the parametrizations are lifted, since
// the sets can be far larger. Each has a parameter of its own.
func ParametrizeSets(ctx context.Context, ring *poly.Ring, generators []*poly.Poly, opts *Options) ([]Parametrization, error) {
	if err := needRationals(ring, "a parametrization"); err != nil {
		return nil, err
	}
	return withGenerators(ctx, ring, generators, opts, func(ctx context.Context, d *ideal) ([]Parametrization, error) {
		if d.degree == 0 {
			return nil, nil
		}
		census, err := d.census(ctx)
		if err != nil {
			return nil, err
		}
		run.Stage(ctx, "triangular sets", 0, 0)
		vectors, err := d.lift(ctx, func(ctx context.Context, p uint32) (vectors [][]uint32, err error) {
			classes, err := d.classes(ctx, p, census)
			if err != nil {
				return nil, err
			}
			for i, a := range classes {
				towers, err := d.towers(ctx, a)
				for j := 0; j < len(towers) && err == nil; j++ {
					vectors, err = appendGeneric(vectors, towers[j], census.Classes[i].Multiplicity, true, true)
				}
				if err != nil {
					return nil, err
				}
			}
			return vectors, nil
		})
		return readGeneric(vectors, true), err
	})
}

// classes returns the algebra of the roots of each multiplicity modulo p. By
// Proposition 6, the squarefree factors of ElimPolChar for the census's form tell
// them apart.
func (d *ideal) classes(ctx context.Context, p uint32, census *rur.Census) ([]*quotient.Algebra, error) {
	a, err := d.algebra(ctx, p)
	if err != nil || len(census.Classes) == 1 {
		return []*quotient.Algebra{a}, err
	}
	char, err := a.Characteristic(ctx, a.Form(census.Form))
	if err != nil {
		return nil, err
	}
	factors, err := a.GF.Squarefree(ctx, char)
	if err != nil {
		return nil, err
	}
	if !slices.EqualFunc(factors, census.Classes, func(f quotient.Power, c rur.Class) bool {
		return c == rur.Class{Multiplicity: f.Multiplicity, Roots: len(f.Poly) - 1}
	}) {
		return nil, lift.ErrUnlucky
	}
	return a.Parts(ctx, a.Form(census.Form), factors)
}

// appendGeneric appends three vectors for each shape of a tower: the multiplicity,
// the polynomial, and the coordinates or their numerators over its derivative.
func appendGeneric(vectors [][]uint32, t *d5.Tower, multiplicity int, split, derivative bool) ([][]uint32, error) {
	shapes, err := d5.Generic(t, split)
	for _, s := range shapes {
		coordinates := slices.Clone(s.Coordinates)
		if derivative {
			coordinates = s.Numerators()
		}
		slices.Reverse(coordinates)
		vectors = append(vectors, []uint32{uint32(multiplicity)}, s.Parameter.Modulus, slices.Concat(coordinates...))
	}
	return vectors, err
}

// readGeneric is the inverse of appendGeneric.
func readGeneric(vectors []lift.Vector, derivative bool) (results []Parametrization) {
	for v := range slices.Chunk(vectors, 3) {
		multiplicity, f, coordinates := int(v[0].Num[0].Int64()), &v[1], &v[2]
		if derivative {
			results = append(results, Parametrization(rur.NewComponent(f, coordinates, multiplicity)))
			continue
		}
		p := Parametrization{Polynomial: f.Num, Denominator: univariate.Poly{coordinates.Den}, Multiplicity: multiplicity}
		for c := range slices.Chunk(coordinates.Num, len(f.Num)-1) {
			p.Numerators = append(p.Numerators, c[:univariate.Poly(c).Degree()+1])
		}
		results = append(results, p)
	}
	return results
}
