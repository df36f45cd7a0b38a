package bench_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/bench"
	"github.com/zerodim-go/zerodim/janet"
)

func TestFormulasGiveTheDegrees(t *testing.T) {
	for _, name := range []string{
		"katsura2", "katsura5", "cyclic2", "cyclic3", "cyclic4", "cyclic5", "cyclic6", "cyclic7", "eco2", "eco3", "eco8",
		"noon2", "noon3", "noon5", "reimer2", "reimer3", "reimer4", "reimer5", "reimer6", "dense1x9", "dense3x3", "dense4x1",
		"ring3x3", "squared3", "touching2x4", "fat3x3", "redundant3", "minors2x4", "minors3x4", "chandra5", "bilinear2x3", "eigen4",
		"wilkinson5", "chebyshev6", "mandelbrot3", "exponential7",
	} {
		system, err := generate(t, name).Modulo(1073741827)
		require.NoError(t, err)
		hilbert, err := janet.HilbertSeries(t.Context(), system.Ring, system.Equations, nil)
		require.NoError(t, err)
		if hilbert.Dimension() > 0 {
			assert.Equal(t, bench.Infinite, system.Roots, name)
		} else {
			assert.EqualValues(t, hilbert.Degree().Int64(), system.Roots, name)
		}
	}
	assert.Equal(t, bench.Unknown, generate(t, "cyclic14").Roots)
	assert.Equal(t, bench.Unknown, generate(t, "katsura64").Roots)
}

func TestBadNames(t *testing.T) {
	for _, name := range []string{"", "katsura", "katsura0", "katsura5x2", "dense5", "eco-3", "noon100000", "katsura8.ms"} {
		_, err := bench.Generate(name)
		assert.ErrorIs(t, err, bench.ErrName, name)
	}
	for name, message := range map[string]string{"eco1": "starts at size 2", "dense99x99": "terms", "minors5x3": "more columns", "touching2x3": "even", "mandelbrot99": "terms"} {
		_, err := bench.Generate(name)
		assert.ErrorContains(t, err, message)
	}
}

func TestLoad(t *testing.T) {
	for file, want := range map[string]bench.Count{
		"hard/tangent.txt": 4, "hard/curve.txt": bench.Infinite, "hard/inconsistent.txt": 0,
		"hard/tangent.radical.ms": bench.Unknown, "circle.txt": bench.Unknown,
	} {
		system, err := bench.Load(t.Context(), "../testdata/"+file)
		require.NoError(t, err)
		assert.Equal(t, want, system.Roots, file)
	}
	_, err := bench.Load(t.Context(), "../testdata/typed/function.txt")
	assert.ErrorContains(t, err, "function.txt: line ")

	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "a"), []byte("x"), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "expected.jsonl"), []byte("{"), 0o600))
	_, err = bench.Load(t.Context(), filepath.Join(dir, "a"))
	assert.ErrorContains(t, err, "expected.jsonl")
}
