package main

import (
	"bufio"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/zerodim-go/zerodim"
	"github.com/zerodim-go/zerodim/internal/base/run"
)

// A rowFormat writes a sweep. Only the header may depend on anything but the row at hand, so the
// outputs of consecutive spans of rows join to that of one run.
type rowFormat interface {
	header(w *bufio.Writer)
	answer(ctx context.Context, w *bufio.Writer, r *row, result *zerodim.Result) error
	failure(w *bufio.Writer, r *row, err error)
}

// jsonRows writes a line for each row.
type jsonRows struct {
	names []string // of the values, or nil if a table has them
}

func (jsonRows) header(*bufio.Writer) {}

func (j jsonRows) start(w *bufio.Writer, r *row) {
	writeInt(w, `{"row":`, r.number)
	before := `,"values":{`
	for i, name := range j.names {
		w.WriteString(before)
		writeString(w, name)
		w.Write(append(r.values[i].Append(append(w.AvailableBuffer(), `:"`...), 0), '"'))
		before = ","
	}
	if len(j.names) > 0 {
		w.WriteByte('}')
	}
	w.WriteByte(',')
}

func (j jsonRows) answer(_ context.Context, w *bufio.Writer, r *row, result *zerodim.Result) error {
	j.start(w, r)
	writeResult(w, result)
	w.WriteString("}\n")
	return nil
}

func (j jsonRows) failure(w *bufio.Writer, r *row, err error) {
	j.start(w, r)
	w.WriteString(`"error":`)
	writeString(w, err.Error())
	w.WriteString("}\n")
}

// csvRows writes a line for each root, and one for a row that lists none.
type csvRows struct {
	names, rootColumns []string
	digits             int
	start              []byte // of each line of a row
}

func (c *csvRows) header(w *bufio.Writer) {
	ours := []string{"row", "status", "dimension", "completeness", "error"}
	columns := slices.Concat(ours[:1], distinctFrom(c.names, slices.Concat(ours, c.rootColumns)), ours[1:4], distinctFrom(c.rootColumns, ours), ours[4:])
	writeHeader(w, columns)
}

// distinctFrom puts a point, which no name has, after each name that is taken.
func distinctFrom(names, taken []string) []string {
	names = slices.Clone(names)
	for i, name := range names {
		if slices.Contains(taken, name) {
			names[i] += "."
		}
	}
	return names
}

// begin sets the start of a line up to the status.
func (c *csvRows) begin(r *row) {
	b := strconv.AppendInt(c.start[:0], int64(r.number), 10)
	for i := range c.names {
		switch b = append(b, ','); {
		case r.err != nil:
		case r.values[i].Im.Sign() != 0: // a spreadsheet would take -1+2i for a formula
			b = append(r.values[i].Append(append(b, '('), c.digits), ')')
		default:
			b = r.values[i].Append(b, c.digits)
		}
	}
	c.start = append(b, ',')
}

func (c *csvRows) answer(_ context.Context, w *bufio.Writer, r *row, result *zerodim.Result) error {
	c.begin(r)
	b := append(append(c.start, statusCSV(result)...), ',')
	b = append(strconv.AppendInt(b, int64(result.Dimension), 10), ',')
	c.start = append(append(b, result.Completeness...), ',')
	if len(result.Roots)+len(result.Points) == 0 || len(c.rootColumns) == 0 {
		w.Write(c.start)
		w.WriteString(strings.Repeat(",", len(c.rootColumns)) + "\n")
		return nil
	}
	writeRootLines(w, result, c.start, ",\n")
	return nil
}

func (c *csvRows) failure(w *bufio.Writer, r *row, err error) {
	c.begin(r)
	fmt.Fprintf(w, "%serror,,,%s%s\n", c.start, strings.Repeat(",", len(c.rootColumns)), textCell(err.Error()))
}

// textRows writes what solve does under a heading for each row.
type textRows struct {
	names    []string
	question asked
	width    int
	complex  bool // the roots are, and not over GF(p)
}

func (t textRows) header(w *bufio.Writer) {
	if t.complex {
		w.WriteString(footnote + "\n")
	}
}

func (t textRows) heading(w *bufio.Writer, r *row) {
	writeInt(w, "Row ", r.number)
	for i, before := 0, ": "; r.err == nil && i < len(t.names); i, before = i+1, ", " {
		w.WriteString(before + t.names[i] + " = ")
		w.Write(r.values[i].Append(w.AvailableBuffer(), 0))
	}
	w.WriteByte('\n')
}

func (t textRows) answer(ctx context.Context, w *bufio.Writer, r *row, result *zerodim.Result) error {
	write, err := rootsText(run.Serial(ctx), result, t.question, t.width)
	if err == nil {
		t.heading(w, r)
		write(w)
		w.WriteByte('\n')
	}
	return err
}

func (t textRows) failure(w *bufio.Writer, r *row, err error) {
	t.heading(w, r)
	fmt.Fprintf(w, "Error: %v\n\n", err)
}
