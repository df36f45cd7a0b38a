package numeric

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
)

// journey is a path to track.
type journey struct {
	from, to member
	start    []complex128 // projective
}

// travel tracks n paths, and returns the affine end of each, or nil.
func (h *homotopy) travel(ctx context.Context, n int, e effort, path func(i int) journey) ([][]complex128, error) {
	ends := make([][]complex128, n)
	trackers := make([]*tracker, run.Threads(ctx))
	err := run.For(ctx, n, func(worker, i int) error {
		if trackers[worker] == nil {
			trackers[worker] = h.newTracker()
		}
		ends[i] = trackers[worker].track(path(i), e, ctx.Err)
		return run.Err(ctx)
	})
	return ends, err
}

// homotopy returns nil if there are no paths: no unknowns, or a constant equation.
func (s *Set) homotopy(ctx context.Context) (h *homotopy, err error) {
	if s.paths == nil && s.system.n > 0 && s.system.Bezout().Sign() > 0 {
		s.paths, err = newHomotopy(ctx, s.system)
	}
	return s.paths, err
}

// totalDegree returns the paths from the roots of z_i^d_i = c_i·z_n^d_i, for
// random c_i on the unit circle, to the system. A path is named by a choice of
// one of d_i roots for each i. There are none if an equation is constant.
func (s *Set) totalDegree(ctx context.Context) (h *homotopy, path func(choose func(d int) int) journey, err error) {
	if h, err = s.homotopy(ctx); h == nil {
		return nil, nil, err
	}
	from, to, turns := h.target(), h.target(), make([]float64, h.n)
	from.a = 0
	for i := range turns {
		turns[i] = s.rng.Float64()
		from.b[i] = unit(s.rng.Float64())
		from.c[i] = -from.b[i] * unit(turns[i])
	}
	return h, func(choose func(d int) int) journey {
		z := make([]complex128, h.n+1)
		for i, degree := range h.degrees {
			z[i] = unit((turns[i] + float64(choose(int(degree)))) / degree)
		}
		z[h.n] = 1
		return journey{from, to, z}
	}, nil
}

// SampleTotalDegree tracks up to n of the paths of TrackTotalDegree, at random,
// and reports whether each ends in a simple root. If so, the system is likely to
// have about as many roots as Bézout's bound allows.
func (s *Set) SampleTotalDegree(ctx context.Context, n int) (bool, error) {
	h, path, err := s.totalDegree(ctx)
	if h == nil {
		return false, err
	}
	for batch := 2; n > 0; n, batch = n-batch, 2*batch {
		picks := make([]journey, min(batch, n))
		for i := range picks {
			picks[i] = path(s.rng.IntN)
		}
		ends, err := h.travel(ctx, len(picks), quick(), func(i int) journey { return picks[i] })
		if err != nil || slices.ContainsFunc(ends, func(x []complex128) bool { return x == nil }) {
			return false, err
		}
	}
	return true, nil
}

// TrackTotalDegree follows Bézout's number of paths from a system with known
// roots, and adds the simple roots at their ends. In exact arithmetic that would
// be all of them.
func (s *Set) TrackTotalDegree(ctx context.Context) error {
	h, path, err := s.totalDegree(ctx)
	if h == nil {
		return err
	}
	bezout := s.system.Bezout()
	if bezout.BitLen() > 30 {
		return errors.New("too many paths to track")
	}
	count := int(bezout.Int64())
	if err := run.Reserve(ctx, int64(count)*int64(h.n+4)*64); err != nil {
		return err
	}
	const batch = 4096
	var ends cloud
	var first []int // the path that reached each end
	todo := make([]int, count)
	for k := range todo {
		todo[k] = k
	}
	// Paths that met, or were lost while few are, get a second and slower try.
	for _, e := range []effort{quick(), thorough()} {
		var met, lost []int
		for done := 0; done < len(todo); done += batch {
			run.Stage(ctx, "tracking", done, len(todo))
			part := todo[done:min(done+batch, len(todo))]
			reached, err := h.travel(ctx, len(part), e, func(i int) journey {
				k := part[i]
				return path(func(d int) (digit int) {
					k, digit = k/d, k%d
					return digit
				})
			})
			if err != nil {
				return err
			}
			for i, x := range reached {
				if x == nil {
					lost = append(lost, part[i])
				} else if end, isNew := ends.add(x); isNew {
					first = append(first, part[i])
				} else {
					met = append(met, first[end], part[i])
				}
			}
		}
		if todo = met; float64(len(lost)) < math.Sqrt(float64(count))/4 {
			todo = append(todo, lost...)
		}
	}
	return s.admit(ctx, ends.points)
}
