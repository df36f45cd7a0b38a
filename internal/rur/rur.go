// Package rur computes the rational univariate representation of the roots of a
// zero-dimensional ideal, modulo primes, and lifts it. The basis over Q, which is
// often far larger, is never needed.
//
// Let the linear form t take different values at different roots α, of
// multiplicities μ(α), and let f be the squarefree part of its characteristic
// polynomial. Since Tr(v·t^k) = Σ μ(α)·v(α)·t(α)^k, the polynomial part of
// f(T)·Σ Tr(v·t^k)/T^(k+1) is a g_v with g_v(t(α)) = μ(α)·v(α)·f'(t(α)). This is
// the method of Rouillier, "Solving zero-dimensional systems through the rational
// univariate representation", and it needs neither a radical ideal nor a shape
// basis.
package rur

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/completion"
	"github.com/zerodim-go/zerodim/internal/lift"
	"github.com/zerodim-go/zerodim/internal/run"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// Census is the number of roots of each multiplicity, and a form that separates
// them.
type Census struct {
	Form    []int64
	Classes []Class // by rising multiplicity

	basis    *completion.Basis
	quotient *completion.Quotient
}

// Class is the roots of one multiplicity.
type Class struct{ Multiplicity, Roots int }

// Component has the fields of triangular.Parametrization.
type Component struct {
	Polynomial   univariate.Poly
	Denominator  univariate.Poly
	Numerators   []univariate.Poly
	Multiplicity int
}

// Count returns the number of roots of multiplicity m.
func (c *Census) Count(m int) int {
	for _, class := range c.Classes {
		if class.Multiplicity == m {
			return class.Roots
		}
	}
	return 0
}

// Distinct returns the number of distinct roots.
func (c *Census) Distinct() int { return distinct(c.Classes) }

func distinct(classes []Class) (n int) {
	for _, class := range classes {
		n += class.Roots
	}
	return n
}

// Take counts the roots of a traced basis over Q, of dimension 0. The quotient
// must be that of the basis.
func Take(ctx context.Context, basis *completion.Basis, quotient *completion.Quotient) (*Census, error) {
	run.Stage(ctx, "multiplicities", 0, 0)
	c := &Census{basis: basis, quotient: quotient}
	a, err := c.draw(ctx)
	if err != nil {
		return nil, err
	}
	n, size := len(quotient.Product), len(quotient.Standard)
	rng := rand.New(rand.NewPCG(uint64(a.field.P), 0))
	random := func(bound int64) []int64 {
		form := make([]int64, n)
		for v := range form {
			form[v] = rng.Int64N(2*bound+1) - bound
		}
		return form
	}
	// No form and no prime can show more roots than there are. Two large random
	// forms modulo two primes tell how many to expect of a small one.
	want := 0
	for try := 0; ; try++ {
		switch {
		case try == 0 && n > 0:
			c.Form = unitForm(n, n-1)
		case try < n && size <= 256:
			c.Form = unitForm(n, n-1-try)
		default:
			c.Form = random(1 << min(max(try-n, 0)+try/2, 30))
		}
		if c.Classes, err = a.classes(ctx, c.Form); err != nil || c.Distinct() == size {
			return c, err
		}
		if try%32 == 0 { // again now and then, in case this prime merges roots
			for range 2 {
				if a, err = c.draw(ctx); err != nil {
					return nil, err
				}
				classes, err := a.classes(ctx, random(1<<40))
				if err != nil {
					return nil, err
				}
				want = max(want, distinct(classes))
			}
		}
		if c.Distinct() >= want {
			return c, nil
		}
	}
}

// draw returns the algebra modulo the next prime that is not plainly unlucky.
func (c *Census) draw(ctx context.Context) (a *algebra, err error) {
	for range 8 {
		if a, err = c.modulo(ctx, c.basis.Primes().Next()); !errors.Is(err, lift.ErrUnlucky) {
			return a, err
		}
	}
	return nil, lift.ErrNoPrime
}

func (c *Census) modulo(ctx context.Context, p uint32) (*algebra, error) {
	image, err := c.basis.Image(ctx, p)
	if err != nil {
		return nil, err
	}
	return newAlgebra(ctx, c.quotient, p, image)
}

// spectrum is the squarefree decomposition of a form's characteristic polynomial.
type spectrum struct {
	gf      univariate.GF
	factors []univariate.Power[[]uint32]
	classes []Class
	traces  [][]uint32
}

func (a *algebra) spectrum(ctx context.Context, form []int64) (s spectrum, err error) {
	var char []uint32
	if char, s.traces, err = a.moments(ctx, form); err != nil {
		return s, err
	}
	if s.gf, err = univariate.NewGF(a.field.P); err != nil {
		return s, err
	}
	s.factors, err = s.gf.Squarefree(ctx, char)
	for _, factor := range s.factors {
		s.classes = append(s.classes, Class{factor.Multiplicity, len(factor.Poly) - 1})
	}
	return s, err
}

func (a *algebra) classes(ctx context.Context, form []int64) ([]Class, error) {
	s, err := a.spectrum(ctx, form)
	return s.classes, err
}

// Lift returns a component for each class of at least the given multiplicity,
// with the derivative of its polynomial, up to a constant, as the denominator.
// Few multiple roots cost little, however many simple ones there are.
func (c *Census) Lift(ctx context.Context, leastMultiplicity int) ([]Component, error) {
	first := slices.IndexFunc(c.Classes, func(class Class) bool { return class.Multiplicity >= leastMultiplicity })
	if first < 0 {
		return nil, nil
	}
	vectors, err := lift.Rationals(ctx, c.basis.Primes(), func(ctx context.Context, p uint32) ([][]uint32, error) {
		return c.image(ctx, p, first)
	})
	if err != nil {
		return nil, err
	}
	var components []Component
	for i, class := range c.Classes[first:] {
		components = append(components, NewComponent(&vectors[2*i], &vectors[2*i+1], class.Multiplicity))
	}
	return components, nil
}

// NewComponent clears the denominators of a monic polynomial f and of the
// numerators over f', which come one after the other.
func NewComponent(f, numerators *lift.Vector, multiplicity int) Component {
	// With f = F/a and numerators N/b, x = N/(b·f') = (a/g)·N / ((b/g)·F').
	var g, a, b bigint.Int
	g.GCD(nil, nil, &f.Den, &numerators.Den)
	a.DivExact(&f.Den, &g)
	b.DivExact(&numerators.Den, &g)
	component := Component{
		Polynomial:   f.Num,
		Denominator:  univariate.Poly(f.Num).Derivative().Scale(&b),
		Multiplicity: multiplicity,
	}
	for coeffs := range slices.Chunk(numerators.Num, len(f.Num)-1) {
		component.Numerators = append(component.Numerators, univariate.Poly(coeffs).Scale(&a))
	}
	return component
}

// spectrum returns that of the form modulo p, or lift.ErrUnlucky if it disagrees
// with the census.
func (c *Census) spectrum(ctx context.Context, p uint32) (spectrum, error) {
	a, err := c.modulo(ctx, p)
	if err != nil {
		return spectrum{}, err
	}
	s, err := a.spectrum(ctx, c.Form)
	if err == nil && !slices.Equal(s.classes, c.Classes) {
		err = lift.ErrUnlucky
	}
	return s, err
}

// image returns two vectors modulo p for each class from the first on: its monic
// polynomial, and its numerators one after the other.
func (c *Census) image(ctx context.Context, p uint32, first int) ([][]uint32, error) {
	s, err := c.spectrum(ctx, p)
	if err != nil {
		return nil, err
	}
	gf, f := s.gf, []uint32{1}
	for _, factor := range s.factors {
		f = gf.Mul(f, factor.Poly)
	}
	d := len(f) - 1
	g := make([][]uint32, len(s.traces))
	for v, traces := range s.traces {
		slices.Reverse(traces[:d])
		product := gf.Mul(f, traces[:d])
		g[v] = product[min(d, len(product)):]
	}
	var vectors [][]uint32
	for _, factor := range s.factors[first:] {
		// At the roots of a factor h of f, g_x = μ·x·h'·(f/h).
		h, size := factor.Poly, len(factor.Poly)-1
		cofactor, _, _ := gf.DivRem(f, h) // h is not 0
		inverse, err := gf.InverseMod(ctx, gf.Scale(cofactor, uint32(factor.Multiplicity)), h)
		if err != nil {
			return nil, err
		}
		numerators := make([]uint32, size*len(g))
		for v := range g {
			_, rest, _ := gf.DivRem(gf.Mul(g[v], inverse), h)
			copy(numerators[v*size:], rest)
		}
		vectors = append(vectors, h, numerators)
	}
	return vectors, nil
}
