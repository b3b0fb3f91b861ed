package simplex

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/dd"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

const (
	// pivotRounding is the share of its terms up to which rounding the data could have made an entry.
	pivotRounding = 2 * dd.Epsilon
	// mostNoisePivots bounds the entries that one ratio test passes over.
	mostNoisePivots = 50
	// exactDependence is the lu.Basis.Dependence once exact pivots have begun.
	// Refinement then tells whether the basis is singular.
	exactDependence = 1e-25
)

// exactMethod makes single pivots whose row and column come from refinement. They
// need no tolerance, and pass over an entry only if rounding the data could have made it.
// The dictionary must be measured from the vertex.
type exactMethod struct {
	d         *dictionary
	vertex    *vertex
	certifier *certifier
	dual      dualRatioTest
	primal    primalRatioTest

	edge       []dd.Sum // the change in each variable as the entering one rises
	inverseRow []dd.Sum // the leaving variable's row of B⁻¹
	line       lu.Vector
	// trueCosts are the target's, while those are shifted until the bounds hold. Else they are empty.
	trueCosts []float64
}

// reserve may wait until the first pivot.
func (e *exactMethod) reserve() {
	m, all := int(e.d.model.m), e.d.model.variables()
	e.edge, e.inverseRow = run.Resize(e.edge, all), run.Resize(e.inverseRow, m)
	e.line.Idx, e.line.Val = run.Empty(e.line.Idx, all), run.Empty(e.line.Val, all)
	e.dual.reset(e.d)
	e.primal.reset(&e.d.basics)
}

// restoreCosts undoes the shifts of the dual pivots.
func (e *exactMethod) restoreCosts() {
	if len(e.trueCosts) > 0 {
		copy(e.vertex.target.edit().cost, e.trueCosts)
		e.trueCosts = e.trueCosts[:0]
	}
}

// pivot makes one of the dual or the primal method, on variable j if that is
// infeasible. It reports false if it can neither pivot nor decide.
func (e *exactMethod) pivot(j int32, dual bool) (outcome Outcome, ok bool) {
	e.reserve()
	e.d.basis.lu.Dependence = exactDependence
	amount := e.d.gain
	if dual {
		amount = e.vertex.violation
	}
	if j == none || amount(j) == 0 {
		j = 0
		for k := range int32(len(e.edge)) {
			if math.Abs(amount(k)) > math.Abs(amount(j)) {
				j = k
			}
		}
	}
	if dual {
		return e.leave(j)
	}
	return e.enter(j)
}

// shiftCosts makes the basis dual feasible.
func (e *exactMethod) shiftCosts() {
	for j, z := range e.d.z {
		if e.d.gain(int32(j)) == 0 {
			continue
		}
		if len(e.trueCosts) == 0 {
			e.trueCosts = run.Copy(e.trueCosts, e.vertex.target.cost)
		}
		e.vertex.target.edit().cost[j] -= z
		e.d.z[j] = 0
	}
}

// leave takes p to the bound that it violates.
func (e *exactMethod) leave(p int32) (outcome Outcome, ok bool) {
	position, violation, row := e.d.basis.position[p], e.vertex.violation(p), &e.line
	e.shiftCosts()
	if !e.findInverseRow(position) {
		return Undecided, false
	}
	for j, s := range e.d.basis.state {
		if s&between == 0 {
			continue
		}
		idx, val := e.d.model.entries(int32(j))
		if z, size := reducedCost(0, idx, val, e.inverseRow); math.Abs(z) > pivotRounding*size {
			row.Idx, row.Val = append(row.Idx, int32(j)), append(row.Val, -z)
		}
	}
	list := e.dual.all(row, math.Copysign(1, violation), 0)
	for range mostNoisePivots {
		k := largestWithin(list, harrisBound(list, 0))
		if k == none {
			break
		}
		if !e.findEdge(list[k].at) {
			return Undecided, false
		}
		if e.isPivot(list[k].pivot) {
			e.replace(position, list[k].at, violation > 0)
			return Undecided, true
		}
		list = slices.Delete(list, k, k+1)
	}
	return e.certifier.refute(e.inverseRow, violation)
}

// enter moves q as far as the bounds allow.
func (e *exactMethod) enter(q int32) (outcome Outcome, ok bool) {
	d, column := e.d, &e.line
	if !e.findEdge(q) {
		return Undecided, false
	}
	for position, j := range d.basis.head {
		if v := e.edge[j].Hi; v != 0 {
			column.Idx, column.Val = append(column.Idx, int32(position)), append(column.Val, -v)
		}
	}
	sign := math.Copysign(1, -d.z[q])
	for range mostNoisePivots {
		b := e.primal.choose(column, sign, d.room(q, -sign), 0, 0)
		switch {
		case b.step == inf:
			return e.certifier.escape(e.edge, q, sign)
		case b.position == none:
			d.stop(q, sign > 0)
			return Undecided, true
		case !e.findInverseRow(b.position):
			return Undecided, false
		case e.isPivot(b.pivot):
			e.replace(b.position, q, b.upper)
			return Undecided, true
		}
		column.Val[slices.Index(column.Idx, b.position)] = 0
	}
	return Undecided, false
}

func (e *exactMethod) findEdge(q int32) bool {
	clear(e.edge)
	e.edge[q].Hi = 1
	floor, ok := e.vertex.refiner.solve(e.edge)
	dropBelow(e.edge, floor)
	e.edge[q].Hi = 1
	return ok
}

func (e *exactMethod) findInverseRow(position int32) bool {
	floor, ok := e.vertex.refiner.inverseRow(e.inverseRow, position)
	dropBelow(e.inverseRow, floor)
	return ok
}

// isPivot reports whether the entry where the row and the edge meet is more than
// rounding. To first order, a relative change ε of the data changes it by up to
// ε·|row|ᵀ·|A|·|edge|.
func (e *exactMethod) isPivot(entry float64) bool {
	terms := 0.0
	for j, v := range e.edge {
		if v.Hi != 0 {
			idx, val := e.d.model.entries(int32(j))
			for k, i := range idx {
				terms += math.Abs(e.inverseRow[i].Hi * val[k] * v.Hi)
			}
		}
	}
	return math.Abs(entry) > pivotRounding*terms
}

// replace puts q in a position, and factors the basis afresh.
func (e *exactMethod) replace(position, q int32, upper bool) {
	b := e.d.basis
	e.d.stop(b.head[position], upper)
	b.head[position] = q
	b.pivots++
	e.d.refactor()
}
