package lu

import (
	"math"
	"math/bits"

	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/sweep"
)

// A triangle is a triangular matrix by lines, without its unit diagonal.
type triangle struct {
	ptr, idx []int32
	val      []float64
}

func (t *triangle) reset(m int) {
	t.ptr, t.idx, t.val = buf.Resize(t.ptr, m+1), t.idx[:0], t.val[:0]
	t.ptr[0] = 0
}

func (t *triangle) add(i int32, v float64) { t.idx, t.val = append(t.idx, i), append(t.val, v) }

func (t *triangle) line(k int) (idx []int32, val []float64) {
	lo, hi := t.ptr[k], t.ptr[k+1]
	return t.idx[lo:hi], t.val[lo:hi]
}

func (t *triangle) transpose(from *triangle) {
	m := len(from.ptr) - 1
	t.ptr = buf.Zeroed(t.ptr, m+1)
	t.idx, t.val = buf.Resize(t.idx, len(from.idx)), buf.Resize(t.val, len(from.idx))
	for _, i := range from.idx {
		t.ptr[i]++
	}
	for k := range m {
		t.ptr[k+1] += t.ptr[k]
	}
	for k := m - 1; k >= 0; k-- {
		idx, val := from.line(k)
		for e, i := range idx {
			t.ptr[i]--
			t.idx[t.ptr[i]], t.val[t.ptr[i]] = int32(k), val[e]
		}
	}
}

// push subtracts x[k] times line k from x.
func (t *triangle) push(x []float64, k int) {
	if xk := x[k]; xk != 0 {
		idx, val := t.line(k)
		for e, i := range idx {
			x[i] -= val[e] * xk
		}
	}
}

// pull subtracts the product of line k and x from x[k].
func (t *triangle) pull(x []float64, k int) {
	idx, val := t.line(k)
	sum := x[k]
	for e, i := range idx {
		sum -= val[e] * x[i]
	}
	x[k] = sum
}

// A Vector is sparse: it has the value Val[k] at the index Idx[k].
type Vector struct {
	Idx []int32
	Val []float64
}

func (v *Vector) reset(m int) { v.Idx, v.Val = buf.Empty(v.Idx, m), buf.Empty(v.Val, m) }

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

// workPerUnknown is the work of visiting a line in a sparse solve.
const workPerUnknown = 6

func (a *accumulator) reset(m int) {
	a.x, a.bits, a.work = buf.Zeroed(a.x, m), buf.Zeroed(a.bits, (m+63)/64), 0
}

func (a *accumulator) mark(i int32) { a.bits[i>>6] |= 1 << (i & 63) }

// subtract sets x[idx] −= times·val.
func (a *accumulator) subtract(idx []int32, val []float64, times float64) {
	x, marks := a.x, a.bits
	for e, i := range idx {
		x[i] -= val[e] * times
		marks[i>>6] |= 1 << (i & 63)
	}
	a.work += workPerUnknown + 2*len(idx)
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

// markNonzeros marks the nonzeros from lo to hi.
func (a *accumulator) markNonzeros(lo, hi int) {
	for k := lo; k < hi; k++ {
		if a.x[k] != 0 {
			a.mark(int32(k))
		}
	}
}

// drain moves the contents to v, and returns the work since the last drain.
func (a *accumulator) drain(v *Vector) (work int) {
	for w, word := range a.bits {
		for ; word != 0; word &= word - 1 {
			k := w<<6 + bits.TrailingZeros64(word)
			v.add(k, a.x[k])
			a.x[k] = 0
		}
	}
	clear(a.bits)
	work, a.work = a.work+2*len(a.bits)+workPerUnknown*len(v.Idx), 0
	return work
}

// pack lays out L and U for the vector kernels.
func (b *Basis) pack() {
	b.planner.Plan(&b.packedLower, sweep.Columns{N: b.m, Ptr: b.lower.ptr, Idx: b.lower.idx, Val: b.lower.val})
	// A sweep takes the columns in the order of the solve, which for U is last
	// to first. The copy by rows is rebuilt on demand, and lends its storage.
	reversed, order := &b.upperByRow, buf.Resize(b.elimination.queue, b.m)
	reversed.reset(b.m)
	for n := range order {
		idx, val := b.upper.line(b.m - 1 - n)
		reversed.idx, reversed.val = append(reversed.idx, idx...), append(reversed.val, val...)
		order[n], reversed.ptr[n+1] = int32(b.m-1-n), int32(len(reversed.idx))
	}
	b.planner.Plan(&b.packedUpper, sweep.Columns{N: b.m, Pivot: order, Ptr: reversed.ptr, Idx: reversed.idx, Val: reversed.val})
	b.lowerByRow.ptr, b.packed = b.lowerByRow.ptr[:0], true
	b.meter.work += b.packWork()
}

func (b *Basis) packWork() float64 { return float64(40*b.m + 12*b.sparseEntries()) }
