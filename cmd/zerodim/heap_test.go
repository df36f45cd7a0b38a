package main

import (
	"os"
	"os/exec"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestHeapTargetFollowsTheLiveHeap(t *testing.T) {
	// Tuning lasts as long as the process, so the test runs in one of its own.
	if os.Getenv("ZERODIM_TEST_HEAP") == "" {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), "ZERODIM_TEST_HEAP=1", "GOGC=")
		output, err := child.CombinedOutput()
		require.NoError(t, err, "%s", output)
		return
	}
	reaches := func(percent uint64) {
		require.Eventually(t, func() bool {
			runtime.GC()
			sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
			metrics.Read(sample)
			return sample[0].Value.Uint64() == percent
		}, time.Minute, time.Millisecond)
	}
	tuneHeap(t.Context())
	reaches(800)
	large := make([]byte, 2*headroom)
	reaches(100)
	runtime.KeepAlive(large)
	reaches(800)
}
