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

// Enclose calls [Root.Enclose] on each root, in parallel.
func Enclose(ctx context.Context, roots []*Root, bits int) ([][]ball.Complex, error) {
	enclosures := make([][]ball.Complex, len(roots))
	if len(roots)*bits < 2048 {
		ctx = run.Serial(ctx)
	}
	if err := refineAll(ctx, roots, bits); err != nil {
		return nil, err
	}
	var done atomic.Int64
	// A twin would only wait for its partner, so twins come second.
	for _, twins := range []bool{false, true} {
		err := eval.ForEach(ctx, len(roots), func(w *eval.Workspace, i int) (err error) {
			if (roots[i] != nil && roots[i].twin != nil) == twins {
				enclosures[i], err = roots[i].enclose(w, bits)
				run.Stage(ctx, "refining", int(done.Add(1)), len(roots))
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return enclosures, nil
}

// Crowded returns the numbers, in increasing order, of those of n products of balls that
// are not proved disjoint from all others. It calls box, from several goroutines, for
// product i. That may append it to a buffer.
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
			x = box(x[:0], i)
			s := shadowOf(x)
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
				x, err = box(x[:0], ends[k].box), run.Err(ctx)
			}
			if y = box(y[:0], ends[l].box); !disjoint(w, x, y) {
				crowded = append(crowded, ends[k].box, ends[l].box)
			}
		}
	}
	slices.Sort(crowded)
	return slices.Compact(crowded), err
}

// separate returns pairwise disjoint enclosures of distinct roots with n coordinates.
func separate(ctx context.Context, roots []*Root, n, bits int) ([][]ball.Complex, error) {
	enclosures, err := Enclose(ctx, roots, bits)
	for _, x := range enclosures {
		if len(x) != n {
			return nil, fmt.Errorf("%w: a root of another system", ErrPoint)
		}
	}
	for err == nil {
		var crowded []int
		if crowded, err = Crowded(ctx, len(enclosures), func(_ []ball.Complex, i int) []ball.Complex { return enclosures[i] }); len(crowded) == 0 {
			break
		}
		bits *= 2
		err = eval.ForEach(ctx, len(crowded), func(w *eval.Workspace, k int) (err error) {
			enclosures[crowded[k]], err = roots[crowded[k]].enclose(w, bits)
			return err
		})
	}
	return enclosures, err
}
