package bench_test

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/bench"
	"github.com/zerodim-go/zerodim/poly/parse"
)

// script returns a solver that runs a shell script in place of zerodim.
func script(text string) bench.Solver {
	s := bench.Solve("script", "sh")
	s.Args = []string{"-c", text}
	return s
}

// finding returns a solver that lists one root of the given multiplicity.
func finding(multiplicity string, peer bool) bench.Solver {
	s := script(`echo '{"degree": 4, "roots": [{"multiplicity": ` + multiplicity + `}]}'`)
	s.Peer = peer
	return s
}

func outcomes(t *testing.T, system bench.System, opts *bench.Options, solvers ...bench.Solver) (list []bench.Outcome, row bench.Row) {
	c, err := bench.Compare(t.Context(), []bench.System{system}, solvers, opts)
	require.NoError(t, err)
	for _, m := range c.Rows[0].Measurements {
		list = append(list, m.Outcome)
	}
	return list, c.Rows[0]
}

func TestOnlyRightCountsAreTimed(t *testing.T) {
	system, twice := generate(t, "katsura2"), &bench.Options{Runs: 2}
	got, row := outcomes(t, system, twice, finding("4", false), finding("3", false), finding("3", true),
		script("echo broken >&2; exit 3"), script("echo nonsense"), bench.Solve("absent", "no-such-program"))
	assert.Equal(t, []bench.Outcome{bench.Timed, bench.Wrong, bench.Timed, bench.Failed, bench.Failed}, got)
	assert.Equal(t, 2, row.Measurements[0].Runs)
	assert.Positive(t, row.Measurements[0].Time)
	assert.EqualError(t, row.Measurements[3].Err, "exit status 3: broken")

	mark := t.TempDir() + "/mark"
	got, _ = outcomes(t, system, twice, script("if mkdir "+mark+"; then "+finding("3", false).Args[1]+"; else "+finding("4", false).Args[1]+"; fi"))
	assert.Equal(t, []bench.Outcome{bench.Failed}, got, "every run must be right")

	system.Roots = bench.Unknown
	for want, peers := range map[bench.Outcome][]bench.Solver{
		bench.Timed:     {finding("4", true)},
		bench.Wrong:     {finding("5", true)},
		bench.Unchecked: {finding("4", true), finding("5", true)},
	} {
		got, _ = outcomes(t, system, twice, append([]bench.Solver{finding("4", false), finding("4", false)}, peers...)...)
		assert.Equal(t, want, got[0])
	}
}

func TestLimits(t *testing.T) {
	system := generate(t, "katsura2")
	got, row := outcomes(t, system, &bench.Options{Limit: 20 * time.Millisecond}, script("exec sleep 60"))
	assert.Equal(t, []bench.Outcome{bench.TimedOut}, got)
	assert.Equal(t, 1, row.Measurements[0].Runs)

	_, row = outcomes(t, system, &bench.Options{Budget: time.Nanosecond}, finding("4", false))
	assert.Equal(t, 1, row.Measurements[0].Runs)

	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	_, err := bench.Compare(ctx, []bench.System{system}, []bench.Solver{script("exec sleep 60")}, nil)
	assert.ErrorIs(t, err, context.DeadlineExceeded)

	_, err = bench.Compare(t.Context(), nil, nil, &bench.Options{Runs: -1})
	assert.Error(t, err)
	_, err = bench.Compare(t.Context(), []bench.System{{}}, nil, nil)
	assert.Error(t, err)
}

func TestPeers(t *testing.T) {
	doubled, err := parse.System("(e - 1/2)^2*(e^2 + 3), α[1] = e", nil)
	require.NoError(t, err)
	modular, err := generate(t, "katsura3").Modulo(1073741827)
	require.NoError(t, err)
	systems := []bench.System{generate(t, "noon2"), {Name: "doubled", System: doubled, Roots: 4}}
	for name, c := range map[string]struct {
		solver  bench.Solver
		systems []bench.System
	}{
		"msolve":       {bench.Msolve("msolve", 2, 38), append(systems, generate(t, "cyclic4"))},
		"msolve basis": {bench.MsolveBasis("msolve", 2), []bench.System{modular}},
		"PHCpack":      {bench.PHCpack("phc", 2), systems[:1]},
		"Singular":     {bench.Singular("Singular", 38), systems},
		"janet":        {bench.SingularJanet("Singular"), systems},
	} {
		t.Run(name, func(t *testing.T) {
			got, err := bench.Compare(t.Context(), c.systems, []bench.Solver{c.solver}, &bench.Options{Runs: 2})
			require.NoError(t, err)
			if got.Skipped != nil {
				t.Skip(c.solver.Program, "is not on PATH")
			}
			for i, row := range got.Rows {
				require.NoError(t, row.Measurements[0].Err)
				assert.Equal(t, c.systems[i].Roots, row.Measurements[0].Roots, row.System)
				assert.Equal(t, runtime.GOOS == "linux", row.Measurements[0].Memory > 1e6)
			}
		})
	}
	_, err = bench.PHCpack("phc", 1).Input(modular.System)
	assert.ErrorIs(t, err, errors.ErrUnsupported)
}

func TestComparisonReports(t *testing.T) {
	ours := func(outcome bench.Outcome, t time.Duration) bench.Measurement {
		return bench.Measurement{Solver: "ours", Outcome: outcome, Runs: 3, Time: t, Memory: 12e6, Roots: 8}
	}
	peer := func(outcome bench.Outcome, t time.Duration) bench.Measurement {
		return bench.Measurement{Solver: "peer", Peer: true, Outcome: outcome, Runs: 1, Time: t, Roots: 7}
	}
	c := bench.Comparison{Solvers: []string{"ours", "peer"}, Skipped: []string{"other"}, Rows: []bench.Row{
		{System: "=a|b", Roots: 8, Measurements: []bench.Measurement{ours(bench.Timed, 2*time.Second), peer(bench.Timed, time.Second)}},
		{System: "slow", Roots: 8, Measurements: []bench.Measurement{ours(bench.Timed, 125*time.Millisecond), peer(bench.TimedOut, time.Second)}},
		{System: "bad", Roots: 9, Measurements: []bench.Measurement{ours(bench.Wrong, time.Millisecond), peer(bench.Timed, time.Second)}},
	}}
	var markdown, csv strings.Builder
	require.NoError(t, c.WriteMarkdown(&markdown))
	assert.Equal(t, `| System | Roots |           ours |            peer | Speedup |
| ------ | ----: | -------------: | --------------: | ------: |
| =a\|b  |     8 |  2.00 s, 12 MB | 1.00 s, 7 roots |  0.500× |
| slow   |     8 |  125 ms, 12 MB |        > 1.00 s | > 8.00× |
| bad    |     9 | wrong: 8 roots | 1.00 s, 7 roots |         |

Geometric mean of the speedups over the fastest peer, on 2 of 3 systems: > 2.00×.

Not found, and skipped: other.
`, markdown.String())
	require.NoError(t, c.WriteCSV(&csv))
	assert.Equal(t, `system,known_roots,solver,outcome,roots,runs,seconds,peak_bytes
'=a|b,8,ours,timed,8,3,2.000000,12000000
'=a|b,8,peer,timed,7,1,1.000000,0
slow,8,ours,timed,8,3,0.125000,12000000
slow,8,peer,timeout,7,1,,0
bad,9,ours,wrong,8,3,,12000000
bad,9,peer,timed,7,1,1.000000,0
`, csv.String())
}

func TestStages(t *testing.T) {
	miscounted := generate(t, "katsura2")
	miscounted.Roots++
	profiles, err := bench.Stages(t.Context(), []bench.System{generate(t, "eco5"), miscounted}, nil, &bench.Options{Runs: 1})
	require.NoError(t, err)
	var names []string
	var sum time.Duration
	for _, stage := range profiles[0].Stages {
		names, sum = append(names, stage.Name), sum+stage.Time
		assert.Positive(t, stage.Heap)
	}
	assert.Subset(t, names, []string{"setup", "basis", "refining"})
	assert.Equal(t, profiles[0].Total.Time, sum)

	var markdown, csv strings.Builder
	require.NoError(t, profiles.WriteMarkdown(&markdown))
	assert.Regexp(t, `(?s)Total \| +setup .*eco5 .* ms, \d+ MB.*katsura2 [^\n]*wrong: 4 roots[ |]*\n$`, markdown.String())
	require.NoError(t, profiles.WriteCSV(&csv))
	assert.Regexp(t, `(?s)\neco5,timed,8,1,total,\d+\.\d+,.*\nkatsura2,wrong,4,1,total,,`, csv.String())

	profiles, err = bench.Stages(t.Context(), []bench.System{generate(t, "cyclic10")}, nil, &bench.Options{Limit: 10 * time.Millisecond})
	require.NoError(t, err)
	assert.Equal(t, bench.TimedOut, profiles[0].Outcome)
}
