package lu

import (
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

// A column of the nucleus is postponed if it is longer than denseFactor times the
// root of all the entries. Each pivot in one of its rows would read all of it, and
// Markowitz's rule would take it last anyway.
const denseFactor = 8

// postponed are the dense columns, which wait outside the nucleus and then take
// all the eliminations so far at once.
type postponed struct {
	columns []int32
	first   int       // the first pivot of the nucleus
	full    []float64 // a column, by row
	entries Vector
}

// postponeDense takes the dense columns out of the counts.
func (e *elimination) postponeDense() {
	w := &e.postponed
	w.columns, w.first = w.columns[:0], len(e.pivots)
	entries := 0.0
	for _, count := range e.columnCount {
		entries += float64(max(count, 0))
	}
	limit := denseFactor * math.Sqrt(entries)
	for c, count := range e.columnCount {
		if float64(count) <= limit {
			continue
		}
		w.columns, e.columnCount[c] = append(w.columns, int32(c)), 0
		idx, _ := e.original(int32(c))
		for _, i := range idx {
			if e.rowCount[i] != done {
				e.rowCount[i]--
			}
		}
	}
}

// admitPostponed brings them into the nucleus.
func (e *elimination) admitPostponed() {
	w := &e.postponed
	for _, c := range w.columns {
		_, val := e.original(c)
		e.floor[c] = e.dependence * largestOf(val)
		e.catchUp(c)
		e.active.load(c, w.entries.Idx, w.entries.Val, e.rowCount)
		open, _ := e.active.open(c)
		for _, i := range open {
			if e.rowCount[i] == 0 {
				e.rows++
			}
			e.rowCount[i]++
			e.refileRow(i)
			e.pattern.reserve(i, 1, e.columnCount)
			e.pattern.add(i, c)
		}
		e.cols++
		e.setColumnCount(c, int32(len(open)))
	}
	w.columns = w.columns[:0]
}

// catchUp sets postponed.entries to what the pivots of the nucleus make of column c.
func (e *elimination) catchUp(c int32) {
	w := &e.postponed
	w.full = run.Zeroed(w.full, len(e.rowCount))
	idx, val := e.original(c)
	for k, i := range idx {
		w.full[i] = val[k]
	}
	for _, p := range e.pivots[w.first:] {
		if u := w.full[p.row]; u != 0 {
			idx, val := e.active.open(p.column)
			subtract(w.full, idx, val, u/p.value)
			w.full[p.row] = u
			e.meter.Count(run.LUListCost * len(idx))
		}
	}
	w.entries.compress(w.full, 0)
}
