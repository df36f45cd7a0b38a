package start

import (
	"context"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/internal/numeric/track"
)

// unfinished is a path to F that gave no root, and may give one at a higher precision.
type unfinished struct {
	homotopy *homotopy
	path     *track.Path
}

// postpone keeps a path that gave no root. If its end does not say where to take it up, it
// calls fill for the whole path.
func (s *Search) postpone(h *homotopy, end *track.End, fill func(p *track.Path)) {
	rest := end.Rest
	if rest == nil {
		rest = &track.Path{Start: track.Point{make([]complex128, s.target.n+1)}, Parameters: make([]complex128, h.parameters)}
		fill(rest)
	}
	s.unfinished = append(s.unfinished, unfinished{h, rest})
}

// Unfinished returns the number of paths that Resume would take up.
func (s *Search) Unfinished() int { return len(s.unfinished) }

// Resume adds roots that are too ill-conditioned for float64, until there are want. It
// takes up the paths that the last product or round of loops could not finish, in double-double
// and then in four limbs. Those cover condition numbers up to about 10^30, as are left
// when the coefficients of a degenerate system are rounded to 16 digits.
func (s *Search) Resume(ctx context.Context, want int) error {
	paths := s.unfinished
	s.unfinished = nil
	for _, limbs := range []int{2, 4} {
		var left []unfinished
		for part := range slices.Chunk(paths, 64) {
			if s.set.Len() >= want {
				return nil
			}
			run.Stage(ctx, "tracking", s.set.Len(), want)
			rest, err := s.resume(ctx, part, limbs)
			if err != nil {
				return err
			}
			left = append(left, rest...)
		}
		paths = left
	}
	return nil
}

// resume tracks paths of one homotopy, and returns those that are still unfinished.
func (s *Search) resume(ctx context.Context, paths []unfinished, limbs int) (left []unfinished, err error) {
	h := paths[0].homotopy
	ends, err := s.travel(ctx, h, len(paths), track.Thorough(limbs), func(i int, p *track.Path) { *p = *paths[i].path })
	if err != nil {
		return nil, err
	}
	roots := make([]*certify.Root, len(ends))
	err = eval.ForEach(ctx, len(ends), func(w *eval.Workspace, i int) (err error) {
		if ends[i].Outcome == track.Regular {
			w.Prec = 64 * limbs
			if x := s.target.affineBalls(w, ends[i].Point); x != nil {
				roots[i], err = s.set.System().CertifyNear(w, x, 32*limbs, 256*limbs)
			}
		}
		return err
	})
	s.set.Insert(ctx, roots)
	for i, end := range ends {
		if end.Rest != nil {
			left = append(left, unfinished{h, end.Rest})
		} else if end.Outcome == track.Regular && roots[i] == nil {
			left = append(left, paths[i])
		}
	}
	return left, err
}
