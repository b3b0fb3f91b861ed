package lu

import (
	"math/bits"

	"github.com/ipcg/ipcg/internal/run"
)

// An accumulator is a vector with a bit for each entry that may be nonzero.
// Since its indices are in pivot order, the bits also give the order in which
// to solve, with no search of the graph. It is zero between solves.
type accumulator struct {
	x      []float64
	bits   []uint64
	groups []bool // whether any of groupWords words may have a bit
	work   int64
}

const (
	groupWords = 8
	groupShift = 9 // from an index to its group
)

// wordsFor returns how many words hold a bit for each of m indices, in whole groups.
func wordsFor(m int) int { return (m>>groupShift + 1) * groupWords }

func (a *accumulator) reset(m int) {
	words := wordsFor(m)
	a.x, a.bits, a.groups, a.work = run.Zeroed(a.x, m), run.Zeroed(a.bits, words), run.Zeroed(a.groups, words/groupWords), 0
}

func (a *accumulator) mark(i int32) {
	a.bits[i>>6] |= 1 << (i & 63)
	a.groups[i>>groupShift] = true
}

func (a *accumulator) set(i int32, v float64) {
	a.x[i] = v
	if v != 0 {
		a.mark(i)
	}
}

// subtract sets x[idx] −= times·val.
func (a *accumulator) subtract(idx []int32, val []float64, times float64) {
	x, marks, groups, val := a.x, a.bits, a.groups, val[:len(idx)]
	for e, i := range idx {
		x[i] -= val[e] * times
		marks[i>>6] |= 1 << (i & 63)
		groups[i>>groupShift] = true
	}
	a.work += int64(run.LUUnknownCost + 2*len(idx))
}

// after returns the first marked index after k, or none.
func (a *accumulator) after(k int) int {
	k++
	if word := a.bits[k>>6] >> (k & 63); word != 0 {
		return k + bits.TrailingZeros64(word)
	}
	w := a.wordFrom(k>>6 + 1)
	if w == none {
		return none
	}
	return w<<6 + bits.TrailingZeros64(a.bits[w])
}

// before returns the last marked index before k, or none.
func (a *accumulator) before(k int) int {
	w := k >> 6
	word := a.bits[w] & (1<<(k&63) - 1)
	if word == 0 {
		w = a.wordUpTo(w - 1)
		if w == none {
			return none
		}
		word = a.bits[w]
	}
	return w<<6 + bits.Len64(word) - 1
}

// wordFrom returns the first word from w on that has a bit, or none.
func (a *accumulator) wordFrom(w int) int {
	for g := w / groupWords; g < len(a.groups); g++ {
		if !a.groups[g] {
			continue
		}
		for w = max(w, g*groupWords); w < (g+1)*groupWords; w++ {
			if a.bits[w] != 0 {
				return w
			}
		}
	}
	return none
}

// wordUpTo returns the last such word up to w.
func (a *accumulator) wordUpTo(w int) int {
	for g := w / groupWords; g >= 0; g-- {
		if !a.groups[g] {
			continue
		}
		for w = min(w, (g+1)*groupWords-1); w >= g*groupWords; w-- {
			if a.bits[w] != 0 {
				return w
			}
		}
	}
	return none
}

// ascend solves with a triangle whose lines lie past the diagonal.
func (a *accumulator) ascend(t *triangle) {
	for w := a.wordFrom(0); w != none; w = a.wordFrom(w + 1) {
		filled := t.filled[w]
		for word := a.bits[w] & filled; word != 0; {
			bit := bits.TrailingZeros64(word) & 63
			if k := w<<6 + bit; significant(a.x[k]) {
				idx, val := t.line(k)
				a.subtract(idx, val, a.x[k])
			}
			word = a.bits[w] & filled & (^uint64(1) << bit)
		}
	}
}

// descend solves with a triangle whose lines lie before the diagonal.
func (a *accumulator) descend(t *triangle) {
	for w := a.wordUpTo(len(a.bits) - 1); w != none; w = a.wordUpTo(w - 1) {
		filled := t.filled[w]
		for word := a.bits[w] & filled; word != 0; {
			bit := (bits.Len64(word) - 1) & 63
			if k := w<<6 + bit; significant(a.x[k]) {
				idx, val := t.line(k)
				a.subtract(idx, val, a.x[k])
			}
			word = a.bits[w] & filled & (1<<bit - 1)
		}
	}
}

// each calls visit with the marked indices, in order.
func (a *accumulator) each(visit func(k int)) {
	for g, marked := range a.groups {
		for w := g * groupWords; marked && w < (g+1)*groupWords; w++ {
			for word := a.bits[w]; word != 0; word &= word - 1 {
				visit(w<<6 + bits.TrailingZeros64(word))
			}
		}
	}
}

// scale sets x[k] *= by[k].
func (a *accumulator) scale(by []float64) { a.each(func(k int) { a.x[k] *= by[k] }) }

// list sets v to the entries before lo and from hi on.
func (a *accumulator) list(v *Vector, lo, hi int) {
	v.Idx, v.Val = v.Idx[:0], v.Val[:0]
	a.each(func(k int) {
		if k < lo || k >= hi {
			v.add(k, a.x[k])
		}
	})
}

// markNonzeros marks the nonzeros from lo to hi.
func (a *accumulator) markNonzeros(lo, hi int) {
	for k := lo; k < hi; k++ {
		if a.x[k] != 0 {
			a.mark(int32(k))
		}
	}
}

// markBelow marks every index below k.
func (a *accumulator) markBelow(k int) {
	run.Filled(a.bits, k>>6, ^uint64(0))
	a.bits[k>>6] |= 1<<(k&63) - 1
	run.Filled(a.groups, k>>groupShift+1, true)
}

// drain moves the contents to v.
func (a *accumulator) drain(v *Vector) {
	v.reset(len(a.x))
	a.each(func(k int) {
		v.add(k, a.x[k])
		a.x[k] = 0
	})
	a.unmark()
	a.work += int64(run.LUUnknownCost * len(v.Idx))
}

// discard zeroes the contents.
func (a *accumulator) discard() {
	a.each(func(k int) { a.x[k] = 0 })
	a.unmark()
}

func (a *accumulator) unmark() {
	for g, marked := range a.groups {
		if marked {
			*(*[groupWords]uint64)(a.bits[g*groupWords:]), a.groups[g] = [groupWords]uint64{}, false
		}
	}
	a.work += int64(3 * len(a.groups))
}

// drainAll is drain for when not all nonzeros are marked.
func (a *accumulator) drainAll(v *Vector) {
	v.compress(a.x, negligible)
	clear(a.x)
	a.unmark()
	a.work += int64(len(a.x))
}
