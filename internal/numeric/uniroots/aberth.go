package uniroots

import (
	"context"
	"math"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// Aberth's iteration on a secular equation.
//
// Given d distinct nodes b_j, a polynomial f of degree d and leading coefficient c is
//
//	f(z) = c·Π (z − b_j) · (1 + Σ W_j/(z − b_j)),   W_j = f(b_j) / (c·Π_{k≠j} (b_j − b_k)).
//
// Only the values f(b_j) need high precision. The roots of the last factor are
// then sought in float64, as offsets from the nodes, and become the next nodes.
// The closer the nodes are to the roots, the better those are conditioned, however
// bad the coefficients of f are. Bini and Robol give the method in "Solving secular
// and polynomial equations: a multiprecision algorithm".
type secular struct {
	f     []ball.Complex
	nodes []secularNode
}

type secularNode struct {
	b         ball.Complex
	high, low wide // their sum is b to twice the precision of float64
	value     wide // f(b)/c
	prec      int  // the precision that value took
	stale     bool // b has moved since value was computed
	weight    wide // W
	gap       wide // the distance to the nearest other node
	offset    wide
}

// newSecular places the nodes on the circles where, by the Newton polygon of f,
// the roots are. The constant term must not be 0.
func newSecular(f univariate.Poly) *secular {
	s := &secular{f: make([]ball.Complex, len(f))}
	var hull []int
	height := func(k int) float64 { return s.f[k].Size().Log2() }
	slope := func(j, k int) float64 { return (height(j) - height(k)) / float64(k-j) }
	for k := range f {
		if s.f[k].SetInt(f[k].Big(), nil); f[k].Sign() == 0 {
			continue
		}
		for n := len(hull); n > 1 && slope(hull[n-2], hull[n-1]) >= slope(hull[n-1], k); n-- {
			hull = hull[:n-1]
		}
		hull = append(hull, k)
	}
	for i, k := range hull[1:] {
		whole, fraction := math.Modf(slope(hull[i], k))
		for j := range k - hull[i] {
			// The turns avoid any symmetry, which the iteration could not break.
			turn := (float64(j)+0.27)/float64(k-hull[i]) + float64(i)*0.618
			b := ldexp(scale(unit(turn), math.Exp2(fraction)), int(whole))
			s.nodes = append(s.nodes, secularNode{b: *b.ball(), prec: 128, stale: true})
		}
	}
	return s
}

// isolate moves the nodes until each is much nearer to a root than to another
// node: until |W| < 2^−bits times that distance.
func (s *secular) isolate(ctx context.Context, bits int) error {
	tolerance := math.Ldexp(1, -bits)
	for {
		if err := eval.ForEach(ctx, len(s.nodes), s.evaluate); err != nil {
			return err
		}
		if err := eval.ForEach(ctx, len(s.nodes), s.weigh); err != nil {
			return err
		}
		var active []int
		for i := range s.nodes {
			if n := &s.nodes[i]; !n.weight.below(tolerance, n.gap) {
				active = append(active, i)
			}
		}
		run.Stage(ctx, "isolating", len(s.nodes)-len(active), len(s.nodes))
		if len(active) == 0 {
			return nil
		}
		if err := s.iterate(ctx, active); err != nil {
			return err
		}
		var a ball.Arith
		for i := range s.nodes {
			if n := &s.nodes[i]; n.offset.z != 0 {
				offset := n.offset.ball()
				a.Prec = 128 + max(0, int(n.b.Size().Add(offset.Size()).Log2()-offset.Size().Log2()))
				a.Add(&n.b, &n.b, offset).SetRadius(ball.Mag{})
				n.offset, n.stale = wide{}, true
			}
		}
	}
}

// evaluate computes f(b)/c to the precision of float64, by Horner's rule.
func (s *secular) evaluate(w *eval.Workspace, i int) error {
	n := &s.nodes[i]
	if !n.stale {
		return nil
	}
	var value, c ball.Complex
	for {
		w.Prec = n.prec
		value.SetComplex128(0)
		for k := len(s.f) - 1; k >= 0; k-- {
			w.Add(&value, w.Mul(&value, &value, &n.b), w.Round(&c, &s.f[k]))
			if err := w.Poll(); err != nil {
				return err
			}
		}
		// At an exact root the loop ends when the arithmetic is exact.
		if value.Radius().IsZero() || value.Radius().Less(value.Size().Shift(-56)) {
			break
		}
		if value.Lower().IsZero() {
			n.prec += n.prec / 2
		} else {
			n.prec += 96
		}
	}
	n.value, n.high, n.stale = wideOf(&value).mul(wideOf(&s.f[len(s.f)-1]).inv()), wideOf(&n.b), false
	high := n.high.ball()
	n.high, w.Prec = wideOf(high), 192
	n.low = wideOf(w.Sub(&c, &n.b, n.high.ball()))
	return nil
}

// difference returns b_i − b_j to the precision of float64.
func (s *secular) difference(w *eval.Workspace, a, b *secularNode) wide {
	d := a.high.sub(b.high)
	if !d.below(0x1p-4, a.high) {
		return d
	}
	if !d.below(0x1p-14, a.high) {
		return d.add(a.low.sub(b.low))
	}
	w.Prec = max(a.prec, b.prec)
	return wideOf(w.Sub(&w.Scratch, &a.b, &b.b))
}

func (s *secular) weigh(w *eval.Workspace, i int) error {
	n, product := &s.nodes[i], wide{z: 1}
	n.gap = n.high // the origin counts as a neighbour, since it may be a root too
	for j := range s.nodes {
		if j != i {
			d := s.difference(w, n, &s.nodes[j])
			if product = product.mul(d); d.below(1, n.gap) {
				n.gap = d
			}
		}
	}
	n.weight = n.value.mul(product.inv())
	if n.gap.z == 0 { // two nodes have met: push them apart
		n.weight = n.high.mul(wide{z: scale(unit(float64(i)*0.618), 0x1p-40)})
	}
	return nil
}

// iterate runs Aberth's iteration on the offsets of the active nodes, until
// float64 can tell no more. The nodes of one group move together, so that the
// result does not depend on the number of threads.
func (s *secular) iterate(ctx context.Context, active []int) error {
	const maxSweeps, group = 100, 32
	steps, settled := make([]wide, group), make([]bool, group)
	if len(s.nodes) < 100 {
		ctx = run.Serial(ctx)
	}
	for sweep := 0; sweep < maxSweeps && len(active) > 0; sweep++ {
		var moving []int
		for part := range slices.Chunk(active, group) {
			err := eval.ForEach(ctx, len(part), func(w *eval.Workspace, k int) error {
				steps[k], settled[k] = s.step(w, part[k])
				return nil
			})
			if err != nil {
				return err
			}
			for k, i := range part {
				if n := &s.nodes[i]; !settled[k] || sweep == 0 {
					if n.offset = n.offset.sub(steps[k]); !steps[k].below(0x1p-48, n.offset) {
						moving = append(moving, i)
					}
				}
			}
		}
		active = moving
	}
	return nil
}

// step returns Aberth's correction for z = b_i + δ, and whether the secular
// function there is lost in rounding errors.
func (s *secular) step(w *eval.Workspace, i int) (step wide, settled bool) {
	n := &s.nodes[i]
	if n.gap.z == 0 {
		return n.offset.add(n.weight), true
	}
	// T = W_i + δ·A with A = 1 + Σ_{j≠i} W_j/(z − b_j) is f without the pole at b_i.
	a, noise := wide{z: 1}, wide{z: 1}
	var slope, repulsion wide
	for j := range s.nodes {
		if j == i {
			continue
		}
		other := &s.nodes[j]
		d := s.difference(w, n, other).add(n.offset)
		inverse := d.inv()
		t := other.weight.mul(inverse)
		a, noise, slope = a.add(t), noise.add(t.abs()), slope.sub(t.mul(inverse))
		if other.offset.z != 0 {
			repulsion = repulsion.add(inverse.sub(d.sub(other.offset).inv()))
		}
	}
	t := n.weight.add(n.offset.mul(a))
	derivative := a.add(n.offset.mul(slope)).add(t.mul(repulsion))
	if derivative.z == 0 {
		derivative = noise
	}
	return t.mul(derivative.inv()), t.below(0x1p-46, n.weight.abs().add(n.offset.abs().mul(noise)))
}
