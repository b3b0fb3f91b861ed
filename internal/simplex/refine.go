package simplex

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/model/scale"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/dd"
)

const (
	// resolution is the share of the largest value to which refinement finds the others.
	resolution = 1e-29
	// Refinement that stops short of leastResolution has not converged: the basis
	// is singular to the precision of its factors.
	leastResolution = 1e-17
	// mostRefinements is enough for factors that gain half a digit a step.
	mostRefinements = 60
)

// A convergence follows the corrections of iterative refinement.
type convergence struct {
	steps       int
	first, last float64
	error       float64 // an estimate of what is left
}

// add takes the size of a correction, and reports whether another is worth making.
func (c *convergence) add(size float64) bool {
	c.steps++
	if c.steps == 1 {
		c.first, c.last, c.error = size, size, size
		return size > 0
	}
	rate := size / c.last
	c.last, c.error = size, size*min(rate, 1)
	return c.error > resolution*c.first && rate < 0.9 && c.steps < mostRefinements
}

// floor returns the size below which a refined value means nothing, and whether
// refinement has converged.
func (c *convergence) floor() (floor float64, ok bool) {
	return max(resolution*c.first, 10*c.error), c.error <= leastResolution*c.first
}

// normalise divides v by a power of two near its largest entry, which it returns.
// The updates of the factors drop what is small next to 1.
func normalise(v []float64) float64 {
	size := scale.PowerOfTwo(asm.MaxAbs(v))
	for i := range v {
		v[i] /= size
	}
	return size
}

// solve sets s.byPosition = B⁻¹·s.byRows.
func (s *Solver) solve() {
	size := normalise(s.byRows)
	s.basis.Solve(s.byPosition, s.byRows)
	for position := range s.byPosition {
		s.byPosition[position] *= size
	}
}

// solveTrans sets s.byRows = B⁻ᵀ·s.byPosition.
func (s *Solver) solveTrans() {
	size := normalise(s.byPosition)
	s.basis.SolveTrans(s.byRows, s.byPosition)
	for i := range s.byRows {
		s.byRows[i] *= size
	}
}

// refinePrimal sets the basic entries of v, which start as 0, so that A·x + s = 0.
func (s *Solver) refinePrimal(v []dd.Sum) (floor float64, ok bool) {
	residual := s.residual
	clear(residual)
	for j := range v {
		s.subtractColumn(residual, int32(j), v[j].Hi)
	}
	var c convergence
	for more := true; more && !s.meter.Spend(run.ExactEntryCost*s.size()); {
		for i, r := range residual {
			residual[i] = r.Normal()
			s.byRows[i] = residual[i].Hi
		}
		s.solve()
		more = c.add(asm.MaxAbs(s.byPosition))
		for position, j := range s.head {
			v[j] = v[j].Plus(s.byPosition[position]).Normal()
			if more {
				s.subtractColumn(residual, j, s.byPosition[position])
			}
		}
	}
	return c.floor()
}

func (s *Solver) subtractColumn(residual []dd.Sum, j int32, times float64) {
	if times == 0 {
		return
	}
	idx, val := s.entries(j)
	for k, i := range idx {
		residual[i] = residual[i].PlusProduct(val[k], -times)
	}
}

// refineDual sets y = B⁻ᵀ·c, where c is by position in s.residual.
func (s *Solver) refineDual(y []dd.Sum) (floor float64, ok bool) {
	residual := s.residual
	clear(y)
	var c convergence
	for !s.meter.Spend(run.ExactEntryCost * s.size()) {
		for position, r := range residual {
			residual[position] = r.Normal()
			s.byPosition[position] = residual[position].Hi
		}
		s.solveTrans()
		for i, change := range s.byRows {
			y[i] = y[i].Plus(change).Normal()
		}
		if !c.add(asm.MaxAbs(s.byRows)) {
			break
		}
		for position, j := range s.head {
			idx, val := s.entries(j)
			r := residual[position]
			for k, i := range idx {
				r = r.PlusProduct(val[k], -s.byRows[i])
			}
			residual[position] = r
		}
	}
	return c.floor()
}

// reducedCost returns cost − a_jᵀ·y, and the sum of the magnitudes of its terms.
func (s *Solver) reducedCost(j int32, cost float64, y []dd.Sum) (z, size float64) {
	idx, val := s.entries(j)
	return reducedCost(cost, idx, val, y)
}

func reducedCost(cost float64, idx []int32, val []float64, y []dd.Sum) (z, size float64) {
	sum, size := dd.Sum{Hi: cost}, math.Abs(cost)
	for k, i := range idx {
		if dual := y[i]; dual.Hi != 0 {
			sum = sum.PlusProduct(-val[k], dual.Hi)
			sum.Lo -= val[k] * dual.Lo
			size += math.Abs(val[k] * dual.Hi)
		}
	}
	return sum.Value(), size
}

// dropBelow zeroes the entries of v up to floor.
func dropBelow(v []dd.Sum, floor float64) {
	for k := range v {
		if math.Abs(v[k].Hi) <= floor {
			v[k] = dd.Sum{}
		}
	}
}
