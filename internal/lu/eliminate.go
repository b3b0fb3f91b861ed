package lu

import (
	"slices"

	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/team"
)

// rankOne is the state of one elimination step. The team changes the columns,
// and reports the entries that they gained and lost; the rows follow in order.
type rankOne struct {
	pivotRow int32
	// The pivot column, without the pivot and divided by it. Entry 0 is a zero
	// that stands for all other rows, which saves the update a branch.
	below      []int32
	multiplier []float64
	place      []int32 // for each lane, by row: its index in below

	targets []target
	listed  []int32 // by column: the last pivot row that made it a target

	// A lane is one share of the targets. They are dealt out by number, so that
	// each stays in one cache.
	lanes   []int // where the next report of each starts
	reports []int32
	absent  []uint8 // for each lane: 1 for each row of below that the target at hand lacks

	team *team.Team
	call team.Call[elimination]
}

// A target is a column in the pivot row, with the span of its open entries.
type target struct {
	column int32
	span
}

// A report on a target is these two numbers, then the places in below of the
// entries that cancelled, and then those of the fill.
const (
	reportLength = iota // of the column without its fill, or none if its entry in the pivot row had cancelled
	reportFill
	reportHeader
)

const (
	// mostLanes is where the serial part of a step leaves little more to gain.
	mostLanes = 4
	// cacheLine keeps apart what two threads write.
	cacheLine = 64
)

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
			e.pattern.reserve(i, width-1, e.columnCount)
		}
	}
	e.deal(min(e.team.Shares(workPerVisit*float64(e.listTargets())), mostLanes))
	e.call.Run(e.team, e, (*elimination).updateColumns, len(e.lanes))
	for _, t := range e.targets {
		next := &e.lanes[e.laneOf(t.column)]
		*next += e.updateRows(t.column, e.reports[*next:])
	}
	e.pattern.release(p.row)
	for _, i := range e.below[1:] {
		e.rowCount[i]--
		e.refileRow(i)
	}
	e.meter.add(workPerPivot + workPerLine*(len(e.below)-1+int(width)))
}

// listTargets returns the entries that they have.
func (e *elimination) listTargets() (entries int) {
	e.targets = e.targets[:0]
	for _, c := range e.pattern.row(e.pivotRow) {
		if e.columnCount[c] > 0 && e.listed[c] != e.pivotRow {
			e.listed[c], e.targets = e.pivotRow, append(e.targets, target{c, e.active.openSpan(c)})
			entries += int(e.columnCount[c])
		}
	}
	return entries
}

func (e *elimination) laneOf(c int32) int {
	if len(e.lanes) == 1 {
		return 0
	}
	return int(uint32(c) % uint32(len(e.lanes)))
}

// deal divides the targets and the storage among so many lanes.
func (e *elimination) deal(lanes int) {
	rows := len(e.below)
	e.lanes = buf.Resize(e.lanes, lanes)
	e.reports = buf.Grow(e.reports[:0], len(e.targets)*(reportHeader+rows))
	e.absent = buf.Grow(e.absent[:0], lanes*(rows+cacheLine))
	start := 0
	for k := range e.lanes {
		e.lanes[k] = start
		for t := 0; k < lanes-1 && t < len(e.targets); t++ {
			if e.laneOf(e.targets[t].column) == k {
				start += reportHeader + rows
			}
		}
	}
}

func (e *elimination) updateColumns(share, _ int) {
	reports, absent := e.reports[e.lanes[share]:], e.absent[share*(len(e.below)+cacheLine):][:len(e.below)]
	place := e.place[share*len(e.rowCount):][:len(e.rowCount)]
	for n, i := range e.below[1:] {
		place[i] = int32(1 + n)
	}
	for _, t := range e.targets {
		if e.laneOf(t.column) == share {
			reports = e.updateColumn(t.span, reports, place, absent)
		}
	}
	for _, i := range e.below[1:] {
		place[i] = 0
	}
}

// updateColumn changes the entries of a target, and adds its fill if there is
// room. It writes its report, and returns the storage after that.
func (e *elimination) updateColumn(span span, report, place []int32, absent []uint8) []int32 {
	idx, val := e.active.entries(span)
	at := slices.Index(idx, e.pivotRow)
	if at < 0 {
		report[reportLength] = none
		return report[reportHeader:]
	}
	idx[0], idx[at], val[0], val[at] = idx[at], idx[0], val[at], val[0]
	for n := range absent {
		absent[n] = 1
	}
	lost := e.subtractPivotColumn(idx[1:], val[1:], val[0], place, absent, report[reportHeader:])
	fill, count := report[reportHeader+lost:], 0
	for n, lacks := range absent[1:] {
		fill[count] = int32(1 + n)
		count += int(lacks)
	}
	report[reportLength], report[reportFill] = int32(len(idx)-1-lost), int32(count)
	if span.end-int32(lost)+int32(count) <= span.limit {
		e.writeFill(span.end-int32(lost), val[0], fill[:count])
	}
	return fill[count:]
}

// subtractPivotColumn changes the entries of a column that has u in the pivot
// row. It drops those that cancel, lists them, and returns how many they are.
func (e *elimination) subtractPivotColumn(idx []int32, val []float64, u float64, place []int32, absent []uint8, cancelled []int32) (lost int) {
	multiplier, val := e.multiplier[:len(absent)], val[:len(idx)]
	for k := len(idx) - 1; k >= 0; k-- {
		n := place[idx[k]]
		change := u * multiplier[n]
		v, noise := val[k]-change, negligible*change
		if val[k], absent[n] = v, 0; v*v < noise*noise { // faster than Abs
			last := len(idx) - 1 - lost
			idx[k], val[k], cancelled[lost] = idx[last], val[last], n
			lost++
		}
	}
	return lost
}

// writeFill writes, from a position of the pool on, the new entries of a column
// that has u in the pivot row.
func (e *elimination) writeFill(at int32, u float64, fill []int32) {
	idx, val := e.active.idx[at:][:len(fill)], e.active.val[at:][:len(fill)]
	for k, n := range fill {
		idx[k], val[k] = e.below[n], -u*e.multiplier[n]
	}
}

// updateRows follows the report on a target, and returns its size.
func (e *elimination) updateRows(c int32, report []int32) int {
	length, count, places := report[reportLength], report[reportFill], report[reportHeader:]
	if length == none {
		return reportHeader
	}
	lost, below, pool := e.columnCount[c]-1-length, e.below, &e.active
	for _, n := range places[:lost] {
		e.rowCount[below[n]]--
	}
	fill := places[lost:][:count]
	for _, n := range fill {
		e.pattern.add(below[n], c)
		e.rowCount[below[n]]++
	}
	pool.finish(c, length)
	span := &pool.spans[c]
	if span.end+count > span.limit {
		pool.enlarge(c, count)
		e.writeFill(span.end, pool.val[span.end-length-1], fill)
	}
	span.end += count
	e.setColumnCount(c, length+count)
	e.meter.add(workPerVisit * (int(length) + len(below) - 1))
	return reportHeader + int(lost+count)
}
