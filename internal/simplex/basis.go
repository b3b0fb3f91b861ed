package simplex

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/model/scale"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

// A state says which ways a nonbasic variable can move.
type state uint8

const (
	fixed   state = 0
	atLower state = 1 // can rise
	atUpper state = 2 // can fall
	between state = atLower | atUpper
	basic   state = 4
)

// moves reports whether a variable is nonbasic and can move against the sign of z.
func (s state) moves(z float64) bool { return z < 0 && s&atLower != 0 || z > 0 && s&atUpper != 0 }

// A basis is the state of each variable, and the factors of the basic columns.
type basis struct {
	model *model
	meter *run.Meter

	state          []state
	position       []int32 // of each basic variable
	head           []int32 // the variable in each position
	lu             lu.Basis
	factored       bool    // lu is that of the states
	pivots         int     // changes of basis
	factorisations int     // since reset
	workBefore     float64 // the part of the work of lu that earlier solves have done

	columns []int32 // to be factored, as lu numbers them
}

// reset sizes b for its model, and leaves it without factors.
func (b *basis) reset(team *run.Team) {
	m, all := int(b.model.m), b.model.variables()
	b.lu.Reset(&b.model.a, team)
	b.state, b.position, b.head = run.Resize(b.state, all), run.Resize(b.position, all), run.Resize(b.head, m)
	b.columns, b.factored = run.Empty(b.columns, all), false
	b.factorisations, b.workBefore = 0, 0
}

// reserve makes room in lu for every kind of solve, and leaves b without factors.
func (b *basis) reserve() {
	for j := range b.model.n {
		b.nominate(j)
	}
	b.factor()
	if b.factored && b.model.m > 0 {
		b.lu.SolveVector(b.lu.SolveRow(0))
		b.lu.SolveColumn(lu.Artificial(0))
	}
	b.factored = false
}

// nominate offers variable j to the next call of factor.
func (b *basis) nominate(j int32) { b.columns = append(b.columns, b.model.luColumn(j)) }

// factor makes a basis of as many of the nominated variables as are independent,
// and of logicals. It returns the others, which it leaves between their bounds.
func (b *basis) factor() (rejected []int32) {
	err := b.lu.Factor(b.meter.Ctx, b.columns)
	b.columns, b.factored = b.columns[:0], err == nil
	b.factorisations++
	if err != nil {
		b.meter.Err = err
		return nil
	}
	rejected = b.lu.Rejected()
	for k, column := range rejected {
		rejected[k] = b.model.variable(column)
		b.state[rejected[k]] = between
	}
	for position, column := range b.lu.Columns() {
		j := b.model.variable(column)
		b.head[position], b.position[j], b.state[j] = j, int32(position), basic
	}
	return rejected
}

// refactor is factor on the basic variables. It renumbers the positions.
func (b *basis) refactor() (rejected []int32) {
	for _, j := range b.head {
		b.nominate(j)
	}
	return b.factor()
}

// solveColumn returns the column of the tableau for variable q, by position: the
// fall of each basic variable as q rises.
func (b *basis) solveColumn(q int32) *lu.Vector {
	column := b.lu.SolveColumn(b.model.luColumn(q))
	b.meter.Spend(4*len(column.Idx) + run.LUSolveCost)
	return column
}

// exchange puts q in a position, after both have been solved for. The caller gives
// the variable that leaves its state.
func (b *basis) exchange(position, q int32, pivot float64) {
	b.lu.Exchange(position, pivot)
	b.head[position], b.position[q], b.state[q] = q, position, basic
	b.pivots++
}

// solve sets byPosition = B⁻¹·byRow, and overwrites byRow.
func (b *basis) solve(byPosition, byRow []float64) {
	size := normalise(byRow)
	if size == 0 {
		clear(byPosition)
		return
	}
	b.lu.Solve(byPosition, byRow)
	multiply(byPosition, size)
}

// solveTrans sets byRow = B⁻ᵀ·byPosition, and overwrites byPosition.
func (b *basis) solveTrans(byRow, byPosition []float64) {
	size := normalise(byPosition)
	if size == 0 {
		clear(byRow)
		return
	}
	b.lu.SolveTrans(byRow, byPosition)
	multiply(byRow, size)
}

// normalise divides v by a power of two near its largest entry, which it returns, or 0.
// The updates of the factors drop what is small next to 1.
func normalise(v []float64) float64 {
	largest := asm.MaxAbs(v)
	if largest == 0 {
		return 0
	}
	size := scale.PowerOfTwo(largest)
	multiply(v, 1/size)
	return size
}

func multiply(v []float64, by float64) {
	for k := range v {
		v[k] *= by
	}
}
