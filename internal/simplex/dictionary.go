package simplex

import (
	"math"
	"math/rand/v2"

	"github.com/ipcg/ipcg/internal/model/scale"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

// A dictionary is what pivots work on: a basis, with the values and the reduced
// costs that it gives in float64. Its bounds and costs start as the model's, and may
// then be shifted, perturbed, or measured from another origin.
type dictionary struct {
	model *model
	basis *basis
	meter *run.Meter

	program
	x      []float64 // by variable; that of a basic one is as of the last store
	z      []float64 // the reduced costs; pivots keep up only those of the variables that can move
	basics basics
	row    pivotRow

	boundUnit, costUnit float64 // their typical sizes
	primalTol, dualTol  float64
	random              rand.PCG
	byRow, byPosition   []float64
}

// basics are the values and the bounds of the basic variables, by position.
type basics struct{ x, lower, upper []float64 }

// violation returns how far a basic variable is above its bounds, or minus how far below.
func (v *basics) violation(position int32) float64 {
	if excess := v.x[position] - v.upper[position]; excess > 0 {
		return excess
	}
	if shortfall := v.x[position] - v.lower[position]; shortfall < 0 {
		return shortfall
	}
	return 0
}

// move subtracts step times a vector by position from the values.
func (v *basics) move(column *lu.Vector, step float64) {
	x, val := v.x, column.Val[:len(column.Idx)]
	for k, position := range column.Idx {
		x[position] -= step * val[k]
	}
}

func (d *dictionary) reset() {
	m, all := int(d.model.m), d.model.variables()
	d.program.resize(all)
	d.x, d.z = run.Resize(d.x, all), run.Resize(d.z, all)
	d.basics = basics{run.Resize(d.basics.x, m), run.Resize(d.basics.lower, m), run.Resize(d.basics.upper, m)}
	d.byRow, d.byPosition = run.Resize(d.byRow, m), run.Resize(d.byPosition, m)
	d.row.reset(d.model, d.basis, d.meter)
}

// work returns the count of work since the model was loaded.
func (d *dictionary) work() float64 { return d.meter.Work + d.basis.lu.Work() - d.basis.workBefore }

// uniform returns a random number from 0 to 1.
func (d *dictionary) uniform() float64 { return float64(d.random.Uint64()>>11) / (1 << 53) }

// findUnits takes the typical bound from those nearest to 0, where the first values are.
func (d *dictionary) findUnits() {
	var near, widths scale.Histogram
	given := &d.model.given
	for j, k := range given.kind {
		lower, upper := math.Abs(given.lower[j]), math.Abs(given.upper[j])
		if k&hasLower != 0 && lower <= upper {
			near.Add(lower)
		} else if k&hasUpper != 0 {
			near.Add(upper)
		}
		if k == isBoxed {
			widths.Add(given.upper[j] - given.lower[j])
		}
	}
	d.boundUnit, d.costUnit = min(near.Median(inf), widths.Median(near.Median(1))), scale.Typical(given.cost)
}

// setTolerances makes them a share of the units.
func (d *dictionary) setTolerances(share float64) {
	d.primalTol, d.dualTol = share*d.boundUnit, share*d.costUnit
}

// room returns how far x[j] can fall, or rise if fall is negative.
func (d *dictionary) room(j int32, fall float64) float64 {
	return roomToMove(d.x[j], d.lower[j], d.upper[j], fall)
}

// makeNonbasic puts variable j at rest, at its upper bound if it may and is asked to.
func (d *dictionary) makeNonbasic(j int32, upper bool) {
	d.basis.state[j] = d.kind[j].restingState(upper)
	d.x[j] = d.restingValue(j, d.basis.state[j])
}

// nearerUpper reports whether x[j] is nearer to its upper bound than to its lower.
func (d *dictionary) nearerUpper(j int32) bool { return d.upper[j]-d.x[j] < d.x[j]-d.lower[j] }

// gain returns the rate at which the objective falls if variable j enters.
func (d *dictionary) gain(j int32) float64 {
	if d.basis.state[j].moves(d.z[j]) {
		return math.Abs(d.z[j])
	}
	return 0
}

// shiftCost changes the cost of the nonbasic variable j.
func (d *dictionary) shiftCost(j int32, by float64) {
	d.cost[j] += by
	d.z[j] += by
}

// exchange puts q in a position, after both have been solved for and x[q] has
// moved. The variable that leaves is then at its upper bound, or else at its lower.
func (d *dictionary) exchange(position, q int32, pivot float64, upper bool) {
	p, v := d.basis.head[position], &d.basics
	d.basis.exchange(position, q, pivot)
	v.x[position], v.lower[position], v.upper[position] = d.x[q], d.lower[q], d.upper[q]
	d.stop(p, upper)
}

// stop makes variable j nonbasic at a bound that it has met.
func (d *dictionary) stop(j int32, upper bool) {
	s := atLower
	d.x[j] = d.lower[j]
	if upper {
		s, d.x[j] = atUpper, d.upper[j]
	}
	if d.kind[j] == isFixed {
		s = fixed
	}
	d.basis.state[j] = s
}

// moveDuals subtracts step times the pivot row from the reduced costs.
func (d *dictionary) moveDuals(step float64) {
	z, val := d.z, d.row.Val[:len(d.row.Idx)]
	for k, j := range d.row.Idx {
		z[j] -= step * val[k]
	}
}

// store copies the values of the basic variables to x.
func (d *dictionary) store() {
	for position, j := range d.basis.head {
		d.x[j] = d.basics.x[position]
	}
}

// gather is the reverse of store, and copies their bounds too.
func (d *dictionary) gather() {
	v := &d.basics
	for position, j := range d.basis.head {
		v.x[position], v.lower[position], v.upper[position] = d.x[j], d.lower[j], d.upper[j]
	}
}

// refactor factors the basis afresh, and reports whether it is unchanged. Dependent
// columns go to a bound and logicals take their place; the values are then out of date.
func (d *dictionary) refactor() bool {
	d.store()
	rejected := d.basis.refactor()
	for _, j := range rejected {
		if d.basis.state[j] != basic {
			d.makeNonbasic(j, d.nearerUpper(j))
		}
	}
	d.gather()
	return len(rejected) == 0
}

// computeValues sets the basic variables from the others.
func (d *dictionary) computeValues() {
	residual, states := d.byRow, d.basis.state
	clear(residual)
	for j, x := range d.x {
		if x != 0 && states[j] != basic {
			idx, val := d.model.entries(int32(j))
			for k, i := range idx {
				residual[i] -= val[k] * x
			}
		}
	}
	d.gather()
	d.basis.solve(d.basics.x, residual)
	d.meter.Spend(d.model.size())
}

// computeDuals sets the reduced costs from the costs.
func (d *dictionary) computeDuals() {
	for position, j := range d.basis.head {
		d.byPosition[position] = d.cost[j]
	}
	d.basis.solveTrans(d.byRow, d.byPosition)
	d.row.multiply(d.z, d.byRow)
	for j, s := range d.basis.state {
		d.z[j] = d.cost[j] - d.z[j]
		if s == basic {
			d.z[j] = 0
		}
	}
}

// isFeasible reports whether all basic variables are within the tolerance of their bounds.
func (d *dictionary) isFeasible() bool {
	for position := range d.model.m {
		if math.Abs(d.basics.violation(position)) > d.primalTol {
			return false
		}
	}
	return true
}

// isDualFeasible is the same for the signs of the reduced costs.
func (d *dictionary) isDualFeasible() bool {
	for j := range d.z {
		if d.gain(int32(j)) > d.dualTol {
			return false
		}
	}
	return true
}
