package certify

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"sync"

	"github.com/zerodim-go/zerodim/internal/base/lanes"
	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/internal/numeric/fixed"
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
	return settlement{system: system, solve: solve}.settleAll(ctx, roots)
}

// SettleComplete is Settle for roots that are known to be all those of the system. It can then
// afford more for a single root.
func SettleComplete(ctx context.Context, system field.System, roots []*Root, solve Solver) ([]*Root, error) {
	return settlement{system: system, solve: solve, sole: len(roots) == 1}.settleAll(ctx, roots)
}

func (s settlement) settleAll(ctx context.Context, roots []*Root) ([]*Root, error) {
	if err := s.system.Err(); err != nil {
		return nil, err
	}
	s.bits, s.fractionBits = settleBits(len(roots)), FractionBits(len(roots))
	var err error
	if s.enclosures, err = separate(ctx, roots, s.system.Unknowns(), s.bits); err != nil {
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
		// A single root that is not known to be the only one may belong to a system far too large to solve.
		s.generous = g < 64 && len(roots) <= 200 && (len(roots) > 1 || s.sole)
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

// settlement is one call of Settle. It reads a guess from the enclosure of each root, proves it
// by a witness (pin.go), and raises the accuracy where that fails.
type settlement struct {
	system       field.System
	solve        Solver
	sole         bool          // the system has just one root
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
	doubt    guess // that coordinates are 0 or the root is real, which must be proved or refuted
	hope     guess // the doubt and the short fractions in the balls, which may stay unproved
	doubtful bool  // the root is not settled yet
	hopeful  bool  // the hope has a fraction that is not known yet
}

// mostSoleBits ends the search for the fractions of a sole root, in case the count was wrong.
const mostSoleBits = 1 << 22

func (s *settlement) suspect(root *Root, x []ball.Complex, bits int) suspicion {
	u := suspicion{doubtful: !decided(root, x)}
	real := !root.real && !offAxis(x) && !s.system.IsReal() // in a real system, more bits will tell
	u.doubt, u.hope = guess{make([]*big.Rat, len(x)), real}, guess{make([]*big.Rat, len(x)), real}
	// Every automorphism of C that fixes the coefficients fixes a sole root. So over Q(i), its
	// coordinates lie in Q(i), and each real one is a fraction, however long.
	fractionBits, rational := s.fractionBits, s.sole && s.system.Field.Len() == 0 && bits < mostSoleBits
	if rational {
		fractionBits = bits
	}
	for v := range x {
		switch exact := root.Exact(v); {
		case exact != nil:
			u.doubt.values[v], u.hope.values[v] = exact, exact
		case x[v].Lower().IsZero():
			u.doubt.values[v], u.hope.values[v] = new(big.Rat), new(big.Rat)
		default:
			u.hope.values[v] = fractionIn(&x[v], fractionBits)
			u.doubtful = u.doubtful || rational && x[v].ImagSign() == 0
			u.hopeful = u.hopeful || u.hope.values[v] != nil
		}
	}
	return u
}

// fractionIn is [ball.Complex.Rational], after a far quicker test that nearly all numbers fail.
func fractionIn(x *ball.Complex, bits int) *big.Rat {
	if x.ImagSign() != 0 {
		return nil
	}
	var short lanes.Number
	if short.Radius = x.Split(short.Limbs[:]).Float64(); bits <= FractionBits(1) && !fixed.MayBeFraction(&short, bits) {
		return nil
	}
	return x.Rational(bits)
}

// group returns the roots that need a witness. Those with the same guess form a group, since
// they share the system that is left.
func (s *settlement) group(ctx context.Context, roots []*Root) ([][]int, error) {
	keys := make([]string, len(roots))
	if len(roots) <= 16 {
		ctx = run.Serial(ctx)
	}
	err := forBatches(ctx, len(roots), func(_ *eval.Workspace, from, to int) error {
		for i := from; i < to; i++ {
			if x := s.enclosures[i]; !derived(roots, i) && !plainlyComplex(x) {
				if u := s.suspect(roots[i], x, s.bits); u.doubtful || u.hopeful {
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
		u := s.suspect(root, x, bits)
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
			if y, err := root.enclose(w, bits); err != nil || !s.suspect(root, y, bits).doubtful {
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

// witness returns root i with the guess proved, or nil. If what the guess leaves of the system
// is square, one test of Krawczyk may do. Otherwise that has to be solved, which is done only
// if the proof is needed or the group is generous.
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

// match takes roots of the system that a guess leaves. With the values of the guess, each is a
// root of the whole system. It returns the first that is root i: because it lies in the region
// where Krawczyk's test showed that root to be unique, or else in the enclosure of no other.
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
