package plot

import (
	"fmt"
	"io"
	"math"
	"slices"
)

// A Method is one curve of a performance profile.
type Method struct {
	Name string
	// Times has one entry for each model, in the same order for all methods:
	// positive, or +Inf where the method failed.
	Times []float64
}

// Profile draws the performance profile of Dolan and Moré: for each factor τ,
// the share of the models that a method solved within τ times the best time.
func Profile(w io.Writer, title string, methods []Method) error {
	const top, height, keyHeight, nameChars = 46, 320, 18, 72
	ratios, worst := logRatios(methods)
	x := doublingAxis(worst)
	share := wholeAxis(0, 100, 5)
	share.label = func(v float64) string { return fmt.Sprintf("%.0f%%", v) }
	p := newPanel(x, share, top, height, "share of the models")

	c := newCanvas(top+height+56+keyHeight*float64(len(methods)), title)
	p.draw(c)
	p.drawX(c, "solved within this factor of the best time")
	for k, m := range methods {
		points, level := []point{p.at(0, 0)}, 0.0
		for solved, r := range ratios[k] {
			if r == 0 {
				points = points[:0] // the curve starts at the share of wins
			} else {
				points = append(points, p.at(r, level))
			}
			level = 100 * float64(solved+1) / float64(len(m.Times))
			points = append(points, p.at(r, level))
		}
		c.line(seriesPen(k), append(points, p.at(x.high, level))...)
		c.key(point{leftEdge, top + height + 62 + keyHeight*float64(k)}, seriesPen(k),
			fmt.Sprintf("%s (%d of %d solved)", shorten(m.Name, nameChars), len(ratios[k]), len(m.Times)))
	}
	return c.finish(w)
}

// doublingAxis is an axis of log₂ τ that goes a little past worst.
func doublingAxis(worst float64) axis {
	a := wholeAxis(0, worst, 10)
	a.high = max(1, worst*1.05)
	if a.high <= 3 {
		a.step = 0.5
	}
	a.label = func(e float64) string {
		if e != math.Trunc(e) {
			return fmt.Sprintf("%.2g", math.Exp2(e))
		}
		return fmt.Sprintf("%.6g", math.Exp2(e))
	}
	return a
}

// logRatios returns for each method the sorted log₂ of its times over the
// best times, failures left out, and the largest of them all.
func logRatios(methods []Method) (ratios [][]float64, worst float64) {
	solved := func(t float64) bool { return t > 0 && !math.IsInf(t, 0) }
	ratios = make([][]float64, len(methods))
	for k, m := range methods {
		for model, t := range m.Times {
			if !solved(t) {
				continue
			}
			best := t
			for _, other := range methods {
				if solved(other.Times[model]) {
					best = min(best, other.Times[model])
				}
			}
			r := math.Log2(t) - math.Log2(best)
			ratios[k], worst = append(ratios[k], r), max(worst, r)
		}
		slices.Sort(ratios[k])
	}
	return ratios, worst
}
