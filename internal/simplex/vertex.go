package simplex

import (
	"math"

	"github.com/ipcg/ipcg/internal/model/scale"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/dd"
)

// The data were rounded when they were stored, so a value that is at its bound in
// the model that was meant can be a little off in the one that is solved. It is
// set to the bound if rounding the data could have moved it so far, and if that
// leaves every sum well within the check.
const (
	// dataRounding is the relative error of a term, with a margin for the
	// estimate of what it does.
	dataRounding = 16 * dd.Epsilon
	// noiseProbes is the number of random roundings that the estimate rests on.
	noiseProbes = 2
	// mostNoise is the share of the largest value beyond which no estimate is made.
	mostNoise = 1e-6
	// A sum may change by harmless in the source's units, and by harmlessShare of its
	// terms. Those count only up to harmlessTerms, or to the row's bound or the
	// column's cost: huge values must not hide a contradiction.
	harmless, harmlessShare, harmlessTerms = 1e-9, 1e-15, 1e8
)

// A vertex is the values of a basis in 32 digits, with their noise taken out. It
// leaves the reduced costs in the dictionary.
type vertex struct {
	d       *dictionary
	target  target
	refiner refiner
	// lenient takes every harmless reduced cost for noise.
	lenient bool

	value, dual []dd.Sum  // by variable, and by row
	sums        []dd.Sum  // the reduced costs of the columns
	costSize    []float64 // the sum of the magnitudes of each one's terms
	rowSize     []float64 // and of each row's, or empty until it is needed
	noise       []probe   // by position or by row, or empty until it is needed
	from, to    []float64 // of a probe's solve
}

// A probe is how far each random rounding moves a value.
type probe [noiseProbes]float64

func (p probe) size() float64 { return max(math.Abs(p[0]), math.Abs(p[1])) }

// reserve may wait until the pivots in float64 have ended.
func (v *vertex) reserve() {
	d := v.d
	m, all := int(d.model.m), d.model.variables()
	v.refiner.reset(d.basis)
	v.value, v.dual, v.sums = run.Resize(v.value, all), run.Resize(v.dual, m), run.Resize(v.sums, int(d.model.n))
	v.costSize, v.rowSize, v.noise = run.Resize(v.costSize, all), run.Empty(v.rowSize, m), run.Empty(v.noise, m)
	v.from, v.to = run.Resize(v.from, m), run.Resize(v.to, m)
}

// findValues computes x. It returns the largest violation of a bound, or NaN if the basis is singular.
func (v *vertex) findValues() (worst float64) {
	for j, s := range v.d.basis.state {
		v.value[j] = dd.Sum{Hi: v.target.restingValue(int32(j), s)}
	}
	floor, ok := v.refiner.solve(v.value)
	if !ok {
		return math.NaN()
	}
	v.rowSize, v.noise = v.rowSize[:0], v.noise[:0]
	near := floor * (mostNoise / resolution)
	for _, j := range v.d.basis.head {
		for _, to := range [...]float64{v.target.lower[j], v.target.upper[j], 0} {
			if distance := math.Abs(v.value[j].Minus(to)); distance == 0 || distance <= near && v.isValueNoise(j, distance, floor) {
				v.value[j] = dd.Sum{Hi: to}
				break
			}
		}
		if violation := math.Abs(v.violation(j)); violation > worst {
			worst = violation
		}
	}
	return worst
}

// violation returns how far variable j is above its bounds, or minus how far below.
func (v *vertex) violation(j int32) float64 {
	if excess := v.value[j].Minus(v.target.upper[j]); excess > 0 {
		return excess
	}
	if shortfall := v.value[j].Minus(v.target.lower[j]); shortfall < 0 {
		return shortfall
	}
	return 0
}

// moveOrigin measures the dictionary from the vertex, so that what infeasibility is
// left is in view however large the data are. Its costs become the reduced costs.
func (v *vertex) moveOrigin() {
	d := v.d
	for j, value := range v.value {
		d.lower[j], d.upper[j] = -value.Minus(v.target.lower[j]), -value.Minus(v.target.upper[j])
	}
	copy(d.kind, v.target.kind)
	copy(d.cost, d.z)
	clear(d.x)
	d.gather()
}

// rowSizes returns the sum of the magnitudes of each row's terms.
func (v *vertex) rowSizes() []float64 {
	if len(v.rowSize) == 0 {
		v.rowSize = run.Zeroed(v.rowSize, len(v.dual))
		for j, value := range v.value {
			idx, val := v.d.model.entries(int32(j))
			for k := 0; k < len(idx) && value.Hi != 0; k++ {
				v.rowSize[idx[k]] += math.Abs(val[k] * value.Hi)
			}
		}
	}
	return v.rowSize
}

// typicalValue returns about the median magnitude of the nonzero values, or 0 if there is none.
func (v *vertex) typicalValue() float64 {
	var sizes scale.Histogram
	for _, value := range v.value {
		sizes.Add(value.Hi)
	}
	return sizes.Median(0)
}

// rounding returns a random error for a sum whose terms come to size.
func (v *vertex) rounding(size float64) float64 {
	u := v.d.uniform() - 0.5
	return (u + math.Copysign(0.75, u)) * dataRounding * size
}

// isValueNoise reports whether moving the basic variable j so far is harmless to its
// rows, and no more than rounding the data could do, given the floor of the values.
func (v *vertex) isValueNoise(j int32, distance, floor float64) bool {
	model := v.d.model
	idx, val := model.entries(j)
	for k, i := range idx {
		unit, logical := model.factors.Row[i], model.n+i
		if excess := math.Abs(val[k])*distance - harmless*unit; excess > 0 {
			bound := min(math.Abs(v.target.lower[logical]), math.Abs(v.target.upper[logical]))
			if excess > harmlessShare*max(harmlessTerms*unit, bound) || excess > harmlessShare*v.rowSizes()[i] {
				return false
			}
		}
	}
	return distance <= floor || distance <= floor+v.primalNoise()[v.d.basis.position[j]].size()
}

// primalNoise estimates, by position, how far rounding the data moves x.
func (v *vertex) primalNoise() []probe {
	if len(v.noise) == 0 {
		v.noise = v.noise[:len(v.dual)]
		for k := range noiseProbes {
			for i, size := range v.rowSizes() {
				v.from[i] = v.rounding(size)
			}
			v.d.basis.solve(v.to, v.from)
			v.noteProbe(k)
		}
	}
	return v.noise
}

// dualNoise estimates, by row, how far rounding the data moves y.
func (v *vertex) dualNoise() []probe {
	if len(v.noise) == 0 {
		v.noise = v.noise[:len(v.dual)]
		for k := range noiseProbes {
			for position, j := range v.d.basis.head {
				v.from[position] = v.rounding(v.costSize[j])
			}
			v.d.basis.solveTrans(v.to, v.from)
			v.noteProbe(k)
		}
	}
	return v.noise
}

func (v *vertex) noteProbe(k int) {
	for at, moved := range v.to {
		v.noise[at][k] = moved
	}
}

// findDuals computes y and z. It returns the largest gain, or NaN if the basis is singular.
func (v *vertex) findDuals() (worst float64) {
	d := v.d
	floor, ok := v.refiner.solveTrans(v.dual, v.target.cost)
	if !ok {
		return math.NaN()
	}
	v.findReducedCosts()
	v.noise = v.noise[:0]
	near := floor * (mostNoise / resolution)
	for j, s := range d.basis.state {
		z := math.Abs(d.z[j])
		switch {
		case s == basic,
			z != 0 && z <= near+dataRounding*v.costSize[j] && v.isCostNoise(int32(j), floor),
			v.lenient && s.moves(d.z[j]) && v.isHarmlessCost(int32(j), z):
			d.z[j] = 0
		}
		if z > worst && s.moves(d.z[j]) {
			worst = z
		}
	}
	d.meter.Spend(run.ExactEntryCost * d.model.size())
	return worst
}

// findReducedCosts goes by rows, since most of those have no dual.
func (v *vertex) findReducedCosts() {
	model, z, sums, sizes := v.d.model, v.d.z, v.sums, v.costSize
	for j, cost := range v.target.cost[:model.n] {
		sums[j], sizes[j] = dd.Sum{Hi: cost}, math.Abs(cost)
	}
	for i, y := range v.dual {
		logical := int(model.n) + i
		cost := v.target.cost[logical]
		z[logical], sizes[logical] = -y.Minus(cost), math.Abs(cost)+math.Abs(y.Hi)
		if y.Hi == 0 {
			continue
		}
		idx, val := model.byRow.Col(i)
		for k, j := range idx {
			sum := sums[j].PlusProduct(-val[k], y.Hi)
			sum.Lo -= val[k] * y.Lo
			sums[j] = sum
			sizes[j] += math.Abs(val[k] * y.Hi)
		}
	}
	for j, sum := range sums {
		z[j] = sum.Value()
	}
}

// isCostNoise reports whether the reduced cost of the nonbasic variable j is 0 but for
// noise, given the floor of the duals.
func (v *vertex) isCostNoise(j int32, floor float64) bool {
	model, z := v.d.model, math.Abs(v.d.z[j])
	if !v.isHarmlessCost(j, z) {
		return false
	}
	noise, moved := dataRounding*v.costSize[j], probe{}
	idx, val := model.entries(j)
	for _, entry := range val {
		noise += math.Abs(entry) * floor
	}
	if z <= noise {
		return true
	}
	probes := v.dualNoise()
	for k, i := range idx {
		moved[0] += val[k] * probes[i][0]
		moved[1] += val[k] * probes[i][1]
	}
	return z <= noise+moved.size()
}

// isHarmlessCost reports whether the reduced cost of variable j may be off by so much.
// That is less for a wide range, which multiplies it in the gap. To change the dual of
// a row changes the reduced costs of all its columns.
func (v *vertex) isHarmlessCost(j int32, change float64) bool {
	model, p := v.d.model, v.target.program
	if j >= model.n {
		idx, val := model.byRow.Col(int(j - model.n))
		for k, column := range idx {
			if !v.isHarmlessCost(column, math.Abs(val[k])*change) {
				return false
			}
		}
		return true
	}
	allowed := harmless * model.unit(j)
	if p.kind[j] == isBoxed {
		allowed = min(allowed, harmless/(p.upper[j]-p.lower[j]))
	}
	return change <= allowed || change <= allowed+harmlessShare*min(v.costSize[j], max(harmlessTerms*model.unit(j), math.Abs(p.cost[j])))
}
