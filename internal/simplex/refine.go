package simplex

import (
	"math"

	"github.com/ipcg/ipcg/asm"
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

// A refiner solves with a basis in 32 digits, by iterative refinement.
type refiner struct {
	model *model
	basis *basis

	residual          []dd.Sum
	byRow, byPosition []float64
}

func (r *refiner) reset(b *basis) {
	m := int(b.model.m)
	r.model, r.basis = b.model, b
	r.residual, r.byRow, r.byPosition = run.Resize(r.residual, m), run.Resize(r.byRow, m), run.Resize(r.byPosition, m)
}

// solve sets the basic entries of v, which start as 0, so that A·x + s = 0.
func (r *refiner) solve(v []dd.Sum) (floor float64, ok bool) {
	clear(r.residual)
	for j := range v {
		if v[j].Hi != 0 {
			r.subtractColumn(int32(j), v[j].Hi)
		}
	}
	var c convergence
	for more := true; more && !r.basis.meter.Spend(run.ExactEntryCost*r.model.size()); {
		r.round(r.byRow)
		r.basis.solve(r.byPosition, r.byRow)
		more = c.add(asm.MaxAbs(r.byPosition))
		for position, j := range r.basis.head {
			if change := r.byPosition[position]; change != 0 {
				v[j] = v[j].Plus(change).Normal()
				if more {
					r.subtractColumn(j, change)
				}
			}
		}
	}
	return c.floor()
}

// round sets v to the residual in float64.
func (r *refiner) round(v []float64) {
	for k, sum := range r.residual {
		r.residual[k] = sum.Normal()
		v[k] = r.residual[k].Hi
	}
}

func (r *refiner) subtractColumn(j int32, times float64) {
	residual := r.residual
	if i := j - r.model.n; i >= 0 {
		residual[i] = residual[i].Plus(-times)
		return
	}
	idx, val := r.model.a.Col(int(j))
	for k, i := range idx {
		residual[i] = residual[i].PlusProduct(val[k], -times)
	}
}

// solveTrans sets y to the duals of these costs, which are by variable.
func (r *refiner) solveTrans(y []dd.Sum, cost []float64) (floor float64, ok bool) {
	for position, j := range r.basis.head {
		r.residual[position] = dd.Sum{Hi: cost[j]}
	}
	return r.refineTrans(y)
}

// inverseRow sets y to the row of B⁻¹ for a position.
func (r *refiner) inverseRow(y []dd.Sum, position int32) (floor float64, ok bool) {
	clear(r.residual)
	r.residual[position].Hi = 1
	return r.refineTrans(y)
}

// refineTrans sets y = B⁻ᵀ·residual.
func (r *refiner) refineTrans(y []dd.Sum) (floor float64, ok bool) {
	clear(y)
	var c convergence
	for !r.basis.meter.Spend(run.ExactEntryCost * r.model.size()) {
		r.round(r.byPosition)
		r.basis.solveTrans(r.byRow, r.byPosition)
		more := c.add(asm.MaxAbs(r.byRow))
		for i, change := range r.byRow {
			if change != 0 {
				y[i] = y[i].Plus(change).Normal()
			}
		}
		if !more {
			break
		}
		for position, j := range r.basis.head {
			idx, val := r.model.entries(j)
			sum := r.residual[position]
			for k, i := range idx {
				if change := r.byRow[i]; change != 0 {
					sum = sum.PlusProduct(val[k], -change)
				}
			}
			r.residual[position] = sum
		}
	}
	return c.floor()
}

// reducedCost returns cost − aᵀ·y for a column a, and the sum of the magnitudes of its terms.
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
