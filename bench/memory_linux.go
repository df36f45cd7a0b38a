package bench

import (
	"os"
	"runtime/debug"
	"syscall"
)

// forgetPeak shrinks this process and resets its peak resident set. Until a child
// starts its program it shares our memory, and Linux counts our peak as the child's.
func forgetPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // if refused, the figure is an upper bound
}

func peakMemory(state *os.ProcessState) int64 {
	if state == nil {
		return 0
	}
	return int64(state.SysUsage().(*syscall.Rusage).Maxrss) << 10
}
