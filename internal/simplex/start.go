package simplex

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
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

// install takes the statuses of a basis, and keeps the factors if they are its own.
// It reports whether the basis has needed no repair.
func (d *dictionary) install(from *ipcg.Basis) (whole bool) {
	b, n := d.basis, d.model.n
	d.setBounds(&d.model.given)
	basics := 0
	for j := range int32(len(b.state)) {
		status := statusIn(from, j, n)
		b.factored = b.factored && status == ipcg.Basic == (b.state[j] == basic)
		switch upper := status == ipcg.AtUpper == (j < n); { // a logical is minus its row
		case status == ipcg.Basic:
			b.state[j] = basic
			basics++
		case status == ipcg.AtZero, upper && d.upper[j] == inf, !upper && d.lower[j] == -inf:
			d.makeNonbasicNearZero(j)
		default:
			d.stop(j, upper)
		}
	}
	return b.factored || d.factorBasics() && basics == len(b.head)
}

func (d *dictionary) makeNonbasicNearZero(j int32) { d.makeNonbasic(j, d.upper[j] < -d.lower[j]) }

// factorBasics factors the variables whose state is basic, and reports whether they all stay so.
func (d *dictionary) factorBasics() bool {
	for j, s := range d.basis.state {
		if s == basic {
			d.basis.nominate(int32(j))
		}
	}
	rejected := d.basis.factor()
	for _, j := range rejected {
		if d.basis.state[j] != basic {
			d.makeNonbasicNearZero(j)
		}
	}
	return d.basis.factored && len(rejected) == 0
}

// crashPivot is the least pivot of a crash, next to the largest entry of its column.
const crashPivot = 0.5

// A crash finds a first basis. The logical of an equation cannot stay basic, and a
// free column cannot stay out. So it takes columns in their place as long as the
// basis stays triangular, and only those without cost, which leave the duals at 0.
type crash struct {
	keys    []uint64 // of the columns: their rank, and their number in the low half
	touched []bool   // by row
}

func (c *crash) reserve(d *model) {
	c.keys, c.touched = run.Empty(c.keys, int(d.n)), run.Zeroed(c.touched, int(d.m))
}

func (c *crash) run(d *dictionary) {
	model, states := d.model, d.basis.state
	c.reserve(model)
	d.setBounds(&model.given)
	for j := range model.n {
		d.makeNonbasicNearZero(j)
		if idx, _ := model.entries(j); model.given.cost[j] == 0 && d.kind[j] != isFixed {
			bounds := d.kind[j]&hasLower + d.kind[j]&hasUpper>>1
			c.keys = append(c.keys, uint64(bounds)<<62|uint64(min(len(idx), 1<<29))<<32|uint64(j))
		}
	}
	run.Filled(states[model.n:], int(model.m), basic)
	slices.Sort(c.keys)
	for _, key := range c.keys {
		j := int32(key)
		if i := c.pivotRow(d, j); i != none {
			states[j] = basic
			d.makeNonbasicNearZero(model.n + i)
			idx, _ := model.entries(j)
			for _, i := range idx {
				c.touched[i] = true
			}
		}
	}
	d.factorBasics()
}

// pivotRow returns a row whose logical column j may replace, or none.
func (c *crash) pivotRow(d *dictionary, j int32) int32 {
	idx, val := d.model.entries(j)
	least := crashPivot * asm.MaxAbs(val)
	for k, i := range idx {
		if !c.touched[i] && math.Abs(val[k]) > least && d.kind[d.model.n+i] == isFixed {
			return i
		}
	}
	return none
}
