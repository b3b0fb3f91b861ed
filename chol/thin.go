package chol

import "github.com/ipcg/ipcg/asm"

// thinColumns are the first columns of a complete factor, too short for the
// block kernels. Column j has the rows rows[ptr[j]:ptr[j+1]], and the factor's
// values at the same positions. The diagonal comes first and is inverted.
//
// The columns from starts[k] up to starts[k+1] belong to part k of the
// subtrees, and those after the last to the top. A part never writes to the
// top: its rows there are those of its own topSums, and its targets there are
// sums of its own, which follow the panels among the values.
type thinColumns struct {
	ptr, rows, starts []int32
	// targets are the positions, among the factor's values, of the lower
	// triangle of each column's outer product, row by row. Those of part k
	// start at targetStarts[k].
	targets, targetStarts []int32
	// The sum at firstSum + k belongs at the position sumTargets[k].
	firstSum   int
	sumTargets []int32
}

var noThinColumns = thinColumns{ptr: []int32{0}, starts: []int32{0}, targetStarts: []int32{0}}

// span returns the columns of a part, or of the top.
func (t *thinColumns) span(part int) (lo, hi int) {
	if part == len(t.starts)-1 {
		return int(t.starts[part]), len(t.ptr) - 1
	}
	return int(t.starts[part]), int(t.starts[part+1])
}

// factorThin finishes the thin columns of a part and subtracts them from all later columns.
func factorThin[T asm.Float](t *thinColumns, part int, val []T, signs []float64, rule pivotRule, w *worker[T]) {
	targets := t.targets[t.targetStarts[part]:]
	for j, end := t.span(part); j < end; j++ {
		diagonal := t.ptr[j]
		column := val[diagonal+1 : t.ptr[j+1]]
		if w.Spend(len(column) * len(column)) {
			break
		}
		sign := T(1)
		if len(signs) > 0 {
			sign = T(signs[j])
		}
		inverse := T(w.pivots.inverseRoot(float64(sign*val[diagonal]), rule))
		val[diagonal] = inverse
		for i := range column {
			v := column[i] * inverse
			column[i] = sign * v
			left := column[:i+1]
			for k, at := range targets[:len(left)] {
				val[at] -= v * left[k]
			}
			targets = targets[len(left):]
		}
	}
}

// addThinSums brings what the parts have subtracted into the top.
func addThinSums[T asm.Float](t *thinColumns, val []T) {
	for k, at := range t.sumTargets {
		val[at] += val[t.firstSum+k]
	}
}

// forwardThin does the share of x = L⁻¹·x that falls to a part's thin columns.
func forwardThin[T asm.Float](x []float64, t *thinColumns, part int, val []T) {
	rows, val := t.rows, val[:len(t.rows)]
	lo, hi := t.span(part)
	own, at := x[lo:hi], int(t.ptr[lo])
	for j, end := range t.ptr[lo+1 : hi+1] {
		v := own[j] * float64(val[at])
		own[j] = v
		for at++; at < int(end); at++ {
			x[rows[at]] -= v * float64(val[at])
		}
	}
}

// backwardThin does the same for x = L⁻ᵀ·x.
func backwardThin[T asm.Float](x []float64, t *thinColumns, part int, val []T) {
	rows, val := t.rows, val[:len(t.rows)]
	lo, hi := t.span(part)
	at := int(t.ptr[hi]) - 1
	for j := hi - 1; j >= lo; j-- {
		v := x[j]
		for diagonal := int(t.ptr[j]); at > diagonal; at-- {
			v -= x[rows[at]] * float64(val[at])
		}
		x[j] = v * float64(val[at])
		at--
	}
}
