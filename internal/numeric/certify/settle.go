package certify

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"sync"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// Solver returns all roots of a system, or an error that wraps ErrNotCertified if
// there are infinitely many.
type Solver func(context.Context, field.System) ([]*Root, error)

// Settle decides what no tolerance can. Given all roots of a system, each once,
// or any of its simple roots that [System.Certify] gave, it returns them in the same order, such that
//
//   - a coordinate is zero only if Exact says so;
//   - a root is real only if IsReal says so;
//   - Exact also gives the other rational coordinates that were cheap to prove.
//
// It calls solve on systems that are left when coordinates are given values.
func Settle(ctx context.Context, system field.System, roots []*Root, solve Solver) ([]*Root, error) {
	if err := system.Err(); err != nil {
		return nil, err
	}
	s := settlement{system: system, solve: solve, bits: settleBits(len(roots)), fractionBits: FractionBits(len(roots))}
	var err error
	if s.enclosures, err = separate(ctx, roots, system.Unknowns(), s.bits); err != nil {
		return nil, err
	}
	s.boxes = sync.OnceValue(s.enclosures.boxes)
	groups, err := s.group(ctx, roots)
	if err != nil {
		return nil, err
	}
	settled, inner := slices.Clone(roots), run.Quiet(ctx)
	if len(groups) > 1 {
		inner = run.Serial(inner)
	}
	err = run.For(ctx, len(groups), func(_, g int) (err error) {
		s, w := s, &eval.Workspace{Ctx: inner}
		s.remainders = map[string]*remainder{}
		s.generous = g < 64 && len(roots) <= 200 && len(roots) > 1 // a lone root may be one of very many
		for _, i := range groups[g] {
			if settled[i], err = s.settle(w, i, roots[i]); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i := range roots {
		if derived(roots, i) && settled[i-1] != roots[i-1] {
			settled[i] = settled[i-1].conjugate()
		}
	}
	return settled, nil
}

// fewRoots is the number of roots up to which long fractions are looked for.
const fewRoots = 32

// FractionBits returns the length of the fractions that Settle looks for, among so many roots.
func FractionBits(roots int) int {
	if roots <= fewRoots {
		return 168
	}
	return 40
}

// settleBits returns the accuracy at which Settle starts, for so many roots.
func settleBits(roots int) int {
	if roots <= fewRoots {
		return 192
	}
	return 80
}

type settlement struct {
	system       field.System
	solve        Solver
	enclosures   Enclosures    // of all roots, disjoint
	boxes        func() *boxes // the same, for searching
	bits         int           // the accuracy at which guessing starts
	fractionBits int           // the length of the fractions that are looked for

	// These belong to one group of roots.
	remainders map[string]*remainder
	generous   bool // a system may be solved just to prove a fraction
}

// suspicion is what an enclosure suggests about a root.
type suspicion struct {
	doubt, hope       guess // without and with the fractions that are not 0
	doubtful, hopeful bool  // there is something to decide, and a new fraction
}

func (s *settlement) suspect(root *Root, x []ball.Complex) suspicion {
	u := suspicion{doubtful: !decided(root, x)}
	real := !root.real && !offAxis(x) && !s.system.IsReal() // in a real system, more bits will tell
	u.doubt, u.hope = guess{make([]*big.Rat, len(x)), real}, guess{make([]*big.Rat, len(x)), real}
	for v := range x {
		switch exact := root.Exact(v); {
		case exact != nil:
			u.doubt.values[v], u.hope.values[v] = exact, exact
		case x[v].Lower().IsZero():
			u.doubt.values[v], u.hope.values[v] = new(big.Rat), new(big.Rat)
		default:
			u.hope.values[v] = x[v].Rational(s.fractionBits)
			u.hopeful = u.hopeful || u.hope.values[v] != nil
		}
	}
	return u
}

// group returns the roots that need a witness, in groups with the same guess.
func (s *settlement) group(ctx context.Context, roots []*Root) ([][]int, error) {
	keys := make([]string, len(roots))
	if len(roots) <= 16 {
		ctx = run.Serial(ctx)
	}
	err := forBatches(ctx, len(roots), func(_ *eval.Workspace, from, to int) error {
		for i := from; i < to; i++ {
			if x := s.enclosures[i]; !derived(roots, i) && !plainlyComplex(x) {
				if u := s.suspect(roots[i], x); u.doubtful || u.hopeful {
					keys[i] = u.hope.key()
				}
			}
		}
		return nil
	})
	var groups [][]int
	number := map[string]int{}
	for i, key := range keys {
		if key == "" {
			continue
		}
		if _, ok := number[key]; !ok {
			number[key], groups = len(groups), append(groups, nil)
		}
		groups[number[key]] = append(groups[number[key]], i)
	}
	return groups, err
}

// plainlyComplex reports whether no coordinate can be real, as for most roots.
func plainlyComplex(x []ball.Complex) bool {
	for i := range x {
		if x[i].ImagSign() == 0 {
			return false
		}
	}
	return len(x) > 0
}

// settle raises the accuracy of a root until nothing is in doubt: in the end the
// guess is either empty or true.
func (s *settlement) settle(w *eval.Workspace, i int, root *Root) (*Root, error) {
	for bits := s.bits; ; bits *= 2 {
		x, err := root.enclose(w, bits)
		if err != nil {
			return nil, err
		}
		u := s.suspect(root, x)
		var witness *Root
		if u.hopeful {
			witness, err = s.witness(w, i, root, u.hope, bits, false)
		}
		if witness == nil && err == nil && u.doubtful && !u.doubt.empty() {
			witness, err = s.witness(w, i, root, u.doubt, bits, true)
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
		case !u.doubtful:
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
// needed, it solves a whole system only for a generous group.
func (s *settlement) witness(w *eval.Workspace, i int, root *Root, g guess, bits int, needed bool) (*Root, error) {
	key := g.key()
	r := s.remainders[key]
	if r == nil {
		var err error
		if r, err = newRemainder(w.Ctx, s.system, g); err != nil {
			return nil, err
		}
		s.remainders[key] = r
	}
	if r.system.System == nil {
		return nil, nil
	}
	if r.system.Unknowns() == 0 {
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
	if !r.solved && (needed || s.generous) {
		r.roots, r.err = s.solve(w.Ctx, r.system)
		r.solved = true
	}
	if r.err != nil && (needed || !errors.Is(r.err, ErrNotCertified)) {
		return nil, r.err
	}
	return s.match(w, i, root, g, bits, r.roots...)
}

// match returns the first candidate that, with the guess, is root i: it is some
// root, and it lies where root i is unique, or else in the enclosure of no other.
func (s *settlement) match(w *eval.Workspace, i int, root *Root, g guess, bits int, candidates ...*Root) (*Root, error) {
	for _, rest := range candidates {
		witness := pin(rest, g.values)
		if (g.real || root.real) && !witness.real {
			continue
		}
		x, err := witness.enclose(w, bits)
		if err != nil {
			return nil, err
		}
		if disjoint(w, x, s.enclosures[i]) {
			continue
		}
		shadow, _ := shadowsOf(x)
		if c, ok := root.source.(*certificate); ok && c.contains(w, x) || !ok && len(s.boxes().meeting(w, x, shadow)) == 1 {
			return witness, nil
		}
	}
	return nil, run.Err(w.Ctx)
}
