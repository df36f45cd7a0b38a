package start

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/numeric/track"
)

// totalDegree is the homotopy H_i = F_i + t·b_i·(z_i^d_i − c_i·z_n^d_i), where d_i is the
// degree of F_i. It starts at t = ∞, where its roots are known, and has as many as
// Bézout's bound allows. For all but finitely many directions of t, each isolated root
// of F is the end of one of them.
type totalDegree struct {
	homotopy
	roots [][]complex128 // of each z^d_i = c_i
	arc   track.Arc
}

// nearInfinity is the s at which paths start, since t = ∞ itself has no float64.
const nearInfinity = 1 - 1e-9

func (s *Search) newTotalDegree() *totalDegree {
	f := s.target
	h := &totalDegree{arc: track.Arc{Gamma: unit(0.15 + 0.2*s.rng.Float64()), Kappa: 1}}
	for i, degree := range f.degrees {
		// Real constants cost half as much as complex ones.
		b, c := 0.75+s.rng.Float64()/2, 0.75+s.rng.Float64()/2
		h.equations = append(h.equations, append(slices.Clip(f.equations[i]),
			term(f.power(i, i, f.t()), complex(b, 0)), term(f.power(f.n, i, f.t()), complex(-b*c, 0))))
		roots := make([]complex128, degree)
		for k := range roots {
			roots[k] = times(unit(float64(k)/float64(degree)), math.Pow(c, 1/float64(degree)))
		}
		h.roots = append(h.roots, roots)
	}
	return h
}

// path fills in the path that starts at root choose(d_i) of each equation.
func (h *totalDegree) path(p *track.Path, choose func(i, degree int) int) {
	p.Arc, p.From = h.arc, nearInfinity
	z := p.Start[0]
	for i, roots := range h.roots {
		z[i] = roots[choose(i, len(roots))]
	}
	z[len(h.roots)] = 1
}

// numbered fills in the path whose choices are the digits of k.
func (h *totalDegree) numbered(p *track.Path, k int) {
	h.path(p, func(_, degree int) (digit int) {
		k, digit = k/degree, k%degree
		return digit
	})
}

func (s *Search) homotopyOfTotalDegree() *totalDegree {
	if s.totalDegree == nil && s.HasPaths() {
		s.totalDegree = s.newTotalDegree()
	}
	return s.totalDegree
}

// Explainer is told the limit of a path that reached no simple root, as a point of
// projective space whose last coordinate is 0 at infinity. It reports whether it knows
// that point for an isolated root, so that the path needs no second try.
type Explainer func(ctx context.Context, limit []complex128) (bool, error)

// explained reports whether an explainer, which may be nil, knows the end of a path.
func (s *Search) explained(ctx context.Context, end *track.End, explain Explainer) (bool, error) {
	if explain == nil || end.Winding == 0 || end.Outcome == track.Regular {
		return false, nil
	}
	limit := slices.Clone(end.Point[0])
	for v, scale := range s.target.scale {
		limit[v] = times(limit[v], scale)
	}
	return explain(ctx, limit)
}

// Sample tracks up to n of the paths of TotalDegree, at random. It reports whether each
// ends in a simple root or is explained, and at least half do the former. If so, the
// system is likely to have nearly as many roots as Bézout's bound allows.
func (s *Search) Sample(ctx context.Context, n int, explain Explainer) (bool, error) {
	h := s.homotopyOfTotalDegree()
	if h == nil {
		return false, nil
	}
	for batch, spare := 8, n/2; n > 0; n, batch = n-batch, 2*batch {
		choices := make([][]int, min(batch, n))
		for k := range choices {
			for _, degree := range s.target.degrees {
				choices[k] = append(choices[k], s.rng.IntN(degree))
			}
		}
		ends, err := s.travel(ctx, &h.homotopy, len(choices), track.Quick(), func(k int, p *track.Path) {
			h.path(p, func(i, _ int) int { return choices[k][i] })
		})
		if err != nil {
			return false, err
		}
		ends = slices.DeleteFunc(ends, func(end track.End) bool { return end.Outcome == track.Regular })
		if spare -= len(ends); spare < 0 {
			return false, nil
		}
		for i := range ends {
			if ok, err := s.explained(ctx, &ends[i], explain); !ok {
				return false, err
			}
		}
	}
	return true, nil
}

// TotalDegree follows Bézout's number of paths from a system with known roots, and adds
// the simple roots at their ends. In exact arithmetic that would be all of them.
func (s *Search) TotalDegree(ctx context.Context, explain Explainer) error {
	h := s.homotopyOfTotalDegree()
	if h == nil {
		return nil
	}
	bezout := s.set.System().Bezout()
	if bezout.BitLen() > 30 {
		return errors.New("too many paths to track")
	}
	count := int(bezout.Int64())
	if err := run.Reserve(ctx, int64(count)*int64(s.target.n+4)*64); err != nil {
		return err
	}
	const batch = 4096
	first := map[int]int{} // the path that first reached each point of the set
	todo := make([]int, count)
	for k := range todo {
		todo[k] = k
	}
	// Paths that met, or did not arrive while few do not, get a second and slower try.
	for _, effort := range []track.Effort{track.Quick(), track.Thorough(1)} {
		var met, astray []int
		for done := 0; done < len(todo) && s.set.Len() < count; done += batch {
			run.Stage(ctx, "tracking", s.set.Len(), count)
			part := todo[done:min(done+batch, len(todo))]
			ends, err := s.travel(ctx, &h.homotopy, len(part), effort, func(i int, p *track.Path) { h.numbered(p, part[i]) })
			if err != nil {
				return err
			}
			points, err := s.arrive(ctx, ends)
			if err != nil {
				return err
			}
			for i, point := range points {
				if ok, err := s.explained(ctx, &ends[i], explain); err != nil {
					return err
				} else if ok {
					continue
				}
				if other, taken := first[point]; point < 0 {
					astray = append(astray, part[i])
				} else if taken {
					met = append(met, other, part[i])
				} else {
					first[point] = part[i]
				}
			}
		}
		if todo = met; float64(len(astray)) < math.Sqrt(float64(count))/4 {
			todo = append(todo, astray...)
		}
	}
	return nil
}
