package run

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/metrics"
	"slices"
	"strconv"
	"strings"
	"time"
)

// ErrMemory reports that a call would have passed its memory limit.
var ErrMemory = errors.New("memory limit reached")

const (
	smallAllocation = 1 << 20
	watchPeriod     = 25 * time.Millisecond
)

// Reserve returns an error wrapping ErrMemory if the heap cannot grow by the
// given number of bytes. Call it before an allocation whose size comes from
// the input.
func Reserve(ctx context.Context, bytes int64) error {
	if bytes < smallAllocation {
		return nil
	}
	return check(memoryLimit(ctx), bytes)
}

// Watch returns a context that is cancelled, with ErrMemory as its cause, when
// the heap passes the limit. It catches growth by many small allocations,
// which Reserve does not see. The caller must call stop.
func Watch(ctx context.Context) (watched context.Context, stop func()) {
	watched, cancel := context.WithCancelCause(ctx)
	// Short calls end before the timer fires and never start a goroutine.
	timer := time.AfterFunc(watchPeriod, func() {
		limit := memoryLimit(ctx)
		tick := time.NewTicker(watchPeriod)
		defer tick.Stop()
		for {
			if err := check(limit, 0); err != nil {
				cancel(err)
			}
			select {
			case <-watched.Done():
				return
			case <-tick.C:
			}
		}
	})
	return watched, func() {
		timer.Stop()
		cancel(nil)
	}
}

func check(limit, extra int64) error {
	if extra <= limit {
		if heap() <= limit-extra {
			return nil
		}
		runtime.GC() // garbage is no reason to fail
		if heap() <= limit-extra {
			return nil
		}
	}
	return fmt.Errorf("%w: the work needs more than %d MiB", ErrMemory, limit>>20)
}

func heap() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// memoryLimit defaults to three quarters of what the machine or its control
// group has, where the system tells.
func memoryLimit(ctx context.Context) int64 {
	if limit := settings(ctx).MaxMemory; limit > 0 {
		return limit
	}
	limit := int64(1) << 40
	for _, source := range []struct {
		file  string
		field int
		unit  int64
	}{
		{"/proc/meminfo", 1, 1024},
		{"/sys/fs/cgroup/memory.max", 0, 1},
		{"/sys/fs/cgroup/memory/memory.limit_in_bytes", 0, 1},
	} {
		text, _ := os.ReadFile(source.file) // absent on other systems
		if fields := strings.Fields(string(text)); len(fields) > source.field {
			if n, err := strconv.ParseInt(fields[source.field], 10, 64); err == nil && n > 0 {
				limit = min(limit, n/4*3*source.unit)
			}
		}
	}
	return limit
}

// Copy returns a copy of s with the given capacity. Fresh pages are slow to touch,
// so it looks for cancellation on the way.
func Copy[T any](ctx context.Context, s []T, capacity int) ([]T, error) {
	fresh := make([]T, 0, capacity)
	for part := range slices.Chunk(s, 1<<20) {
		if err := Err(ctx); err != nil {
			return nil, err
		}
		fresh = append(fresh, part...)
	}
	return fresh, nil
}
