package lu

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/bucket"
	"github.com/ipcg/ipcg/internal/buf"
)

const (
	// blockDensity is the share of nonzeros from which dense kernels are the
	// faster way both to finish the factor and to solve with it.
	blockDensity = 0.4
	// leastBlock is the order below which a dense block gains nothing.
	leastBlock = 24
	// Work for each pivot, for each line that it changes, and for each entry visited.
	workPerPivot, workPerLine, workPerVisit = 100, 20, 2
)

// A nucleus is what singletons leave to eliminate.
type nucleus struct {
	active                    columnPool
	rowBuckets, columnBuckets bucket.Queue
	floor                     []float64 // by column: the size up to which it is dependent
	rows, cols, entries       int       // that remain, without empty lines

	rankOne
}

// eliminateNucleus pivots by Markowitz's rule until the rest is empty or dense.
func (e *elimination) eliminateNucleus(ctx context.Context, threshold float64) error {
	e.loadNucleus()
	for e.cols > 0 {
		if min(e.rows, e.cols) >= leastBlock && float64(e.entries) >= blockDensity*float64(e.rows)*float64(e.cols) {
			break
		}
		e.active.compact()
		e.pattern.compact()
		if p := e.search(threshold); p.value != 0 {
			e.eliminate(p)
		}
		if err := e.meter.check(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (e *elimination) loadNucleus() {
	m, n := len(e.rowCount), len(e.columns)
	e.rows, e.cols, e.entries = 0, 0, 0
	e.active.reset(n)
	e.floor, e.place, e.listed = buf.Resize(e.floor, n), buf.Zeroed(e.place, m*min(e.team.Size(), mostLanes)), buf.Filled(e.listed, n, none)
	e.rowBuckets.Reset(m, max(m, n)+1)
	e.columnBuckets.Reset(n, max(m, n)+1)
	for c, count := range e.columnCount {
		if count > 0 {
			idx, val := e.original(int32(c))
			e.active.load(int32(c), idx, val, e.rowCount)
			e.floor[c] = dependentTol * largestOf(val)
			e.columnBuckets.Move(int32(c), count)
			e.cols++
			e.entries += int(count)
		}
	}
	for i, count := range e.rowCount {
		if count > 0 {
			e.rowBuckets.Move(int32(i), count)
			e.rows++
		}
	}
}

// largestOf is asm.MaxAbs, without the call for a short column.
func largestOf(val []float64) (largest float64) {
	if len(val) >= 2*strip {
		return asm.MaxAbs(val)
	}
	for _, v := range val {
		if v = math.Abs(v); v > largest {
			largest = v
		}
	}
	return largest
}

// discard removes a dependent column.
func (e *elimination) discard(c int32) {
	idx, _ := e.active.open(c)
	for _, i := range idx {
		e.rowCount[i]--
		e.refileRow(i)
	}
	e.active.spans[c].end -= int32(len(idx))
	e.setColumnCount(c, 0)
}

func (e *elimination) refileRow(i int32) {
	e.rowBuckets.Move(i, e.rowCount[i])
	if e.rowCount[i] == 0 {
		e.rows--
	}
}

func (e *elimination) setColumnCount(c, count int32) {
	e.entries += int(count - e.columnCount[c])
	e.columnCount[c] = count
	e.columnBuckets.Move(c, count)
	if count == 0 {
		e.cols--
	}
}

// fillBlock moves what remains into a dense block.
func (e *elimination) fillBlock(d *block) {
	d.start, d.rows, d.columns, d.floor = len(e.pivots), d.rows[:0], d.columns[:0], d.floor[:0]
	if e.cols == 0 {
		return
	}
	for i, count := range e.rowCount {
		if count > 0 {
			e.place[i] = int32(len(d.rows))
			d.rows = append(d.rows, int32(i))
		}
	}
	for c, count := range e.columnCount {
		if count > 0 {
			d.columns, d.floor = append(d.columns, int32(c)), append(d.floor, e.floor[c])
		}
	}
	d.clear()
	for k, c := range d.columns {
		idx, val := e.active.open(c)
		to := d.column(k)
		for n, i := range idx {
			to[e.place[i]] = val[n]
		}
		e.active.spans[c].end -= int32(len(idx))
	}
}

// takeBlock records the pivots of the factored block.
func (e *elimination) takeBlock(d *block) {
	for k := range d.rank {
		e.take(d.rows[k], d.columns[k], d.column(k)[k])
	}
}
