package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// asCommand makes the test binary the command, for other programs to run.
const asCommand = "ZERODIM_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	m.Run()
}

func savedFamily(t *testing.T, flags ...string) string {
	file := filepath.Join(t.TempDir(), "fold.family")
	assert.Empty(t, answer(t, "", append([]string{"sweep", "--save", file, fold + ".txt"}, flags...)...))
	return file
}

// untidyTable has 22 rows, of which two are bad. Its last row means what it does by those before.
func untidyTable(t *testing.T) string {
	table := strings.NewReplacer(",", "\t", ".", ",").Replace(content(t, fold+".csv"))
	return tempFile(t, "table.csv", "A title\n"+strings.Replace(table, "\n0\t0\t1\n", "\n\n0\t0\t1\n\"1\t2\t3\nn/a\n", 1)+"1,234\t1\t1\n")
}

func TestJobsJoinToOneRun(t *testing.T) {
	family := savedFamily(t, "--parameters", "a,b,c")
	for _, rows := range [][]string{{"--values", untidyTable(t)}, {"--range", "a=-1:1:3,b=0:1:4,c=0:2:2"}} {
		for _, format := range []string{"text", "json", "csv"} {
			args := slices.Concat([]string{"sweep", "--format", format}, rows)
			whole := piped(t, "", append(args, fold+".txt")...)
			require.Greater(t, strings.Count(whole.stdout, "\n"), 21, whole.stderr)
			for _, source := range [][]string{{fold + ".txt"}, {"--family", family}} {
				joined, status := "", 0
				for _, span := range []string{":1", "2:8", "9", "10:21", "22:1000", "1001:"} {
					job := piped(t, "", slices.Concat(args, source, []string{"--rows", span})...)
					joined, status = joined+job.stdout, max(status, job.status)
				}
				assert.Equal(t, whole.stdout, joined)
				assert.Equal(t, whole.status, status)
			}
		}
	}
}

func TestJobsUnderGNUParallel(t *testing.T) {
	if version, _ := exec.Command("parallel", "--version").Output(); !strings.Contains(string(version), "GNU parallel") {
		t.Skip("GNU parallel is not installed")
	}
	self, err := os.Executable()
	require.NoError(t, err)
	family := savedFamily(t, "--parameters", "a,b,c")
	for _, format := range []string{"text", "json", "csv"} {
		job := `"$ZERODIM" sweep --family "$FAMILY" --values ` + fold + `.csv --threads 1 --format ` + format + ` --rows {}:$(({} + 4))`
		parallel := exec.CommandContext(t.Context(), "parallel", "--keep-order", "--jobs", "2", job, ":::", "1", "6", "11", "16", "21")
		parallel.Env = append(os.Environ(), asCommand+"=1", "ZERODIM="+self, "FAMILY="+family, "HOME="+t.TempDir(), "PARALLEL_SHELL=sh")
		joined, err := parallel.Output()
		require.NoError(t, err)
		assert.Equal(t, answer(t, "", "sweep", "--values", fold+".csv", "--format", format, fold+".txt"), string(joined))
	}
}

func TestASavedFamilyTakesItsValuesInAnyWay(t *testing.T) {
	sweep := func(table string, flags ...string) string {
		var roots []any
		for _, line := range jsonLines(t, answer(t, table, append([]string{"sweep", "--format", "json"}, flags...)...)) {
			roots = append(roots, line["roots"])
		}
		return fmt.Sprint(roots)
	}
	family, saved := savedFamily(t, "--parameters", "a,b,c"), filepath.Join(t.TempDir(), "saved")
	want := sweep("a,b,c\n1,2,3\n2,2,3\n", "--values", "-", "--save", saved, fold+".txt")
	assert.Equal(t, content(t, family), content(t, saved))
	assert.Equal(t, want, sweep("c,a,b\n3,1,2\n3,2,2\n", "--values", "-", "--family", family))
	assert.Equal(t, want, sweep("", "--range", "a=1:2:2", "--set", "c=3,b=2", "--family", family))
	assert.Equal(t, want, sweep("", "--range", "a=1:2:2", "--family", savedFamily(t, "--parameters", "a", "--set", "c=3,b=2")))

	assertFailure(t, piped(t, "a\n1\n", "sweep", "--values", "-", "--family", family), 2, "needs values for b, c")
	assertFailure(t, piped(t, "", "sweep", "--range", "x=0:1:2", "--family", family), 2, "the parameters of the family are a, b, c")
	answer(t, "(x - y)*(x^2 - a), (x - y)*(y^2 - 7)", "sweep", "--heuristic", "--parameters", "a", "--save", saved)
	assertFailure(t, piped(t, "", "sweep", "--range", "a=2:3:2", "--family", saved), 2, "--heuristic")
	assert.Contains(t, answer(t, "", "sweep", "--range", "a=2:3:2", "--family", saved, "--heuristic"), "4 roots found")
	whole := content(t, family)
	for _, damaged := range []string{"", "x^2 = a", whole[:len(whole)/2]} {
		file := tempFile(t, "damaged", damaged)
		assertFailure(t, piped(t, "", "sweep", "--values", fold+".csv", "--family", file), 2, file+": ")
	}
	assertFailure(t, piped(t, "x = a", "sweep", "--parameters", "a", "--save", filepath.Join(saved, "absent", "f")), 1, "cannot save the family")
}
