package numeric

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// Enclose calls [Root.Enclose] on each root, in parallel.
func Enclose(ctx context.Context, roots []*Root, bits int) ([][]ball.Complex, error) {
	enclosures := make([][]ball.Complex, len(roots))
	if len(roots)*bits < 2048 {
		ctx = run.Serial(ctx)
	}
	var done atomic.Int64
	// A twin would only wait for its partner, so twins come second.
	for _, twins := range []bool{false, true} {
		err := forEach(ctx, len(roots), func(w *workspace, i int) (err error) {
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
