package simplex

import (
	"math"

	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

// A primalRatioTest finds what ends the step x_B −= t·sign·column, for t ≥ 0.
type primalRatioTest struct {
	basics *basics
	list   []breakpoint
}

func (t *primalRatioTest) reset(v *basics) { t.basics, t.list = v, run.Reserve(t.list, len(v.x)) }

// A blocker is the basic variable that ends a primal step.
type blocker struct {
	position    int32 // or none
	pivot, step float64
	upper       bool // the bound that it meets
}

// choose is Harris's test, for steps up to limit that may go tol past a bound. It
// passes over pivots up to least.
func (t *primalRatioTest) choose(column *lu.Vector, sign, limit, least, tol float64) blocker {
	list, bound := t.list[:0], limit
	x, val := t.basics.x, column.Val[:len(column.Idx)]
	lower, upper := t.basics.lower[:len(x)], t.basics.upper[:len(x)]
	for k, position := range column.Idx {
		// The signs of the entries are unpredictable, but few variables reach either bound.
		fall := sign * val[k]
		if end := x[position] - bound*fall; end > lower[position] && end < upper[position] {
			continue
		}
		size, room := math.Abs(fall), roomToMove(x[position], lower[position], upper[position], fall)
		if size > least && room <= bound*size && room < inf {
			list = append(list, breakpoint{position, val[k], size, room})
			bound = min(bound, (room+tol)/size)
		}
	}
	t.list = list
	if !(bound < limit) {
		return blocker{position: none, step: limit}
	}
	b := &list[largestWithin(list, bound)]
	return blocker{b.at, b.pivot, b.ratio(), sign*b.pivot < 0}
}

// roomToMove returns how far x can fall, or rise if fall is negative.
func roomToMove(x, lower, upper, fall float64) float64 {
	room := upper - x
	if fall > 0 {
		room = x - lower
	}
	if room < 0 {
		return 0
	}
	return room
}
