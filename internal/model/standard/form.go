// Package standard turns a Problem into the scaled form that the interior point
// iteration works on, and maps vectors back. It takes a few passes over the
// matrix, and a reused Form allocates nothing.
package standard

import (
	"context"
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/model/scale"
	"github.com/ipcg/ipcg/internal/run"
)

// A Form is the program
//
//	minimise Cᵀx  subject to  A·x = B,  Lower ≤ x ≤ Upper,  with Lower < Upper.
//
// Each inequality has a slack column. Fixed columns and free rows are left out.
type Form struct {
	A                  csc.Matrix
	B, C, Lower, Upper []float64

	source *ipcg.Problem
	row    []int32 // the row here of each row of the source, or −1
	col    []int32 // the source of each structural column here; slacks follow
	// The matrix is scaled by factors, and then B and the bounds are divided by
	// primalUnit and C by dualUnit.
	factors              scale.Factors
	primalUnit, dualUnit float64
	constant             float64

	ptr, idx, scratch []int32
	val               []float64
}

// Reset makes f the form of p, a minimisation whose absent bounds are
// infinities and whose bounds do not cross. f reads p to map vectors back, so
// p must not change meanwhile.
func (f *Form) Reset(ctx context.Context, p *ipcg.Problem) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	f.source = p
	f.choose()
	if err := f.factors.Find(ctx, p.A, f.col); err != nil {
		return err
	}
	m, n := f.slacks(), len(f.col)
	f.ptr = append(run.Empty(f.ptr, n+m+1), 0)
	f.idx, f.val = run.Empty(f.idx, p.A.Nonzeros()+m), run.Empty(f.val, p.A.Nonzeros()+m)
	f.C, f.Lower, f.Upper = run.Empty(f.C, n+m), run.Empty(f.Lower, n+m), run.Empty(f.Upper, n+m)
	f.addStructurals()
	if err := ctx.Err(); err != nil {
		return err
	}
	f.addSlacks()
	f.moveFixed()
	f.scaleVectors()
	return f.A.Reset(len(f.B), len(f.C), f.ptr, f.idx, f.val)
}

// choose numbers the rows and columns that stay. Columns take the order that
// the product kernels pack them in.
func (f *Form) choose() {
	p := f.source
	m, n := p.A.Dims()
	f.row = run.Filled(f.row, m, -1)
	rows := 0
	for i := range m {
		if !math.IsInf(p.RowLower[i], 0) || !math.IsInf(p.RowUpper[i], 0) {
			f.row[i] = int32(rows)
			rows++
		}
	}
	f.B = run.Resize(f.B, m)[:rows]
	f.col = run.Empty(f.col, n)
	for j := range n {
		if p.ColLower[j] < p.ColUpper[j] {
			f.col = append(f.col, int32(j))
		}
	}
	ptr, _, _ := p.A.Raw()
	f.scratch = asm.SortByLength(f.col, ptr, f.scratch)
}

// slacks counts the rows that stay and are no equations.
func (f *Form) slacks() (count int) {
	for i, r := range f.row {
		if r >= 0 && f.source.RowLower[i] < f.source.RowUpper[i] {
			count++
		}
	}
	return count
}

func (f *Form) endColumn(cost, lower, upper float64) {
	f.ptr = append(f.ptr, int32(len(f.idx)))
	f.C, f.Lower, f.Upper = append(f.C, cost), append(f.Lower, lower), append(f.Upper, upper)
}

func (f *Form) addStructurals() {
	p := f.source
	for _, j := range f.col {
		idx, val := p.A.Col(int(j))
		s := f.factors.Col[j]
		for k, i := range idx {
			if f.row[i] >= 0 && val[k] != 0 {
				f.idx, f.val = append(f.idx, f.row[i]), append(f.val, val[k]*f.factors.Row[i]*s)
			}
		}
		f.endColumn(p.Cost[j]*s, p.ColLower[j]/s, p.ColUpper[j]/s)
	}
}

// addSlacks sets B to each row's bound nearer to zero, and measures its slack from there.
func (f *Form) addSlacks() {
	p := f.source
	for i, r := range f.row {
		if r < 0 {
			continue
		}
		lower, upper := p.RowLower[i]*f.factors.Row[i], p.RowUpper[i]*f.factors.Row[i]
		sign := 1.0
		f.B[r] = upper
		if math.Abs(lower) < math.Abs(upper) {
			f.B[r], sign = lower, -1
		}
		if lower < upper {
			f.idx, f.val = append(f.idx, r), append(f.val, sign)
			f.endColumn(0, 0, upper-lower)
		}
	}
}

// moveFixed moves the fixed columns to the right-hand side and the constant.
func (f *Form) moveFixed() {
	p := f.source
	f.constant = p.Constant
	for j, x := range p.ColLower {
		if x != p.ColUpper[j] {
			continue
		}
		f.constant += p.Cost[j] * x
		idx, val := p.A.Col(j)
		for k, i := range idx {
			if r := f.row[i]; r >= 0 {
				f.B[r] -= val[k] * x * f.factors.Row[i]
			}
		}
	}
}

// scaleVectors brings the typical right-hand side and the typical cost to 1.
func (f *Form) scaleVectors() {
	f.primalUnit, f.dualUnit = scale.Typical(f.B, f.Lower, f.Upper), scale.Typical(f.C)
	for _, v := range [...][]float64{f.B, f.Lower, f.Upper} {
		for i := range v {
			v[i] /= f.primalUnit
		}
	}
	for j := range f.C {
		f.C[j] /= f.dualUnit
	}
}

// Objective returns the source's objective for the value v of Cᵀx.
func (f *Form) Objective(v float64) float64 { return v*f.ObjectiveUnit() + f.constant }

// Point sets dst to the source's x for the form's, moved inside the bounds.
func (f *Form) Point(dst, x []float64) {
	p := f.source
	copy(dst, p.ColLower)
	for k, j := range f.col {
		dst[j] = min(max(x[k]*f.factors.Col[j]*f.primalUnit, p.ColLower[j]), p.ColUpper[j])
	}
}

// Direction sets dst to a positive multiple of the source's change in x for the form's.
func (f *Form) Direction(dst, dx []float64) {
	clear(dst)
	for k, j := range f.col {
		dst[j] = dx[k] * f.factors.Col[j]
	}
}

// Dual sets dst to the source's duals for the form's.
func (f *Form) Dual(dst, y []float64) {
	for i, r := range f.row {
		dst[i] = 0
		if r >= 0 {
			dst[i] = y[r] * f.factors.Row[i] * f.dualUnit
		}
	}
}

// ObjectiveUnit returns the change in the source's objective for a change of 1 in Cᵀx.
func (f *Form) ObjectiveUnit() float64 { return f.primalUnit * f.dualUnit }
