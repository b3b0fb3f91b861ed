package lu

import (
	"slices"

	"github.com/ipcg/ipcg/internal/run"
)

// rankOne is the state of one elimination step.
type rankOne struct {
	pivotRow int32
	// The pivot column, without the pivot and divided by it. Entry 0 is a zero
	// that stands for all other rows, which saves the update a branch.
	below      []int32
	multiplier []float64
	place      []int32 // by row: its index in below
	listed     []int32 // by column: the last pivot row that changed it

	absent []uint8 // 1 for each row of below that the column at hand lacks
	fill   []int32 // the same, as places in below
}

// eliminate subtracts multiples of the pivot column from the others in its row.
func (e *elimination) eliminate(p pivot) {
	width := e.rowCount[p.row]
	e.setColumnCount(p.column, 0)
	e.rowBuckets.Remove(p.row)
	e.rows--
	e.take(p.row, p.column, p.value)

	e.pivotRow, e.below, e.multiplier = p.row, append(e.below[:0], none), append(e.multiplier[:0], 0)
	idx, val := e.active.open(p.column)
	for k, i := range idx {
		if i != p.row {
			e.below, e.multiplier = append(e.below, i), append(e.multiplier, val[k]/p.value)
		}
	}
	e.updateColumns(width)
	for _, i := range e.below[1:] {
		e.rowCount[i]--
		e.refileRow(i)
	}
	e.meter.Count(run.LUPivotCost + run.LULineCost*(len(e.below)-1+int(width)))
}

// updateColumns changes the other columns of a pivot row of so many entries.
func (e *elimination) updateColumns(width int32) {
	rows := e.below[1:]
	for n, i := range rows {
		e.place[i] = int32(1 + n)
		e.pattern.reserve(i, width-1, e.columnCount)
	}
	e.absent, e.fill = run.Extend(e.absent[:0], len(e.below)), run.Extend(e.fill[:0], len(e.below))
	for _, c := range e.pattern.row(e.pivotRow) {
		if e.columnCount[c] > 0 && e.listed[c] != e.pivotRow {
			e.listed[c] = e.pivotRow
			e.updateColumn(c)
		}
	}
	e.pattern.release(e.pivotRow)
	for _, i := range rows {
		e.place[i] = 0
	}
}

// updateColumn does nothing if the entry of column c in the pivot row has cancelled.
func (e *elimination) updateColumn(c int32) {
	idx, val := e.active.open(c)
	at := slices.Index(idx, e.pivotRow)
	if at < 0 {
		return
	}
	idx[0], idx[at], val[0], val[at] = idx[at], idx[0], val[at], val[0]
	u, length := val[0], int32(len(idx)-1)
	if len(e.below) > 1 {
		length -= e.subtractPivotColumn(idx[1:], val[1:], u)
	}
	e.active.finish(c, length)
	e.setColumnCount(c, length+e.addFill(c, u))
	e.meter.Count(run.LUListCost * (int(length) + len(e.below) - 1))
}

// subtractPivotColumn changes the entries of a column that has u in the pivot
// row. It drops those that cancel, and returns how many they are.
func (e *elimination) subtractPivotColumn(idx []int32, val []float64, u float64) (lost int32) {
	place, absent := e.place, e.absent
	for n := range absent {
		absent[n] = 1
	}
	multiplier, val := e.multiplier[:len(absent)], val[:len(idx)]
	for k := len(idx) - 1; k >= 0; k-- {
		n := place[idx[k]]
		change := u * multiplier[n]
		v, noise := val[k]-change, negligible*change
		val[k], absent[n] = v, 0
		if v*v < noise*noise { // faster than Abs
			e.rowCount[idx[k]]--
			lost++
			last := len(idx) - int(lost)
			idx[k], val[k] = idx[last], val[last]
		}
	}
	return lost
}

// addFill gives column c the entries that it lacks, and returns how many.
func (e *elimination) addFill(c int32, u float64) (count int32) {
	fill := e.fill
	for n, lacks := range e.absent[1:] {
		fill[count] = int32(1 + n)
		count += int32(lacks)
	}
	idx, val := e.active.extend(c, count)
	for k, n := range fill[:count] {
		i := e.below[n]
		idx[k], val[k] = i, -u*e.multiplier[n]
		e.pattern.add(i, c)
		e.rowCount[i]++
	}
	return count
}
