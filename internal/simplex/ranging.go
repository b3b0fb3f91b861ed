package simplex

import (
	"math"

	"github.com/ipcg/ipcg"
)

// Examine installs a basis and computes its values, for Solution and the ranges.
// It reports false unless the basis is whole and regular.
func (s *Solver) Examine(b *ipcg.Basis) (regular bool, err error) {
	s.basis.Dependence = exactDependence // as an optimal basis may have needed
	if !s.install(b) {
		return false, s.meter.Err
	}
	violation, gain := s.examine()
	return !math.IsNaN(violation + gain), s.meter.Err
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
