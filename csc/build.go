package csc

import (
	"fmt"
	"math"
)

// maxSize bounds rows, columns and nonzeros, which are indexed by int32.
const maxSize = math.MaxInt32 - 2

// New returns the matrix whose column j has the values val[ptr[j]:ptr[j+1]] in
// the rows idx[ptr[j]:ptr[j+1]]. Rows may come in any order, and entries at
// the same place are added. The slices are copied.
func New[I int | int32 | int64](rows, cols int, ptr, idx []I, val []float64) (*Matrix, error) {
	if err := checkColumns(rows, cols, ptr, len(idx), len(val), 0); err != nil {
		return nil, err
	}
	col := make([]I, len(idx))
	for j := range cols {
		for k := ptr[j]; k < ptr[j+1]; k++ {
			col[k] = I(j)
		}
	}
	return FromTriplets(rows, cols, idx, col, val)
}

// FromTriplets returns the matrix with val[k] in row row[k] and column col[k].
// Entries at the same place are added. The slices are copied.
func FromTriplets[I int | int32 | int64](rows, cols int, row, col []I, val []float64) (*Matrix, error) {
	if err := checkSize(rows, cols, len(val)); err != nil {
		return nil, err
	}
	if len(row) != len(val) || len(col) != len(val) {
		return nil, fmt.Errorf("csc: %d row indices and %d column indices for %d values", len(row), len(col), len(val))
	}
	// Bucket by row; transposing then sorts each column.
	ptr := make([]int32, rows+2)
	for k, v := range val {
		if err := checkEntry(rows, cols, row[k], col[k], v); err != nil {
			return nil, err
		}
		ptr[row[k]+2]++
	}
	next := ptr[1:]
	for i := range rows {
		next[i+1] += next[i]
	}
	byRow := Matrix{cols, rows, ptr[:rows+1], make([]int32, len(val)), make([]float64, len(val))}
	for k, i := range row {
		byRow.idx[next[i]], byRow.val[next[i]] = int32(col[k]), val[k]
		next[i]++
	}
	a := &Matrix{ptr: make([]int32, cols+2), idx: make([]int32, len(val)), val: make([]float64, len(val))}
	a.Transpose(&byRow)
	a.addDuplicates()
	// A sum of duplicates may have overflowed.
	if err := a.Reset(rows, cols, a.ptr, a.idx, a.val); err != nil {
		return nil, err
	}
	return a, nil
}

// FromRows returns the matrix with these rows, which must be of one length. It
// stores no zeros.
func FromRows(rows [][]float64) (*Matrix, error) {
	cols := 0
	if len(rows) > 0 {
		cols = len(rows[0])
	}
	var row, col []int
	var val []float64
	for i, values := range rows {
		if len(values) != cols {
			return nil, fmt.Errorf("csc: row %d has %d values, but row 0 has %d", i, len(values), cols)
		}
		for j, v := range values {
			if v != 0 {
				row, col, val = append(row, i), append(col, j), append(val, v)
			}
		}
	}
	return FromTriplets(len(rows), cols, row, col, val)
}

// addDuplicates merges neighbouring entries with the same row.
func (a *Matrix) addDuplicates() {
	var n, lo int32
	for j := range a.cols {
		hi := a.ptr[j+1]
		for k := lo; k < hi; k++ {
			if n > a.ptr[j] && a.idx[n-1] == a.idx[k] {
				a.val[n-1] += a.val[k]
				continue
			}
			a.idx[n], a.val[n] = a.idx[k], a.val[k]
			n++
		}
		a.ptr[j+1], lo = n, hi
	}
	a.idx, a.val = a.idx[:n], a.val[:n]
}

func checkSize(rows, cols, nonzeros int) error {
	if rows < 0 || cols < 0 || max(rows, cols, nonzeros) > maxSize {
		return fmt.Errorf("csc: %d rows, %d columns and %d nonzeros: each must be from 0 to %d", rows, cols, nonzeros, maxSize)
	}
	return nil
}

func checkColumns[I int | int32 | int64](rows, cols int, ptr []I, indices, values, known int) error {
	if err := checkSize(rows, cols, values); err != nil {
		return err
	}
	switch {
	case len(ptr) != cols+1:
		return fmt.Errorf("csc: %d column pointers for %d columns, want %d", len(ptr), cols, cols+1)
	case indices != values:
		return fmt.Errorf("csc: %d row indices for %d values", indices, values)
	case ptr[0] != 0 || ptr[cols] != I(values):
		return fmt.Errorf("csc: column pointers run from %d to %d, want 0 to %d", ptr[0], ptr[cols], values)
	}
	for j := known; j < cols; j++ {
		if ptr[j+1] < ptr[j] {
			return fmt.Errorf("csc: column %d ends at %d, before its start at %d", j, ptr[j+1], ptr[j])
		}
	}
	return nil
}

func checkEntry[I int | int32 | int64](rows, cols int, i, j I, v float64) error {
	switch {
	case i < 0 || i >= I(rows) || j < 0 || j >= I(cols):
		return fmt.Errorf("csc: row %d, column %d is outside the %d×%d matrix", i, j, rows, cols)
	case !finite(v):
		return fmt.Errorf("csc: row %d, column %d: the value is %v", i, j, v)
	}
	return nil
}
