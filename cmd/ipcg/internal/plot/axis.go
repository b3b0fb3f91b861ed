package plot

import (
	"fmt"
	"math"
)

// An axis maps the values from low to high onto the pixels from begin to end.
type axis struct {
	low, high  float64
	step       float64 // between ticks, which stand at its multiples
	label      func(float64) string
	begin, end float64
}

// wholeAxis covers low to high with at most about n ticks at round whole numbers.
func wholeAxis(low, high float64, n int) axis {
	high = max(high, low+1)
	step := roundStep((high - low) / float64(n))
	return axis{
		low: step * math.Floor(low/step), high: step * math.Ceil(high/step), step: step,
		label: func(v float64) string { return fmt.Sprint(int64(v)) },
	}
}

// roundStep returns the first of 1, 2, 5, 10, 20, 50 … that is at least least.
func roundStep(least float64) float64 {
	for power := 1.0; ; power *= 10 {
		for _, digit := range []float64{1, 2, 5} {
			if digit*power >= least {
				return digit * power
			}
		}
	}
}

// at returns the pixel of v, or of the nearer end if v is off the axis.
func (a axis) at(v float64) float64 {
	return a.begin + (a.end-a.begin)*(min(max(v, a.low), a.high)-a.low)/(a.high-a.low)
}

func (a axis) ticks() (values []float64) {
	for k := math.Ceil(a.low / a.step); k*a.step <= a.high; k++ {
		values = append(values, k*a.step)
	}
	return values
}

// A panel is a rectangle with two axes.
type panel struct {
	x, y axis
	name string // of y
}

func newPanel(x, y axis, top, height float64, name string) panel {
	x.begin, x.end, y.begin, y.end = leftEdge, rightEdge, top+height, top
	return panel{x, y, name}
}

func (p panel) at(x, y float64) point { return point{p.x.at(x), p.y.at(y)} }

// draw draws the grid, the frame and the y axis.
func (p panel) draw(c *canvas) {
	top, bottom := p.y.end, p.y.begin
	for _, v := range p.y.ticks() {
		y := p.y.at(v)
		c.line(thin(grid), point{leftEdge, y}, point{rightEdge, y})
		c.text(point{leftEdge - 6, y + 4}, rightAligned+" "+faint, p.y.label(v))
	}
	c.line(thin(muted), point{leftEdge, top}, point{leftEdge, bottom}, point{rightEdge, bottom})
	middle := point{18, (top + bottom) / 2}
	c.text(middle, fmt.Sprintf(`%s transform="rotate(-90 %.1f %.1f)"`, centred, middle.x, middle.y), p.name)
}

// drawX labels the x axis, which takes 40 pixels below the panel.
func (p panel) drawX(c *canvas, name string) {
	bottom := p.y.begin
	for _, v := range p.x.ticks() {
		x := p.x.at(v)
		c.line(thin(muted), point{x, bottom}, point{x, bottom + 4})
		c.text(point{x, bottom + 17}, centred+" "+faint, p.x.label(v))
	}
	c.text(point{(leftEdge + rightEdge) / 2, bottom + 36}, centred, name)
}
