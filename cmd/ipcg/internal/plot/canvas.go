package plot

import (
	"bytes"
	"fmt"
	"html"
	"io"
	"unicode/utf8"

	"github.com/ipcg/ipcg/internal/text"
)

const (
	width      = 820
	leftEdge   = 72 // of the panels
	rightEdge  = width - 24
	charWidth  = 7.4 // a generous mean for the 12-pixel font
	titleChars = 76

	ink   = "#222"
	muted = "#666"
	grid  = "#e2e2e2"
)

// colours are from Okabe and Ito's palette, which the colour-blind can tell apart.
var (
	colours = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000"}
	dashes  = []string{"none", "7 3", "2 3", "9 3 2 3"}
)

type point struct{ x, y float64 }

// A canvas collects the elements of one picture.
type canvas struct{ bytes.Buffer }

func newCanvas(height float64, title string) *canvas {
	c := new(canvas)
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%g" viewBox="0 0 %[1]d %[2]g"`+
		` font-family="sans-serif" font-size="12" fill="%s">`+"\n<title>%s</title>\n", width, height, ink, escaped(title))
	c.rect(point{0, 0}, point{width, height}, "#fff")
	c.text(point{leftEdge, 26}, `font-size="15" font-weight="bold"`, shorten(title, titleChars))
	return c
}

func (c *canvas) finish(w io.Writer) error {
	c.WriteString("</svg>\n")
	_, err := c.WriteTo(w)
	return err
}

// escaped also replaces the characters that XML has no way to hold.
func escaped(s string) string { return html.EscapeString(text.Graphic(s)) }

// Attributes of text.
const (
	centred      = `text-anchor="middle"`
	rightAligned = `text-anchor="end"`
	faint        = `fill="` + muted + `"`
)

func (c *canvas) text(at point, attributes, s string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", at.x, at.y, attributes, escaped(s))
}

func (c *canvas) rect(topLeft, bottomRight point, fill string) {
	fmt.Fprintf(c, `<rect x="%.1f" y="%.1f" width="%.2f" height="%.1f" fill="%s"/>`+"\n",
		topLeft.x, topLeft.y, bottomRight.x-topLeft.x, bottomRight.y-topLeft.y, fill)
}

func (c *canvas) dot(at point, colour string) {
	fmt.Fprintf(c, `<circle cx="%.1f" cy="%.1f" r="2.4" fill="%s"/>`+"\n", at.x, at.y, colour)
}

// A pen is the style of a line.
type pen struct {
	colour, dash string
	width        float64
}

func thin(colour string) pen { return pen{colour, "none", 1} }

// seriesPen returns the style of the kth curve.
func seriesPen(k int) pen { return pen{colours[k%len(colours)], dashes[k%len(dashes)], 2} }

func (c *canvas) line(p pen, points ...point) {
	fmt.Fprintf(c, `<polyline fill="none" stroke="%s" stroke-width="%g" stroke-dasharray="%s" stroke-linejoin="round" points="`,
		p.colour, p.width, p.dash)
	for _, at := range points {
		fmt.Fprintf(c, "%.1f,%.1f ", at.x, at.y)
	}
	c.WriteString("\"/>\n")
}

// key draws one entry of a legend, and returns where the next could start.
func (c *canvas) key(at point, p pen, label string) float64 {
	const sample, gap = 30, 6
	c.line(p, point{at.x, at.y - 4}, point{at.x + sample, at.y - 4})
	c.text(point{at.x + sample + gap, at.y}, "", label)
	return at.x + sample + 4*gap + textWidth(label)
}

func textWidth(s string) float64 { return charWidth * float64(utf8.RuneCountInString(s)) }

// shorten cuts the middle from a text longer than n, since names tend to differ at their ends.
func shorten(s string, n int) string {
	r := []rune(s)
	if len(r) <= n {
		return s
	}
	return string(r[:n/2]) + "…" + string(r[len(r)-(n-1)/2:])
}
