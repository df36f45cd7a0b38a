package zerodim

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/run"
	"github.com/zerodim-go/zerodim/numeric"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// round gives the roots coordinates of at least the given digits, and more to
// those whose decimal balls would otherwise meet, or would look real though they
// are not.
func round(ctx context.Context, roots []Root, digits int) error {
	printed := make([][]ball.Complex, len(roots))
	todo := make([]int, len(roots))
	for i := range todo {
		todo[i] = i
	}
	for ; len(todo) > 0; digits += max(digits/4, 5) {
		run.Stage(ctx, "refining", 0, len(todo))
		certified := make([]*numeric.Root, len(todo))
		for k, i := range todo {
			certified[k] = roots[i].certified
		}
		// The radius is then below 1/100 of a unit, and below 1/20 after Trim.
		enclosures, err := numeric.Enclose(ctx, certified, int(float64(digits)*math.Log2(10))+11)
		if err != nil {
			return err
		}
		threads := ctx
		if len(todo)*digits < 2048 {
			threads = run.Serial(ctx)
		}
		err = run.For(threads, len(todo), func(_, k int) error {
			i := todo[k]
			roots[i].Coordinates, printed[i] = make([]Coordinate, len(enclosures[k])), slices.Clone(enclosures[k])
			for v := range printed[i] {
				c := newCoordinate(&printed[i][v], certified[k].Exact(v), digits)
				if roots[i].Coordinates[v] = c; c.re != nil {
					printed[i][v].SetRadius(ball.Pow10(c.exp).Shift(1))
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
		looksReal := slices.DeleteFunc(todo, func(i int) bool {
			return roots[i].Real || slices.ContainsFunc(roots[i].Coordinates, func(c Coordinate) bool { return c.im != nil && c.im.Sign() != 0 })
		})
		if todo, err = numeric.Crowded(ctx, printed); err != nil {
			return err
		}
		todo = slices.Compact(slices.Sorted(slices.Values(append(todo, looksReal...))))
	}
	return nil
}

func newCoordinate(x *ball.Complex, exact *big.Rat, digits int) Coordinate {
	c := Coordinate{ball: new(ball.Complex).Set(x).Trim(), exact: exact}
	if exact == nil || exact.Sign() != 0 {
		// The margin gives 0.999… and 1.000… the same unit, whatever the last bits are.
		c.exp = int(math.Floor(x.Size().Log2()/math.Log2(10)+0.01)) - digits
		c.re, c.im = c.ball.Decimal(c.exp)
	}
	return c
}

// compareRoots orders roots by their decimal centres.
func compareRoots(a, b Root) int {
	if a.Real != b.Real {
		if a.Real {
			return -1
		}
		return 1
	}
	return slices.CompareFunc(a.Coordinates, b.Coordinates, func(c, d Coordinate) int {
		if order := compareDecimals(c.re, d.re, c.exp-d.exp); order != 0 {
			return order
		}
		return compareDecimals(c.im, d.im, c.exp-d.exp)
	})
}

// compareDecimals compares a·10^k with b, where nil is 0.
func compareDecimals(a, b *big.Int, k int) int {
	a, b = cmp.Or(a, new(big.Int)), cmp.Or(b, new(big.Int))
	excess := float64(a.BitLen()-b.BitLen()) + float64(k)*math.Log2(10)
	switch {
	case k == 0 || a.Sign() != b.Sign() || a.Sign() == 0:
		return a.Cmp(b)
	case math.Abs(excess) > 2:
		return a.Sign() * cmp.Compare(excess, 0)
	case k > 0:
		return timesPow10(a, k).Cmp(b)
	}
	return a.Cmp(timesPow10(b, -k))
}
