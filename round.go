package zerodim

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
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
		// The radius is then below 1/100 of a unit, and below 1/30 after Trim. The few
		// roots that lie too near a half get more bits, so that the digits are the
		// correctly rounded ones and do not depend on the route.
		bits := int(float64(digits)*math.Log2(10)) + 11
		unsure, err := roundSome(ctx, roots, todo, digits, bits)
		if err == nil {
			_, err = roundSome(ctx, roots, unsure, digits, bits+32)
		}
		if err != nil {
			return err
		}
		for _, i := range todo {
			printed[i] = make([]ball.Complex, len(roots[i].Coordinates))
			for v, c := range roots[i].Coordinates {
				if printed[i][v] = *c.ball; c.re != nil {
					printed[i][v].SetRadius(ball.Pow10(c.exp).Shift(1))
				}
			}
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

// roundSome sets the coordinates of the roots in todo, and returns those whose
// last digits were in doubt.
func roundSome(ctx context.Context, roots []Root, todo []int, digits, bits int) ([]int, error) {
	certified := make([]*numeric.Root, len(todo))
	for k, i := range todo {
		certified[k] = roots[i].certified
	}
	enclosures, err := numeric.Enclose(ctx, certified, bits)
	if err != nil {
		return nil, err
	}
	if len(todo)*digits < 2048 {
		ctx = run.Serial(ctx)
	}
	unsure := slices.Repeat([]int{-1}, len(todo))
	err = run.For(ctx, len(todo), func(_, k int) error {
		for more := 2 * bits; strayZero(certified[k], enclosures[k]); more *= 2 {
			var err error
			if enclosures[k], err = certified[k].Enclose(ctx, more); err != nil {
				return err
			}
		}
		coordinates := make([]Coordinate, len(enclosures[k]))
		for v := range coordinates {
			x, c := &enclosures[k][v], &coordinates[v]
			c.ball, c.exact = new(ball.Complex).Set(x).Trim(), certified[k].Exact(v)
			if c.exact != nil && c.exact.Sign() == 0 {
				continue
			}
			// The margin gives 0.999… and 1.000… the same unit.
			c.exp = int(math.Floor(x.Size().Log2()/math.Log2(10)+0.01)) - digits
			var sure bool
			if c.re, c.im, sure = c.ball.Decimal(c.exp); !sure {
				unsure[k] = todo[k]
			}
			if err := run.Err(ctx); err != nil {
				return err
			}
		}
		roots[todo[k]].Coordinates = coordinates
		return nil
	})
	return slices.DeleteFunc(unsure, func(i int) bool { return i < 0 }), err
}

// strayZero reports whether a ball holds 0 though its coordinate is not exact. No
// digits can be given of such a ball.
func strayZero(root *numeric.Root, x []ball.Complex) bool {
	for v := range x {
		if x[v].Lower().IsZero() && root.Exact(v) == nil {
			return true
		}
	}
	return false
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

// compareDecimals compares a·10^k with b, where nil is 0. If they may be the same
// number, rounded to two units, they are equal.
func compareDecimals(a, b *big.Int, k int) int {
	a, b = cmp.Or(a, new(big.Int)), cmp.Or(b, new(big.Int))
	excess := float64(a.BitLen()-b.BitLen()) + float64(k)*math.Log2(10)
	switch {
	case k == 0 || a.Sign() != b.Sign() || a.Sign() == 0:
		return a.Cmp(b)
	case math.Abs(excess) > 2:
		return a.Sign() * cmp.Compare(excess, 0)
	case k < 0:
		return -compareDecimals(b, a, -k)
	}
	difference := timesPow10(a, k)
	if difference.Sub(difference, b).CmpAbs(timesPow10(big.NewInt(1), k)) < 0 {
		return 0
	}
	return difference.Sign()
}
