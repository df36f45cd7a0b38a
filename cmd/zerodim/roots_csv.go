package main

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"

	"github.com/zerodim-go/zerodim"
)

// rootsCSV prints a row for each root. Infinitely many roots get a table of another
// shape, so that no program takes them for none, unless the isolated ones were asked for.
func rootsCSV(result *zerodim.Result, isolated bool) printer {
	return func(w *bufio.Writer) {
		if result.Status == zerodim.Infinite && !isolated && result.Points == nil {
			fmt.Fprintf(w, "status,dimension\n%s,%d\n", statusCSV(result), result.Dimension)
			return
		}
		writeHeader(w, rootColumns(result.Variables, result.Characteristic))
		writeRootLines(w, result, nil, "\n")
	}
}

// statusCSV keeps infinitely many complex roots apart from infinitely many that were asked for.
func statusCSV(result *zerodim.Result) string {
	if result.Relaxed {
		return "relaxed"
	}
	return string(result.Status)
}

func rootColumns(variables []string, characteristic uint32) []string {
	if characteristic != 0 {
		return variables
	}
	columns := []string{"multiplicity", "real"}
	for _, name := range variables {
		columns = append(columns, name+"_re", name+"_im", name+"_radius")
	}
	return columns
}

func writeHeader(w *bufio.Writer, columns []string) {
	for i, name := range columns {
		if i > 0 {
			w.WriteByte(',')
		}
		w.WriteString(textCell(name))
	}
	w.WriteByte('\n')
}

// textCell returns a cell that a spreadsheet shows as text, and never runs as a formula.
func textCell(text string) string {
	if text != "" && strings.ContainsAny(text[:1], "=+-@\t\r") {
		text = "'" + text
	}
	if strings.ContainsAny(text, ",;\"\t\r\n") {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

// writeRootLines writes the cells of each root, or of each point over GF(p), between two texts.
func writeRootLines(w *bufio.Writer, result *zerodim.Result, before []byte, after string) {
	for _, root := range result.Roots {
		b := strconv.AppendInt(append(w.AvailableBuffer(), before...), int64(root.Multiplicity), 10)
		b = strconv.AppendBool(append(b, ','), root.Real)
		for _, c := range root.Coordinates {
			re, im, radius := c.Decimal()
			b = append(append(b, ','), re...)
			b = append(append(b, ','), im...)
			b = append(append(b, ','), radius...)
		}
		w.Write(append(b, after...))
	}
	for _, point := range result.Points {
		b := append(w.AvailableBuffer(), before...)
		for i, c := range point {
			if i > 0 {
				b = append(b, ',')
			}
			b = strconv.AppendUint(b, uint64(c), 10)
		}
		w.Write(append(b, after...))
	}
}
