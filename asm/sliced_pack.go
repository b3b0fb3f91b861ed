package asm

import (
	"slices"

	"github.com/ipcg/ipcg/internal/run"
)

const (
	// window is how many neighbouring lines are sorted together. Sorting all
	// lines would scatter the reads of x, which neighbours tend to share.
	window = 1024
	// longLine is the length from which a line fills the lanes by itself.
	longLine = 64
	// maxPadding is the most zeros worth adding to level a slice: about what
	// the horizontal sum of a single line costs.
	maxPadding = 2 * lanes
	// partEntries is the size of a part: a microsecond or two of work.
	partEntries = 1 << 12
)

// Lines is a sparse matrix by lines: line i has the values Val[Ptr[i]:Ptr[i+1]]
// at the indices Idx[Ptr[i]:Ptr[i+1]], which are below Width.
type Lines struct {
	Width    int
	Ptr, Idx []int32
	Val      []float64
}

func (l *Lines) length(i int32) int { return int(l.Ptr[i+1] - l.Ptr[i]) }

func (l *Lines) entries(lines []int32) (entries int) {
	for _, i := range lines {
		entries += l.length(i)
	}
	return entries
}

// Pack lays out the lines named in order, which it rearranges. Line i is
// written to dst[i]. It panics on an index or a stage out of range.
//
// If stages is not nil, it holds the positions in order at which a stage ends,
// the last being len(order). A product finishes each stage before it reads x
// for the next, so that with dst = x it can solve a triangular system.
func (s *Sliced) Pack(l Lines, order, stages []int32) {
	if stages == nil {
		stages = []int32{int32(len(order))}
	}
	if !slices.IsSorted(stages) || len(stages) > 0 && (stages[0] < 0 || int(stages[len(stages)-1]) > len(order)) {
		panic("asm: the stages are not positions in the order")
	}
	s.reserve(&l, order, len(order))
	s.pack(source{Lines: l}, order, stages)
	s.finish()
}

// PackCompact is Pack without stages, except that line order[k] (after the
// rearrangement) is written to dst[k], which takes whole-register stores.
// Packing a matrix whose lines are already in that order rearranges nothing.
func (s *Sliced) PackCompact(l Lines, order []int32) {
	s.reserve(&l, order, len(order))
	s.pack(source{Lines: l, compact: true}, order, []int32{int32(len(order))})
	s.finish()
}

// A source is the lines that are being packed, and how.
type source struct {
	Lines
	compact bool
	places  []place // if not nil, the lines have only their lengths, and get room here
}

func (s *Sliced) pack(l source, order, stages []int32) {
	s.outputs, s.width = len(l.Ptr)-1, l.Width
	if l.compact {
		s.outputs = len(order)
	}
	lo := 0
	for _, end := range stages {
		// A stage that fills several parts has them to itself.
		alone := l.entries(order[lo:end]) >= 2*partEntries
		if alone {
			s.endPart()
		}
		first := len(s.parts) - 1
		for lo < int(end) {
			hi := min(lo+window, int(end))
			s.sorted = SortByLength(order[lo:hi], l.Ptr, s.sorted)
			for lo < hi {
				lo += s.addRecord(&l, order[lo:min(lo+lanes, hi)], lo)
				if here, start := s.here(), s.parts[len(s.parts)-1]; here.val-start.val >= partEntries || here.code-start.code >= 2*partEntries {
					s.endPart()
				}
			}
		}
		if alone || len(stages) == 1 {
			s.endPart()
			for part := first; part < s.Parts(); part++ {
				s.parts[part].beside = s.Parts() - part - 1
			}
		}
	}
	s.endPart()
}

func (s *Sliced) here() cut { return cut{code: len(s.code), val: len(s.val)} }

// endPart ends the current part, unless it is empty.
func (s *Sliced) endPart() {
	if len(s.code) > s.parts[len(s.parts)-1].code {
		s.parts = append(s.parts, s.here())
	}
}

// reserve empties the storage, and makes room for the lines.
func (s *Sliced) reserve(l *Lines, order []int32, outputs int) {
	if s.layout == nil || s.owner != s {
		s.layout = &layout{owner: s}
	}
	s.packed++
	s.version = s.packed
	lines := max(outputs, len(l.Ptr))
	s.parts, s.sorted = s.parts[:0], run.Resize(s.sorted, min(window, lines))
	entries := 0
	for _, i := range order {
		entries += len(l.Val[l.Ptr[i]:l.Ptr[i+1]]) // a wrong Ptr must panic before it sizes the storage
	}
	entries += entries/16 + min(window, lanes*lines) // a guess at the padding
	s.code, s.val, s.coded = run.Empty(s.code, entries+outputs), run.Empty(s.val, entries), s.coded[:0]
	const spareParts = 16 // narrow stages are mostly padding
	s.parts = append(run.Empty(s.parts, 2*entries/partEntries+spareParts), cut{})
}

// SortByLength orders each run of 1024 lines by decreasing length, as packing
// does, where line i has the length ptr[i+1] − ptr[i]. It returns its scratch
// space for reuse.
func SortByLength(lines, ptr, scratch []int32) []int32 {
	scratch = run.Resize(scratch, min(window, len(lines)))
	bucket := func(i int32) int32 { return longLine - min(ptr[i+1]-ptr[i], longLine) }
	for ; len(lines) > 1; lines = lines[min(window, len(lines)):] {
		run := lines[:min(window, len(lines))]
		var next [longLine + 2]int32
		for _, i := range run {
			next[bucket(i)+1]++
		}
		for b := range longLine {
			next[b+1] += next[b]
		}
		for _, i := range run {
			b := bucket(i)
			scratch[next[b]] = i
			next[b]++
		}
		copy(run, scratch)
	}
	return scratch
}

// addRecord packs the first of up to eight lines, or all of them, and returns
// how many it took. They are sorted, and start at position at of the order.
func (s *Sliced) addRecord(l *source, lines []int32, at int) int {
	// Padding repeats an index of its own line, so that a NaN elsewhere in
	// x cannot leak in; an empty line has none, and joins only its like.
	steps := l.length(lines[0])
	for steps > 0 && l.length(lines[len(lines)-1]) == 0 {
		lines = lines[:len(lines)-1]
	}
	var out [lanes]int32
	padding, run := lanes*steps-l.entries(lines), len(lines) == lanes
	for lane := range out {
		k := lineIn(lane, lanes, len(lines))
		out[lane] = lines[k]
		if l.compact {
			out[lane] = int32(at + k)
		}
		run = run && int(out[lane]-out[0]) == lane
	}
	single := steps >= longLine || padding > maxPadding || len(lines) == 1
	switch {
	case single:
		lines, steps = lines[:1], (steps+lanes-1)/lanes
		s.code = append(s.code, newHeader(steps, kindSingle), out[0])
	case run:
		s.code = append(s.code, newHeader(steps, kindRun), out[0])
	default:
		s.code = append(append(s.code, newHeader(steps, kindScatter)), out[:]...)
	}
	s.addEntries(l, lines, steps)
	return len(lines)
}

// lineIn returns which of so many lines a lane takes. Spare lanes come first
// and stand for the first line, whose own lane is stored after them.
func lineIn(lane, lanes, lines int) int { return max(lane-(lanes-lines), 0) }

// addEntries appends the indices and values of a record: one line along the
// lanes, or several lines across them.
func (s *Sliced) addEntries(l *source, lines []int32, steps int) {
	n := steps * lanes
	s.code, s.val = run.Extend(s.code, n), run.Extend(s.val, n)
	code, val := s.code, s.val
	toIdx, toVal := code[len(code)-n:], val[len(val)-n:]
	stride := lanes
	if len(lines) == 1 {
		stride = 1
	}
	for lane := 0; lane < stride && n > 0; lane++ {
		i, at, padding := lines[lineIn(lane, stride, len(lines))], lane, int32(0)
		if l.places != nil {
			p := &l.places[i]
			p.code, p.val, p.stride, padding = len(code)-n+lane, len(val)-n+lane, int32(stride), p.some
		} else {
			idx, from := l.Idx[l.Ptr[i]:l.Ptr[i+1]], l.Val[l.Ptr[i]:l.Ptr[i+1]]
			for k, j := range idx {
				if j < 0 || int(j) >= l.Width { // the assembly trusts what is stored here
					panic("asm: index out of range")
				}
				toIdx[at], toVal[at] = j, from[k]
				at += stride
			}
			padding = idx[len(idx)-1]
		}
		for ; at < n; at += stride {
			toIdx[at], toVal[at] = padding, 0
		}
	}
}
