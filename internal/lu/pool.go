package lu

import "github.com/ipcg/ipcg/internal/buf"

// spare is the room for fill that a line starts with.
const spare = 4

// A span is a line's place in a pool. A line that outgrows its limit moves to
// the end of the pool.
type span struct{ start, end, limit int32 }

// A rowPool lists the columns of each row. A list may name columns that have
// since been eliminated, or whose entry has cancelled, and so name one twice.
type rowPool struct {
	spans []span
	idx   []int32
}

func (p *rowPool) reset(counts []int32) {
	p.spans = buf.Resize(p.spans, len(counts))
	at := int32(0)
	for i, count := range counts {
		if count > 0 {
			p.spans[i] = span{at, at, at + count + spare}
			at += count + spare
		}
	}
	p.idx = buf.Resize(p.idx, int(at))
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
	old := p.row(i)
	s.end = s.start
	for _, c := range old {
		if columnCount[c] != done {
			p.add(i, c)
		}
	}
	if length := s.end - s.start; s.end+n+length/8 > s.limit {
		at, room := int32(len(p.idx)), 2*length+n
		p.idx = buf.Extend(p.idx, int(room))
		copy(p.idx[at:], p.row(i))
		*s = span{at, at + length, at + room}
	}
}

// A columnPool holds the columns of the nucleus. Each has its finished entries,
// which belong to U, ahead of those still to eliminate.
type columnPool struct {
	spans    []span
	finished []int32
	idx      []int32
	val      []float64
}

func (p *columnPool) reset(columns int) {
	p.spans, p.finished = buf.Resize(p.spans, columns), buf.Resize(p.finished, columns)
	p.idx, p.val = p.idx[:0], p.val[:0]
}

// load adds column c, whose entries are finished where rowCount is done.
func (p *columnPool) load(c int32, idx []int32, val []float64, rowCount []int32) {
	at := p.extend(int32(len(idx)) + spare)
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
	p.spans[c], p.finished[c] = span{at, end, end + spare}, front-at
}

func (p *columnPool) extend(n int32) (at int32) {
	at = int32(len(p.idx))
	p.idx, p.val = buf.Extend(p.idx, int(n)), buf.Extend(p.val, int(n))
	return at
}

func (p *columnPool) whole(c int32) (idx []int32, val []float64) {
	s := p.spans[c]
	return p.idx[s.start:s.end], p.val[s.start:s.end]
}

// open returns the entries of column c that are still to eliminate.
func (p *columnPool) open(c int32) (idx []int32, val []float64) {
	lo, hi := p.spans[c].start+p.finished[c], p.spans[c].end
	return p.idx[lo:hi], p.val[lo:hi]
}

// finish moves the open entry k of column c to the finished ones.
func (p *columnPool) finish(c int32, k int) {
	idx, val := p.open(c)
	idx[0], idx[k], val[0], val[k] = idx[k], idx[0], val[k], val[0]
	p.finished[c]++
}

// reserve makes room for n more entries in column c.
func (p *columnPool) reserve(c, n int32) {
	if s := p.spans[c]; s.end+n > s.limit {
		length := s.end - s.start
		room := length + length/2 + 2*n
		at := p.extend(room)
		copy(p.idx[at:], p.idx[s.start:s.end])
		copy(p.val[at:], p.val[s.start:s.end])
		p.spans[c] = span{at, at + length, at + room}
	}
}

// none ends a linked list.
const none = -1

// buckets links rows, or columns, by their counts.
type buckets struct {
	// Item k is node k, and the head of a count is node items+count. A node
	// outside all lists has no previous one.
	next, previous []int32
	items          int32
}

func (b *buckets) reset(items, largestCount int) {
	b.items = int32(items)
	b.next, b.previous = buf.Filled(b.next, items+largestCount+1, none), buf.Filled(b.previous, items, none)
}

func (b *buckets) first(count int32) int32 { return b.next[b.items+count] }

func (b *buckets) remove(k int32) {
	before, after := b.previous[k], b.next[k]
	if before == none {
		return
	}
	b.next[before], b.previous[k] = after, none
	if after != none {
		b.previous[after] = before
	}
}

// move files k under count.
func (b *buckets) move(k, count int32) {
	b.remove(k)
	head := b.items + count
	after := b.next[head]
	b.next[head], b.next[k], b.previous[k] = k, after, head
	if after != none {
		b.previous[after] = k
	}
}
