package lu

import (
	"cmp"
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

// factor computes the factors of the elimination's columns.
func (b *Basis) factor() error {
	e := &b.elimination
	e.start(b.a, b.Dependence, &b.meter)
	e.takeUnitColumns()
	e.takeRowSingletons()
	if err := b.meter.Look(); err != nil {
		return err
	}
	e.takeColumnSingletons()
	singletons := len(e.pivots)
	if err := e.eliminateNucleus(b.threshold, cmp.Or(b.Memory, math.Inf(1))); err != nil {
		return err
	}
	e.loadBlock(&b.block)
	if err := b.block.factor(&b.meter); err != nil {
		return err
	}
	e.takeBlock(&b.block)
	b.block.layOut()
	e.triangular = len(e.pivots) == singletons
	b.assignPositions()
	b.assemble(singletons)
	b.meter.Work += b.border.work
	b.border.reset(b.m, &b.block)
	b.lowerByRow.ptr = b.lowerByRow.ptr[:0]
	b.packed = false
	b.meter.Spend(run.LURowCost*b.m + run.LUEntryCost*b.sparseEntries())
	return b.meter.Err
}

// assignPositions numbers the pivots in order. The rows without one follow, those
// of the block first, and get their artificials.
func (b *Basis) assignPositions() {
	e := &b.elimination
	b.column, b.row = run.Empty(b.column, b.m), run.Empty(b.row, b.m)
	for _, p := range e.pivots {
		b.column, b.row = append(b.column, e.columns[p.column]), append(b.row, p.row)
	}
	for _, i := range b.block.rows[b.block.rank:] {
		b.column, b.row = append(b.column, Artificial(i)), append(b.row, i)
		e.rowCount[i] = done
	}
	for i, count := range e.rowCount {
		if count != done {
			b.column, b.row = append(b.column, Artificial(int32(i))), append(b.row, int32(i))
		}
	}
	b.pivotOf = run.Resize(b.pivotOf, b.m)
	for k, i := range b.row {
		b.pivotOf[i] = int32(k)
	}
	b.rejected = b.rejected[:0]
	for c, count := range e.columnCount {
		if count != done {
			b.rejected = append(b.rejected, e.columns[c])
		}
	}
}

// assemble splits each eliminated column at its pivot into L and U.
func (b *Basis) assemble(singletons int) {
	e, lower, upper := &b.elimination, &b.lower, &b.upper
	lower.reset(b.m)
	upper.reset(b.m)
	b.inverseDiag = run.Filled(b.inverseDiag, b.m, 1)
	for k, j := range b.column {
		if j >= 0 {
			p := e.pivots[k]
			idx, val := b.a.Col(int(j))
			if k >= singletons {
				idx, val = e.active.whole(p.column)
			}
			inverse := 1 / p.value
			b.inverseDiag[k] = inverse
			for n, i := range idx {
				if at := b.pivotOf[i]; int(at) > k {
					lower.add(at, val[n]*inverse)
				} else if int(at) < k {
					upper.add(at, val[n]*inverse)
				}
			}
		}
		lower.ptr[k+1], upper.ptr[k+1] = int32(len(lower.idx)), int32(len(upper.idx))
	}
	lower.markFilled()
	upper.markFilled()
	b.filledLines = lower.filledLines() + upper.filledLines()
}

func (b *Basis) sparseEntries() int { return len(b.lower.idx) + len(b.upper.idx) }
