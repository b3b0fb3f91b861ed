package simplex

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
)

// statusIn returns the status of variable j of a model with n columns. A row that
// b lacks is basic, and a column is as near to 0 as it can rest.
func statusIn(b *ipcg.Basis, j, n int32) ipcg.BasisStatus {
	switch {
	case j >= n && int(j-n) < len(b.Rows):
		return b.Rows[j-n]
	case j >= n:
		return ipcg.Basic
	case int(j) < len(b.Cols):
		return b.Cols[j]
	}
	return ipcg.AtZero
}

// Install takes a basis that has no more columns and rows than the model. Logicals
// stand in for what is missing or dependent. If it is the basis that s has ended
// with, on the same matrix, the factors are kept. The only error is that of the context.
func (s *Solver) Install(b *ipcg.Basis) error {
	s.install(b)
	return s.meter.Err
}

// install reports whether the basis has needed no repair.
func (s *Solver) install(b *ipcg.Basis) (whole bool) {
	s.columns = s.columns[:0]
	same := s.factored
	for j := range s.m + s.n {
		status := statusIn(b, j, s.n)
		same = same && status == ipcg.Basic == (s.state[j] == basic)
		upper := status == ipcg.AtUpper == (j < s.n) // a logical is minus its row
		switch {
		case status == ipcg.Basic:
			s.columns = append(s.columns, s.luColumn(j))
		case status == ipcg.AtZero, upper && s.given.upper[j] == inf, !upper && s.given.lower[j] == -inf:
			s.restNear(j, s.given.upper[j] < -s.given.lower[j])
		default:
			s.rest(j, upper)
		}
	}
	if same {
		return true
	}
	whole = s.factor() && len(s.columns) == int(s.m)
	if !s.meter.Stopped() {
		for _, column := range s.basis.Rejected() {
			j := s.variable(column)
			s.restNear(j, s.given.upper[j] < -s.given.lower[j])
		}
	}
	return whole
}

// Restart pivots from an installed basis in float64, by the method that its faults
// call for, until Work exceeds the budget. Finish must follow.
func (s *Solver) Restart(budget float64) {
	copy(s.lower, s.given.lower)
	copy(s.upper, s.given.upper)
	for j := range s.m + s.n {
		s.x[j] = s.restingValue(&s.program, j)
	}
	s.computeValues()
	s.huge = hugeFactor * asm.MaxAbs(s.x)
	primalUnit, dualUnit := s.units()
	s.primalTol, s.dualTol = firstTol*pushTol*primalUnit, firstTol*pushTol*dualUnit
	copy(s.cost, s.given.cost)
	s.computeDuals()
	if s.isFeasible() {
		s.iterate(primalMethod{s}, budget)
	} else {
		s.flipToDualFeasible()
		s.iterate(dualMethod{s}, budget)
	}
	s.primalTol, s.dualTol = s.primalTol/firstTol, s.dualTol/firstTol
}

func (s *Solver) isFeasible() bool {
	for _, j := range s.head {
		if math.Abs(s.violation(j)) > s.primalTol {
			return false
		}
	}
	return true
}

// flipToDualFeasible moves the variables that gain by it to their other bound, if that is near.
func (s *Solver) flipToDualFeasible() {
	flipped := false
	for j := range s.m + s.n {
		if s.gain(j) > s.dualTol && s.state[j] != between && s.upper[j]-s.lower[j] < s.huge {
			s.state[j] ^= between
			s.x[j], flipped = s.restingValue(&s.program, j), true
		}
	}
	if flipped {
		s.computeValues()
	}
}
