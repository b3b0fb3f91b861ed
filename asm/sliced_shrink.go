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
	s.encodeValues()
}

// shrinkRecord writes the record at the start of from in its shortest form.
// to may start earlier in the same array.
func shrinkRecord(to, from []int32) (read, written int) {
	h := header(from[0])
	head := 1 + h.outputs()
	read = head + h.steps()*lanes
	for k := head; k < read; k += lanes {
		if [lanes]int32(from[k:]) != eightFrom(from[k]) {
			return read, copy(to, from[:read])
		}
	}
	copy(to, from[:head])
	to[0] = int32(h | consecutive)
	for step := range h.steps() {
		to[head+step] = from[head+step*lanes]
	}
	return read, head + h.steps()
}

// encodeValues numbers the distinct sets of eight values, unless there are too many.
func (l *layout) encodeValues() {
	const slots = 4 * mostPatterns
	l.slots, l.patterns = run.Zeroed(l.slots, slots), run.Empty(l.patterns, lanes*mostPatterns)
	l.coded = run.Resize(l.coded, len(l.val)/lanes)
	for step := range l.coded {
		pattern, hash := [lanes]float64(l.val[step*lanes:]), uint64(0)
		for _, v := range pattern {
			hash = bits.RotateLeft64(hash, 7) + math.Float64bits(v)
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
