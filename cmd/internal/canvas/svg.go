package canvas

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/color"
)

type svg struct{ bytes.Buffer }

func encodeSVG(c *Canvas) ([]byte, error) {
	var s svg
	fmt.Fprintf(&s, `<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%g" viewBox="0 0 %[1]g %[2]g" `+
		`font-family="Helvetica, Arial, sans-serif" fill="%s">`+"\n", c.Width, c.Height, hex(Ink))
	fmt.Fprintf(&s, `<rect width="%g" height="%g" fill="%s"/>`+"\n", c.Width, c.Height, hex(White))
	for _, shape := range c.shapes {
		shape.svg(&s)
		s.WriteByte('\n')
	}
	s.WriteString("</svg>\n")
	return s.Bytes(), nil
}

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func (p polygon) svg(s *svg) {
	s.WriteString(`<polygon points="`)
	for _, point := range p.points {
		fmt.Fprintf(s, "%.1f,%.1f ", point.X, point.Y)
	}
	fmt.Fprintf(s, `" fill="%s"/>`, hex(p.color))
}

func (r ring) svg(s *svg) {
	fmt.Fprintf(s, `<circle cx="%.1f" cy="%.1f" `, r.centre.X, r.centre.Y)
	if r.inner == 0 {
		fmt.Fprintf(s, `r="%.1f" fill="%s"/>`, r.outer, hex(r.color))
	} else {
		fmt.Fprintf(s, `r="%.1f" fill="none" stroke="%s" stroke-width="%.1f"/>`, (r.inner+r.outer)/2, hex(r.color), r.outer-r.inner)
	}
}

func (l label) svg(s *svg) {
	anchor := [...]string{Start: "start", Middle: "middle", End: "end"}[l.anchor]
	fmt.Fprintf(s, `<text x="%.1f" y="%.1f" font-size="%g" text-anchor="%s">`, l.at.X, l.at.Y, l.size, anchor)
	_ = xml.EscapeText(s, []byte(l.text)) // a buffer takes every write
	s.WriteString("</text>")
}
