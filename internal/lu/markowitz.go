package lu

import (
	"context"
	"math"
	"slices"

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
	rowBuckets, columnBuckets buckets
	floor                     []float64 // by column: the size up to which it is dependent
	rows, cols, entries       int       // that remain, without empty lines

	// The pivot column, without the pivot and divided by it. Entry 0 is a zero
	// that stands for all other rows, which saves the update a branch.
	below      []int32
	multiplier []float64
	place      []int32 // by row: its index in below
	seen       []int32 // by index in below: the last column with an entry there
	missing    []int32 // the indices in below at which a column has none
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
	e.floor, e.place = buf.Resize(e.floor, n), buf.Zeroed(e.place, m)
	e.rowBuckets.reset(m, max(m, n))
	e.columnBuckets.reset(n, max(m, n))
	for c, count := range e.columnCount {
		if count > 0 {
			idx, val := e.original(int32(c))
			e.active.load(int32(c), idx, val, e.rowCount)
			e.floor[c] = dependentTol * largestOf(val)
			e.columnBuckets.move(int32(c), count)
			e.cols++
			e.entries += int(count)
		}
	}
	for i, count := range e.rowCount {
		if count > 0 {
			e.rowBuckets.move(int32(i), count)
			e.rows++
		}
	}
}

func largestOf(val []float64) (largest float64) {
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
	e.rowBuckets.move(i, e.rowCount[i])
	if e.rowCount[i] == 0 {
		e.rows--
	}
}

func (e *elimination) setColumnCount(c, count int32) {
	e.entries += int(count - e.columnCount[c])
	e.columnCount[c] = count
	e.columnBuckets.move(c, count)
	if count == 0 {
		e.cols--
	}
}

// eliminate subtracts multiples of the pivot column from the others in its row.
func (e *elimination) eliminate(p pivot) {
	width := e.rowCount[p.row]
	e.setColumnCount(p.column, 0)
	e.rowBuckets.remove(p.row)
	e.rows--
	e.take(p.row, p.column, p.value)

	e.below, e.multiplier = append(e.below[:0], none), append(e.multiplier[:0], 0)
	idx, val := e.active.open(p.column)
	for k, i := range idx {
		if i != p.row {
			e.below, e.multiplier = append(e.below, i), append(e.multiplier, val[k]/p.value)
			e.place[i] = int32(len(e.below) - 1)
			e.pattern.reserve(i, width-1, e.columnCount)
		}
	}
	e.seen, e.missing = buf.Filled(e.seen, len(e.below), none), buf.Resize(e.missing, len(e.below))
	for _, c := range e.pattern.row(p.row) {
		if e.columnCount[c] > 0 {
			e.updateColumn(c, p.row)
		}
	}
	e.pattern.release(p.row)
	for _, i := range e.below[1:] {
		e.place[i] = 0
		e.rowCount[i]--
		e.refileRow(i)
	}
	e.meter.add(workPerPivot + workPerLine*(len(e.below)-1+int(width)))
}

func (e *elimination) updateColumn(c, pivotRow int32) {
	pool := &e.active
	idx, val := pool.open(c)
	at := slices.Index(idx, pivotRow)
	if at < 0 {
		return
	}
	u := val[at]
	pool.finish(c, at)
	idx, val = idx[1:], val[1:]
	place, multiplier := e.place, e.multiplier
	seen, val := e.seen[:len(multiplier)], val[:len(idx)]
	length := len(idx)
	for k := len(idx) - 1; k >= 0; k-- {
		n := place[idx[k]]
		change := u * multiplier[n]
		seen[n] = c
		v := val[k] - change
		if val[k] = v; math.Abs(v) < negligible*math.Abs(change) {
			e.rowCount[idx[k]]--
			length--
			idx[k], val[k] = idx[length], val[length]
		}
	}
	pool.spans[c].end -= int32(len(idx) - length)
	missing := e.findMissing(c)
	pool.reserve(c, int32(len(missing)))
	end := pool.spans[c].end
	for _, n := range missing {
		i := e.below[n]
		pool.idx[end], pool.val[end] = i, -u*multiplier[n]
		end++
		e.pattern.add(i, c)
		e.rowCount[i]++
	}
	pool.spans[c].end = end
	e.setColumnCount(c, int32(length+len(missing)))
	e.meter.add(workPerVisit * (length + len(multiplier) - 1))
}

func (e *elimination) findMissing(c int32) []int32 {
	missing, count := e.missing, 0
	e.seen[0] = c
	for n, last := range e.seen {
		missing[count] = int32(n)
		count += int(uint32(-(last^c)|(last^c)) >> 31) // 1 if they differ
	}
	return missing[:count]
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
