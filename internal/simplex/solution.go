package simplex

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/dd"
)

// A value within integerRounding of an integer, relatively, is that integer.
const integerRounding = 2 * dd.Epsilon

// Solution sets x and y to the values of the last basis that Finish or Evaluate has examined.
func (s *Solver) Solution(x, y []float64) {
	p, n := s.model.source, int(s.model.n)
	for j, factor := range s.model.factors.Col {
		v := s.finish.vertex.value[j].Hi * factor
		if s.basis.state[j] == basic {
			v = min(max(nearInteger(v), p.ColLower[j]), p.ColUpper[j])
		}
		x[j] = v + 0 // adding 0 turns −0 into 0
	}
	for i, factor := range s.model.factors.Row {
		y[i] = nearInteger(-s.d.z[n+i]*factor) + 0
	}
}

// Sums sets the activities and the reduced costs of that basis, before its Solution is rounded.
func (s *Solver) Sums(activity, reducedCost []float64) {
	for i, factor := range s.model.factors.Row {
		j := int(s.model.n) + i
		activity[i] = -s.finish.vertex.value[j].Hi/factor + 0
		if s.basis.state[j] == basic {
			activity[i] = nearInteger(activity[i])
		}
	}
	for j, factor := range s.model.factors.Col {
		reducedCost[j] = nearInteger(s.d.z[j] / factor)
	}
}

// nearInteger returns the integer that v is but for rounding, or v. The 3 of
// 0.1·x = 0.3 comes out a little less, since neither number is exact.
func nearInteger(v float64) float64 {
	const wholeDigits = 1e12 // above it, rounding is a visible share of 1
	if whole := math.RoundToEven(v); math.Abs(v-whole) <= integerRounding*math.Abs(v) && math.Abs(v) < wholeDigits {
		return whole
	}
	return v
}

// Basis sets b to the statuses of that basis. What is fixed is at the bound that
// the sign of its multiplier calls for.
func (s *Solver) Basis(b *ipcg.Basis) {
	n := int(s.model.n)
	b.Cols, b.Rows = run.Resize(b.Cols, n), run.Resize(b.Rows, int(s.model.m))
	for j := range b.Cols {
		b.Cols[j] = statusOf(s.basis.state[j], s.d.z[j], ipcg.AtLower, ipcg.AtUpper)
	}
	for i := range b.Rows {
		b.Rows[i] = statusOf(s.basis.state[n+i], s.d.z[n+i], ipcg.AtUpper, ipcg.AtLower) // a logical is minus its row
	}
}

func statusOf(s state, z float64, lower, upper ipcg.BasisStatus) ipcg.BasisStatus {
	switch {
	case s == basic:
		return ipcg.Basic
	case s == between:
		return ipcg.AtZero
	case s == fixed && z == 0:
		return ipcg.AtLower
	case s == atUpper || s == fixed && z < 0:
		return upper
	}
	return lower
}
