package lu

import (
	"context"
	"math/bits"

	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/sweep"
)

// A triangle is a triangular matrix by lines, without its unit diagonal.
type triangle struct {
	ptr, idx []int32
	val      []float64
	// filled has a bit for each line with entries. In a basis most have none.
	filled []uint64
}

func (t *triangle) reset(m int) {
	t.ptr, t.idx, t.val = run.Resize(t.ptr, m+1), t.idx[:0], t.val[:0]
	t.ptr[0] = 0
}

func (t *triangle) add(i int32, v float64) { t.idx, t.val = append(t.idx, i), append(t.val, v) }

// markFilled follows the last line.
func (t *triangle) markFilled() {
	m := len(t.ptr) - 1
	t.filled = run.Zeroed(t.filled, wordsFor(m))
	for k := range m {
		t.filled[k>>6] |= uint64(t.ptr[k]-t.ptr[k+1]) >> 63 << (k & 63)
	}
}

// filledLines counts them.
func (t *triangle) filledLines() (count int) {
	for _, word := range t.filled {
		count += bits.OnesCount64(word)
	}
	return count
}

// ascending yields the lines with entries, first to last.
func (t *triangle) ascending(yield func(k int) bool) {
	for w, word := range t.filled {
		for ; word != 0; word &= word - 1 {
			if !yield(w<<6 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// descending yields them last to first.
func (t *triangle) descending(yield func(k int) bool) {
	for w := len(t.filled) - 1; w >= 0; w-- {
		for word := t.filled[w]; word != 0; {
			bit := (bits.Len64(word) - 1) & 63
			word &^= 1 << bit
			if !yield(w<<6 + bit) {
				return
			}
		}
	}
}

func (t *triangle) line(k int) (idx []int32, val []float64) {
	lo, hi := t.ptr[k], t.ptr[k+1]
	return t.idx[lo:hi], t.val[lo:hi]
}

func (t *triangle) transpose(from *triangle) {
	m := len(from.ptr) - 1
	t.ptr = run.Zeroed(t.ptr, m+1)
	t.idx, t.val = run.Extend(t.idx[:0], len(from.idx)), run.Extend(t.val[:0], len(from.idx))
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
	t.markFilled()
}

// push subtracts x[k] times line k from x.
func (t *triangle) push(x []float64, k int) {
	if xk := x[k]; xk != 0 {
		idx, val := t.line(k)
		subtract(x, idx, val, xk)
	}
}

// pull subtracts the product of line k and x from x[k].
func (t *triangle) pull(x []float64, k int) {
	idx, val := t.line(k)
	x[k] -= dot(idx, val, x)
}

// subtract sets x[idx] −= times·val.
func subtract(x []float64, idx []int32, val []float64, times float64) {
	val = val[:len(idx)]
	for e, i := range idx {
		x[i] -= val[e] * times
	}
}

// dot returns Σ val·x[idx].
func dot(idx []int32, val, x []float64) (sum float64) {
	val = val[:len(idx)]
	for e, i := range idx {
		sum += val[e] * x[i]
	}
	return sum
}

// pack lays out L and U for the vector kernels.
func (b *Basis) pack() {
	// The factors of a basis are sparse enough to be packed between two polls.
	ctx := context.Background()
	_ = b.planner.Plan(ctx, &b.packedLower, sweep.Columns{N: b.m, Ptr: b.lower.ptr, Idx: b.lower.idx, Val: b.lower.val}, b.threads.Team)
	// A sweep takes the columns in the order of the solve, which for U is last
	// to first. The copy by rows is rebuilt on demand, and lends its storage.
	reversed, order := &b.upperByRow, run.Resize(b.elimination.queue, b.m)
	reversed.reset(b.m)
	for n := range order {
		idx, val := b.upper.line(b.m - 1 - n)
		reversed.idx, reversed.val = append(reversed.idx, idx...), append(reversed.val, val...)
		order[n], reversed.ptr[n+1] = int32(b.m-1-n), int32(len(reversed.idx))
	}
	_ = b.planner.Plan(ctx, &b.packedUpper, sweep.Columns{N: b.m, Pivot: order, Ptr: reversed.ptr, Idx: reversed.idx, Val: reversed.val}, b.threads.Team)
	b.lowerByRow.ptr, b.packed = b.lowerByRow.ptr[:0], true
	b.meter.Work += b.packWork()
}

func (b *Basis) packWork() float64 { return float64(40*b.m + 12*b.sparseEntries()) }
