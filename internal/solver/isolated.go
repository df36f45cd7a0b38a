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
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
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
		} else if err != nil {
			return nil, err
		}
		h := lean.Empty().With(re, im)
		return finite, setClearances(ctx, h, finite.Roots, opts.Accuracy)
	})
	if err != nil {
		return err
	}
	answer.Degree, answer.Multiplicities, answer.Route = finite.Degree, finite.Multiplicities, finite.Route
	answer.Roots, answer.System = finite.Roots, finite.System
	return nil
}

// setClearances finds the roots whose decimal balls at an accuracy may meet the zeros of h, and
// gives each the accuracy at which they do not.
func setClearances(ctx context.Context, h field.System, roots []*certify.Root, accuracy int) error {
	const spare = 13 // a decimal ball is within 2^(spare − accuracy) of its root's size
	program, err := eval.NewProgramOver(ctx, h)
	if err != nil {
		return err
	}
	return eval.ForEach(ctx, len(roots), func(w *eval.Workspace, i int) error {
		for bits := max(accuracy, spare); ; bits += bits / 8 {
			x, err := roots[i].Enclose(ctx, bits)
			if err != nil {
				return err
			}
			x = slices.Clone(x[:h.Unknowns()])
			for v := range x {
				x[v].SetRadius(x[v].Radius().Add(x[v].Upper().Shift(spare - bits)))
			}
			var value [1]ball.Complex
			w.Prec = bits + 16
			if err := program.Enclose(w, value[:], x); err != nil {
				return err
			} else if !value[0].Lower().IsZero() {
				if bits > accuracy {
					roots[i].Clearance = bits
				}
				return nil
			}
		}
	})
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
