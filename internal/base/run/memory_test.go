package run

import (
	"context"
	"math"
	"runtime"
	"runtime/debug"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestReserve(t *testing.T) {
	ctx := With(t.Context(), Settings{MaxMemory: 256 << 20})
	assert.NoError(t, Reserve(ctx, 2<<20))
	for _, bytes := range []int64{256 << 20, 1 << 40, math.MaxInt64} {
		assert.ErrorIs(t, Reserve(ctx, bytes), ErrMemory)
	}
	assert.NoError(t, Reserve(t.Context(), 2<<20))
	assert.ErrorIs(t, Reserve(t.Context(), 1<<50), ErrMemory)
}

func TestReserveIgnoresGarbage(t *testing.T) {
	ctx := With(t.Context(), Settings{MaxMemory: 48 << 20})
	held := make([]byte, 32<<20)
	assert.ErrorIs(t, Reserve(ctx, 24<<20), ErrMemory)
	runtime.KeepAlive(held)
	assert.NoError(t, Reserve(ctx, 24<<20))
}

func TestWatch(t *testing.T) {
	tight, stop := Watch(With(t.Context(), Settings{MaxMemory: 1}))
	defer stop()
	roomy, stopRoomy := Watch(t.Context())
	select {
	case <-tight.Done():
	case <-time.After(time.Minute):
	}
	assert.ErrorIs(t, Err(tight), ErrMemory)
	assert.NoError(t, Err(roomy))
	stopRoomy()
	assert.ErrorIs(t, Err(roomy), context.Canceled)
}

// requireOutOfMemory waits for the watcher of ctx.
func requireOutOfMemory(t *testing.T, ctx context.Context) {
	t.Helper()
	select {
	case <-ctx.Done():
	case <-time.After(time.Minute):
	}
	require.ErrorIs(t, Err(ctx), ErrMemory)
}

func TestCallLimitLeavesOutTheHost(t *testing.T) {
	runtime.GC()
	host := make([]byte, 128<<20)
	ctx, stop := Watch(With(t.Context(), Settings{MaxCallMemory: 32 << 20}))
	defer stop()
	assert.NoError(t, Reserve(ctx, 24<<20))
	assert.ErrorContains(t, Reserve(ctx, 40<<20), "more than 32 MiB")
	assert.ErrorContains(t, Reserve(With(ctx, Settings{MaxMemory: 100 << 20}), 2<<20), "more than 100 MiB")

	first := make([]byte, 16<<20)
	inner, stopInner := Watch(Serial(ctx))
	assert.ErrorIs(t, Reserve(inner, 24<<20), ErrMemory, "an inner call shares the account")
	stopInner()
	own, stopOwn := Watch(With(ctx, Settings{MaxCallMemory: 32 << 20}))
	assert.NoError(t, Reserve(own, 24<<20), "unless it has a limit of its own")
	stopOwn()
	require.NoError(t, Err(ctx))

	detached, stopDetached := Watch(context.WithoutCancel(ctx))
	defer stopDetached()
	second := make([]byte, 24<<20)
	requireOutOfMemory(t, ctx)
	requireOutOfMemory(t, detached)
	runtime.KeepAlive([][]byte{host, first, second})
}

func TestDefaultLimit(t *testing.T) {
	const mib = 1 << 20
	for _, c := range []struct{ host, allowed int64 }{{200, 600}, {800, 150}, {990, 64}, {1500, 64}} {
		a := &account{capacity: 1000 * mib}
		_, over := a.exceeded(c.host*mib, c.allowed*mib)
		assert.False(t, over, "%+v", c)
		limit, over := a.exceeded((c.host+c.allowed)*mib, 1)
		assert.True(t, over, "%+v", c)
		assert.Equal(t, c.allowed*mib, limit)
	}
}

func TestGarbageOfTheHostIsNoCredit(t *testing.T) {
	a := &account{maxGrowth: 100, base: 1000}
	_, over := a.exceeded(400, 0)
	assert.False(t, over)
	_, over = a.exceeded(501, 0)
	assert.True(t, over)
}

func TestDefaultLimitFollowsGOMEMLIMIT(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(256 << 20))
	assert.NoError(t, Reserve(t.Context(), 128<<20))
	assert.ErrorIs(t, Reserve(t.Context(), 200<<20), ErrMemory)
	assert.NoError(t, Reserve(With(t.Context(), Settings{MaxMemory: 1 << 30}), 200<<20))

	host := make([]byte, 300<<20)
	assert.NoError(t, Reserve(t.Context(), 32<<20))
	runtime.KeepAlive(host)
}

func TestNoLimitPassesTheAddressSpace(t *testing.T) {
	assert.LessOrEqual(t, capacity(), int64(math.MaxInt))
	err := Reserve(With(t.Context(), Settings{MaxMemory: 1 << 40}), 3<<30)
	assert.Equal(t, math.MaxInt < 3<<30, err != nil)
}

func BenchmarkWatch(b *testing.B) {
	ctx := context.Background()
	for b.Loop() {
		outer, stop := Watch(ctx)
		inner, stopInner := Watch(outer)
		_ = Reserve(inner, 100)
		stopInner()
		stop()
	}
}
