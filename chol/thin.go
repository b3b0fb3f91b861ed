package chol

import (
	"context"

	"github.com/ipcg/ipcg/asm"
)

// thinColumns are the first columns of a complete factor, too short for the
// block kernels. Column j has the rows rows[ptr[j]:ptr[j+1]], and the factor's
// values at the same positions. The diagonal comes first and is inverted.
type thinColumns struct {
	ptr, rows []int32
	// targets are the positions, among the factor's values, of the lower
	// triangle of each column's outer product, row by row.
	targets []int32
}

// factorThin finishes the thin columns and subtracts them from all later columns.
func factorThin[T asm.Float](ctx context.Context, t *thinColumns, val []T, rule pivotRule, pivots *Pivots) error {
	targets, m := t.targets, newMeter(ctx)
	for j := 1; j < len(t.ptr); j++ {
		diagonal := t.ptr[j-1]
		column := val[diagonal+1 : t.ptr[j]]
		if m.stopped(len(column) * len(column)) {
			break
		}
		inverse := T(pivots.inverseRoot(float64(val[diagonal]), rule))
		val[diagonal] = inverse
		for i := range column {
			v := column[i] * inverse
			column[i] = v
			left := column[:i+1]
			for k, at := range targets[:len(left)] {
				val[at] -= v * left[k]
			}
			targets = targets[len(left):]
		}
	}
	return m.err
}

// forwardThin does the thin columns' share of x = L⁻¹·x.
func forwardThin[T asm.Float](x []float64, t *thinColumns, val []T) {
	rows, val := t.rows, val[:len(t.rows)]
	at := 0
	for j, end := range t.ptr[1:] {
		v := x[j] * float64(val[at])
		x[j] = v
		for at++; at < int(end); at++ {
			x[rows[at]] -= v * float64(val[at])
		}
	}
}

// backwardThin does the thin columns' share of x = L⁻ᵀ·x.
func backwardThin[T asm.Float](x []float64, t *thinColumns, val []T) {
	rows, val := t.rows, val[:len(t.rows)]
	at := len(rows) - 1
	for j := len(t.ptr) - 2; j >= 0; j-- {
		v := x[j]
		for diagonal := int(t.ptr[j]); at > diagonal; at-- {
			v -= x[rows[at]] * float64(val[at])
		}
		x[j] = v * float64(val[at])
		at--
	}
}
