package solver

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/lift"
	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/exact/torsion"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// The isolated roots are those at which some h is not 0, if h vanishes on all curves and
// surfaces and is otherwise random. With y·h = 1 they are a finite system, with the same
// multiplicities.
//
// Whatever h is, a root of that system is proved to be isolated. Either Krawczyk's test shows
// it, or the root comes from a parametrization. That has an image modulo a prime at which the
// system is finite, and a point of a curve would stay on a curve there.

// isolate adds its isolated roots, settled, to the answer for a system of positive dimension.
func isolate(ctx context.Context, system field.System, answer *Answer, opts Options) error {
	lean := system.Distinct()
	if len(lean.Equations) < lean.Unknowns() { // by Krull's theorem, each component has a positive dimension
		return nil
	}
	if opts.Prove {
		return fmt.Errorf("%w: the isolated roots beside curves are counted modulo primes", ErrNoProof)
	}
	answer.Proved, opts.Isolated = false, false
	if log := run.Log(ctx); log != nil {
		log("isolated roots: looking for a polynomial that vanishes on all others")
	}
	finite, err := lift.Retry(func() (*Answer, error) {
		run.Stage(ctx, "components", 0, 0)
		re, im, err := separator(ctx, lean, opts.Seed)
		if err != nil || re.IsZero() && im.IsZero() {
			return new(Answer), err
		}
		finite, err := Solve(ctx, system.Without(re, im), opts)
		if err == nil && finite.Dimension > 0 {
			return nil, errUnlucky
		}
		return finite, err
	})
	if err != nil {
		return err
	}
	answer.Degree, answer.Multiplicities, answer.Route = finite.Degree, finite.Multiplicities, finite.Route
	answer.Roots, answer.System = finite.Roots, finite.System
	return nil
}

// separator returns the real and imaginary parts of a random h that vanishes on all curves and surfaces.
func separator(ctx context.Context, system field.System, seed uint64) (re, im *poly.Poly, err error) {
	s := sheets{system: system}
	generators, err := torsion.Generators(ctx, s.rational())
	for err == nil && system.Field.HasPi() {
		if generators, err = s.readPi(ctx, generators); !errors.Is(err, errStandIn) {
			break
		}
		s.pi.grow()
		s.overQ = nil
		generators, err = torsion.Generators(ctx, s.rational())
	}
	if err != nil {
		return nil, nil, err
	}
	// The weights follow from the system, so that none can be built to meet them.
	rng := rand.New(rand.NewChaCha8(sha256.Sum256(fmt.Appendln(nil, seed, system.System))))
	ring := system.Ring
	if !system.IsReal() {
		ring = ring.Extend("I")
	}
	h := ring.Zero()
	for _, g := range generators {
		g = g.Primitive()
		h = h.Add(g.In(ring).Scale(new(big.Rat).Quo(big.NewRat(1+rng.Int64N(1<<62), 1<<62), largestCoefficient(g))))
	}
	if re, im = h, system.Ring.Zero(); !system.IsReal() {
		re, im = field.Parts(h, ring.NumVars()-1)
	}
	if re, err = system.Field.Reduce(ctx, re.In(system.Ring)); err == nil {
		im, err = system.Field.Reduce(ctx, im.In(system.Ring))
	}
	return re, im, err
}

// largestCoefficient returns a power of two near the largest coefficient of a primitive polynomial.
func largestCoefficient(f *poly.Poly) *big.Rat {
	num, _ := f.Integers()
	return new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(univariate.Poly(num).BitLen())))
}

// readPi returns polynomials of the system over Q with π in the place of its stand-in.
func (s *sheets) readPi(ctx context.Context, polys []*poly.Poly) ([]*poly.Poly, error) {
	n, names := s.system.Unknowns(), s.rational().Ring.Variables()
	ring, _ := poly.NewRing(poly.Grevlex, slices.Insert(names, n, s.system.Ring.Variables()[n])...) // the names differ
	general := make([]*poly.Poly, len(polys))
	for i, f := range polys {
		num, _ := f.Integers()
		coeffs, err := s.pi.read(ctx, num)
		if err != nil {
			return nil, err
		}
		general[i] = inPi(ring, n, coeffs, func(k int) []int { return slices.Insert(f.Monomial(k).Exponents(ring.NumVars()-1), n, 0) })
	}
	return general, nil
}
