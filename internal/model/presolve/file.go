package presolve

import (
	"slices"

	"github.com/ipcg/ipcg/internal/run"
)

// An entry is a nonzero as a row or a column holds it.
type entry struct {
	index int32 // of the crossing line
	twin  int32 // the place of the same nonzero within the crossing line
	value float64
}

// A line is a row or a column. Once removed it keeps its last bounds for the undo.
type line struct {
	interval
	start, length, room int32 // its entries within the file

	removed bool
	queued  bool
	// stale says of a column that its bounds have tightened and its rows do not know yet.
	stale bool
	// priced says of a column that some undo reads its reduced cost.
	priced bool
}

// A file holds the matrix by rows or by columns, each line in no particular
// order. With the crossing file it adds or drops an entry in constant time.
type file struct {
	lines       []line
	entries     []entry
	crossing    *file
	live        int     // lines not removed
	short, long queue   // lines to look at again
	perLine     []int32 // scratch
}

// longLine is the length from which a line is looked at again only when no
// short one waits, so that a chain of small changes does not scan it each time.
const longLine = 64

func (f *file) reset(lines, nonzeros int, crossing *file) {
	f.lines = run.Resize(f.lines, lines)
	f.entries = run.Resize(f.entries, nonzeros+nonzeros/4+min(2*nonzeros, 1<<14))[:nonzeros]
	f.perLine = run.Resize(f.perLine, lines)
	f.crossing, f.live = crossing, lines
	f.short.reset(lines)
	f.long.reset(lines)
}

// place sets up line k, and queues it.
func (f *file) place(k int32, bounds interval, start, length int32) {
	l := &f.lines[k]
	*l = line{}
	l.interval, l.start, l.length, l.room = bounds, start, length, length
	f.touch(k)
}

// at returns the entries of line k, valid until the file changes.
func (f *file) at(k int32) []entry {
	l := &f.lines[k]
	return f.entries[l.start : l.start+l.length]
}

func (f *file) count() int32 { return int32(len(f.lines)) }

// touch queues line k.
func (f *file) touch(k int32) {
	l := &f.lines[k]
	if l.queued {
		return
	}
	l.queued = true
	if l.length < longLine {
		f.short.push(k)
	} else {
		f.long.push(k)
	}
}

// unlink takes an entry out of line k, but not out of the crossing file.
func (f *file) unlink(k, place int32) {
	l := &f.lines[k]
	l.length--
	if place != l.length {
		last := f.entries[l.start+l.length]
		f.entries[l.start+place] = last
		f.twin(last).twin = place
	}
}

// moveToFront swaps the entry at the given place of line k with its first.
func (f *file) moveToFront(k, place int32) {
	entries := f.at(k)
	entries[0], entries[place] = entries[place], entries[0]
	f.twin(entries[0]).twin, f.twin(entries[place]).twin = 0, place
}

// twin returns the crossing file's copy of an entry of f.
func (f *file) twin(e entry) *entry {
	return &f.crossing.entries[f.crossing.lines[e.index].start+e.twin]
}

// remove takes line k out of both files, and queues the lines that crossed it.
func (f *file) remove(k int32) {
	for _, e := range f.at(k) {
		f.crossing.unlink(e.index, e.twin)
		f.crossing.touch(e.index)
	}
	f.lines[k].length, f.lines[k].removed = 0, true
	f.live--
}

// link adds an entry to line k, but not to the crossing file.
func (f *file) link(k int32, e entry) {
	l := &f.lines[k]
	if l.length == l.room {
		room := int(l.length + l.length/4 + 3)
		if len(f.entries)+room > cap(f.entries) {
			f.compact(room)
		}
		start := len(f.entries)
		f.entries = f.entries[:start+room]
		copy(f.entries[start:], f.at(k))
		l.start, l.room = int32(start), int32(room)
	}
	f.entries[l.start+l.length] = e
	l.length++
}

// compact closes the gaps between the lines. It leaves room for spare entries,
// and for so many more that it is seldom needed. A line keeps some of its own room,
// or a long one would have to move again at its next entry.
func (f *file) compact(spare int) {
	// The first entry of each line lends its index, to say whose it is.
	lent := f.perLine
	for k := range f.count() {
		if l := &f.lines[k]; l.length > 0 {
			lent[k], f.entries[l.start].index = f.entries[l.start].index, ^k
		} else {
			l.start, l.room = 0, 0
		}
	}
	end := 0
	for at := 0; at < len(f.entries); at++ {
		if k := ^f.entries[at].index; k >= 0 {
			l := &f.lines[k]
			f.entries[at].index = lent[k]
			copy(f.entries[end:], f.at(k))
			l.start, l.room = int32(end), min(l.room, l.length+l.length/4)
			at, end = at+int(l.length)-1, end+int(l.room)
		}
	}
	f.entries = slices.Grow(f.entries[:end], spare+(end+len(f.lines))/4)
}
