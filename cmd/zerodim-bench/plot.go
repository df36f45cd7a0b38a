package main

import (
	"image/color"
	"math"
	"strconv"

	"github.com/zerodim-go/zerodim/bench"
	"github.com/zerodim-go/zerodim/cmd/internal/canvas"
)

// The layout of a plot, in pixels.
const (
	width, left, right = 760, 130, 690
	top, bottom        = 66, 34
	lineHeight, gap    = 13, 12
)

// plot draws each time as a dot on a logarithmic axis, where equal ratios are equal
// distances.
func plot(comparison *bench.Comparison) *canvas.Canvas {
	at := func(x, y float64) canvas.Point { return canvas.Point{X: x, Y: y} }
	colors := []color.RGBA{canvas.Blue, canvas.Red, canvas.Green, canvas.Pink, canvas.Yellow}
	group := float64(len(comparison.Solvers)*lineHeight + gap)
	end := top + group*float64(len(comparison.Rows))
	c := &canvas.Canvas{Width: width, Height: end + bottom}
	c.Text(at(20, 26), canvas.Start, 14, "Median time of the whole process; further left is faster")
	for k, name := range comparison.Solvers {
		c.Ring(colors[k%len(colors)], at(26+130*float64(k), 46), 0, 4)
		c.Text(at(38+130*float64(k), 50), canvas.Start, 12, name)
	}

	low, high := -2.0, -1.0
	for _, row := range comparison.Rows {
		for _, m := range row.Measurements {
			if plotted(m) {
				power := math.Log10(m.Time.Seconds())
				low, high = min(low, math.Floor(power)), max(high, math.Ceil(power))
			}
		}
	}
	place := func(power float64) float64 { return left + (power-low)/(high-low)*(right-left) }
	for power := low; power <= high; power++ {
		c.Line(canvas.Grid, at(place(power), top), at(place(power), end))
		c.Text(at(place(power), end+16), canvas.Middle, 11, short(math.Pow(10, power)))
	}
	for i, row := range comparison.Rows {
		y := top + group*float64(i)
		c.Line(canvas.Grid, at(20, y), at(right, y))
		size := min(12, 2*(left-24)/float64(len(row.System))) // a letter is about half as wide as high
		c.Text(at(20, y+group/2+4), canvas.Start, size, row.System)
		for k, m := range row.Measurements {
			y, ink := y+gap/2+lineHeight*(float64(k)+0.5), colors[k%len(colors)]
			if !plotted(m) {
				c.Text(at(left+6, y+3.5), canvas.Start, 10, m.Solver+": "+m.String())
				continue
			}
			x, text, hole := place(math.Log10(m.Time.Seconds())), short(m.Time.Seconds()), 0.0
			if m.Outcome == bench.TimedOut {
				text, hole = "> "+text, 2.5
			} else if m.Roots != row.Roots {
				text += ", " + m.Roots.String() + " roots"
			}
			c.Ring(ink, at(x, y), hole, 4)
			c.Text(at(x+8, y+3.5), canvas.Start, 10, text)
		}
	}
	c.Line(canvas.Grey, at(20, end), at(right, end))
	return c
}

func plotted(m bench.Measurement) bool {
	return m.Outcome == bench.Timed || m.Outcome == bench.TimedOut
}

// short writes a time in seconds to two digits.
func short(seconds float64) string {
	unit := " s"
	if seconds < 1 {
		seconds, unit = seconds*1000, " ms"
	}
	seconds, _ = strconv.ParseFloat(strconv.FormatFloat(seconds, 'g', 2, 64), 64)
	return strconv.FormatFloat(seconds, 'f', -1, 64) + unit
}
