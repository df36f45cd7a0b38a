package track

import (
	"context"
	"sync/atomic"

	"github.com/zerodim-go/zerodim/internal/base/lanes"
	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
)

// Tracker follows the paths of one homotopy. It is for one goroutine at a time, and
// its methods use several.
type Tracker struct {
	*linearization
	steps  [len(precisions)]*stepProgram // by limbs, made on demand
	spaces []eval.Workspace              // by worker
}

// New returns the tracker of a homotopy.
func New(ctx context.Context, h Homotopy) (*Tracker, error) {
	l, err := linearize(ctx, h)
	return &Tracker{linearization: l}, err
}

func (t *Tracker) step(limbs int) *stepProgram {
	if t.steps[limbs] == nil {
		t.steps[limbs] = t.compile(limbs)
	}
	return t.steps[limbs]
}

// Flops returns the floating-point operations in one unit of [End.Work].
func (t *Tracker) Flops() int64 { return t.step(1).Flops }

// parallelFlops is the work of a step of all paths from which threads repay their start.
const parallelFlops = 1 << 15

// Track follows n paths and returns their ends, which do not depend on the number of
// threads. It calls path, from several goroutines, to fill in path i. That gets a start
// of one limb and parameters of the right lengths, which it may overwrite or replace.
func (t *Tracker) Track(ctx context.Context, n int, effort Effort, path func(i int, p *Path)) ([]End, error) {
	program, workers := t.step(effort.Limbs), run.Threads(ctx)
	if int64(n)*program.Flops*int64(precisions[effort.Limbs].cost) < parallelFlops {
		workers = 1
	}
	kernel := run.Lanes(ctx, (n+workers-1)/workers)
	workers = min(workers, (n+kernel.Width-1)/kernel.Width)
	t.spaces = append(t.spaces, make([]eval.Workspace, max(workers-len(t.spaces), 0))...)
	q := &queue{ends: make([]End, n), path: path}
	return q.ends, run.For(ctx, workers, func(_, worker int) error {
		w := &t.spaces[worker]
		w.Ctx = ctx
		machine, err := w.Machine(kernel, program.Program)
		if err != nil {
			return err
		}
		return q.work(ctx, machine, t.newFollowers(machine, program, effort))
	})
}

func (t *Tracker) newFollowers(machine *lanes.Machine, program *stepProgram, effort Effort) []follower {
	followers := make([]follower, machine.Width())
	for i := range followers {
		followers[i] = follower{
			lane: lane{machine, program, i}, effort: effort, precision: precisions[effort.Limbs],
			blank: Path{Start: Point{make([]complex128, t.m)}, Parameters: make([]complex128, t.parameters)},
		}
	}
	return followers
}

// queue hands out paths to the lanes of all workers.
type queue struct {
	next atomic.Int64
	ends []End
	path func(i int, p *Path)
}

// refill gives a follower the next path, and reports whether there was one.
func (q *queue) refill(f *follower) bool {
	i := int(q.next.Add(1) - 1)
	if f.end = nil; i < len(q.ends) {
		f.path = f.blank
		q.path(i, &f.path)
		f.begin(&q.ends[i])
	}
	return f.end != nil
}

// work steps one machine until no path is left.
func (q *queue) work(ctx context.Context, machine *lanes.Machine, followers []follower) error {
	busy := 0
	for i := range followers {
		if q.refill(&followers[i]) {
			busy++
		}
	}
	for busy > 0 {
		if err := machine.Run(ctx); err != nil {
			return err
		}
		for i := range followers {
			if f := &followers[i]; f.end != nil && f.advance() && !q.refill(f) {
				busy--
			}
		}
	}
	return nil
}
