package newton

import (
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/buf"
)

// jacobi is the diagonal preconditioner: the inverse of the diagonal of
// A·D·Aᵀ, with 0 for an empty row.
type jacobi struct{ inverse []float64 }

func (p *jacobi) Precondition(z, r []float64) { asm.Mul(z, p.inverse, r) }

func (p *jacobi) fromColumns(a *csc.Matrix, d []float64) {
	m, _ := a.Dims()
	p.inverse = buf.Zeroed(p.inverse, m)
	for j, dj := range d {
		p.addColumn(a, j, dj)
	}
	p.invert()
}

// fromFormed saves the pass over A.
func (p *jacobi) fromFormed(f *csc.Formed, a *csc.Matrix, d []float64) {
	m, _ := a.Dims()
	p.inverse = buf.Resize(p.inverse, m)
	for i := range m {
		idx, val := f.Matrix().Col(i)
		k, _ := slices.BinarySearch(idx, int32(i))
		p.inverse[i] = val[k]
	}
	for _, j := range f.Border {
		p.addColumn(a, int(j), d[j])
	}
	p.invert()
}

func (p *jacobi) addColumn(a *csc.Matrix, j int, dj float64) {
	idx, val := a.Col(j)
	for k, i := range idx {
		p.inverse[i] += dj * val[k] * val[k]
	}
}

func (p *jacobi) invert() {
	for i, v := range p.inverse {
		if v > 0 {
			p.inverse[i] = 1 / v
		}
	}
}
