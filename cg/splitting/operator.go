package splitting

import (
	"context"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/buf"
)

// Work for each entry of N: in a product, and to pack it.
const workPerPackedEntry, workToPackEntry = 0.3, 15

var knobDrop = knob("DROP", 0)

// operator is the part of N that W keeps, packed for products.
type operator struct {
	kept, dropped []int32 // the nonbasic columns
	ptr, idx      []int32
	val           []float64
	matrix        csc.Matrix
	normal        csc.Normal

	bySlot, byRow, spare, byKept []float64
	products                     int // with G or Gᵀ, since the last Update
}

func (p *Preconditioner) buildOperator(ctx context.Context, d []float64) error {
	p.basis.Pack()
	p.splitNonbasic()
	p.ptr, p.idx, p.val = append(buf.Empty(p.ptr, p.n+1), 0), buf.Empty(p.idx, p.a.Nonzeros()), buf.Empty(p.val, p.a.Nonzeros())
	p.byKept, p.spare = buf.Empty(p.byKept, p.n), buf.Resize(p.spare, p.m)
	for _, j := range p.kept {
		idx, val := p.a.Col(int(j))
		p.idx, p.val = append(p.idx, idx...), append(p.val, val...)
		p.ptr, p.byKept = append(p.ptr, int32(len(p.idx))), append(p.byKept, d[j])
	}
	if err := p.matrix.Reset(p.m, len(p.kept), p.ptr, p.idx, p.val); err != nil {
		return err
	}
	if err := p.normal.Reset(ctx, &p.matrix); err != nil {
		return err
	}
	p.normal.SetDiagonal(p.byKept)
	p.work += workToPackEntry * float64(len(p.idx)+len(p.kept))
	return nil
}

func (p *Preconditioner) splitNonbasic() {
	if knobDrop > 0 {
		p.Negligible = knobDrop
	}
	p.kept, p.dropped = buf.Empty(p.kept, p.n), buf.Empty(p.dropped, p.n)
	if p.Negligible > 0 {
		p.drawSketch(volume)
		p.work += p.scanWork()
	}
	for j, basic := range p.basic {
		switch {
		case basic:
		case p.Negligible > 0 && p.estimate(j) < p.Negligible*p.Negligible:
			p.dropped = append(p.dropped, int32(j))
		default:
			p.kept = append(p.kept, int32(j))
		}
	}
}

// mulC sets y = C·r.
func (p *Preconditioner) mulC(y, r []float64) {
	p.basis.Solve(y, r)
	asm.Mul(y, y, p.scale)
	p.products++
}

// mulTransC sets y = Cᵀ·u.
func (p *Preconditioner) mulTransC(y, u []float64) {
	asm.Mul(p.bySlot, u, p.scale)
	p.basis.SolveTrans(y, p.bySlot)
	p.products++
}

// Apply sets y = (I + W·Wᵀ)·u.
func (p *Preconditioner) Apply(y, u []float64) {
	p.mulTransC(p.byRow, u)
	p.normal.Apply(p.spare, p.byRow)
	p.mulC(y, p.spare)
	asm.Axpy(y, 1, u)
}

// Dims returns the numbers of rows and columns of G = [I W]. Update changes the
// columns, which never outnumber the rows and columns of A together.
func (p *Preconditioner) Dims() (rows, cols int) { return p.m, p.m + len(p.kept) }

// MulVec sets y = G·w.
func (p *Preconditioner) MulVec(y, w []float64) {
	p.normal.Root().MulVec(p.byRow, w[p.m:])
	p.mulC(y, p.byRow)
	asm.Axpy(y, 1, w[:p.m])
}

// MulTransVec sets w = Gᵀ·u.
func (p *Preconditioner) MulTransVec(w, u []float64) {
	p.mulTransC(p.byRow, u)
	p.normal.Root().MulTransVec(w[p.m:], p.byRow)
	copy(w, u)
}
