package start

import (
	"context"
	"math"

	"github.com/zerodim-go/zerodim/internal/numeric/track"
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

// arc is one direction of a path between two fibres.
type arc struct {
	from, to *fibre
	homotopy *homotopy
	gamma    complex128
	back     *arc
	done     map[int]bool // the points of from that need no tracking
	pathWork float64      // of the last batch, for each path; 0 before the first
	next     int          // all points before this one are done
}

// graph is the fibres and the arcs between them.
type graph struct {
	*Search
	fibres    []*fibre // the first is F
	arcs      []*arc
	segments  map[[2]*fibre]*homotopy // by the fibres' coefficients: nil stands for those of F
	rounds    int
	allowance int  // the paths that are left to this round
	exit      *arc // the last into F, whose unfinished paths are kept
}

// GenericRound is the first round of loops that changes all coefficients. It costs several
// times as much as those before, and reaches roots of extreme size.
const GenericRound = len(fibreSizes) + 1

// fibreSizes are those of the rounds before. A root moves in a loop only if that goes round
// one of its branch points, and roots of different sizes have those at different distances.
var fibreSizes = [...]float64{1, 1e-2, 1e4, 1e-4, 1e8}

// Rounds returns the number of rounds of loops so far.
func (s *Search) Rounds() int {
	if s.loops == nil {
		return 0
	}
	return s.loops.rounds
}

// Loops runs a round of loops: it adds arcs, and follows all known points along them until
// there are want roots or nothing is left to follow. It may pause once it has spent a budget
// of [Search.Work], and the next call then goes on with the same round.
func (s *Search) Loops(ctx context.Context, want int, budget float64) error {
	if s.set.Len() >= want || !s.HasPaths() {
		return nil
	}
	if s.loops == nil {
		own := &fibre{Cloud: s.set.Tried(), constants: make([]complex128, s.target.n)}
		s.loops = &graph{Search: s, fibres: []*fibre{own}, segments: map[[2]*fibre]*homotopy{}}
	}
	g, limit := s.loops, s.Work+budget
	if g.allowance <= 0 {
		g.extend()
		g.allowance = 16*want + 20000 // in case the other fibres are far larger
	}
	for s.set.Len() < want && g.allowance > 0 && s.Work < limit {
		s.report(ctx, want)
		tracked, err := g.advance(ctx, want, limit-s.Work)
		if g.allowance -= tracked; tracked == 0 {
			g.allowance = 0
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Paused reports whether a round of loops is under way.
func (s *Search) Paused() bool { return s.loops != nil && s.loops.allowance > 0 }

// extend adds fibres and arcs, the cheapest first.
func (g *graph) extend() {
	bundle := func(i, j, arcs int) {
		turn := g.rng.Float64()
		for k := range arcs {
			g.join(g.fibres[i], g.fibres[j], turn+float64(k)/float64(arcs))
		}
	}
	add := func(f *fibre) int {
		g.fibres = append(g.fibres, f)
		return len(g.fibres) - 1
	}
	switch g.rounds++; {
	case g.rounds < GenericRound:
		bundle(add(g.newFibre(false, fibreSizes[g.rounds-1])), 0, 3)
	case g.rounds == GenericRound:
		first := add(g.newFibre(true, 1))
		bundle(first, add(g.newFibre(true, 1)), 3)
		bundle(first, 0, 1)
	default:
		first := len(g.fibres) - 2
		bundle(first, first+1, 1)
		bundle(first+g.rounds%2, 0, 1)
	}
	g.exit = g.arcs[len(g.arcs)-2]
}

// join adds the arc of the systems s·γ·from + (1 − s)·to. It is an arc of a
// circle in the line through the two systems, and γ picks the circle.
func (g *graph) join(from, to *fibre, turn float64) {
	// At γ = −1 the arc would pass through infinity.
	gamma := unit(0.94 * (math.Mod(turn, 1) - 0.5))
	forth := &arc{from: from, to: to, homotopy: g.between(from, to), gamma: gamma, done: map[int]bool{}}
	forth.back = &arc{from: to, to: from, homotopy: g.between(to, from), gamma: 1 / gamma, back: forth, done: map[int]bool{}}
	g.arcs = append(g.arcs, forth, forth.back)
}

// between returns the segment of two fibres, which it makes once.
func (g *graph) between(from, to *fibre) *homotopy {
	var key [2]*fibre
	for i, f := range []*fibre{from, to} {
		if f.generic != nil {
			key[i] = f
		}
	}
	if g.segments[key] == nil {
		g.segments[key] = g.segment(from, to)
	}
	return g.segments[key]
}

// best returns the arc most likely to reach new points, or nil if all are done.
func (g *graph) best(want int) (best *arc) {
	size := want
	for _, f := range g.fibres {
		size = max(size, len(f.Points())+1)
	}
	var bestChance float64
	for _, a := range g.arcs {
		if len(a.done) < len(a.from.Points()) {
			chance := float64(size-len(a.to.Points())) / float64(size-len(a.back.done))
			if a.to == g.fibres[0] {
				chance *= 1.25 // these are the points that count
			}
			if best == nil || chance > bestChance {
				best, bestChance = a, chance
			}
		}
	}
	return best
}

// advance tracks a batch along the best arc, and returns its size.
func (g *graph) advance(ctx context.Context, want int, budget float64) (int, error) {
	a := g.best(want)
	if a == nil {
		return 0, nil
	}
	// Lanes idle at the end of a batch, and a long batch goes on after the last root is found.
	batch := 16
	if a.pathWork > 0 {
		batch = int(max(16, min(budget/a.pathWork, float64(max(128, want/8)))))
	}
	var starts [][]complex128
	for points := a.from.Points(); a.next < len(points) && len(starts) < batch; a.next++ {
		if !a.done[a.next] {
			a.done[a.next] = true
			starts = append(starts, points[a.next])
		}
	}
	effort := track.Quick()
	effort.Ratio *= 2 // a path that jumps to another still ends at a root
	if a.from.generic != nil && a.to.generic == nil {
		// Most of these paths may go to infinity, so each round follows them deeper.
		effort = track.Thorough(1)
		effort.Depth = max(effort.Depth, math.Pow(1e-16, float64(1+g.rounds-GenericRound)))
	}
	path := func(i int, p *track.Path) {
		p.Arc, p.From = track.Between(a.gamma), 1
		g.target.setProjective(p.Start[0], starts[i])
		setConstants(p.Parameters, a.from, a.to)
	}
	before := g.Work
	ends, err := g.travel(ctx, a.homotopy, len(starts), effort, path)
	a.pathWork = (g.Work - before) / float64(len(starts))
	if err != nil {
		return 0, err
	}
	if a.to != g.fibres[0] {
		for i := range ends {
			if x := g.target.affine(&ends[i]); x != nil {
				point, _ := a.to.Add(x)
				a.back.done[point] = true
			}
		}
		return len(starts), nil
	}
	points, err := g.arrive(ctx, ends)
	for i, point := range points {
		if point >= 0 {
			a.back.done[point] = true
		}
		if a == g.exit && (point < 0 || g.set.Refused(point)) {
			g.postpone(a.homotopy, &ends[i], func(p *track.Path) { path(i, p) })
		}
	}
	return len(starts), err
}
