package plot

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ipcg/ipcg/ipm"
)

// A Step is one outer iteration. A Number that does not grow marks a new starting point.
type Step = ipm.Iteration

// StageSuffix names the stage of a step, unless it is the main one.
func StageSuffix(s Step) string {
	if s.Stage == "main" {
		return ""
	}
	return " [" + s.Stage + "]"
}

func phase(s Step) string { return s.Precond.String() + StageSuffix(s) }
func hasEta(s Step) bool  { return s.Precond == ipm.CCF }

const (
	// The logarithmic axis covers no more than these powers of ten; anything
	// beyond, an exact zero too, is drawn at its edge.
	leastExponent, greatestExponent = -20, 30

	measuresTop, measuresHeight = 80, 250
	cgHeight, etaHeight         = 130, 80
	panelGap                    = 26
	barColour, bandColour       = "#7a8ca3", "#f3f0e8"
)

var measures = []struct {
	name string
	of   func(Step) float64
}{
	{"gap", func(s Step) float64 { return s.Gap }},
	{"primal residual", func(s Step) float64 { return s.PrimalResidual }},
	{"dual residual", func(s Step) float64 { return s.DualResidual }},
}

// Solve draws the gap, the residuals, the CG count and η of each step.
func Solve(w io.Writer, title string, steps []Step) error {
	if len(steps) == 0 {
		c := newCanvas(80, title)
		c.text(point{leftEdge, 54}, faint, "The solve ended before its first iteration.")
		return c.finish(w)
	}
	panels := solvePanels(steps)
	last := panels[len(panels)-1]
	c := newCanvas(last.y.begin+48, title)
	drawPhases(c, panels, steps)
	for _, p := range panels {
		p.draw(c)
	}
	last.drawX(c, "outer iteration")
	drawMeasures(c, panels[0], steps)
	drawCG(c, panels[1], steps)
	if len(panels) > 2 {
		drawEta(c, panels[2], steps)
	}
	return c.finish(w)
}

// solvePanels lays out the measures, the CG count and, if any step has one, η.
func solvePanels(steps []Step) []panel {
	low, high := float64(greatestExponent), float64(leastExponent)
	var lastNumber, mostCG, leastEta, mostEta int
	for _, s := range steps {
		for _, m := range measures {
			if e := math.Log10(m.of(s)); !math.IsInf(e, 0) && !math.IsNaN(e) {
				e = min(max(e, leastExponent), greatestExponent)
				low, high = min(low, e), max(high, e)
			}
		}
		lastNumber, mostCG = max(lastNumber, s.Number), max(mostCG, s.CGIterations)
		if hasEta(s) {
			leastEta, mostEta = min(leastEta, s.Eta), max(mostEta, s.Eta)
		}
	}
	if low > high {
		low, high = leastExponent, 0
	}
	x := wholeAxis(0, float64(lastNumber), 14)
	x.low, x.high = -0.5, float64(lastNumber)+0.5
	exponents := wholeAxis(low, high, 11)
	exponents.label = func(e float64) string { return fmt.Sprintf("1e%d", int(e)) }

	panels := []panel{newPanel(x, exponents, measuresTop, measuresHeight, "relative size")}
	below := func(y axis, height float64, name string) {
		panels = append(panels, newPanel(x, y, panels[len(panels)-1].y.begin+panelGap, height, name))
	}
	below(wholeAxis(0, float64(mostCG), 5), cgHeight, "CG iterations")
	if slices.ContainsFunc(steps, hasEta) {
		below(wholeAxis(float64(leastEta), float64(mostEta), 4), etaHeight, "η")
	}
	return panels
}

// runs cuts steps wherever joined is false of two neighbours.
func runs(steps []Step, joined func(a, b Step) bool) (parts [][]Step) {
	from := 0
	for k := 1; k <= len(steps); k++ {
		if k == len(steps) || !joined(steps[k-1], steps[k]) {
			parts, from = append(parts, steps[from:k]), k
		}
	}
	return parts
}

// span returns the pixels that a run of steps covers.
func (p panel) span(run []Step) (left, right float64) {
	return p.x.at(float64(run[0].Number) - 0.5), p.x.at(float64(run[len(run)-1].Number) + 0.5)
}

// drawPhases shades every other phase, rules off each, and names those that have room.
func drawPhases(c *canvas, panels []panel, steps []Step) {
	top, bottom := panels[0].y.end-20, panels[len(panels)-1].y.begin
	free := 0.0
	phases := runs(steps, func(a, b Step) bool { return phase(a) == phase(b) })
	for k, run := range phases {
		left, right := panels[0].span(run)
		if k%2 == 1 {
			c.rect(point{left, top + 20}, point{right, bottom}, bandColour)
		}
		if k > 0 {
			c.line(pen{muted, "4 3", 1}, point{left, top + 2}, point{left, bottom})
		}
		name := phase(run[0])
		if textWidth(name) > right-left && k < len(phases)-1 {
			name, _, _ = strings.Cut(name, " ")
		}
		if x := min(max(left+4, free), width-textWidth(name)); x >= free && x < right {
			c.text(point{x, top + 14}, `font-style="italic"`, name)
			free = x + textWidth(name) + charWidth
		}
	}
}

func drawMeasures(c *canvas, p panel, steps []Step) {
	const mostDots = 80 // more would hide the line
	x := float64(leftEdge)
	for k, m := range measures {
		style := seriesPen(k)
		x = c.key(point{x, 48}, style, m.name)
		for _, run := range runs(steps, func(a, b Step) bool { return a.Number < b.Number }) {
			var points []point
			for _, s := range run {
				if e := math.Log10(m.of(s)); !math.IsNaN(e) {
					points = append(points, p.at(float64(s.Number), e))
				}
			}
			c.line(style, points...)
			if len(steps) <= mostDots || len(points) == 1 {
				for _, at := range points {
					c.dot(at, style.colour)
				}
			}
		}
	}
}

func drawCG(c *canvas, p panel, steps []Step) {
	const widestBar = 24
	half := min(widestBar, 0.75*(p.x.at(0.5)-p.x.at(-0.5))) / 2
	for _, s := range steps {
		top := p.at(float64(s.Number), float64(s.CGIterations))
		c.rect(point{top.x - half, top.y}, point{top.x + half, p.y.begin}, barColour)
	}
}

// drawEta draws η as a staircase, with its value on each stair that has room.
func drawEta(c *canvas, p panel, steps []Step) {
	for _, stretch := range runs(steps, func(a, b Step) bool { return hasEta(a) == hasEta(b) && a.Number < b.Number }) {
		if !hasEta(stretch[0]) {
			continue
		}
		var points []point
		for _, stair := range runs(stretch, func(a, b Step) bool { return a.Eta == b.Eta }) {
			left, right := p.span(stair)
			y, label := p.y.at(float64(stair[0].Eta)), strconv.Itoa(stair[0].Eta)
			points = append(points, point{left, y}, point{right, y})
			if textWidth(label) <= right-left {
				c.text(point{(left + right) / 2, y - 5}, centred, label)
			}
		}
		c.line(pen{ink, "none", 1.5}, points...)
	}
}
