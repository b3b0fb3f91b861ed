package csc

import (
	"errors"
	"fmt"
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

var errNil = errors.New("csc: the matrix is nil")

// A Matrix is a sparse matrix in compressed sparse column form. Its entries
// are finite, and the row indices of each column strictly increase.
// The zero Matrix has no rows and no columns.
type Matrix struct {
	rows, cols int
	ptr, idx   []int32
	val        []float64
}

// Reset makes a the matrix whose column j has the values val[ptr[j]:ptr[j+1]]
// in the strictly increasing rows idx[ptr[j]:ptr[j+1]]. It validates the
// slices and keeps them without copying. On error a is unchanged.
func (a *Matrix) Reset(rows, cols int, ptr, idx []int32, val []float64) error {
	return a.take(Matrix{rows, cols, ptr, idx, val}, 0)
}

// Extend is Reset for more columns of the same rows, in slices made by appending to
// those of Raw. If append has moved none of them, it validates only the new columns.
func (a *Matrix) Extend(ptr, idx []int32, val []float64) error {
	known := 0
	if continues(ptr, a.ptr) && continues(idx, a.idx) && continues(val, a.val) {
		known = a.cols
	}
	return a.take(Matrix{a.rows, max(len(ptr)-1, 0), ptr, idx, val}, known)
}

func continues[T any](s, start []T) bool {
	return len(start) == 0 || len(s) >= len(start) && &s[0] == &start[0]
}

// take makes a into b, whose first columns are known to be valid.
func (a *Matrix) take(b Matrix, known int) error {
	rows, cols, ptr, idx, val := b.rows, b.cols, b.ptr, b.idx, b.val
	if err := checkColumns(rows, cols, ptr, len(idx), len(val), known); err != nil {
		return err
	}
	for j := known; j < cols; j++ {
		last := int32(-1)
		for k := ptr[j]; k < ptr[j+1]; k++ {
			i := idx[k]
			if i <= last || int(i) >= rows || !finite(val[k]) {
				if err := checkEntry(rows, cols, int(i), j, val[k]); err != nil {
					return err
				}
				return fmt.Errorf("csc: column %d: row %d follows row %d; rows must strictly increase", j, i, last)
			}
			last = i
		}
	}
	*a = b
	return nil
}

// Dims returns the numbers of rows and columns.
func (a *Matrix) Dims() (rows, cols int) { return a.rows, a.cols }

// Nonzeros returns the number of stored entries.
func (a *Matrix) Nonzeros() int { return len(a.idx) }

// Col returns the rows and values of column j, which share the matrix's storage.
func (a *Matrix) Col(j int) (idx []int32, val []float64) {
	lo, hi := a.ptr[j], a.ptr[j+1]
	return a.idx[lo:hi], a.val[lo:hi]
}

// Raw returns the matrix's storage, as Reset describes it. The caller may
// overwrite values with finite ones, and must leave ptr and idx alone.
func (a *Matrix) Raw() (ptr, idx []int32, val []float64) {
	if a.ptr == nil {
		return []int32{0}, nil, nil
	}
	return a.ptr, a.idx, a.val
}

// Transpose sets t to aᵀ, reusing the storage of t, which must not be a.
func (t *Matrix) Transpose(a *Matrix) {
	if t == a {
		panic("csc: Transpose in place")
	}
	t.rows, t.cols = a.cols, a.rows
	// next[i] is where row i continues; once filled, that is where row i+1 starts.
	ptr := run.Zeroed(t.ptr, a.rows+2)
	idx, val := run.Resize(t.idx, len(a.idx)), run.Resize(t.val, len(a.idx))
	for _, i := range a.idx {
		ptr[i+2]++
	}
	next := ptr[1:]
	for i := range a.rows {
		next[i+1] += next[i]
	}
	for j := range a.cols {
		rows, vals := a.Col(j)
		for k, i := range rows {
			at := next[i]
			next[i]++
			idx[at], val[at] = int32(j), vals[k]
		}
	}
	t.ptr, t.idx, t.val = ptr[:a.rows+1], idx, val
}

// MulVec sets y = A·x with a plain loop. For repeated products use a [Normal].
func (a *Matrix) MulVec(y, x []float64) {
	a.mustFit(y, x)
	clear(y)
	ptr, idx, val := a.Raw()
	val, k := val[:len(idx)], 0
	for j, end := range ptr[1:] {
		xj := x[j]
		for ; k+4 <= int(end); k += 4 {
			i, v := (*[4]int32)(idx[k:k+4]), (*[4]float64)(val[k:k+4])
			y[i[0]] += v[0] * xj
			y[i[1]] += v[1] * xj
			y[i[2]] += v[2] * xj
			y[i[3]] += v[3] * xj
		}
		for ; k < int(end); k++ {
			y[idx[k]] += val[k] * xj
		}
	}
}

// Apply is MulVec, under the name that makes a symmetric Matrix a cg.Operator.
func (a *Matrix) Apply(y, x []float64) { a.MulVec(y, x) }

// MulTransVec sets y = Aᵀ·x with a plain loop.
func (a *Matrix) MulTransVec(y, x []float64) {
	a.mustFit(x, y)
	ptr, idx, val := a.Raw()
	val, k := val[:len(idx)], 0
	for j, end := range ptr[1:] {
		sum := 0.0
		for ; k+4 <= int(end); k += 4 {
			i, v := (*[4]int32)(idx[k:k+4]), (*[4]float64)(val[k:k+4])
			sum += (v[0]*x[i[0]] + v[1]*x[i[1]]) + (v[2]*x[i[2]] + v[3]*x[i[3]])
		}
		for ; k < int(end); k++ {
			sum += val[k] * x[idx[k]]
		}
		y[j] = sum
	}
}

func (a *Matrix) mustFit(byRow, byColumn []float64) {
	run.MustFit("csc: a column of the matrix", byRow, a.rows)
	run.MustFit("csc: a row of the matrix", byColumn, a.cols)
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
