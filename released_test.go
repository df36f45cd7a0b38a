package zerodim_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim"
)

// Each folder of testdata/released holds systems, and the JSON that the command of
// that commit wrote for them. These files are never written again.
func TestResultsOfEveryReleaseLoad(t *testing.T) {
	files, err := filepath.Glob("testdata/released/*/*.json")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		saved, err := os.ReadFile(file)
		require.NoError(t, err)
		var loaded zerodim.Result
		decoder := json.NewDecoder(bytes.NewReader(saved))
		decoder.DisallowUnknownFields()
		require.NoError(t, decoder.Decode(&loaded), file)
		again, err := json.Marshal(loaded)
		require.NoError(t, err)
		require.JSONEq(t, string(saved), string(again), file)

		// The loaded balls must hold the roots, as found now to far more digits.
		text, err := os.ReadFile(strings.TrimSuffix(file, "json") + "txt")
		require.NoError(t, err)
		now := solve(t, string(text), &zerodim.Options{Digits: 100})
		require.Equal(t, now.Status, loaded.Status, file)
		require.Len(t, loaded.Roots, len(now.Roots), file)
		for i, root := range now.Roots {
			require.Equal(t, root.Multiplicity, loaded.Roots[i].Multiplicity, file)
			for v, c := range root.Coordinates {
				value := discs(t, c)[0].centre
				if exact := c.Exact(); exact != nil {
					value.re = exact
				}
				for _, d := range discs(t, loaded.Roots[i].Coordinates[v]) {
					require.True(t, d.holds(value), "%s: root %d", file, i+1)
				}
			}
		}
	}
}
