package lu

import (
	"math"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

// none stands for no row, column or length.
const none = -1

// done is the count of a row or column that has its pivot.
const done = -1

// singletonTol is the least size of a singleton pivot, relative to its column.
// Singletons cause no growth, so it only leaves doubtful ones to the nucleus.
const singletonTol = 1e-4

type pivot struct {
	row, column int32
	value       float64
}

// An elimination is the state of a factorisation in progress. It knows a
// column by its place in columns.
type elimination struct {
	a          *csc.Matrix
	dependence float64
	meter      *run.Meter
	columns    []int32
	pivots     []pivot
	triangular bool // all pivots were singletons

	rowCount, columnCount []int32 // entries in the part still to eliminate
	rowXor                []int32 // of a row's columns: the column itself, for a singleton
	queue                 []int32
	pattern               rowPool
	nucleus
}

func (e *elimination) start(a *csc.Matrix, dependence float64, meter *run.Meter) {
	m, _ := a.Dims()
	e.a, e.dependence, e.meter = a, dependence, meter
	e.pivots, e.queue = run.Empty(e.pivots, m), run.Empty(e.queue, max(m, len(e.columns)))
	e.rowCount, e.rowXor = run.Zeroed(e.rowCount, m), run.Zeroed(e.rowXor, m)
	e.columnCount = run.Zeroed(e.columnCount, len(e.columns))
}

// original returns column c as A has it. An artificial appears empty.
func (e *elimination) original(c int32) (idx []int32, val []float64) {
	if j := e.columns[c]; j >= 0 {
		return e.a.Col(int(j))
	}
	return nil, nil
}

func (e *elimination) take(row, column int32, value float64) {
	e.pivots = append(e.pivots, pivot{row, column, value})
	e.rowCount[row], e.columnCount[column] = done, done
}

// takeUnitColumns pivots on the columns with one entry, and counts the rest by row.
func (e *elimination) takeUnitColumns() {
	for c, j := range e.columns {
		idx, val := e.original(int32(c))
		switch {
		case j < 0 && e.rowCount[Artificial(j)] != done:
			e.take(Artificial(j), int32(c), 1)
		case len(idx) == 1 && val[0] != 0 && e.rowCount[idx[0]] != done:
			e.take(idx[0], int32(c), val[0])
		default:
			for _, i := range idx {
				if e.rowCount[i] != done {
					e.rowCount[i]++
					e.rowXor[i] ^= int32(c)
				}
			}
		}
	}
}

// singleton returns the entry of a column in row i, and whether it is a safe pivot.
func singleton(idx []int32, val []float64, i int32) (value float64, safe bool) {
	largest := 0.0
	for k, v := range val {
		if idx[k] == i {
			value = v
		}
		v = math.Abs(v)
		if v > largest {
			largest = v
		}
	}
	return value, math.Abs(value) > singletonTol*largest
}

func (e *elimination) takeRowSingletons() {
	queue := appendSingletons(e.queue, e.rowCount)
	for next := 0; next < len(queue); next++ {
		i := queue[next]
		if e.rowCount[i] != 1 {
			continue
		}
		c := e.rowXor[i]
		idx, val := e.original(c)
		value, safe := singleton(idx, val, i)
		if !safe {
			continue
		}
		e.take(i, c, value)
		for _, other := range idx {
			if e.rowCount[other] != done {
				e.rowXor[other] ^= c
				e.rowCount[other]--
				if e.rowCount[other] == 1 {
					queue = append(queue, other)
				}
			}
		}
	}
}

func (e *elimination) takeColumnSingletons() {
	e.listRows()
	queue := appendSingletons(e.queue, e.columnCount)
	for next := 0; next < len(queue); next++ {
		c := queue[next]
		if e.columnCount[c] != 1 {
			continue
		}
		idx, val := e.original(c)
		k := 0
		for e.rowCount[idx[k]] == done {
			k++
		}
		value, safe := singleton(idx, val, idx[k])
		if !safe {
			continue
		}
		e.take(idx[k], c, value)
		for _, other := range e.pattern.row(idx[k]) {
			if e.columnCount[other] != done {
				e.columnCount[other]--
				if e.columnCount[other] == 1 {
					queue = append(queue, other)
				}
			}
		}
	}
}

// listRows finds the pattern by row, and the counts by column, of what remains.
func (e *elimination) listRows() {
	e.pattern.reset(e.rowCount)
	for c, count := range e.columnCount {
		if count == done {
			continue
		}
		idx, _ := e.original(int32(c))
		for _, i := range idx {
			if e.rowCount[i] != done {
				e.pattern.add(i, int32(c))
				e.columnCount[c]++
			}
		}
	}
}

func appendSingletons(queue, counts []int32) []int32 {
	for k, count := range counts {
		if count == 1 {
			queue = append(queue, int32(k))
		}
	}
	return queue
}
