package bench

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// Speedup returns how many times as fast the first solver is as the fastest peer, or
// 0 if that is not known. If every peer timed out, it is a lower bound.
func (r Row) Speedup() (factor float64, lowerBound bool) {
	if len(r.Measurements) == 0 || r.Measurements[0].Outcome != Timed {
		return 0, false
	}
	for _, m := range r.Measurements[1:] {
		f := float64(m.Time) / float64(r.Measurements[0].Time)
		if m.Peer && (m.Outcome == Timed || m.Outcome == TimedOut) && (factor == 0 || f < factor) {
			factor, lowerBound = f, m.Outcome == TimedOut
		}
	}
	return factor, lowerBound
}

// WriteMarkdown writes a table of times and peak memory. Where there are peers it
// shows their root counts, the speedups and their geometric mean.
func (c *Comparison) WriteMarkdown(w io.Writer) error {
	table := [][]string{append([]string{"System", "Roots"}, c.Solvers...)}
	var notes []string
	var peers, bounded bool
	var logs, n float64
	for _, row := range c.Rows {
		line := []string{row.System, row.Roots.String()}
		for _, m := range row.Measurements {
			line, peers = append(line, m.String()), peers || m.Peer
			if m.Err != nil {
				notes = append(notes, fmt.Sprintf("%s failed on %s: %v.", m.Solver, row.System, m.Err))
			}
		}
		if factor, lowerBound := row.Speedup(); factor > 0 {
			line, logs, n, bounded = append(line, ratio(factor, lowerBound)), logs+math.Log(factor), n+1, bounded || lowerBound
		}
		table = append(table, line)
	}
	if peers {
		table[0] = append(table[0], "Speedup")
	}
	if n > 1 {
		notes = append(notes, fmt.Sprintf("Geometric mean of the speedups over the fastest peer, on %g of %d systems: %s.", n, len(c.Rows), ratio(math.Exp(logs/n), bounded)))
	}
	if c.Skipped != nil {
		notes = append(notes, "Not found, and skipped: "+strings.Join(c.Skipped, ", ")+".")
	}
	return writeMarkdown(w, table, notes...)
}

// String returns the measurement as a cell of the table shows it.
func (m Measurement) String() string {
	switch m.Outcome {
	case Timed:
		if m.Peer {
			return fmt.Sprintf("%s, %v roots", cost(m.Time, m.Memory), m.Roots)
		}
		return cost(m.Time, m.Memory)
	case TimedOut:
		return "> " + seconds(m.Time)
	case Wrong, Unchecked:
		return fmt.Sprintf("%s: %v roots", m.Outcome, m.Roots)
	}
	return string(m.Outcome)
}

// WriteCSV writes a line for each measurement. The seconds are empty unless they count.
func (c *Comparison) WriteCSV(w io.Writer) error {
	table := [][]string{{"system", "known_roots", "solver", "outcome", "roots", "runs", "seconds", "peak_bytes"}}
	for _, row := range c.Rows {
		for _, m := range row.Measurements {
			table = append(table, []string{
				inert(row.System), row.Roots.String(), inert(m.Solver), string(m.Outcome), m.Roots.String(),
				strconv.Itoa(m.Runs), countedSeconds(m.Outcome, m.Time), strconv.FormatInt(m.Memory, 10),
			})
		}
	}
	return csv.NewWriter(w).WriteAll(table)
}

// WriteMarkdown writes a table with a column for each stage.
func (profiles Profiles) WriteMarkdown(w io.Writer) error {
	table := [][]string{{"System", "Roots", "Route", "Total"}}
	for _, p := range profiles {
		var route []string
		for _, method := range p.Route {
			route = append(route, string(method))
		}
		total := Measurement{Outcome: p.Outcome, Time: p.Total.Time, Memory: p.Total.Heap, Roots: p.Roots}
		line := []string{p.System, p.Roots.String(), strings.Join(route, ", "), total.String()}
		for _, stage := range p.Stages {
			if p.Outcome != Timed {
				break
			}
			if !slices.Contains(table[0], stage.Name) {
				table[0] = append(table[0], stage.Name)
			}
			line = append(line, make([]string, len(table[0])-len(line))...)
			line[slices.Index(table[0], stage.Name)] = cost(stage.Time, stage.Heap)
		}
		table = append(table, line)
	}
	return writeMarkdown(w, table)
}

// WriteCSV writes a line for each stage, and one for each total. The seconds are
// empty unless they count.
func (profiles Profiles) WriteCSV(w io.Writer) error {
	table := [][]string{{"system", "outcome", "roots", "runs", "stage", "seconds", "peak_heap_bytes"}}
	for _, p := range profiles {
		for _, stage := range append(slices.Clone(p.Stages), p.Total) {
			table = append(table, []string{
				inert(p.System), string(p.Outcome), p.Roots.String(), strconv.Itoa(p.Runs),
				stage.Name, countedSeconds(p.Outcome, stage.Time), strconv.FormatInt(stage.Heap, 10),
			})
		}
	}
	return csv.NewWriter(w).WriteAll(table)
}

// writeMarkdown writes a table, whose first row is the header and the longest, and
// then paragraphs.
func writeMarkdown(w io.Writer, table [][]string, notes ...string) error {
	escape := strings.NewReplacer("|", `\|`, "<", "&lt;", "\n", " ", `\`, `\\`, "[", `\[`, "*", `\*`).Replace
	widths := slices.Repeat([]int{3}, len(table[0]))
	for i := range table {
		table[i] = append(table[i], make([]string, len(widths)-len(table[i]))...)
		for k, text := range table[i] {
			table[i][k] = escape(text)
			widths[k] = max(widths[k], utf8.RuneCountInString(table[i][k]))
		}
	}
	rule := []string{strings.Repeat("-", widths[0])}
	for _, width := range widths[1:] {
		rule = append(rule, strings.Repeat("-", width-1)+":")
	}
	var b strings.Builder
	for _, line := range slices.Insert(table, 1, rule) {
		fmt.Fprintf(&b, "| %-*s |", widths[0], line[0])
		for k, text := range line[1:] {
			fmt.Fprintf(&b, " %*s |", widths[k+1], text)
		}
		b.WriteByte('\n')
	}
	for _, note := range notes {
		b.WriteString("\n" + escape(note) + "\n")
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func cost(t time.Duration, bytes int64) string {
	if bytes == 0 {
		return seconds(t)
	}
	return fmt.Sprintf("%s, %.0f MB", seconds(t), math.Ceil(float64(bytes)/1e6))
}

func seconds(t time.Duration) string {
	if t < time.Second {
		return significant(t.Seconds()*1000) + " ms"
	}
	return significant(t.Seconds()) + " s"
}

func ratio(factor float64, lowerBound bool) string {
	if lowerBound {
		return "> " + significant(factor) + "×"
	}
	return significant(factor) + "×"
}

// significant writes three digits of x, but all before the point.
func significant(x float64) string {
	if x <= 0 {
		return "0"
	}
	return strconv.FormatFloat(x, 'f', max(2-int(math.Floor(math.Log10(x))), 0), 64)
}

func countedSeconds(outcome Outcome, t time.Duration) string {
	if outcome != Timed {
		return ""
	}
	return strconv.FormatFloat(t.Seconds(), 'f', 6, 64)
}

// inert keeps a spreadsheet from taking a name for a formula.
func inert(name string) string {
	if strings.IndexAny(name, "=+-@\t\r") == 0 {
		return "'" + name
	}
	return name
}
