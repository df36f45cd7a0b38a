package bench_test

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim"
	"github.com/zerodim-go/zerodim/bench"
	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/poly/parse"
)

func generate(t testing.TB, name string) bench.System {
	t.Helper()
	system, err := bench.Generate(name)
	require.NoError(t, err)
	return system
}

// each runs a benchmark on each system, under a name that benchstat splits into keys.
func each(b *testing.B, names []string, benchmark func(*testing.B, bench.System)) {
	for _, name := range names {
		b.Run("system="+name, func(b *testing.B) { benchmark(b, generate(b, name)) })
	}
}

// solve times Solve on a system whose roots are simple.
func solve(system bench.System, opts *zerodim.Options) func(*testing.B) {
	return func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			result, err := zerodim.Solve(b.Context(), system.System, opts)
			require.NoError(b, err)
			require.Equal(b, int(system.Roots), len(result.Roots))
		}
	}
}

func complete(system bench.System, resources *zerodim.Options) func(*testing.B) {
	return func(b *testing.B) {
		ctx, stop := resources.Context(b.Context())
		defer stop()
		for b.Loop() {
			basis, err := janet.InvolutiveBasis(ctx, system.Ring, system.Equations, nil)
			require.NoError(b, err)
			require.EqualValues(b, system.Roots, basis.Degree().Int64())
		}
	}
}

func BenchmarkHeadline(b *testing.B) {
	each(b, bench.Headline(), func(b *testing.B, system bench.System) { solve(system, &zerodim.Options{Digits: 38})(b) })
}

// BenchmarkMethods is the calibration of the thresholds by which Auto chooses.
func BenchmarkMethods(b *testing.B) {
	names := []string{
		"katsura3", "katsura5", "katsura7", "cyclic5", "cyclic6", "eco5", "eco6", "eco7", "eco8", "eco9",
		"noon3", "noon4", "reimer3", "reimer4", "reimer5", "dense2x3", "dense3x3", "dense3x5",
	}
	each(b, names, func(b *testing.B, system bench.System) {
		for _, method := range []zerodim.Method{zerodim.Auto, zerodim.Eigen, zerodim.Homotopy, zerodim.Parametrization} {
			b.Run("method="+string(method), solve(system, &zerodim.Options{Method: method}))
		}
	})
}

func BenchmarkTwoQuadrics(b *testing.B) {
	for _, c := range []struct {
		name, text string
		roots      bench.Count
	}{
		{"dense", "3x^2 - 2x*y + 5y^2 + x - 7y = 11, x^2 + 4x*y - 3y^2 - 5x + 2y = 1", 4},
		{"rational", "x^2 + y^2 = 5, x*y = 2", 4},
		{"circles", "x^2 + y^2 = 4, (x - 1)^2 + (y - 2)^2 = 3", 2},
	} {
		system, err := parse.System(c.text, nil)
		require.NoError(b, err)
		b.Run("system="+c.name, solve(bench.System{System: system, Roots: c.roots}, nil))
	}
}

func BenchmarkDigits(b *testing.B) {
	for _, digits := range []int{20, 100, 1000, 10_000} {
		b.Run("digits="+strconv.Itoa(digits), solve(generate(b, "katsura6"), &zerodim.Options{Digits: digits}))
	}
}

func BenchmarkThreads(b *testing.B) {
	b.Run("threads=1", solve(generate(b, "katsura9"), &zerodim.Options{Digits: 38, Threads: 1}))
	b.Run("threads=all", solve(generate(b, "katsura9"), &zerodim.Options{Digits: 38}))
}

// BenchmarkKernels times the Janet basis modulo a prime.
func BenchmarkKernels(b *testing.B) {
	each(b, []string{"katsura10", "eco11", "cyclic7"}, func(b *testing.B, system bench.System) {
		system, err := system.Modulo(1073741827)
		require.NoError(b, err)
		b.Run("kernel=vector", complete(system, nil))
		b.Run("kernel=plain", complete(system, &zerodim.Options{PlainKernel: true}))
	})
}
