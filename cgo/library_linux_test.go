//go:build cgo && !purego

package cgo

import (
	"math/big"
	"math/bits"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"
)

// rerun runs the current test in a new process, with more in its environment.
func rerun(t *testing.T, environment ...string) {
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), environment...)
	output, err := child.CombinedOutput()
	require.NoError(t, err, "%s", output)
}

func TestShortOfMemoryForGMP(t *testing.T) {
	if !haveGMP() || testing.Short() { // the race detector, which runs the short tests, has its own malloc
		t.Skip("it needs GMP and the C library's malloc")
	}
	if os.Getenv("ZERODIM_TEST_LIMIT") == "" {
		rerun(t, "ZERODIM_TEST_LIMIT=1", "GOMAXPROCS=1")
		return
	}
	// The Go heap gets its room first, so that only malloc feels the limit.
	const operandBytes, slack = 48 << 20, 40 << 20
	runtime.KeepAlive(make([]byte, 16*operandBytes))
	runtime.GC()
	y := new(big.Int).Lsh(big.NewInt(3), bits.UintSize)
	want := new(big.Int).Lsh(big.NewInt(1), 8*operandBytes)
	x := new(big.Int).Mul(want, y.Add(y, big.NewInt(1)))

	status, err := os.ReadFile("/proc/self/status")
	require.NoError(t, err)
	used, err := strconv.ParseUint(string(regexp.MustCompile(`VmData:\s*(\d+)`).FindSubmatch(status)[1]), 10, 64)
	require.NoError(t, err)
	limit := used<<10 + slack
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: limit, Max: limit}))

	// For each of these, GMP would allocate as much as x takes.
	z, r := new(big.Int), new(big.Int)
	QuoRem(z, r, x, y)
	require.True(t, z.Cmp(want) == 0 && r.Sign() == 0)
	DivExact(z, x, y)
	require.True(t, z.Cmp(want) == 0)
	GCD(z, x.Add(x, y), y)
	require.True(t, z.Cmp(y) == 0)
}
