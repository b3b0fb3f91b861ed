package simplex

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/model/scale"
)

// Examine installs a basis and computes its values, for Solution and the ranges.
// It reports false unless the basis is whole and regular.
func (s *Solver) Examine(b *ipcg.Basis) (regular bool, err error) {
	s.basis.Dependence = exactDependence // as an optimal basis may have needed
	if !s.install(b) {
		return false, s.meter.Err
	}
	// An optimal basis may have left a bound that is huge only for its entries.
	for part, statuses := range [...][]ipcg.BasisStatus{b.Cols, b.Rows} {
		for k, status := range statuses {
			if j := part*int(s.n) + k; status == ipcg.AtZero && s.given.lower[j] < 0 && s.given.upper[j] > 0 {
				s.state[j] = between
			}
		}
	}
	violation, gain := s.examine()
	return !math.IsNaN(violation + gain), s.meter.Err
}

// faultShare is the share of the typical value, or cost, and of 1 in the source's
// units, up to which an examined basis may be off and still count as optimal.
const faultShare = 1e-6

// Fault returns a variable that keeps the examined basis from being optimal, or −1.
// It violates a bound, or gains by leaving one, by the amount in the source's units.
func (s *Solver) Fault() (variable int, violation, gain float64) {
	for j, v := range s.value {
		s.sums[j] = v.Hi
	}
	value, cost := scale.Typical(s.sums), scale.Typical(s.given.cost)
	clear(s.sums)
	for j := range s.m + s.n {
		unit, size := s.unit(j), math.Abs(s.value[j].Hi)
		if j >= s.n {
			size = s.rowSize[j-s.n]
		}
		if violation := math.Abs(s.violation(j)); violation > faultShare*min(1/unit, max(value, size))+harmlessShare*size {
			return int(j), violation * unit, 0
		}
		if gain := s.gain(j); gain > faultShare*min(unit, max(cost, s.costSize[j]))+harmlessShare*s.costSize[j] {
			return int(j), 0, gain / unit
		}
	}
	return none, 0, 0
}

// Err returns the error of the context, once that has been noticed.
func (s *Solver) Err() error { return s.meter.Err }

// CostRange returns the least and the greatest change in the cost of column j that
// leave the examined basis optimal.
func (s *Solver) CostRange(j int) (least, most float64) {
	least, most = -inf, inf
	switch state := s.state[j]; {
	case state == basic:
		// A rise of t in the cost takes t times the row from the reduced costs.
		s.solveRow(int32(j))
		least, most = -harrisBound(s.findBreakpoints(-1, pivotTol), 0), harrisBound(s.findBreakpoints(1, pivotTol), 0)
	case state == between:
		least, most = 0, 0
	case state == atLower:
		least = -max(s.z[j], 0)
	case state == atUpper:
		most = -min(s.z[j], 0)
	}
	return least / s.unit(int32(j)), most / s.unit(int32(j))
}

// BoundRange returns the least and the greatest change in the value of the nonbasic
// variable j that leave the examined basis feasible, if its bound moves with it.
// A row's variable is its activity.
func (s *Solver) BoundRange(j int) (least, most float64) {
	q, fall, rise := int32(j), inf, inf
	column := s.solveColumn(q)
	for k, position := range column.Idx {
		if pivot := column.Val[k]; math.Abs(pivot) > pivotTol {
			rise = min(rise, s.room(s.head[position], pivot)/math.Abs(pivot))
			fall = min(fall, s.room(s.head[position], -pivot)/math.Abs(pivot))
		}
	}
	switch width := s.given.upper[j] - s.given.lower[j]; s.state[j] {
	case atLower:
		rise = min(rise, width)
	case atUpper:
		fall = min(fall, width)
	}
	if q >= s.n {
		fall, rise = rise, fall
	}
	return -fall * s.unit(q), rise * s.unit(q)
}
