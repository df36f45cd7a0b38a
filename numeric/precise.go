package numeric

import (
	"context"
	"math"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// preciseBits is the precision of paths that float64 cannot finish. It covers
// condition numbers up to about 10^35, as are left when the coefficients of a
// degenerate system are rounded to 16 digits.
const preciseBits = 256

// TrackPrecisely adds roots that are too ill-conditioned for float64, until there
// are want. It resumes, at higher precision, the paths that the later rounds of
// [Set.TrackLoops] lost, unless there are far more of those than missing roots.
// Such a path costs as much as a thousand others.
func (s *Set) TrackPrecisely(ctx context.Context, want int) error {
	if s.loops == nil || s.Len() >= want || len(s.loops.lost) == 0 || len(s.loops.lost) > 4*(want-s.Len())+16 {
		return nil
	}
	h, lost := s.paths, s.loops.lost
	s.loops.lost = nil
	system, err := h.withParameter(ctx, lost[0].from)
	if err != nil {
		return err
	}
	for part := range slices.Chunk(lost, 8) {
		if s.Len() >= want {
			break
		}
		run.Stage(ctx, "tracking", s.Len(), want)
		roots := make([]*Root, len(part))
		err := forEach(ctx, len(part), func(w *workspace, i int) (err error) {
			if x := h.resume(w, system, part[i]); x != nil {
				roots[i], err = s.system.certifyNear(w, x, preciseBits/2, 2*preciseBits)
			}
			return err
		})
		if err != nil {
			return err
		}
		s.insert(ctx, roots)
	}
	return run.Err(ctx)
}

// withParameter returns s·from + (1 − s)·F, in the chart z_n = 1, as a system whose
// last unknown and last equation are s. The member must have no b.
func (h *homotopy) withParameter(ctx context.Context, from member) (*System, error) {
	exact := ball.Arith{Prec: maxBits}
	e := make([]int, h.n+1)
	e[h.n] = 1
	s := monomial(e)
	equations := make([][]term, h.n+1)
	for i, terms := range h.equations {
		equations[i] = []term{{s, new(ball.Complex).SetComplex128(from.c[i])}}
		for k, t := range terms {
			e := t.monomial.Exponents(h.n + 1)
			e[h.n] = 0
			equations[i] = append(equations[i], term{monomial(e), new(ball.Complex).Set(t.coeff)})
			e[h.n] = 1
			change := new(ball.Complex).SetComplex128(from.a * h.coefficients(from, i)[k])
			equations[i] = append(equations[i], term{monomial(e), exact.Sub(change, change, t.coeff)})
		}
	}
	equations[h.n] = []term{{s, new(ball.Complex).SetComplex128(1)}}
	return newSystem(ctx, equations, false)
}

// resume returns the end of a path, or nil. It takes over from float64 well before
// that lost the path.
func (h *homotopy) resume(w *workspace, system *System, j journey) []ball.Complex {
	t, e := h.newTracker(), thorough()
	t.track(j, e, w.ctx.Err)
	e.depth = min(1e4*t.s, 0.5)
	t.track(j, e, w.ctx.Err)
	if !finite(t.z) || t.z[h.n] == 0 {
		return nil
	}
	p := &precisePath{workspace: w, system: system, next: make([]ball.Complex, h.n+1)}
	for i := range h.n {
		p.next[i].SetComplex128(t.z[i] / t.z[h.n])
	}
	p.x = slices.Clone(p.next)
	for range 3 {
		if p.correct(t.s) > longest {
			return nil
		}
	}
	p.accept()
	if _, arrived := follow(p, t.s, t.s/100, effort{0.05, 1e-60, 1e-30}, w.ctx.Err); !arrived {
		return nil
	}
	for i, scale := range h.scale {
		p.next[i].Shift(math.Ilogb(scale))
	}
	return p.next[:h.n]
}

// precisePath is a stepper on the midpoints of balls. Its vectors end in s, and are
// replaced, never changed.
type precisePath struct {
	*workspace
	system           *System
	x, tangent       []ball.Complex
	oldX, oldTangent []ball.Complex
	next, slope      []ball.Complex
}

func number(x float64) *ball.Complex { return new(ball.Complex).SetComplex128(complex(x, 0)) }

func (p *precisePath) predict(step, last float64) {
	chord, turn := hermite(step, last)
	p.next = make([]ball.Complex, len(p.x))
	for j := range p.next {
		next, t := &p.next[j], new(ball.Complex)
		p.Sub(next, &p.x[j], p.Mul(t, &p.tangent[j], number(step)))
		if last > 0 {
			p.Sub(t, &p.oldX[j], p.Add(t, &p.x[j], p.Mul(t, &p.tangent[j], number(last))))
			p.Add(next, next, p.Mul(t, t, number(chord)))
			p.Sub(next, next, p.Mul(t, p.Sub(t, &p.oldTangent[j], &p.tangent[j]), number(turn)))
		}
	}
}

func (p *precisePath) correct(s float64) float64 {
	n := p.system.n
	p.Prec, p.next[n-1] = preciseBits, *number(s)
	rows, err := p.system.linearize(p.workspace, midpoints(p.next), 2, preciseBits)
	if err != nil {
		return math.Inf(1)
	}
	// The last row holds s still in the step, and moves it at unit speed in the tangent.
	last := rows[n-1]
	last[n], last[n+1] = ball.Complex{}, *new(ball.Complex).Set(&last[n-1])
	if ok, _ := p.solve(rows); !ok {
		return math.Inf(1)
	}
	var length ball.Mag
	next := make([]ball.Complex, n)
	p.slope = make([]ball.Complex, n)
	for j, row := range rows {
		p.Sub(&next[j], &p.next[j], &row[n])
		if p.slope[j] = row[n+1]; j < n-1 {
			length = length.Add(row[n].Size().Quo(p.x[j].Size().Add(ball.Pow2(-300))))
		}
	}
	p.next = midpoints(next)
	return length.Float64()
}

func (p *precisePath) accept() {
	p.oldX, p.x, p.oldTangent, p.tangent = p.x, p.next, p.tangent, p.slope
}
