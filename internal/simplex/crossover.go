package simplex

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/model/scale"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

const (
	// pushTol is the violation that a push may leave, in the units of the point.
	pushTol = 1e-9
	// pushPivotTol is the least pivot of a push. What a smaller one would have
	// blocked is left to the simplex method, which has more choice.
	pushPivotTol = 1e-5
	// firstDependence is the lu.Basis.Dependence of the first basis. A doubtful
	// column can still come in by a push.
	firstDependence = 1e-4
	// farFactor is the multiple of the point's largest value beyond which a bound is far.
	farFactor = 1e3
)

// A crossover makes a basis of a point, by Megiddo's pushes. Their cost is that of
// solves with the basis, so each choice that they leave open is made to keep it sparse.
type crossover struct {
	d      *dictionary
	dual   dualRatioTest
	primal primalRatioTest
	far    float64
	pushes []uint64 // a key for each variable between its bounds, with its number in the low half
}

func (c *crossover) reset(d *dictionary) {
	c.d, c.pushes = d, run.Empty(c.pushes, d.model.variables())
	c.dual.reset(d)
	c.primal.reset(&d.basics)
}

func (c *crossover) run(x, y []float64, hint *ipcg.Basis) {
	d := c.d
	c.loadPoint(x, y)
	c.far = farFactor * asm.MaxAbs(d.x)
	d.boundUnit, d.costUnit = c.typicalBound(), scale.Typical(d.model.given.cost)
	d.setTolerances(pushTol)
	c.partition()
	c.rankPrimalPushes()
	c.findFirstBasis(hint)
	for j, s := range d.basis.state {
		if s == basic && math.Abs(d.z[j]) > d.dualTol && !d.meter.Stopped() {
			c.push(int32(j), (*crossover).pushDual)
		}
	}
	for _, key := range c.pushes {
		if j := int32(key); d.basis.state[j] == between && !d.meter.Stopped() {
			c.push(j, (*crossover).pushPrimal)
		}
	}
}

// rankPrimalPushes puts the variables that are nearest to a bound first. As in rounding,
// they mostly get there without a pivot, and make room for the others.
func (c *crossover) rankPrimalPushes() {
	d := c.d
	for j, s := range d.basis.state {
		if s == between {
			distance := float32(min(d.x[j]-d.lower[j], d.upper[j]-d.x[j]))
			c.pushes = append(c.pushes, uint64(math.Float32bits(distance))<<32|uint64(j))
		}
	}
	slices.Sort(c.pushes)
}

// loadPoint gives the dictionary the model's bounds, and the values of the point.
func (c *crossover) loadPoint(x, y []float64) {
	d, model, n := c.d, c.d.model, c.d.model.n
	d.setBounds(&model.given)
	for j, factor := range model.factors.Col {
		d.x[j] = x[j] / factor
	}
	model.a.MulVec(d.x[n:], d.x[:n])
	for i, factor := range model.factors.Row {
		j := int(n) + i
		d.x[j], d.z[j] = -d.x[j], -y[i]/factor
	}
	model.a.MulTransVec(d.z[:n], d.z[n:])
	asm.Axpy(d.z[:n], 1, model.given.cost[:n])
}

// typicalBound returns the typical size of the bounds next to the point.
func (c *crossover) typicalBound() float64 {
	var sizes scale.Histogram
	for j, nearest := range c.d.lower {
		if c.d.nearerUpper(int32(j)) {
			nearest = c.d.upper[j]
		}
		if math.Abs(nearest) <= c.far {
			sizes.Add(nearest)
		}
	}
	return sizes.Median(1)
}

// partition makes the point complementary. A variable stays between its bounds
// if its distance from them exceeds its reduced cost, each in its typical unit.
func (c *crossover) partition() {
	d, ratio := c.d, c.d.boundUnit/c.d.costUnit
	for j := range int32(len(d.x)) {
		upper := d.nearerUpper(j)
		distance, z := d.x[j]-d.lower[j], d.z[j]
		if upper {
			distance, z = d.upper[j]-d.x[j], -z
		}
		if distance > max(ratio*z, d.primalTol) && d.kind[j] != isFixed {
			d.basis.state[j], d.z[j] = between, 0
			continue
		}
		if distance < inf {
			d.stop(j, upper)
		} else {
			d.makeNonbasic(j, upper)
		}
		if d.gain(j) > 0 || !(math.Abs(z) > d.dualTol) {
			d.z[j] = 0
		}
	}
}

// findFirstBasis takes it from the variables between their bounds, the furthest first,
// and then from the hinted ones.
func (c *crossover) findFirstBasis(hint *ipcg.Basis) {
	b := c.d.basis
	for _, key := range slices.Backward(c.pushes) {
		b.nominate(int32(key))
	}
	for j, s := range b.state {
		if hint != nil && s != between && statusIn(hint, int32(j), c.d.model.n) == ipcg.Basic {
			b.nominate(int32(j))
		}
	}
	b.lu.Dependence = firstDependence
	for _, j := range b.factor() {
		if x := c.d.x[j]; b.state[j] != basic && (x == c.d.lower[j] || x == c.d.upper[j]) {
			c.d.stop(j, c.d.nearerUpper(j))
		}
	}
	b.lu.Dependence = lu.DependentTol
	if b.factored {
		// These factors hold the fill of the rows and columns that were passed over.
		c.d.gather()
		c.d.refactor()
	}
}

// push takes a step for variable j, on fresh factors if need be. If that fails
// too, j is left to the simplex method.
func (c *crossover) push(j int32, step func(*crossover, int32) bool) {
	d, b := c.d, c.d.basis
	before := b.state[j]
	done := step(c, j)
	if !done && b.lu.Updates() > 0 && d.refactor() && b.factored {
		done = step(c, j)
	}
	if !done && before == between && b.state[j] == between {
		d.makeNonbasic(j, d.nearerUpper(j))
	}
	if b.lu.RefactorDue(0) && !d.meter.Stopped() {
		d.refactor()
	}
}

// pushDual takes the reduced cost of the basic variable p to 0, or p out of the
// basis. It reports false if the pivot is inaccurate.
func (c *crossover) pushDual(p int32) bool {
	d, b := c.d, c.d.basis
	position, sign, limit := b.position[p], math.Copysign(1, d.z[p]), math.Abs(d.z[p])
	d.row.compute(b.lu.SolveRow(position))
	entering, blocked := c.dualBlocker(sign, limit)
	if !blocked {
		d.moveDuals(d.z[p])
		d.z[p] = 0
		return true
	}
	// If p must leave, its reduced cost may as well grow, to let in a shorter column.
	if length := d.model.length(entering.at); length > 1 {
		if other, blocked := c.dualBlocker(-sign, farFactor*limit); blocked && d.model.length(other.at) < length {
			entering, sign = other, -sign
		}
	}
	q := entering.at
	b.lu.PrepareColumn(d.model.luColumn(q))
	pivot := b.lu.Pivot()
	if !agree(entering.pivot, pivot) {
		return false
	}
	step := sign * max(entering.ratio(), 0)
	left := d.z[p] - step
	d.moveDuals(step)
	d.z[p], d.z[q] = left, 0
	d.x[p] = d.basics.x[position]
	d.exchange(position, q, pivot, d.nearerUpper(p))
	return true
}

// dualBlocker returns the breakpoint that ends a dual step before the limit, if one does.
func (c *crossover) dualBlocker(sign, limit float64) (b breakpoint, blocked bool) {
	list := c.dual.breakpoints(&c.d.row.Vector, sign, pushPivotTol, c.d.dualTol, 0)
	bound := harrisBound(list, c.d.dualTol)
	if !(bound < limit) {
		return breakpoint{}, false
	}
	return list[largestWithin(list, bound)], true
}

// pushPrimal takes the nonbasic variable q to a bound, or to 0 if it has
// only huge ones, or into the basis. It reports false if the pivot is inaccurate.
func (c *crossover) pushPrimal(q int32) bool {
	d, upper := c.d, c.d.nearerUpper(q)
	distance := d.restingValue(q, d.kind[q].restingState(upper)) - d.x[q]
	if distance == 0 {
		d.makeNonbasic(q, upper)
		return true
	}
	sign := math.Copysign(1, distance)
	column := d.basis.solveColumn(q)
	b := c.primal.choose(column, sign, math.Abs(distance), pushPivotTol, d.primalTol)
	if b.position != none || b.step > c.far {
		if back := c.primal.choose(column, -sign, d.room(q, sign), pushPivotTol, d.primalTol); c.prefers(q, back, b) {
			b, sign, upper = back, -sign, !upper
		}
	}
	if b.position == none {
		d.basics.move(column, sign*b.step)
		d.makeNonbasic(q, upper)
		return true
	}
	d.basis.lu.PrepareRow(b.position)
	if !agree(d.basis.lu.Pivot(), b.pivot) {
		return false
	}
	d.basics.move(column, sign*b.step)
	d.x[q] += sign * b.step
	d.exchange(b.position, q, b.pivot, b.upper)
	return true
}

// prefers reports whether a primal step of q is a better one to take than the other:
// it needs no pivot, or takes a longer column out of the basis.
func (c *crossover) prefers(q int32, b, other blocker) bool {
	d := c.d
	switch {
	case b.position == none:
		return d.kind[q] == isBoxed && b.step <= c.far
	case max(b.step, other.step) > c.far: // so far out, rounding x would spoil the objective
		return b.step < other.step
	}
	return d.model.length(d.basis.head[b.position]) > d.model.length(d.basis.head[other.position])
}
