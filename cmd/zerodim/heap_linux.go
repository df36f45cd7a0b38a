package main

import (
	"runtime"
	"syscall"
)

// preferHugePages asks that the next bytes of the heap be huge pages, each of which
// saves 511 faults. The advice is given on a block that is never touched, and
// outlasts it: once collected, its addresses serve the allocations that follow.
func preferHugePages(bytes int) {
	_ = syscall.Madvise(make([]byte, bytes), syscall.MADV_HUGEPAGE) // if refused, the pages stay small
	runtime.GC()
}
