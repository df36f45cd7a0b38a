package numeric

import (
	"context"
	"math"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
)

// Loops in the coefficients.
//
// The map F: C^n → C^n covers almost every value c with the same number of
// points, and since C^n is connected, loops in c permute those points
// transitively. One point is free: choose x and put c = F(x). So a few values of
// c, joined to each other and to 0 by a few arcs, lead from that point to every
// simple root, with about three paths for each, however large Bézout's bound is.
// Duff, Hill, Jensen, Lee, Leykin and Sommars describe such graphs in "Solving
// polynomial systems via homotopy continuation and monodromy".
//
// Loops of moderate size miss roots of extreme size. For those, all coefficients
// are drawn from the unit circle. Such a system may have more roots, but they are of
// one size and mix well, and paths from them reach every root of F.

// fibre is a system and its known roots.
type fibre struct {
	member
	*cloud
}

// arc is one direction of a path between two fibres.
type arc struct {
	from, to fibre
	gamma    complex128
	back     *arc
	done     map[int]bool // the points of from that need no tracking
	next     int          // all points before this one are done
}

type graph struct {
	*Set
	fibres []fibre // the first is over 0
	arcs   []*arc
	rounds int
	lost   []journey // on the first arc from generic coefficients to F
	exit   *arc      // that arc
}

// TrackLoops adds simple roots until there are want, or until the given number of
// rounds in a row have found none; 0 means just one round. A later call goes on
// where the last one stopped. Rounds from the third on reach roots of extreme size.
func (s *Set) TrackLoops(ctx context.Context, want, patience int) error {
	if s.Len() >= want {
		return nil
	}
	h, err := s.homotopy(ctx)
	if h == nil {
		return err
	}
	if s.loops == nil {
		s.loops = &graph{Set: s, fibres: []fibre{{h.target(), &s.tried}}}
	}
	g, budget := s.loops, 48*want+20000 // paths, in case the other fibres are far larger
	for idle := 0; s.Len() < want && idle < max(patience, 1) && budget > 0; idle++ {
		g.extend()
		for before := s.Len(); s.Len() < want && budget > 0; {
			run.Stage(ctx, "tracking", s.Len(), want)
			tracked, err := g.advance(ctx, want)
			if err != nil {
				return err
			}
			if budget -= tracked; s.Len() > before && patience > 0 {
				idle = -1
			}
			if tracked == 0 {
				break
			}
		}
	}
	return nil
}

// extend adds fibres and arcs, the cheapest first.
func (g *graph) extend() {
	bundle := func(i, j, arcs int) {
		turn := g.rng.Float64()
		for k := range arcs {
			g.join(i, j, turn+float64(k)/float64(arcs))
		}
	}
	switch g.rounds++; g.rounds {
	case 1:
		bundle(g.addFibre(false), 0, 3)
	case 2:
		bundle(1, 0, 1)
	case 3:
		bundle(g.addFibre(true), g.addFibre(true), 3)
		bundle(2, 0, 1)
		g.exit = g.arcs[len(g.arcs)-2]
	default:
		bundle(2, 3, 1)
		bundle(3-g.rounds%2, 0, 1)
	}
}

// addFibre adds a system with a random root, and returns its number. Its constant
// terms differ from those of F, or if generic, all its coefficients.
func (g *graph) addFibre(generic bool) int {
	h := g.paths
	x, spread := make([]complex128, h.n), min(0.7, 4/slices.Max(h.degrees))
	for i := range x {
		x[i] = scale(unit(g.rng.Float64()), h.scale[i]*math.Exp2((g.rng.Float64()-0.5)*spread))
	}
	f := fibre{h.target(), new(cloud)}
	for i := 0; generic && i < h.n; i++ {
		coeffs := make([]complex128, len(h.program.sums[i].nodes))
		for k := range coeffs {
			coeffs[k] = unit(g.rng.Float64())
		}
		f.coeffs = append(f.coeffs, coeffs)
	}
	values := h.program.monomials(nil, h.projective(x))
	for i := range f.c {
		for k, c := range h.coefficients(f.member, i) {
			f.c[i] -= c * values[h.program.sums[i].nodes[k]]
		}
	}
	f.add(x)
	g.fibres = append(g.fibres, f)
	return len(g.fibres) - 1
}

// join adds the arc of the systems s·γ·from + (1 − s)·to. It is an arc of a
// circle in the line through the two systems, and γ picks the circle.
func (g *graph) join(i, j int, turn float64) {
	// At γ = −1 the arc would pass through infinity.
	gamma := unit(0.94 * (math.Mod(turn, 1) - 0.5))
	forth := &arc{from: g.fibres[i], to: g.fibres[j], gamma: gamma, done: map[int]bool{}}
	forth.back = &arc{from: forth.to, to: forth.from, gamma: 1 / gamma, back: forth, done: map[int]bool{}}
	g.arcs = append(g.arcs, forth, forth.back)
}

// advance tracks a batch along the arc most likely to reach new points, and
// returns its size.
func (g *graph) advance(ctx context.Context, want int) (int, error) {
	const batch = 96
	size := want
	for _, f := range g.fibres {
		size = max(size, len(f.points)+1)
	}
	var best *arc
	var bestChance float64
	for _, a := range g.arcs {
		if len(a.done) < len(a.from.points) {
			chance := float64(size-len(a.to.points)) / float64(size-len(a.back.done))
			if a.to.cloud == &g.tried {
				chance *= 1.25 // these are the points that count
			}
			if best == nil || chance > bestChance {
				best, bestChance = a, chance
			}
		}
	}
	if best == nil {
		return 0, nil
	}
	var starts [][]complex128
	for ; best.next < len(best.from.points) && len(starts) < batch; best.next++ {
		if !best.done[best.next] {
			best.done[best.next] = true
			starts = append(starts, best.from.points[best.next])
		}
	}
	from := best.from.times(best.gamma)
	e := quick()
	if from.coeffs != nil && best.to.coeffs == nil {
		e = thorough()
	}
	path := func(i int) journey { return journey{from, best.to.member, g.paths.projective(starts[i])} }
	ends, err := g.paths.travel(ctx, len(starts), e, path)
	if err != nil {
		return 0, err
	}
	if best.to.cloud == &g.tried {
		err = g.admit(ctx, ends)
	}
	for i, x := range ends {
		end := -1
		if x != nil {
			end, _ = best.to.add(x)
			best.back.done[end] = true
		}
		if best == g.exit && (x == nil || g.failed[end]) {
			g.lost = append(g.lost, path(i))
		}
	}
	return len(starts), err
}
