package asm

import (
	"math"
	"math/bits"

	"github.com/ipcg/ipcg/internal/run"
)

const (
	// shrinkFrom is the number of entries from which a product is limited by its
	// bytes, and no longer by the few more instructions that decode them.
	shrinkFrom = 1 << 14
	// shortSpan is the most by which the indices of a short step differ.
	shortSpan = 1<<16 - 1
	// mostPatterns keeps the table of values in the nearest caches.
	mostPatterns = 1 << 10
)

// worthShrinking is false for the Go kernel, which is too slow to be limited by bytes.
func (s *Sliced) worthShrinking() bool { return s.here().val >= shrinkFrom && active != levelGo }

// finish ends the packing.
func (s *Sliced) finish() {
	if s.worthShrinking() {
		s.shrink()
	}
}

func (s *Sliced) shrink() {
	from, to := 0, 0
	for k := 1; k < len(s.parts); k++ {
		for from < s.parts[k].code {
			read, written := shrinkRecord(s.code[to:], s.code[from:])
			from, to = from+read, to+written
		}
		s.parts[k].code = to
	}
	s.code = s.code[:to]
	if s.isNarrow {
		encodeValues(s.layout, s.narrow)
	} else {
		encodeValues(s.layout, s.wide)
	}
}

// shrinkRecord writes the long record at the start of from in its shortest form.
// to may start earlier in the same array.
func shrinkRecord(to, from []int32) (read, written int) {
	h := header(from[0])
	head := 1 + h.outputs()
	steps := from[head:][:h.steps()*lanes]
	form := shortestForm(steps)
	if form == formLong {
		n := copy(to, from[:head+len(steps)])
		return n, n
	}
	written = copy(to, from[:head])
	to[0] = int32(h + form)
	for k := 0; k < len(steps); k += lanes {
		idx := [lanes]int32(steps[k:])
		least, _ := extremes(&idx)
		to[written] = least
		written++
		for lane := 0; lane < lanes && form == formShort; lane += 2 {
			to[written] = (idx[lane] - least) | (idx[lane+1]-least)<<16
			written++
		}
	}
	return head + len(steps), written
}

func shortestForm(steps []int32) header {
	form := formRun
	for ; len(steps) > 0; steps = steps[lanes:] {
		idx := (*[lanes]int32)(steps)
		if first := idx[0]; *idx == [lanes]int32{first, first + 1, first + 2, first + 3, first + 4, first + 5, first + 6, first + 7} {
			continue
		}
		if least, most := extremes(idx); most-least > shortSpan {
			return formLong
		}
		form = formShort
	}
	return form
}

func extremes(i *[lanes]int32) (least, most int32) {
	return min(i[0], i[1], i[2], i[3], i[4], i[5], i[6], i[7]), max(i[0], i[1], i[2], i[3], i[4], i[5], i[6], i[7])
}

// encodeValues numbers the distinct sets of eight values, unless there are too many.
func encodeValues[V float32 | float64](l *layout, val []V) {
	const slots = 4 * mostPatterns
	l.slots, l.patterns = run.Zeroed(l.slots, slots), run.Empty(l.patterns, lanes*mostPatterns)
	l.coded = run.Resize(l.coded, len(val)/lanes)
	for step := range l.coded {
		var pattern [lanes]float64
		var hash uint64
		for lane, v := range (*[lanes]V)(val[step*lanes:]) {
			pattern[lane] = float64(v)
			hash = bits.RotateLeft64(hash, 7) + math.Float64bits(float64(v))
		}
		// A slot holds the number of a pattern plus one.
		at := (hash ^ hash>>32) * 0x9e3779b97f4a7c15 >> 32 % slots
		for l.slots[at] != 0 && [lanes]float64(l.patterns[int(l.slots[at]-1)*lanes:]) != pattern {
			at = (at + 1) % slots
		}
		if l.slots[at] == 0 {
			if len(l.patterns) == lanes*mostPatterns {
				l.coded = l.coded[:0]
				return
			}
			l.patterns = append(l.patterns, pattern[:]...)
			l.slots[at] = uint16(len(l.patterns) / lanes)
		}
		l.coded[step] = (l.slots[at] - 1) * lanes
	}
}
