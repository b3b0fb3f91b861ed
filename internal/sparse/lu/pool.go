package lu

import "github.com/ipcg/ipcg/internal/run"

// spare is the room for fill that a line starts with.
const spare = 4

// A span is a line's place in a pool, and the limit to which it may grow there.
type span struct{ start, end, limit int32 }

// A pool holds lines that grow. One that outgrows its limit moves to the end,
// and the gaps are closed once the pool has doubled.
type pool struct {
	spans     []span
	idx       []int32
	val       []float64 // parallel to idx, if valued
	valued    bool
	placed    []placement // in order of start; those of moved lines are out of date
	compactAt int
}

type placement struct{ line, start int32 }

func (p *pool) reset(lines int, valued bool) {
	p.spans, p.valued, p.compactAt = run.Resize(p.spans, lines), valued, 0
	p.idx, p.val, p.placed = p.idx[:0], p.val[:0], run.Empty(p.placed, lines)
}

// place gives a line an empty span at the end.
func (p *pool) place(line, room int32) {
	at := int32(len(p.idx))
	p.spans[line], p.placed = span{at, at, at + room}, append(p.placed, placement{line, at})
	p.idx = run.Extend(p.idx, int(room))
	if p.valued {
		p.val = run.Extend(p.val, int(room))
	}
}

// refill copies the entries of from to the start of a line's span.
func (p *pool) refill(line int32, from span) {
	s := &p.spans[line]
	s.end = s.start + int32(copy(p.idx[s.start:], p.idx[from.start:from.end])) // from may lie past len
	if p.valued {
		copy(p.val[s.start:], p.val[from.start:from.end])
	}
}

// enlarge moves a line to where it has ample room for n more entries.
func (p *pool) enlarge(line, n int32) {
	old := p.spans[line]
	p.place(line, (old.end-old.start+n)*3/2)
	p.refill(line, old)
}

// compact closes the gaps, if that is due. It invalidates slices of the pool.
func (p *pool) compact() {
	if len(p.idx) <= p.compactAt {
		return
	}
	if p.compactAt > 0 {
		placed := p.placed
		p.idx, p.val, p.placed = p.idx[:0], p.val[:0], p.placed[:0]
		for _, was := range placed {
			if old := p.spans[was.line]; old.start == was.start {
				length := old.end - old.start
				p.place(was.line, min(length+length/4+1, old.limit-old.start))
				p.refill(was.line, old)
			}
		}
	}
	p.compactAt = 2 * len(p.idx)
}

// A rowPool lists the columns of each row. A list may name columns that have
// since been eliminated, or whose entry has cancelled, and so name one twice.
type rowPool struct{ pool }

func (p *rowPool) reset(counts []int32) {
	p.pool.reset(len(counts), false)
	for i, count := range counts {
		if count > 0 {
			p.place(int32(i), count+spare)
		}
	}
}

func (p *rowPool) row(i int32) []int32 { return p.idx[p.spans[i].start:p.spans[i].end] }

// add appends to a row that has room.
func (p *rowPool) add(i, c int32) {
	s := &p.spans[i]
	p.idx[s.end] = c
	s.end++
}

// reserve makes room for n more columns in row i, first by forgetting those that are done.
func (p *rowPool) reserve(i, n int32, columnCount []int32) {
	s := &p.spans[i]
	if s.end+n <= s.limit {
		return
	}
	row, kept := p.row(i), int32(0)
	for _, c := range row {
		row[kept] = c
		kept += 1 + columnCount[c]>>31 // without a branch: only done is negative
	}
	s.end = s.start + kept
	if s.end+n+(s.end-s.start)/8 > s.limit {
		p.enlarge(i, n)
	}
}

// release empties a row that is done.
func (p *rowPool) release(i int32) { p.spans[i].end = p.spans[i].start }

// A columnPool holds the columns of the nucleus. Each has its finished entries,
// which belong to U, ahead of those still to eliminate.
type columnPool struct {
	pool
	finished []int32
}

func (p *columnPool) reset(columns int) {
	p.pool.reset(columns, true)
	p.finished = run.Resize(p.finished, columns)
}

// load adds column c, whose entries are finished where rowCount is done.
func (p *columnPool) load(c int32, idx []int32, val []float64, rowCount []int32) {
	p.place(c, int32(len(idx))+spare)
	at := p.spans[c].start
	end := at + int32(len(idx))
	front, back := at, end
	for k, i := range idx {
		if rowCount[i] == done {
			p.idx[front], p.val[front] = i, val[k]
			front++
		} else {
			back--
			p.idx[back], p.val[back] = i, val[k]
		}
	}
	p.spans[c].end, p.finished[c] = end, front-at
}

func (p *columnPool) whole(c int32) (idx []int32, val []float64) { return p.entries(p.spans[c]) }

// open returns the entries of column c that are still to eliminate.
func (p *columnPool) open(c int32) (idx []int32, val []float64) {
	s := p.spans[c]
	s.start += p.finished[c]
	return p.entries(s)
}

// dropOpen removes those entries.
func (p *columnPool) dropOpen(c int32) { p.spans[c].end = p.spans[c].start + p.finished[c] }

// extend adds n entries to column c, for the caller to set.
func (p *columnPool) extend(c, n int32) (idx []int32, val []float64) {
	s := &p.spans[c]
	if s.end+n > s.limit {
		p.enlarge(c, n)
	}
	s.end += n
	return p.idx[s.end-n : s.end], p.val[s.end-n : s.end]
}

func (p *columnPool) entries(s span) (idx []int32, val []float64) {
	return p.idx[s.start:s.end], p.val[s.start:s.end]
}

// finish makes the first open entry of column c a finished one, and keeps length more.
func (p *columnPool) finish(c, length int32) {
	p.finished[c]++
	p.spans[c].end = p.spans[c].start + p.finished[c] + length
}
