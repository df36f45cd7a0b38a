package main

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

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
	pace(0)
}

// pace sets the collector's target, and arranges to be called after its next cycle.
func pace(int) {
	const leastHeap = 4 << 20 // the runtime's target for an empty heap, at 100 percent
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(max(100, 100*headroom/max(live[0].Value.Uint64(), leastHeap))))
	runtime.AddCleanup(new(*byte), pace, 0)
}
