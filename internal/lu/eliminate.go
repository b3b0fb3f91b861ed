package lu

import (
	"bytes"
	"math"
	"slices"

	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/team"
)

// rankOne is the state of one elimination step. The team changes the entries
// that the columns have, and notes what else each needs; the changes of
// pattern, which are few, follow in order.
type rankOne struct {
	pivotRow int32
	// The pivot column, without the pivot and divided by it. Entry 0 is a zero
	// that stands for all other rows, which saves the update a branch.
	below      []int32
	multiplier []float64
	place      []int32 // by row: its index in below

	targets []target
	listed  []int32 // by column: the last pivot row that made it a target
	fates   []byte  // for each target, of its entry in each row of below
	stride  int     // of fates

	team *team.Team
	call team.Call[elimination]
}

// A target is a column in the pivot row.
type target struct {
	column int32
	length int32   // of what is left of it, or none if its entry in that row had cancelled
	u      float64 // that entry
}

// The fates of an entry.
const (
	absent = iota
	changed
	cancelled
)

// cacheLine keeps the fates of two targets apart, for two threads to write.
const cacheLine = 64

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
			e.place[i] = int32(len(e.below))
			e.below, e.multiplier = append(e.below, i), append(e.multiplier, val[k]/p.value)
			e.pattern.reserve(i, width-1, e.columnCount)
		}
	}
	e.call.Run(e.team, e, (*elimination).updateValues, e.team.Shares(e.listTargets()))
	for t := range e.targets {
		e.updatePattern(t)
	}
	e.pattern.release(p.row)
	for _, i := range e.below[1:] {
		e.place[i] = 0
		e.rowCount[i]--
		e.refileRow(i)
	}
	e.meter.add(workPerPivot + workPerLine*(len(e.below)-1+int(width)))
}

// listTargets returns the work of updating their values.
func (e *elimination) listTargets() (work float64) {
	e.targets = e.targets[:0]
	for _, c := range e.pattern.row(e.pivotRow) {
		if e.columnCount[c] > 0 && e.listed[c] != e.pivotRow {
			e.listed[c], e.targets = e.pivotRow, append(e.targets, target{column: c})
			work += workPerVisit * float64(e.columnCount[c])
		}
	}
	if e.stride = len(e.below); e.stride > cacheLine/4 {
		e.stride = (e.stride + cacheLine - 1) / cacheLine * cacheLine
	}
	e.fates = buf.Grow(e.fates[:0], len(e.targets)*e.stride)
	return work
}

func (e *elimination) fatesOf(t int) []byte { return e.fates[t*e.stride:][:len(e.below)] }

// updateValues deals the columns out by number, so that each stays in one cache.
func (e *elimination) updateValues(share, shares int) {
	for t := range e.targets {
		if target := &e.targets[t]; shares == 1 || int(target.column)%shares == share {
			idx, val := e.active.open(target.column)
			at := slices.Index(idx, e.pivotRow)
			if target.length = none; at >= 0 {
				idx[0], idx[at], val[0], val[at] = idx[at], idx[0], val[at], val[0]
				target.u, target.length = val[0], e.subtractPivotColumn(idx[1:], val[1:], val[0], e.fatesOf(t))
			}
		}
	}
}

// subtractPivotColumn changes the entries of a column that has u in the pivot
// row. It drops those that cancel, and returns how many are left.
func (e *elimination) subtractPivotColumn(idx []int32, val []float64, u float64, fates []byte) int32 {
	clear(fates)
	place, multiplier, val := e.place, e.multiplier[:len(fates)], val[:len(idx)]
	length := len(idx)
	for k := len(idx) - 1; k >= 0; k-- {
		n := place[idx[k]]
		change := u * multiplier[n]
		v := val[k] - change
		if val[k], fates[n] = v, changed; math.Abs(v) < negligible*math.Abs(change) {
			length--
			idx[k], val[k], fates[n] = idx[length], val[length], cancelled
		}
	}
	return int32(length)
}

// updatePattern finishes a target's entry in the pivot row, adds its fill, and counts.
func (e *elimination) updatePattern(t int) {
	target, pool := e.targets[t], &e.active
	if target.length == none {
		return
	}
	c, fates, below := target.column, e.fatesOf(t)[1:], e.below[1:]
	for n, lost := -1, e.columnCount[c]-1-target.length; lost > 0; lost-- {
		n = nextWith(cancelled, fates, n)
		e.rowCount[below[n]]--
	}
	pool.finish(c, target.length)
	fill := int32(bytes.Count(fates, []byte{absent}))
	pool.reserve(c, fill)
	n, span := -1, &pool.spans[c]
	for range fill {
		n = nextWith(absent, fates, n)
		pool.idx[span.end], pool.val[span.end] = below[n], -target.u*e.multiplier[1+n]
		span.end++
		e.pattern.add(below[n], c)
		e.rowCount[below[n]]++
	}
	e.setColumnCount(c, target.length+fill)
	e.meter.add(workPerVisit * (int(target.length) + len(below)))
}

// nextWith returns the first index after n that has the fate.
func nextWith(fate byte, fates []byte, n int) int { return n + 1 + bytes.IndexByte(fates[n+1:], fate) }
