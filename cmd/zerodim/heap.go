package main

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"

	"github.com/zerodim-go/zerodim/internal/base/run"
)

// headroom is the garbage that may pile up between collections while the live heap
// is smaller than that. A larger heap doubles, as it does by default.
const headroom = 32 << 20

// tuneHeap suits the heap to a short process, which otherwise spends up to a third of
// its time on page faults and on collecting a few megabytes. It does nothing under a
// tight memory limit, or if GOGC is set. It costs one collection, which is quick only
// before the workers have started.
func tuneHeap(ctx context.Context) {
	if os.Getenv("GOGC") != "" || run.Reserve(ctx, 4*headroom) != nil {
		return
	}
	debug.SetGCPercent(-1)
	preferHugePages(2 * headroom)
	pace(time.Time{})
}

// Less garbage suits some work.
const (
	// Work modulo one prime leaves few objects to scan, so collections are cheap, and it is memory
	// that limits the size of a basis.
	modularGarbage = headroom / 6
	// Most rows of a sweep leave so little that its memory would grow over many thousands of them.
	// Where they leave much, so that collections are less than a period apart, it is tripled.
	sweepGarbage = headroom / 8
	sweepPeriod  = 25 * time.Millisecond
)

// lean stands in the place of the headroom once memory matters more than a few collections.
var lean atomic.Uint64

// saveMemory lets only so much garbage pile up.
func saveMemory(garbage uint64) {
	if os.Getenv("GOGC") == "" {
		lean.Store(garbage)
		setTarget()
	}
}

// pace sets the collector's target, and arranges to be called after its next cycle.
func pace(last time.Time) {
	switch less, period := lean.Load(), time.Since(last); {
	case less == sweepGarbage && period < sweepPeriod:
		lean.CompareAndSwap(less, 3*sweepGarbage)
	case less == 3*sweepGarbage && period > 6*sweepPeriod:
		lean.CompareAndSwap(less, sweepGarbage)
	}
	setTarget()
	runtime.AddCleanup(new(*byte), pace, time.Now())
}

func setTarget() {
	const leastHeap = 4 << 20 // the runtime's target for an empty heap, at 100 percent
	garbage, least := uint64(headroom), uint64(100)
	if less := lean.Load(); less > 0 {
		garbage, least = less, 25
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(max(least, 100*garbage/max(live[0].Value.Uint64(), leastHeap))))
}
