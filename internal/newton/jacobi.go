package newton

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/buf"
)

// jacobi is the diagonal preconditioner: the inverse of the diagonal of
// A·D·Aᵀ, with 0 for an empty row.
type jacobi struct{ inverse []float64 }

func (p *jacobi) Precondition(z, r []float64) { asm.Mul(z, p.inverse, r) }

func (p *jacobi) reset(a *csc.Matrix, d []float64) {
	m, _ := a.Dims()
	p.inverse = buf.Zeroed(p.inverse, m)
	for j, dj := range d {
		idx, val := a.Col(j)
		for k, i := range idx {
			p.inverse[i] += dj * val[k] * val[k]
		}
	}
	for i, v := range p.inverse {
		if v > 0 {
			p.inverse[i] = 1 / v
		}
	}
}
