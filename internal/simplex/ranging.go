package simplex

import (
	"context"
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/model/scale"
)

// faultShare is the share of the typical value, or cost, and of 1 in the source's
// units, up to which a basis may be off and still count as optimal.
const faultShare = 1e-6

// A Ranging tells how far the costs and the bounds of a model may move under one basis.
type Ranging struct {
	// Solver has the Solution and the Basis.
	Solver Solver
	ratio  dualRatioTest
}

// Load takes a model as Solver.Load does, and a basis of it. It reports false unless
// the basis is whole and regular.
func (r *Ranging) Load(ctx context.Context, p *ipcg.Problem, b *ipcg.Basis) (regular bool, err error) {
	s := &r.Solver
	if err := s.Load(ctx, p); err != nil {
		return false, err
	}
	s.basis.lu.Dependence = exactDependence // as an optimal basis may have needed
	if !s.d.install(b) {
		return false, s.Err()
	}
	// An optimal basis may have left a bound that is huge only for its entries.
	for part, statuses := range [...][]ipcg.BasisStatus{b.Cols, b.Rows} {
		for k, status := range statuses {
			if j := part*int(s.model.n) + k; status == ipcg.AtZero && s.d.lower[j] < 0 && s.d.upper[j] > 0 {
				s.basis.state[j] = between
			}
		}
	}
	violation, gain := s.finish.examine()
	s.finish.vertex.moveOrigin()
	r.ratio.reset(&s.d)
	return !math.IsNaN(violation + gain), s.Err()
}

// Fault returns a variable that keeps the basis from being optimal, or −1. It
// violates a bound, or gains by leaving one, by the amount in the source's units.
func (r *Ranging) Fault() (variable int, violation, gain float64) {
	d, v := &r.Solver.d, &r.Solver.finish.vertex
	value, cost := v.typicalValue(), scale.Typical(d.model.given.cost)
	for j := range int32(len(d.z)) {
		unit, size := d.model.unit(j), math.Abs(v.value[j].Hi)
		if j >= d.model.n {
			size = v.rowSizes()[j-d.model.n]
		}
		if violation := math.Abs(v.violation(j)); violation > faultShare*min(1/unit, max(value, size))+harmlessShare*size {
			return int(j), violation * unit, 0
		}
		if gain := d.gain(j); gain > faultShare*min(unit, max(cost, v.costSize[j]))+harmlessShare*v.costSize[j] {
			return int(j), 0, gain / unit
		}
	}
	return none, 0, 0
}

// Cost returns the least and the greatest change in the cost of column j that
// leave the basis optimal.
func (r *Ranging) Cost(j int) (least, most float64) {
	d := &r.Solver.d
	least, most = -inf, inf
	switch d.basis.state[j] {
	case basic:
		// A rise of t in the cost takes t times the row from the reduced costs.
		d.row.compute(d.basis.lu.SolveRow(d.basis.position[j]))
		least = -harrisBound(r.ratio.breakpoints(&d.row.Vector, -1, pivotTol, 0, 0), 0)
		most = harrisBound(r.ratio.breakpoints(&d.row.Vector, 1, pivotTol, 0, 0), 0)
	case between:
		least, most = 0, 0
	case atLower:
		least = -max(d.z[j], 0)
	case atUpper:
		most = -min(d.z[j], 0)
	}
	unit := d.model.unit(int32(j))
	return least / unit, most / unit
}

// Bound returns the least and the greatest change in the value of the nonbasic
// variable j that leave the basis feasible, if its bound moves with it. A row's
// variable is its activity.
func (r *Ranging) Bound(j int) (least, most float64) {
	d, q, fall, rise := &r.Solver.d, int32(j), inf, inf
	column := d.basis.solveColumn(q)
	for k, position := range column.Idx {
		if p, pivot := d.basis.head[position], column.Val[k]; math.Abs(pivot) > pivotTol {
			rise = min(rise, d.room(p, pivot)/math.Abs(pivot))
			fall = min(fall, d.room(p, -pivot)/math.Abs(pivot))
		}
	}
	switch width := d.model.given.upper[j] - d.model.given.lower[j]; d.basis.state[j] {
	case atLower:
		rise = min(rise, width)
	case atUpper:
		fall = min(fall, width)
	}
	if q >= d.model.n {
		fall, rise = rise, fall
	}
	return -fall * d.model.unit(q), rise * d.model.unit(q)
}
