package decimal

import (
	"context"
	"math"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// Round returns the coordinates of settled roots to at least the given digits. It gives
// more to those whose decimal balls would otherwise meet, or would look real though they
// are not.
func Round(ctx context.Context, roots []*certify.Root, digits int) ([][]Number, error) {
	r := rounding{roots, make([][]Number, len(roots))}
	todo := make([]int, len(roots))
	for i := range todo {
		todo[i] = i
	}
	for ; len(todo) > 0; digits += max(digits/4, 5) {
		// The radius is then below 1/100 of a unit, and below 1/30 after Trim. The few
		// roots that lie too near a half get more bits, so that the digits are the
		// correctly rounded ones.
		bits := int(float64(digits)*math.Log2(10)) + 11
		unsure, err := r.round(ctx, todo, digits, bits)
		if err == nil {
			_, err = r.round(ctx, unsure, digits, bits+32)
		}
		if err != nil {
			return nil, err
		}
		looksReal := slices.DeleteFunc(todo, func(i int) bool {
			return roots[i].IsReal() || slices.ContainsFunc(r.points[i], func(x Number) bool { return signOf(x.im) != 0 })
		})
		if todo, err = certify.Crowded(ctx, len(roots), r.printed); err != nil {
			return nil, err
		}
		todo = slices.Compact(slices.Sorted(slices.Values(append(todo, looksReal...))))
	}
	return r.points, nil
}

type rounding struct {
	roots  []*certify.Root
	points [][]Number
}

// printed appends balls that hold the decimal balls of root i.
func (r rounding) printed(dst []ball.Complex, i int) []ball.Complex {
	exp, radius := int32(math.MinInt32), ball.Mag{}
	for _, x := range r.points[i] {
		if dst = append(dst, *x.Ball); x.re != "" {
			if x.exp != exp {
				exp, radius = x.exp, ball.Pow10(int(x.exp)).Shift(1)
			}
			dst[len(dst)-1].SetRadius(radius)
		}
	}
	return dst
}

// round sets the points in todo, and returns those whose last digits were in doubt.
func (r rounding) round(ctx context.Context, todo []int, digits, bits int) ([]int, error) {
	roots := make([]*certify.Root, len(todo))
	for k, i := range todo {
		roots[k] = r.roots[i]
	}
	enclosures, err := certify.Enclose(ctx, roots, bits)
	if err != nil {
		return nil, err
	}
	if len(todo)*digits < 2048 {
		ctx = run.Serial(ctx)
	}
	follows := func(k int) bool { return k > 0 && k < len(roots) && roots[k].Twin() == roots[k-1] }
	unsure := slices.Repeat([]int{-1}, len(todo))
	err = run.For(ctx, len(todo), func(_, k int) error {
		if follows(k) {
			return nil
		}
		point, sure, err := roundRoot(ctx, roots[k], enclosures[k], digits, bits)
		if r.points[todo[k]] = point; !sure {
			unsure[k] = todo[k]
		}
		if err == nil && follows(k+1) {
			if r.points[todo[k+1]] = mirror(point, enclosures[k], enclosures[k+1]); !sure {
				unsure[k+1] = todo[k+1]
			}
		}
		return err
	})
	return slices.DeleteFunc(unsure, func(i int) bool { return i < 0 }), err
}

// roundRoot also reports whether the last digits are sure.
func roundRoot(ctx context.Context, root *certify.Root, x []ball.Complex, digits, bits int) (point []Number, sure bool, err error) {
	for more := 2 * bits; strayZero(root, x); more *= 2 {
		if x, err = root.Enclose(ctx, more); err != nil {
			return nil, false, err
		}
	}
	point, sure = make([]Number, len(x)), true
	for v := range point {
		c := &point[v]
		trimmed := x[v] // Trim only drops a part, so the limbs may stay shared
		if c.Ball, c.Exact = &x[v], root.Exact(v); trimmed.Trim().Radius() != x[v].Radius() {
			c.Ball = new(ball.Complex).Set(&trimmed)
		}
		if c.Exact != nil && c.Exact.Sign() == 0 {
			continue
		}
		// The margin gives 0.999… and 1.000… the same unit.
		exp := int(math.Floor(x[v].Size().Log2()/math.Log2(10)+0.01)) - digits
		re, im, ok := c.Ball.Decimal(exp)
		c.setCentre(re, im, exp)
		if sure = sure && ok; digits > 1000 && ctx.Err() != nil {
			return nil, false, run.Err(ctx)
		}
	}
	return point, sure, nil
}

// mirror returns the conjugate of a point that was rounded from x. It uses the given
// balls, the conjugates of x, where they serve.
func mirror(point []Number, x, conjugates []ball.Complex) []Number {
	twin := make([]Number, len(point))
	for v, c := range point {
		if c.Ball == &x[v] && conjugates[v].Radius() == x[v].Radius() {
			twin[v] = c.conjugate(&conjugates[v])
		} else {
			twin[v] = c.conjugate(new(ball.Complex).Conj(c.Ball))
		}
	}
	return twin
}

// strayZero reports whether a ball holds 0 though its coordinate is not exact. No
// digits can be given of such a ball.
func strayZero(root *certify.Root, x []ball.Complex) bool {
	for v := range x {
		if x[v].Lower().IsZero() && root.Exact(v) == nil {
			return true
		}
	}
	return false
}
