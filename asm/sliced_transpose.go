package asm

import "github.com/ipcg/ipcg/internal/run"

// A Transposer packs the transpose of a matrix without forming it first. It
// holds scratch space in proportion to the lines of the result.
type Transposer struct {
	ptr, order, next []int32
	places           []place
}

// A place is where a line of the transpose continues in a Sliced.
type place struct {
	code, val int
	stride    int32
	some      int32 // of its indices, for padding
}

// Pack makes s the transpose of the named lines of l: a product with it takes
// x[k] for lines[k], and sets l.Width elements. It panics on an index out of range.
func (t *Transposer) Pack(s *Sliced, l Lines, lines []int32) {
	s.reserve(&l, lines, l.Width)
	t.ptr, t.order, t.places = run.Zeroed(t.ptr, l.Width+1), run.Iota(t.order, l.Width), run.Zeroed(t.places, l.Width)
	for k, line := range lines {
		for _, i := range l.Idx[l.Ptr[line]:l.Ptr[line+1]] {
			t.ptr[i+1]++
			t.places[i].some = int32(k)
		}
	}
	for i := range l.Width {
		t.ptr[i+1] += t.ptr[i]
	}
	if len(lines) > max(cachedWidth, 2*l.Width) {
		t.sortByPlace(len(lines))
	}
	s.pack(source{Lines: Lines{Width: len(lines), Ptr: t.ptr}, places: t.places}, t.order, []int32{int32(l.Width)})
	spread(s.code, s.val, t.places, &l, lines)
	s.finish()
}

// cachedWidth is the longest x that stays in the second-level cache, in whatever
// order it is read.
const cachedWidth = 1 << 16

// sortByPlace orders the lines by the window of x that they end in, so that a
// product reads x about once. It scatters its writes instead, of which there are far fewer.
func (t *Transposer) sortByPlace(width int) {
	t.next = run.Zeroed(t.next, width/window+2)
	for _, p := range t.places {
		t.next[p.some/window+1]++
	}
	for w := range width / window {
		t.next[w+1] += t.next[w]
	}
	for i, p := range t.places {
		t.order[t.next[p.some/window]] = int32(i)
		t.next[p.some/window]++
	}
}

func spread(code []int32, val []float64, places []place, l *Lines, lines []int32) {
	for k, line := range lines {
		idx, from := l.Idx[l.Ptr[line]:l.Ptr[line+1]], l.Val[l.Ptr[line]:l.Ptr[line+1]]
		for e, i := range idx {
			p := &places[i]
			code[p.code], val[p.val] = int32(k), from[e]
			p.code, p.val = p.code+int(p.stride), p.val+int(p.stride)
		}
	}
}
