package lu

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	strip = asm.StripRows
	// panel is the number of columns that are factored, and solved with, together.
	panel = 8 * strip
	// productColumns is the width of one block product, which nothing can interrupt.
	productColumns = 128
)

// A block is the dense end of the factors: L below the diagonal and U above,
// in the positions from start on. It is padded with zeros to whole strips.
type block struct {
	start, rank   int
	rows, columns []int32
	floor         []float64 // by column, as in a nucleus

	stride      int
	val         []float64  // by columns while it is factored, and then by panels
	lo          int        // the first column of the panel being factored
	swaps       [panel]int // the row that each pivot of that panel came from
	left, right int        // the columns that the team is updating

	corners []float64 // the diagonal tiles of U, transposed
	spare   []float64 // a panel

	x      []float64    // the vector being solved for
	solved run.Progress // its panels that are final

	team *run.Team
	call run.Call[block]
}

func wholeStrips(n int) int { return (n + strip - 1) / strip * strip }

// clear makes room for the rows and columns.
func (d *block) clear() {
	d.stride = wholeStrips(len(d.rows))
	d.val = run.Extend(d.val[:0], d.stride*wholeStrips(len(d.columns)))
	clear(d.val)
}

func (d *block) column(k int) []float64 { return d.val[k*d.stride:][:d.stride] }

// part returns the rows from top to bottom of the columns from left to right.
func (d *block) part(top, bottom, left, right int) asm.Dense {
	return asm.Dense{Rows: bottom - top, Cols: right - left, Stride: d.stride, Val: d.val[top+left*d.stride:]}
}

// factor is LU with partial pivoting. It drops dependent columns.
func (d *block) factor(meter *run.Meter) error {
	for d.rank = 0; d.rank < len(d.columns); {
		d.lo = d.rank
		for d.rank < min(d.lo+panel, len(d.columns)) {
			d.nextPivot()
		}
		for k := range d.lo {
			d.swapRows(d.column(k))
		}
		perColumn := run.LUFlopCost * 2 * panel * float64(d.stride-d.lo+4*panel)
		for d.left = d.rank; d.left < len(d.columns); d.left = d.right {
			d.right = min(d.left+d.team.Size()*productColumns, len(d.columns))
			d.call.Run(d.team, d, (*block).update, d.team.Shares(perColumn*float64(d.right-d.left)))
			if err := meter.Look(); err != nil {
				return err
			}
		}
		meter.Work += perColumn * float64(len(d.columns)-d.rank)
	}
	return nil
}

// update brings a share of the columns from left to right up to date with the panel.
func (d *block) update(share, shares int) {
	left, right := run.Stretch(d.right-d.left, share, shares)
	left, right = d.left+left, d.left+right
	if left == right {
		return
	}
	for k := left; k < right; k++ {
		d.swapRows(d.column(k))
		d.forward(d.column(k)[:d.rank], d.lo, d.rank)
	}
	d.part(d.rank, d.stride, left, right).MulSub(d.part(d.rank, d.stride, d.lo, d.rank), d.part(d.lo, d.rank, left, right))
}

func scale(x []float64, by float64) {
	for i := range x {
		x[i] *= by
	}
}

// nextPivot brings the next column up to date with the panel, and pivots on it
// or replaces it with the last column.
func (d *block) nextPivot() {
	lo, k := d.lo, d.rank
	column := d.column(k)
	d.swapRows(column)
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

func (d *block) swapRows(column []float64) {
	lo := d.lo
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
