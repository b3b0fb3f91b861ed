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
	// From tableDensity on, the columns are long enough for a table to pay, if
	// there are leastTable of them.
	tableDensity, leastTable = 0.1, 200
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
	table     table
	postponed postponed
}

// eliminateNucleus pivots by Markowitz's rule until the rest is empty or dense,
// and leaves that in the block.
func (e *elimination) eliminateNucleus(threshold, memory float64, d *block) error {
	e.table.block, e.table.inUse = d, false
	e.postponeDense()
	e.loadNucleus()
	for {
		if e.cols == 0 || e.isDense(blockDensity, leastBlock) || e.isDense(tableDensity, leastTable) {
			e.admitPostponed()
		}
		if e.bytes() > memory {
			return ErrMemory
		}
		if e.cols == 0 || e.isDense(blockDensity, leastBlock) {
			break
		}
		if !e.table.inUse && e.isDense(tableDensity, leastTable) {
			e.loadTable()
		}
		e.active.compact()
		e.pattern.compact()
		if p := e.search(threshold); p.value != 0 {
			e.eliminate(p)
		}
		if err := e.meter.check(); err != nil {
			return err
		}
	}
	if !e.table.inUse {
		e.loadTable()
	}
	e.leaveBlock()
	return nil
}

// bytes predicts those of the factors from the elimination so far. What remains counts
// as dense as soon as it would go to a table.
func (e *elimination) bytes() float64 {
	bytes := bytesPerEntry * float64(len(e.active.idx))
	if e.isDense(tableDensity, leastBlock) {
		bytes += 8 * float64(e.rows) * float64(e.cols)
	}
	return bytes
}

func (e *elimination) isDense(density float64, leastOrder int) bool {
	return min(e.rows, e.cols) >= leastOrder && float64(e.entries) >= density*float64(e.rows)*float64(e.cols)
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
	idx, _ := e.open(c)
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

// takeBlock records the pivots of the factored block.
func (e *elimination) takeBlock(d *block) {
	for k := range d.rank {
		e.take(d.rows[k], d.columns[k], d.column(k)[k])
	}
}
