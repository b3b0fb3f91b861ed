package simplex

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

const (
	// negligible is the size below which an entry of a pivot row has cancelled.
	negligible = 1e-13
	// listedShare is the most entries for each column that are worth listing as they
	// are added. Beyond it, one pass over the sums finds them for less.
	listedShare = 0.25
)

// A pivotRow is a row of the tableau, by variable. It has all that can move, and
// may have others. It multiplies a row of B⁻¹ by the rows of A that it names, or, if those hold much
// of A, by all the columns on the vector kernels.
type pivotRow struct {
	lu.Vector
	model *model
	basis *basis
	meter *run.Meter

	sums  []float64 // by column; zero between uses
	dense []float64 // the row of B⁻¹; zero between uses

	columns asm.Sliced
	order   []int32
	packed  bool
	missed  float64 // the work that columns would have saved
}

func (r *pivotRow) reset(d *model, b *basis, meter *run.Meter) {
	r.model, r.basis, r.meter = d, b, meter
	if d.kept == 0 || d.kept == int(d.n) { // or else the model has only gained a few columns
		r.packed, r.missed = false, 0
	}
	r.Idx, r.Val = run.Empty(r.Idx, d.variables()+1), run.Empty(r.Val, d.variables()+1)
	r.sums, r.dense = run.Zeroed(r.sums, int(d.n)), run.Zeroed(r.dense, int(d.m))
}

// compute sets r to rho·[A I].
func (r *pivotRow) compute(rho *lu.Vector) {
	ptr, _, _ := r.model.byRow.Raw()
	entries := 0
	for _, i := range rho.Idx {
		entries += int(ptr[i+1] - ptr[i])
	}
	switch {
	case r.prefersColumns(entries + rowOverhead*len(rho.Idx)):
		r.multiplyColumns(rho)
		r.compress()
	case float64(entries) > listedShare*float64(len(r.sums)):
		r.addRows(rho)
		r.compress()
		r.meter.Count(entries + rowOverhead*len(rho.Idx))
	default:
		r.addAndListRows(rho)
		r.meter.Count(3*entries + rowOverhead*len(rho.Idx))
	}
	r.addLogicals(rho)
	r.meter.Spend(3*len(r.Idx) + run.LUSolveCost)
}

// rowOverhead is the work of starting on a row of A.
const rowOverhead = 4

// prefersColumns reports whether the vector kernels take less than so much work.
// It lays out the columns for them once that would have paid.
func (r *pivotRow) prefersColumns(work int) bool {
	saving := float64(work) - r.packedWork()
	if saving <= 0 {
		return false
	}
	r.missed += saving
	if !r.packed && r.missed > run.PackCost*float64(r.model.size()) {
		r.pack()
	}
	return r.packed
}

func (r *pivotRow) packedWork() float64 { return run.PackedEntryCost * float64(r.model.size()) }

func (r *pivotRow) pack() {
	ptr, idx, val := r.model.a.Raw()
	r.order = run.Iota(r.order, int(r.model.n))
	r.columns.Pack(asm.Lines{Width: int(r.model.m), Ptr: ptr, Idx: idx, Val: val}, r.order, nil)
	r.packed = true
	r.meter.Count(run.PackCost * r.model.size())
}

func (r *pivotRow) multiplyColumns(rho *lu.Vector) {
	for k, i := range rho.Idx {
		r.dense[i] = rho.Val[k]
	}
	r.multiplyPacked(r.sums, r.dense)
	for _, i := range rho.Idx {
		r.dense[i] = 0
	}
	r.meter.Work += r.packedWork()
}

// multiplyPacked sets sums = y·A. Columns that were added after pack take a plain loop.
func (r *pivotRow) multiplyPacked(sums, y []float64) {
	r.columns.MulVec(sums[:len(r.order)], nil, y)
	for j := len(r.order); j < len(sums); j++ {
		sum := 0.0
		idx, val := r.model.a.Col(j)
		for k, i := range idx {
			sum += val[k] * y[i]
		}
		sums[j] = sum
	}
}

func (r *pivotRow) addRows(rho *lu.Vector) {
	sums := r.sums
	for k, i := range rho.Idx {
		idx, val := r.model.byRow.Col(int(i))
		val, times := val[:len(idx)], rho.Val[k]
		for e, j := range idx {
			sums[j] += times * val[e]
		}
	}
}

// compress moves the sums to r.
func (r *pivotRow) compress() {
	found := asm.Compress(r.Idx[:len(r.sums)], r.Val[:len(r.sums)], r.sums, negligible)
	clear(r.sums)
	r.Idx, r.Val = r.Idx[:found], r.Val[:found]
	r.meter.Count(len(r.sums) / 4)
}

// canMove is 1 for a nonbasic variable that is not fixed, and else 0. It spares a
// loop a branch that cannot be predicted.
func canMove(s state) int { return int(s&atLower | s&atUpper>>1) }

func (r *pivotRow) addAndListRows(rho *lu.Vector) {
	sums := r.sums
	list, listed := r.Idx[:len(sums)+1], 0
	for k, i := range rho.Idx {
		idx, val := r.model.byRow.Col(int(i))
		val, times := val[:len(idx)], rho.Val[k]
		for e, j := range idx {
			list[listed] = j
			if math.Float64bits(sums[j]) == 0 {
				listed++
			}
			sums[j] = addToListed(sums[j], times*val[e])
		}
	}
	val, kept := r.Val[:len(list)], 0
	for _, j := range list[:listed] {
		list[kept], val[kept] = j, sums[j]
		if math.Abs(sums[j]) > negligible {
			kept++
		}
		sums[j] = 0
	}
	r.Idx, r.Val = list[:kept], val[:kept]
}

// addToListed returns sum + v, but never 0, which marks a sum that is not yet listed.
func addToListed(sum, v float64) float64 { return (sum + v) + 0x1p-900 }

func (r *pivotRow) addLogicals(rho *lu.Vector) {
	kept, n, states := len(r.Idx), r.model.n, r.basis.state
	idx, val := r.Idx[:kept+len(rho.Idx)], r.Val[:kept+len(rho.Idx)]
	for k, i := range rho.Idx {
		idx[kept], val[kept] = n+i, rho.Val[k]
		kept += canMove(states[n+i])
	}
	r.Idx, r.Val = idx[:kept], val[:kept]
}

// multiply sets sums = y·[A I], for all variables.
func (r *pivotRow) multiply(sums, y []float64) {
	n := r.model.n
	copy(sums[n:], y)
	if r.packed {
		r.multiplyPacked(sums[:n], y)
		r.meter.Work += r.packedWork()
		return
	}
	clear(sums[:n])
	for i, times := range y {
		if times != 0 {
			idx, val := r.model.byRow.Col(i)
			for e, j := range idx {
				sums[j] += times * val[e]
			}
			r.meter.Count(len(idx) + rowOverhead)
		}
	}
	r.meter.Spend(len(sums))
}

// entryAt returns the value of v at an index.
func entryAt(v *lu.Vector, index int32) float64 {
	for k, at := range v.Idx {
		if at == index {
			return v.Val[k]
		}
	}
	return 0
}
