package numeric

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/run"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly"
)

// Enclose calls [Root.Enclose] on each root, in parallel.
func Enclose(ctx context.Context, roots []*Root, bits int) ([][]ball.Complex, error) {
	enclosures := make([][]ball.Complex, len(roots))
	if len(roots)*bits < 2048 {
		ctx = run.Serial(ctx)
	}
	// A twin would only wait for its partner, so twins come second.
	for _, twins := range []bool{false, true} {
		err := forEach(ctx, len(roots), func(w *workspace, i int) (err error) {
			if (roots[i] != nil && roots[i].twin != nil) == twins {
				enclosures[i], err = roots[i].enclose(w, bits)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return enclosures, nil
}

// Crowded returns the numbers of the products of balls that are not proved
// disjoint from all others, in increasing order.
func Crowded(ctx context.Context, enclosures [][]ball.Complex) ([]int, error) {
	var seen boxes
	var crowded []int
	w := &workspace{ctx: ctx}
	for i, x := range enclosures {
		if len(x) != len(enclosures[0]) {
			return nil, fmt.Errorf("%w: the numbers of coordinates differ", ErrPoint)
		}
		if others := seen.meeting(w, x); len(others) > 0 {
			crowded = append(append(crowded, others...), i)
		}
		seen.add(x)
		if err := run.Err(ctx); err != nil {
			return nil, err
		}
	}
	slices.Sort(crowded)
	return slices.Compact(crowded), nil
}

// Solver returns all roots of a system, or an error that wraps ErrNotCertified if
// there are infinitely many.
type Solver func(context.Context, *poly.System) ([]*Root, error)

// Settle decides what no tolerance can. Given all roots of a system, each once,
// or any of its simple roots that [System.Certify] gave, it returns them in the same order, such that
//
//   - a coordinate is zero only if Exact says so;
//   - a root is real only if IsReal says so;
//   - Exact also gives the other rational coordinates that were cheap to prove.
//
// It calls solve on systems that are left when coordinates are given values.
func Settle(ctx context.Context, system *poly.System, roots []*Root, solve Solver) ([]*Root, error) {
	if err := system.Err(); err != nil {
		return nil, err
	}
	s := &settlement{system: system, solve: solve, remainders: map[string]*remainder{}, bits: 80, fractionBits: 40}
	if len(roots) <= 32 {
		s.bits, s.fractionBits = 192, 168
	}
	if len(roots) > 1 && len(roots) <= 200 { // a lone root may be one of very many
		s.spare = 64
	}
	enclosures, err := separate(ctx, roots, s.bits)
	if err != nil {
		return nil, err
	}
	settled := slices.Clone(roots)
	w := &workspace{ctx: run.Quiet(ctx)}
	for _, x := range enclosures {
		if len(x) != system.Ring.NumVars() {
			return nil, fmt.Errorf("%w: a root of another system", ErrPoint)
		}
		s.boxes.add(x)
	}
	for i, root := range roots {
		if i > 0 && root.twin == roots[i-1] {
			if settled[i-1] != roots[i-1] {
				settled[i] = settled[i-1].conjugate()
			}
		} else if settled[i], err = s.settle(w, i, root); err != nil {
			return nil, err
		}
	}
	return settled, nil
}

// separate returns pairwise disjoint enclosures of distinct roots.
func separate(ctx context.Context, roots []*Root, bits int) ([][]ball.Complex, error) {
	enclosures, err := Enclose(ctx, roots, bits)
	for err == nil {
		var crowded []int
		if crowded, err = Crowded(ctx, enclosures); len(crowded) == 0 {
			break
		}
		bits *= 2
		err = forEach(ctx, len(crowded), func(w *workspace, k int) (err error) {
			enclosures[crowded[k]], err = roots[crowded[k]].enclose(w, bits)
			return err
		})
	}
	return enclosures, err
}

type settlement struct {
	system     *poly.System
	solve      Solver
	boxes      boxes // disjoint enclosures of all roots
	remainders map[string]*remainder

	bits         int // the accuracy at which guessing starts
	fractionBits int // the length of the fractions that are looked for
	spare        int // how many more systems may be solved only for such fractions
}

// settle raises the accuracy of a root until nothing is in doubt: in the end the
// guess is either empty or true.
func (s *settlement) settle(w *workspace, i int, root *Root) (*Root, error) {
	for bits := s.bits; ; bits *= 2 {
		x, err := root.enclose(w, bits)
		if err != nil {
			return nil, err
		}
		doubt := guess{make([]*big.Rat, len(x)), !root.real && !offAxis(x) && !s.system.IsReal()}
		hope := guess{make([]*big.Rat, len(x)), doubt.real}
		doubtful, hopeful := !root.real && !offAxis(x), false
		for v := range x {
			switch exact := root.Exact(v); {
			case exact != nil:
				doubt.values[v], hope.values[v] = exact, exact
			case x[v].Lower().IsZero():
				doubt.values[v], hope.values[v], doubtful = new(big.Rat), new(big.Rat), true
			default:
				hope.values[v] = x[v].Rational(s.fractionBits)
				hopeful = hopeful || hope.values[v] != nil
			}
		}
		var witness *Root
		if hopeful {
			witness, err = s.witness(w, i, root, hope, bits, false)
		}
		if witness == nil && err == nil && doubtful && !doubt.empty() {
			witness, err = s.witness(w, i, root, doubt, bits, true)
			if errors.Is(err, ErrNotCertified) && bits < 1<<14 {
				err = nil // the guess may be wrong, which more bits would show
			}
		}
		switch {
		case err != nil:
			return nil, err
		case witness != nil:
			// Its enclosure is a new one, which may be wider than the last.
			root = witness
			if y, err := root.enclose(w, bits); err != nil || decided(root, y) {
				return root, err
			}
		case !doubtful:
			return root, nil
		}
	}
}

// decided reports whether the enclosure of a root leaves nothing in doubt.
func decided(root *Root, x []ball.Complex) bool {
	for v := range x {
		if x[v].Lower().IsZero() && root.Exact(v) == nil {
			return false
		}
	}
	return root.real || offAxis(x)
}

// witness returns root i with the guess proved, or nil. Unless the proof is
// needed, it solves a whole system only while the budget lasts.
func (s *settlement) witness(w *workspace, i int, root *Root, g guess, bits int, needed bool) (*Root, error) {
	key := g.key()
	r := s.remainders[key]
	if r == nil {
		var err error
		if r, err = newRemainder(w.ctx, s.system, g); err != nil {
			return nil, err
		}
		s.remainders[key] = r
	}
	if r.system == nil {
		return nil, nil
	}
	if r.system.Ring.NumVars() == 0 {
		return s.match(w, i, root, g, bits, nil)
	}
	if r.square != nil && !r.solved {
		x, err := root.enclose(w, bits)
		if err != nil {
			return nil, err
		}
		if rest, err := r.nearby(w, g, x, root.real, bits); err != nil {
			return nil, err
		} else if rest != nil {
			return s.match(w, i, root, g, bits, rest)
		}
	}
	if !r.solved && (needed || s.spare > 0) {
		r.roots, r.err = s.solve(w.ctx, r.system)
		r.solved, s.spare = true, s.spare-1
	}
	if r.err != nil && (needed || !errors.Is(r.err, ErrNotCertified)) {
		return nil, r.err
	}
	return s.match(w, i, root, g, bits, r.roots...)
}

// match returns the first candidate that, with the guess, is root i: it is some
// root, and it lies where root i is unique, or else in the enclosure of no other.
func (s *settlement) match(w *workspace, i int, root *Root, g guess, bits int, candidates ...*Root) (*Root, error) {
	for _, rest := range candidates {
		witness := pin(rest, g.values)
		if (g.real || root.real) && !witness.real {
			continue
		}
		x, err := witness.enclose(w, bits)
		if err != nil {
			return nil, err
		}
		if w.disjoint(x, s.boxes.list[i]) {
			continue
		}
		if c, ok := root.source.(*certificate); ok && c.contains(w, x) || !ok && len(s.boxes.meeting(w, x)) == 1 {
			return witness, nil
		}
	}
	return nil, run.Err(w.ctx)
}
