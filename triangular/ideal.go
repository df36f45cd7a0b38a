package triangular

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/completion"
	"github.com/zerodim-go/zerodim/internal/finite"
	"github.com/zerodim-go/zerodim/internal/lift"
	"github.com/zerodim-go/zerodim/internal/run"
	"github.com/zerodim-go/zerodim/internal/rur"
	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/poly"
)

// ideal is an ideal with finitely many roots, known by its images modulo primes.
type ideal struct {
	Options
	ring   *poly.Ring
	degree int // 0 if there are no roots, and then there are no images
	primes *bigint.Primes

	// Either a completion in grevlex, or a Gröbner basis in the ring.
	engine   *completion.Basis
	quotient *completion.Quotient
	groebner []*poly.Poly

	counted *rur.Census // made on demand
}

// withGenerators runs a job on the ideal of some generators. Its basis is never
// lifted to Q.
func withGenerators[T any](ctx context.Context, ring *poly.Ring, generators []*poly.Poly, opts *Options, job func(context.Context, *ideal) (T, error)) (result T, err error) {
	o, err := opts.checked()
	if err != nil {
		return result, err
	}
	grevlex, generators, err := inGrevlex(ring, generators)
	if err != nil {
		return result, err
	}
	ctx, stop := run.Watch(ctx)
	defer stop()
	return completion.Retry(completion.Options{Seed: o.Seed}, func(attempt completion.Options) (result T, err error) {
		engine, err := completion.Complete(ctx, completion.Space{Ring: grevlex}, completion.FromPolys(generators), attempt)
		if err != nil {
			return result, err
		}
		d := &ideal{Options: o, ring: ring, engine: engine, primes: engine.Primes()}
		if dimension, degree := engine.Size(); dimension > 0 {
			return result, &janet.DimensionError{Dimension: dimension}
		} else if dimension == 0 {
			if err := run.CheckRoots(degree, cmp.Or(o.MaxRoots, run.DefaultMaxRoots)); err != nil {
				return result, err
			}
			if d.quotient, err = engine.Quotient(ctx); err != nil {
				return result, err
			}
			d.degree = len(d.quotient.Standard)
		}
		return job(ctx, d)
	})
}

// inGrevlex checks the generators and changes their order.
func inGrevlex(ring *poly.Ring, generators []*poly.Poly) (*poly.Ring, []*poly.Poly, error) {
	if err := ring.Check(); err != nil {
		return nil, nil, err
	}
	grevlex, moved := ring.WithOrder(poly.Grevlex), make([]*poly.Poly, len(generators))
	for i, g := range generators {
		if err := ring.Check(g); err != nil {
			return nil, nil, fmt.Errorf("polynomial %d: %w", i+1, err)
		}
		moved[i] = g.In(grevlex)
	}
	return grevlex, moved, nil
}

// withBasis runs a job on the ideal of a basis.
func withBasis[T any](ctx context.Context, basis *janet.Basis, opts *Options, job func(context.Context, *ideal) (T, error)) (result T, err error) {
	o, err := opts.checked()
	switch {
	case err != nil:
		return result, err
	case basis.Ring() == nil:
		return result, errors.New("the basis was not made by package janet")
	case basis.Dimension() > 0:
		return result, &janet.DimensionError{Dimension: basis.Dimension()}
	}
	ctx, stop := run.Watch(ctx)
	defer stop()
	degree := basis.Degree()
	if err := run.Reserve(ctx, 64<<min(degree.BitLen(), 40)); err != nil {
		return result, err
	}
	return job(ctx, adopt(basis.Ring(), basis.Groebner().Polynomials(), int(degree.Int64()), o))
}

// adopt returns the ideal of a monic Gröbner basis by increasing leading monomial.
func adopt(ring *poly.Ring, groebner []*poly.Poly, degree int, opts Options) *ideal {
	primes := bigint.NewPrimes(completion.Fingerprint(completion.FromPolys(groebner), opts.Seed))
	return &ideal{Options: opts, ring: ring, degree: degree, primes: primes, groebner: groebner}
}

// vary makes the primes depend on further input.
func (d *ideal) vary(polys ...*poly.Poly) {
	d.primes = bigint.NewPrimes(completion.Fingerprint(completion.FromPolys(polys), uint64(d.primes.Next())))
}

// lift returns the vectors with the given images. Over GF(p) there is one image.
func (d *ideal) lift(ctx context.Context, image func(ctx context.Context, p uint32) ([][]uint32, error)) ([]lift.Vector, error) {
	p := d.ring.Characteristic()
	if p == 0 {
		return lift.Rationals(ctx, d.primes, func(ctx context.Context, p uint32) ([][]uint32, error) {
			residues, err := image(run.Quiet(ctx), p)
			if err == nil {
				err = run.Err(ctx) // products modulo a set may have been cut short
			}
			return residues, err
		})
	}
	residues, err := image(ctx, p)
	if err != nil {
		return nil, err
	}
	vectors := make([]lift.Vector, len(residues))
	for i, r := range residues {
		vectors[i] = lift.Integers(r)
	}
	return vectors, run.Err(ctx)
}

// algebra returns the quotient algebra modulo p.
func (d *ideal) algebra(ctx context.Context, p uint32) (*finite.Algebra, error) {
	engine, q := d.engine, d.quotient
	switch {
	case engine == nil:
		ring, err := d.ring.WithCharacteristic(p)
		if err != nil {
			return nil, err
		}
		images := make([]*poly.Poly, len(d.groebner))
		for i, g := range d.groebner {
			if images[i] = g.In(ring); images[i].Err() != nil {
				return nil, lift.ErrUnlucky
			}
		}
		if engine, err = completion.Adopt(ctx, completion.Space{Ring: ring}, completion.FromPolys(images)); err != nil {
			return nil, err
		}
		if q, err = engine.Quotient(ctx); err != nil {
			return nil, err
		}
	case d.ring.Characteristic() == 0:
		image, err := engine.Image(ctx, p)
		if err != nil {
			return nil, err
		}
		return finite.New(ctx, q, p, func(rule int) []uint32 { return image.Residues(q.Border[rule].Poly) })
	}
	rules, err := engine.Rules(ctx, q)
	if err != nil {
		return nil, err
	}
	return finite.Reduce(ctx, q, rules, p)
}

// census counts the roots of an ideal over Q that came from generators.
func (d *ideal) census(ctx context.Context) (*rur.Census, error) {
	if d.counted == nil {
		census, err := rur.Take(ctx, d.engine, d.quotient)
		if err != nil {
			return nil, err
		}
		d.counted = census
	}
	return d.counted, nil
}

// primaryModular returns the primary components of an ideal over GF(p).
func (d *ideal) primaryModular(ctx context.Context) ([]*finite.Algebra, error) {
	a, err := d.algebra(ctx, d.ring.Characteristic())
	if err != nil {
		return nil, err
	}
	return a.Primary(ctx, rand.New(rand.NewPCG(d.Seed, 0)))
}
