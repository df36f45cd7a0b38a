package certify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// Enclosures holds the balls of each of some roots. To save memory, it has nil for a
// root that is the conjugate of the one before.
type Enclosures [][]ball.Complex

// At returns the balls of root i. It may use the memory of a buffer.
func (e Enclosures) At(buffer []ball.Complex, i int) []ball.Complex {
	if e[i] == nil && i > 0 {
		return appendConjugates(buffer[:0], e[i-1])
	}
	return append(buffer[:0], e[i]...)
}

// boxes returns the enclosures, ready for searching.
func (e Enclosures) boxes() *boxes {
	all := &boxes{box: func(_ *eval.Workspace, i int) []ball.Complex { return e.At(nil, i) }}
	for i := range e {
		shadow, _ := shadowsOf(all.box(nil, i))
		all.add(shadow)
	}
	return all
}

// Identify tells which of some distinct roots each witness is, or gives −1 if it is none of them.
// It parts the roots by disjoint enclosures, and refines the witness until it meets at most one.
// The answer is right if the witness is a root of a system and the list has all its roots.
func Identify(ctx context.Context, roots, witnesses []*Root) ([]int, error) {
	numbers := slices.Repeat([]int{-1}, len(witnesses))
	if len(roots) == 0 || len(witnesses) == 0 {
		return numbers, nil
	}
	const leastBits = 256
	w := &eval.Workspace{Ctx: ctx}
	first, err := roots[0].enclose(w, leastBits)
	if err != nil {
		return nil, err
	}
	enclosures, err := separate(ctx, roots, len(first), leastBits)
	if err != nil {
		return nil, err
	}
	all := enclosures.boxes()
	for k, witness := range witnesses {
		for bits := leastBits; ; bits *= 2 {
			x, err := witness.enclose(w, bits)
			if err != nil {
				return nil, err
			}
			shadow, _ := shadowsOf(x)
			if met := all.meeting(w, x, shadow); len(met) == 0 {
				break
			} else if len(met) == 1 {
				numbers[k] = met[0]
				break
			}
		}
	}
	return numbers, nil
}

// Enclose calls [Root.Enclose] on each root, in parallel.
func Enclose(ctx context.Context, roots []*Root, bits int) (Enclosures, error) {
	enclosures := make(Enclosures, len(roots))
	if len(roots)*bits < 2048 {
		ctx = run.Serial(ctx)
	}
	var done atomic.Int64
	grain := max(1, min(len(roots)/64, 8192/max(bits, 128))) // so that each job is worth its overhead
	return enclosures, eval.ForEach(ctx, (len(roots)+grain-1)/grain, func(w *eval.Workspace, job int) (err error) {
		from, to := job*grain, min(len(roots), (job+1)*grain)
		for i := from; i < to && err == nil; i++ {
			if !derived(roots, i) {
				enclosures[i], err = roots[i].enclose(w, bits)
			}
		}
		run.Stage(ctx, "refining", int(done.Add(int64(to-from))), len(roots))
		return err
	})
}

// Crowded takes n boxes, each a ball for every coordinate, and returns the numbers of those that
// may meet another, in increasing order. The function box returns box i, and may reuse the memory
// of the buffer. It is called from several goroutines.
//
// The boxes are sorted by their projections onto one line, so only neighbours there are compared.
func Crowded(ctx context.Context, n int, box func(buffer []ball.Complex, i int) []ball.Complex) ([]int, error) {
	type end struct {
		low, high float64
		box       int
	}
	const chunk = 1024
	ends := make([]end, n)
	err := run.For(ctx, (n+chunk-1)/chunk, func(_, c int) error {
		var x []ball.Complex
		for i := c * chunk; i < min(n, (c+1)*chunk); i++ {
			x = box(x, i)
			s, _ := shadowsOf(x)
			if ends[i] = (end{s.centre - s.radius, s.centre + s.radius, i}); !(ends[i].high-ends[i].low < math.MaxFloat64) {
				ends[i] = end{math.Inf(-1), math.Inf(1), i}
			}
		}
		return nil
	})
	slices.SortFunc(ends, func(a, b end) int { return cmp.Compare(a.low, b.low) })
	var crowded []int
	var x, y []ball.Complex
	w := &eval.Workspace{Ctx: ctx}
	for k := 0; k < n && err == nil; k++ {
		for l := k + 1; l < n && ends[l].low <= ends[k].high; l++ {
			if l == k+1 {
				x, err = box(x, ends[k].box), run.Err(ctx)
			}
			if y = box(y, ends[l].box); !disjoint(w, x, y) {
				crowded = append(crowded, ends[k].box, ends[l].box)
			}
		}
	}
	slices.Sort(crowded)
	return slices.Compact(crowded), err
}

// separate returns pairwise disjoint enclosures of distinct roots with n coordinates.
func separate(ctx context.Context, roots []*Root, n, bits int) (Enclosures, error) {
	enclosures, err := Enclose(ctx, roots, bits)
	for i, x := range enclosures {
		if err == nil && !derived(roots, i) && len(x) != n {
			return nil, fmt.Errorf("%w: a root of another system", ErrPoint)
		}
	}
	for err == nil {
		var crowded []int
		if crowded, err = Crowded(ctx, len(enclosures), enclosures.At); len(crowded) == 0 {
			break
		}
		bits *= 2
		for k, i := range crowded {
			if derived(roots, i) {
				crowded[k]--
			}
		}
		crowded = slices.Compact(crowded)
		err = eval.ForEach(ctx, len(crowded), func(w *eval.Workspace, k int) (err error) {
			enclosures[crowded[k]], err = roots[crowded[k]].enclose(w, bits)
			return err
		})
	}
	return enclosures, err
}
