package lu

import (
	"math"
	"math/bits"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// A Vector is sparse: it has the value Val[k] at the index Idx[k].
type Vector struct {
	Idx []int32
	Val []float64
}

func (v *Vector) reset(m int) { v.Idx, v.Val = run.Empty(v.Idx, m), run.Empty(v.Val, m) }

func (v *Vector) add(i int, value float64) {
	if math.Abs(value) > negligible {
		v.Idx, v.Val = append(v.Idx, int32(i)), append(v.Val, value)
	}
}

// An accumulator is a vector with a bit for each entry that may be nonzero.
// Since its indices are in pivot order, the bits also give the order in which
// to solve, with no search of the graph. It is zero between solves.
type accumulator struct {
	x    []float64
	bits []uint64
	work int
}

func (a *accumulator) reset(m int) {
	a.x, a.bits, a.work = run.Zeroed(a.x, m), run.Zeroed(a.bits, (m+63)/64), 0
}

func (a *accumulator) mark(i int32) { a.bits[i>>6] |= 1 << (i & 63) }

func (a *accumulator) set(i int32, v float64) {
	a.x[i] = v
	if v != 0 {
		a.mark(i)
	}
}

// subtract sets x[idx] −= times·val.
func (a *accumulator) subtract(idx []int32, val []float64, times float64) {
	x, marks := a.x, a.bits
	for e, i := range idx {
		x[i] -= val[e] * times
		marks[i>>6] |= 1 << (i & 63)
	}
	a.work += run.LUUnknownCost + 2*len(idx)
}

// ascend solves with a triangle whose lines lie past the diagonal.
func (a *accumulator) ascend(t *triangle) {
	for w, word := range a.bits {
		for word != 0 {
			bit := bits.TrailingZeros64(word) & 63
			if k := w<<6 + bit; math.Abs(a.x[k]) > negligible {
				idx, val := t.line(k)
				a.subtract(idx, val, a.x[k])
			}
			word = a.bits[w] & (^uint64(1) << bit)
		}
	}
}

// descend solves with a triangle whose lines lie before the diagonal.
func (a *accumulator) descend(t *triangle) {
	for w := len(a.bits) - 1; w >= 0; w-- {
		for word := a.bits[w]; word != 0; {
			bit := (bits.Len64(word) - 1) & 63
			if k := w<<6 + bit; math.Abs(a.x[k]) > negligible {
				idx, val := t.line(k)
				a.subtract(idx, val, a.x[k])
			}
			word = a.bits[w] & (1<<bit - 1)
		}
	}
}

// scale sets x[k] *= by[k].
func (a *accumulator) scale(by []float64) {
	for w, word := range a.bits {
		for ; word != 0; word &= word - 1 {
			k := w<<6 + bits.TrailingZeros64(word)
			a.x[k] *= by[k]
		}
	}
}

// appendOutside appends to v the entries before lo and from hi on.
func (a *accumulator) appendOutside(v *Vector, lo, hi int) {
	for w, word := range a.bits {
		for ; word != 0; word &= word - 1 {
			if k := w<<6 + bits.TrailingZeros64(word); k < lo || k >= hi {
				v.add(k, a.x[k])
			}
		}
	}
}

// markNonzeros marks the nonzeros from lo to hi.
func (a *accumulator) markNonzeros(lo, hi int) {
	for k := lo; k < hi; k++ {
		if a.x[k] != 0 {
			a.mark(int32(k))
		}
	}
}

// drain moves the contents to v.
func (a *accumulator) drain(v *Vector) {
	v.reset(len(a.x))
	for w, word := range a.bits {
		for ; word != 0; word &= word - 1 {
			k := w<<6 + bits.TrailingZeros64(word)
			v.add(k, a.x[k])
			a.x[k] = 0
		}
	}
	clear(a.bits)
	a.work += 3*len(a.bits) + run.LUUnknownCost*len(v.Idx)
}

// drainAll is drain for when not all nonzeros are marked. It goes on in the
// storage of next, and returns its own.
func (a *accumulator) drainAll(v *Vector, next []float64) (full []float64) {
	idx, val := run.Resize(v.Idx, len(a.x)), run.Resize(v.Val, len(a.x))
	n := asm.Compress(idx, val, a.x, negligible)
	v.Idx, v.Val = idx[:n], val[:n]
	full, a.x = a.x, next
	clear(a.x)
	clear(a.bits)
	a.work += len(a.x)
	return full
}
