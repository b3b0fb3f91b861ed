package cg

import (
	"fmt"
	"math"
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

// A Diagonal is Jacobi's preconditioner: the diagonal of the system's matrix, or a
// multiple of it where that is beyond the range of float64. An unknown whose diagonal
// entry is 0 keeps its starting value. Setting one up takes a pass over the matrix, and
// reuses its storage. After an error it fits no system.
type Diagonal struct{ inverse []float64 }

// Reset takes the diagonal of a, for PCG.
func (d *Diagonal) Reset(a *csc.Matrix) error {
	d.inverse = d.inverse[:0]
	if a == nil {
		return errNil
	}
	rows, cols := a.Dims()
	if rows != cols {
		return fmt.Errorf("cg: the matrix is %d×%d, not square", rows, cols)
	}
	diagonal := run.Zeroed(d.inverse, cols)
	k := 0 // neighbouring columns often have their diagonals at the same place
	for j := range diagonal {
		idx, val := a.Col(j)
		found := k < len(idx) && int(idx[k]) == j
		if !found {
			k, found = slices.BinarySearch(idx, int32(j))
		}
		if found {
			diagonal[j] = val[k]
		}
		if !(diagonal[j] >= 0 && finite(diagonal[j])) {
			return fmt.Errorf("cg: row %d has the diagonal %v: it must be finite and not negative", j, diagonal[j])
		}
	}
	d.invert(diagonal, unitOf(diagonal))
	return nil
}

// ResetColumns takes the diagonal of Gᵀ·G, for CGNR. It is as if each column had length 1.
func (d *Diagonal) ResetColumns(g *csc.Matrix) error { return d.sumSquares(g, false) }

// ResetRows takes the diagonal of G·Gᵀ, for CGNE. It is as if each row had length 1.
func (d *Diagonal) ResetRows(g *csc.Matrix) error { return d.sumSquares(g, true) }

func (d *Diagonal) sumSquares(g *csc.Matrix, byRow bool) error {
	d.inverse = d.inverse[:0]
	if g == nil {
		return errNil
	}
	rows, cols := g.Dims()
	_, idx, val := g.Raw()
	unit := unitOf(val)
	var sums []float64
	if byRow {
		sums = run.Zeroed(d.inverse, rows)
		for k, v := range val {
			sums[idx[k]] += (v * unit) * (v * unit)
		}
	} else {
		sums = run.Resize(d.inverse, cols)
		for j := range sums {
			_, column := g.Col(j)
			sum := 0.0
			for _, v := range column {
				sum += (v * unit) * (v * unit)
			}
			sums[j] = sum
		}
	}
	d.invert(sums, 1)
	return nil
}

// unitOf returns a power of two that brings the largest element of x into range.
func unitOf(x []float64) float64 {
	if inRange(asm.MaxAbs(x)) {
		return 1
	}
	const largestExponent = 1023
	return math.Ldexp(1, min(-exponent(x), largestExponent))
}

func (d *Diagonal) invert(diagonal []float64, unit float64) {
	for i, v := range diagonal {
		diagonal[i] = 1 / (v * unit)
		if math.IsInf(diagonal[i], 0) {
			diagonal[i] = 0
		}
	}
	d.inverse = diagonal
}

// Precondition divides r by the diagonal; z may be r. It panics if a length is not
// that of the diagonal.
func (d *Diagonal) Precondition(z, r []float64) {
	d.mustFit(z)
	d.mustFit(r)
	asm.Mul(z, d.inverse, r)
}

func (d *Diagonal) mustFit(x []float64) { run.MustFit("cg: the diagonal", x, len(d.inverse)) }
