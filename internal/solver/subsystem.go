package solver

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly"
)

// subsystem solves a system f of more equations than unknowns by paths on a square one,
// g = C·f for a constant matrix C. Roots of g at which f is plainly not 0 are dropped. If
// as many are left as the count says, relations among the equations prove them (extra.go).
type subsystem struct{ tried bool }

func (*subsystem) String() string { return "paths on a square subsystem" }
func (*subsystem) name() Name     { return Homotopy }

func (m *subsystem) cost(s *state) work {
	terms := 0
	for _, f := range s.system.Equations {
		terms += f.Len()
	}
	// The exact route costs about degree² × terms, and is the quicker while that is small.
	small := s.First == Auto && (s.Degree <= 8 || float64(s.Degree)*float64(s.Degree)*float64(terms) < 2e5)
	if n := s.system.Ring.NumVars(); m.tried || small || n == 0 || len(s.system.Equations) <= n || !s.system.IsRational() {
		return never
	}
	return 0
}

func (m *subsystem) turn(ctx context.Context, s *state) error {
	m.tried = true
	rng := rand.New(rand.NewPCG(s.Seed, 2))
	o := newOverdetermined(s.system.System, rng)
	// The relations come first, since without them the paths would be in vain.
	for degree := o.maxDegree(); degree <= o.maxDegree()+maxExcess; degree++ {
		relations, err := o.relations(ctx, degree)
		if err != nil {
			return err
		} else if relations == nil {
			continue
		}
		if o.roots == nil {
			if err := o.findRoots(ctx, s, rng); err != nil || len(o.roots) != s.Degree {
				return err
			}
		}
		if proved, err := relations.prove(ctx, o.roots); proved || err != nil {
			s.add(o.roots, 1)
			return err
		}
	}
	return nil
}

// overdetermined is a real system with a square subsystem.
type overdetermined struct {
	ring      *poly.Ring
	equations []*poly.Poly // f, with integer coefficients, by rising degree
	mix       [][]int64    // C
	roots     []*certify.Root
}

// newOverdetermined takes the equations of least degree, which have the fewest paths, and
// adds to each the other equations that do not raise its degree.
func newOverdetermined(system *poly.System, rng *rand.Rand) *overdetermined {
	o, n := &overdetermined{ring: system.Ring}, system.Ring.NumVars()
	for _, f := range system.Equations {
		o.equations = append(o.equations, f.Primitive())
	}
	slices.SortStableFunc(o.equations, func(f, g *poly.Poly) int { return cmp.Compare(f.Degree(), g.Degree()) })
	for j, f := range o.equations[:n] {
		row := make([]int64, len(o.equations))
		row[j] = 1 + rng.Int64N(99)
		for i := n; i < len(row) && o.equations[i].Degree() <= f.Degree(); i++ {
			row[i] = rng.Int64N(199) - 99
		}
		o.mix = append(o.mix, row)
	}
	return o
}

func (o *overdetermined) maxDegree() int { return o.equations[len(o.equations)-1].Degree() }

func (o *overdetermined) combine(weights []int64) *poly.Poly {
	var terms []*poly.Poly
	for i, c := range weights {
		if c != 0 {
			terms = append(terms, o.equations[i].Mul(o.ring.Int64(c)))
		}
	}
	return o.ring.Sum(terms...)
}

// findRoots sets o.roots to those simple roots of g that may be roots of f, and stops once
// there are enough.
func (o *overdetermined) findRoots(ctx context.Context, outer *state, rng *rand.Rand) error {
	square, weights := &poly.System{Ring: o.ring}, make([]int64, len(o.equations))
	for _, row := range o.mix {
		square.Equations = append(square.Equations, o.combine(row))
	}
	for i := range weights {
		weights[i] = 1 + rng.Int64N(1<<20)
	}
	sieve, err := eval.NewProgram(ctx, len(o.mix), []eval.Poly{eval.Gaussian(o.combine(weights), o.ring.Zero())})
	if err != nil {
		return err
	}
	s, err := newState(ctx, field.Over(square), outer.Options)
	if err != nil || !s.search.HasPaths() {
		return err
	}
	const pathsPerRoot = 32 // beyond which loops are the cheaper way
	product := s.tightest()
	for seen, idle := 0, 0; len(o.roots) < outer.Degree && idle < 2 && float64(seen) < product.Paths(); idle++ {
		if seen+idle == 0 && product.Paths() <= pathsPerRoot*float64(outer.Degree) {
			err = s.search.Track(ctx, product, nil)
		} else {
			err = s.search.Loops(ctx, int(min(product.Paths(), pathsPerRoot*float64(outer.Degree))), math.Inf(1))
		}
		if err != nil {
			return err
		}
		fresh := s.simple.Roots()[seen:]
		kept, err := certify.Values(ctx, sieve, fresh, 72, func(_ *eval.Workspace, f []ball.Complex) bool { return f[0].Lower().IsZero() })
		for i, root := range fresh {
			if kept[i] {
				o.roots, idle = append(o.roots, root), -1
			}
		}
		if seen += len(fresh); err != nil {
			return err
		}
	}
	return run.Err(ctx)
}
