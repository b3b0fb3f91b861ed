package lu

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/bucket"
)

const (
	// blockDensity is the share of nonzeros from which dense kernels are the
	// faster way both to finish the factor and to solve with it.
	blockDensity = 0.4
	// leastBlock is the order below which a dense block gains nothing.
	leastBlock = 24
	// From fillingDensity on, what remains is all but sure to end in the block.
	fillingDensity = 0.1
	// bytesPerEntry covers its place in the elimination, in L or U, and in their copy by rows.
	bytesPerEntry = 40
)

// A nucleus is what singletons leave to eliminate.
type nucleus struct {
	active                    columnPool
	rowBuckets, columnBuckets bucket.Queue
	floor                     []float64 // by column: the size up to which it is dependent
	rows, cols, entries       int       // that remain, without empty lines

	rankOne
	postponed postponed
}

// eliminateNucleus pivots by Markowitz's rule until the rest is empty or dense.
func (e *elimination) eliminateNucleus(threshold, memory float64) error {
	e.postponeDense()
	e.loadNucleus()
	for !e.meter.Spend(0) {
		if e.cols == 0 || e.isDense(blockDensity) {
			e.admitPostponed()
		}
		if e.bytes() > memory {
			return ErrMemory
		}
		if e.cols == 0 || e.isDense(blockDensity) {
			break
		}
		e.active.compact()
		e.pattern.compact()
		if p := e.search(threshold); p.value != 0 {
			e.eliminate(p)
		}
	}
	return e.meter.Err
}

// bytes predicts those of the factors from the elimination so far.
func (e *elimination) bytes() float64 {
	bytes := bytesPerEntry * float64(len(e.active.idx))
	if e.isDense(fillingDensity) {
		bytes += 8 * float64(e.rows) * float64(e.cols)
	}
	return bytes
}

func (e *elimination) isDense(density float64) bool {
	return min(e.rows, e.cols) >= leastBlock && float64(e.entries) >= density*float64(e.rows)*float64(e.cols)
}

func (e *elimination) loadNucleus() {
	m, n := len(e.rowCount), len(e.columns)
	e.rows, e.cols, e.entries = 0, 0, 0
	e.active.reset(n)
	e.floor, e.place, e.listed = run.Resize(e.floor, n), run.Zeroed(e.place, m), run.Filled(e.listed, n, none)
	e.rowBuckets.Reset(m, max(m, n)+1)
	e.columnBuckets.Reset(n, max(m, n)+1)
	for c, count := range e.columnCount {
		if count > 0 {
			idx, val := e.original(int32(c))
			e.active.load(int32(c), idx, val, e.rowCount)
			e.floor[c] = e.dependence * largestOf(val)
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
		v = math.Abs(v)
		if v > largest {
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
	e.active.dropOpen(c)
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

// loadBlock moves the entries that are still to eliminate from their lists to d.
func (e *elimination) loadBlock(d *block) {
	d.start, d.rows, d.columns, d.floor = len(e.pivots), d.rows[:0], d.columns[:0], d.floor[:0]
	for i, count := range e.rowCount {
		if count > 0 {
			e.place[i], d.rows = int32(len(d.rows)), append(d.rows, int32(i))
		}
	}
	for c, count := range e.columnCount {
		if count > 0 {
			d.columns, d.floor = append(d.columns, int32(c)), append(d.floor, e.floor[c])
		}
	}
	d.clear()
	for at, c := range d.columns {
		column := d.column(at)
		idx, val := e.active.open(c)
		for n, i := range idx {
			column[e.place[i]] = val[n]
		}
		e.active.dropOpen(c)
	}
}

// takeBlock records the pivots of the factored block.
func (e *elimination) takeBlock(d *block) {
	for k := range d.rank {
		e.take(d.rows[k], d.columns[k], d.column(k)[k])
	}
}
