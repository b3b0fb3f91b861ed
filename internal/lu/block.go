package lu

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/buf"
)

const (
	// strip is the number of columns that a solve takes at once.
	strip = asm.StripRows
	// panel is the number of columns factored between two block products.
	panel = 8 * strip
	// productColumns is the width of one block product, which nothing can interrupt.
	productColumns = 256
	workPerFlop    = 0.03
)

// A block is the dense end of the factors: L below the diagonal and U above,
// in the slots from start on. It is padded with zeros to whole strips.
type block struct {
	start, rank   int
	rows, columns []int32
	floor         []float64 // by column, as in a nucleus

	stride int
	val, x []float64
	swaps  [panel]int // the row that each pivot of the current panel came from
}

func wholeStrips(n int) int { return (n + strip - 1) / strip * strip }

// clear makes room for the rows and columns.
func (d *block) clear() {
	d.stride = wholeStrips(len(d.rows))
	d.val, d.x = buf.Zeroed(d.val, d.stride*wholeStrips(len(d.columns))), buf.Zeroed(d.x, d.stride)
}

func (d *block) column(k int) []float64 { return d.val[k*d.stride:][:d.stride] }

// part returns the rows from top to bottom of the columns from left to right.
func (d *block) part(top, bottom, left, right int) asm.Dense {
	return asm.Dense{Rows: bottom - top, Cols: right - left, Stride: d.stride, Val: d.val[top+left*d.stride:]}
}

// factor is LU with partial pivoting. It drops dependent columns.
func (d *block) factor(ctx context.Context, meter *meter) error {
	for d.rank = 0; d.rank < len(d.columns); {
		lo := d.rank
		for d.rank < min(lo+panel, len(d.columns)) {
			d.nextPivot(lo)
		}
		for k := range lo {
			d.swapRows(d.column(k), lo)
		}
		for left := d.rank; left < len(d.columns); left += productColumns {
			right := min(left+productColumns, len(d.columns))
			for k := left; k < right; k++ {
				d.swapRows(d.column(k), lo)
				d.forward(d.column(k)[:d.rank], lo, d.rank)
			}
			d.part(d.rank, d.stride, left, right).MulSub(d.part(d.rank, d.stride, lo, d.rank), d.part(lo, d.rank, left, right))
			meter.work += workPerFlop * 2 * panel * float64(right-left) * float64(d.stride-lo+4*panel)
			if err := meter.check(ctx); err != nil {
				return err
			}
		}
	}
	for k := range d.rank {
		column := d.column(k)
		scale(column[:k], 1/column[k])
	}
	if d.rank > 0 {
		clear(d.val[d.rank*d.stride : wholeStrips(d.rank)*d.stride])
	}
	return nil
}

func scale(x []float64, by float64) {
	for i := range x {
		x[i] *= by
	}
}

// nextPivot brings the next column up to date with the panel that starts at
// lo, and pivots on it or replaces it with the last column.
func (d *block) nextPivot(lo int) {
	k := d.rank
	column := d.column(k)
	d.swapRows(column, lo)
	d.forward(column, lo, k)
	largest := asm.MaxAbs(column[k:len(d.rows)])
	if !(largest > d.floor[k]) {
		last := len(d.columns) - 1
		copy(column, d.column(last))
		d.columns[k], d.floor[k] = d.columns[last], d.floor[last]
		d.columns = d.columns[:last]
		return
	}
	at := k
	for math.Abs(column[at]) != largest {
		at++
	}
	d.swaps[k-lo], d.rows[k], d.rows[at] = at, d.rows[at], d.rows[k]
	for j := lo; j <= k; j++ {
		c := d.column(j)
		c[k], c[at] = c[at], c[k]
	}
	scale(column[k+1:], 1/column[k])
	d.rank++
}

func (d *block) swapRows(column []float64, lo int) {
	for k, at := range d.swaps[:d.rank-lo] {
		column[lo+k], column[at] = column[at], column[lo+k]
	}
}

// forward applies the inverse of the columns of L from lo to hi to x, which is
// whole strips long.
func (d *block) forward(x []float64, lo, hi int) {
	for ; lo < hi; lo += strip {
		right, below := min(lo+strip, hi), lo+strip
		for k := lo; k < right; k++ {
			column, xk := d.column(k)[:below], x[k]
			for i := k + 1; i < below; i++ {
				x[i] -= column[i] * xk
			}
		}
		d.part(below, len(x), lo, right).MulVecSub(x[below:], x[lo:right])
	}
}

// apply runs one of the four solves below on the block's slots of whole.
func (d *block) apply(solve func(*block, []float64), whole []float64) {
	if d.rank > 0 {
		within := whole[d.start:][:len(d.rows)]
		clear(d.x[copy(d.x, within):])
		solve(d, d.x)
		copy(within, d.x)
	}
}

func (d *block) solveLower(x []float64) { d.forward(x, 0, d.rank) }

func (d *block) solveUpper(x []float64) {
	for lo := wholeStrips(d.rank) - strip; lo >= 0; lo -= strip {
		for k := lo + strip - 1; k > lo; k-- {
			column, xk := d.column(k)[:k], x[k]
			for i := lo; i < k; i++ {
				x[i] -= column[i] * xk
			}
		}
		d.part(0, lo, lo, lo+strip).MulVecSub(x[:lo], x[lo:lo+strip])
	}
}

func (d *block) solveUpperTrans(x []float64) {
	for lo := 0; lo < d.rank; lo += strip {
		d.part(0, lo, lo, lo+strip).MulTransVecSub(x[lo:lo+strip], x[:lo])
		for k := lo + 1; k < lo+strip; k++ {
			x[k] -= shortDot(d.column(k)[lo:k], x[lo:k])
		}
	}
}

func (d *block) solveLowerTrans(x []float64) {
	for hi := wholeStrips(d.rank); hi > 0; hi -= strip {
		d.part(hi, d.stride, hi-strip, hi).MulTransVecSub(x[hi-strip:hi], x[hi:])
		for k := hi - 2; k >= hi-strip; k-- {
			x[k] -= shortDot(d.column(k)[k+1:hi], x[k+1:hi])
		}
	}
}

func shortDot(x, y []float64) (sum float64) {
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

func (d *block) solveWork() float64 {
	return float64(d.rank) * (workPerBlockEntry*float64(len(d.rows)) + 2*strip)
}
