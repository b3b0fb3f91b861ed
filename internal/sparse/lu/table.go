package lu

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// A lane is one share of the columns of a table. They are dealt out by the word
	// of the pattern, so that each stays in one cache. Beyond mostLanes the serial
	// part of a step leaves little to gain.
	mostLanes = 4
	// cacheLine keeps apart what two threads write.
	cacheLine = 64
)

// A table holds the open entries in the storage of the block, zeros and all,
// while the pivots still follow Markowitz's rule. A step then visits only the
// entries that it changes, and not the whole of each column.
type table struct {
	inUse bool
	*block
	columnPlace []int32  // by column: its place in the block. The rows have theirs in place
	nonzero     []uint64 // for each 64 columns, by row: a bit for each entry
	line        Vector   // the last column asked for
	row         []int32  // and the last row

	// The step in progress.
	targets []target
	places  []int32 // of the rows of below
	gained  []int32 // for each lane: the entries, by row of below
	steps   run.Call[elimination]
}

// A target is a column of the table with u in the pivot row.
type target struct {
	at, gained int32
	u          float64
}

func (t *table) reserve(lines int) {
	t.columnPlace, t.row, t.places = run.Reserve(t.columnPlace, lines), run.Reserve(t.row, lines), run.Reserve(t.places, lines)
	t.line.Idx, t.line.Val = run.Reserve(t.line.Idx, lines), run.Reserve(t.line.Val, lines)
	t.targets, t.gained = run.Reserve(t.targets, lines), run.Reserve(t.gained, lines+mostLanes*cacheLine)
	t.nonzero = run.Reserve(t.nonzero, lines)
}

// word returns the bits of each row for the 64 columns that include column at.
func (t *table) word(at int32) []uint64 { return t.nonzero[int(at>>6)*t.stride:][:t.stride] }

// loadTable moves the open entries from their lists to the block.
func (e *elimination) loadTable() {
	t := &e.table
	t.inUse, t.rows, t.columns = true, t.rows[:0], t.columns[:0]
	if e.cols == 0 {
		return
	}
	for i, count := range e.rowCount {
		if count > 0 {
			e.place[i], t.rows = int32(len(t.rows)), append(t.rows, int32(i))
		}
	}
	t.columnPlace = run.Resize(t.columnPlace, len(e.columnCount))
	for c, count := range e.columnCount {
		if count > 0 {
			t.columnPlace[c], t.columns = int32(len(t.columns)), append(t.columns, int32(c))
		}
	}
	t.clear()
	t.nonzero = run.Zeroed(t.nonzero, (len(t.columns)+63)/64*t.stride)
	t.line.Idx, t.line.Val = run.Resize(t.line.Idx, t.stride), run.Resize(t.line.Val, t.stride)
	for at, c := range t.columns {
		idx, val := e.active.open(c)
		to, word := t.column(at), t.word(int32(at))
		for n, i := range idx {
			to[e.place[i]] = val[n]
			if val[n] != 0 {
				word[e.place[i]] |= 1 << (at & 63)
			} else { // a stored zero, which the table cannot tell from no entry
				e.rowCount[i]--
				e.refileRow(i)
				e.setColumnCount(c, e.columnCount[c]-1)
			}
		}
		e.active.dropOpen(c)
	}
}

// open returns the entries of column c that are still to eliminate, which are valid until the next call.
func (e *elimination) open(c int32) (idx []int32, val []float64) {
	t := &e.table
	if !t.inUse {
		return e.active.open(c)
	}
	n := asm.Compress(t.line.Idx, t.line.Val, t.column(int(t.columnPlace[c])), 0)
	idx = t.line.Idx[:n]
	for k, at := range idx {
		idx[k] = t.rows[at]
	}
	return idx, t.line.Val[:n]
}

// entry returns the entry of column c in the open row i, and its values in all open rows.
func (e *elimination) entry(i, c int32) (value float64, column []float64) {
	if t := &e.table; t.inUse {
		column = t.column(int(t.columnPlace[c]))
		return column[e.place[i]], column
	}
	idx, val := e.active.open(c)
	if k := slices.Index(idx, i); k >= 0 {
		value = val[k]
	}
	return value, val
}

// row returns the columns of row i, with some that are done or have lost their
// entry there. They are valid until the next call.
func (e *elimination) row(i int32) []int32 {
	t := &e.table
	if !t.inUse {
		return e.pattern.row(i)
	}
	row := t.row[:0]
	for first := int32(0); int(first) < len(t.columns); first += 64 {
		for word := t.word(first)[e.place[i]]; word != 0; word &= word - 1 {
			row = append(row, t.columns[int(first)+bits.TrailingZeros64(word)])
		}
	}
	t.row = row
	return row
}

// updateTable changes the other columns of the pivot row.
func (e *elimination) updateTable() {
	t, rows := &e.table, e.below[1:]
	t.targets, t.places = t.targets[:0], t.places[:0]
	for _, c := range e.row(e.pivotRow) {
		if e.columnCount[c] > 0 {
			t.targets = append(t.targets, target{at: t.columnPlace[c]})
		}
	}
	for _, i := range rows {
		t.places = append(t.places, e.place[i])
	}
	work := run.LUTableCost * len(t.targets) * len(rows)
	lanes := min(t.team.Shares(float64(work)), mostLanes)
	t.gained = run.Extend(t.gained[:0], lanes*(len(rows)+cacheLine))
	t.steps.Run(t.team, e, (*elimination).updateLane, lanes)
	for lane := range lanes {
		for n, gained := range t.gainedIn(lane) {
			e.rowCount[rows[n]] += gained
		}
	}
	for _, target := range t.targets {
		c := t.columns[target.at]
		e.active.add(c, []int32{e.pivotRow}, []float64{target.u})
		e.setColumnCount(c, e.columnCount[c]-1+target.gained)
	}
	e.meter.Count(work)
}

func (t *table) gainedIn(lane int) []int32 {
	return t.gained[lane*(len(t.places)+cacheLine):][:len(t.places)]
}

func (e *elimination) updateLane(lane, lanes int) {
	t := &e.table
	gained, pivotRow := t.gainedIn(lane), e.place[e.pivotRow]
	clear(gained)
	for k := range t.targets {
		if target := &t.targets[k]; int(target.at>>6)%lanes == lane {
			column := t.column(int(target.at))
			target.u, column[pivotRow] = column[pivotRow], 0
			target.gained = subtractInTable(column, t.word(target.at), 1<<(target.at&63), gained, t.places, e.multiplier[1:], target.u)
		}
	}
}

// subtractInTable sets column[places] −= u·multiplier, or to 0 where that cancels,
// and keeps its bit in word. It adds the entries gained to gained, and returns their sum.
// Cancellation is too common and too random for a branch.
func subtractInTable(column []float64, word []uint64, bit uint64, gained, places []int32, multiplier []float64, u float64) (sum int32) {
	word, gained, multiplier = word[:len(column)], gained[:len(places)], multiplier[:len(places)]
	for n, i := range places {
		old, change := column[i], u*multiplier[n]
		v := math.Float64bits(old - change)
		had, has := exceeds(math.Float64bits(old), 0), exceeds(v, math.Float64bits(negligible*change))
		column[i] = math.Float64frombits(v & has)
		word[i] ^= (had ^ has) & bit
		gained[n] += int32(had - has)
		sum += int32(had - has)
	}
	return sum
}

// exceeds is all ones if the float64 with the bits x is larger in magnitude than that with y, and else 0.
func exceeds(x, y uint64) uint64 {
	const magnitude = 1<<63 - 1
	return uint64(int64(y&magnitude-x&magnitude) >> 63)
}

// leaveBlock shrinks the table to the rows and columns that are still open.
func (e *elimination) leaveBlock() {
	t := &e.table
	stride, rows, columns := t.stride, t.rows[:0], t.columns[:0]
	t.start, t.places, t.block.floor = len(e.pivots), t.places[:0], t.block.floor[:0]
	for at, i := range t.rows {
		if e.rowCount[i] > 0 {
			rows, t.places = append(rows, i), append(t.places, int32(at))
		}
	}
	t.stride = wholeStrips(len(rows))
	for at, c := range t.columns {
		if e.columnCount[c] > 0 {
			from, to := t.val[at*stride:][:stride], t.column(len(columns))
			for k, place := range t.places {
				to[k] = from[place]
			}
			clear(to[len(rows):])
			columns, t.block.floor = append(columns, c), append(t.block.floor, e.floor[c])
		}
	}
	t.rows, t.columns, t.val = rows, columns, t.val[:t.stride*wholeStrips(len(columns))]
	clear(t.val[t.stride*len(columns):])
}
