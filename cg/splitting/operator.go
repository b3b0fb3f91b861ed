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

// summedRange is the most by which √d of a summed column exceeds the least in
// the basis. C magnifies the rounding errors of the sum by the square of that.
var summedRange = knob("RANGE", 1e4)

// operator is N, in the forms that products take it in.
type operator struct {
	// The nonbasic columns. Those of W are the packed ones and then the summed ones.
	packed, summed, dropped []int32

	ptr, idx []int32 // of matrix
	val      []float64
	matrix   csc.Matrix
	normal   csc.Normal // the packed columns
	sum      sum        // the summed columns

	bySlot, byRow, spare, byPacked []float64

	products int  // with C or Cᵀ, since the last Update
	asMatrix bool // MulTransVec is in use, to which a sum is no help
}

func (p *Preconditioner) buildOperator(ctx context.Context, d []float64) error {
	p.basis.Pack()
	p.dropNegligible()
	if err := p.chooseSummed(ctx); err != nil {
		return err
	}
	if len(p.summed) > 0 {
		if err := p.sum.fill(ctx, p.summed, d); err != nil {
			return err
		}
		p.work += p.sum.fillWork + float64(4*(p.a.Nonzeros()+p.sum.entries()))
	}
	return p.pack(ctx, d)
}

// dropNegligible divides the nonbasic columns into packed and dropped.
func (p *Preconditioner) dropNegligible() {
	if knobDrop > 0 {
		p.Negligible = knobDrop
	}
	p.packed, p.dropped = buf.Empty(p.packed, p.n), buf.Empty(p.dropped, p.n)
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
			p.packed = append(p.packed, int32(j))
		}
	}
}

// chooseSummed moves columns from packed to summed, if that makes Apply faster.
func (p *Preconditioner) chooseSummed(ctx context.Context) error {
	p.summed = buf.Empty(p.summed, p.n)
	if p.asMatrix {
		return nil
	}
	limit, entries := summedRange/asm.MaxAbs(p.scale), 0
	for _, j := range p.packed {
		if idx, _ := p.a.Col(int(j)); p.root[j] <= limit {
			entries += len(idx)
		}
	}
	if pays, err := p.sum.pays(ctx, p.a, entries); !pays {
		return err
	}
	rest := p.packed[:0]
	for _, j := range p.packed {
		if p.root[j] <= limit {
			p.summed = append(p.summed, j)
		} else {
			rest = append(rest, j)
		}
	}
	p.packed = rest
	return nil
}

func (p *Preconditioner) pack(ctx context.Context, d []float64) error {
	p.ptr, p.byPacked = append(buf.Empty(p.ptr, p.n+1), 0), buf.Empty(p.byPacked, p.n)
	p.idx, p.val = buf.Empty(p.idx, p.a.Nonzeros()), buf.Empty(p.val, p.a.Nonzeros())
	for _, j := range p.packed {
		idx, val := p.a.Col(int(j))
		p.idx, p.val = append(p.idx, idx...), append(p.val, val...)
		p.ptr, p.byPacked = append(p.ptr, int32(len(p.idx))), append(p.byPacked, d[j])
	}
	if err := p.matrix.Reset(p.m, len(p.packed), p.ptr, p.idx, p.val); err != nil {
		return err
	}
	if err := p.normal.Reset(ctx, &p.matrix); err != nil {
		return err
	}
	p.normal.SetDiagonal(p.byPacked)
	p.work += workToPackEntry * float64(len(p.idx)+len(p.packed)+p.m)
	return nil
}

// productWork is the work of a product with N·D·Nᵀ.
func (p *Preconditioner) productWork() float64 {
	entries := 2 * (len(p.idx) + len(p.packed))
	if len(p.summed) > 0 {
		entries += p.sum.entries()
	}
	return workPerPackedEntry * float64(entries)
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
	if len(p.summed) == 0 {
		p.normal.Apply(p.spare, p.byRow)
	} else if p.sum.mulVec(p.spare, p.byRow); len(p.packed) > 0 {
		p.normal.Apply(p.bySlot, p.byRow)
		asm.Axpy(p.spare, 1, p.bySlot)
	}
	p.mulC(y, p.spare)
	asm.Axpy(y, 1, u)
}

// Dims returns the numbers of rows and columns of G = [I W]. Update changes the
// columns, which never outnumber the rows and columns of A together.
func (p *Preconditioner) Dims() (rows, cols int) { return p.m, p.m + len(p.packed) + len(p.summed) }

// cut divides a vector by the columns of G.
func (p *Preconditioner) cut(w []float64) (identity, packed, summed []float64) {
	if _, cols := p.Dims(); len(w) != cols {
		panic("splitting: vector length does not match the columns of G")
	}
	return w[:p.m], w[p.m:][:len(p.packed)], w[p.m+len(p.packed):]
}

// MulVec sets y = G·w.
func (p *Preconditioner) MulVec(y, w []float64) {
	identity, packed, summed := p.cut(w)
	p.normal.Root().MulVec(p.byRow, packed)
	for k, j := range p.summed {
		p.subtract(p.byRow, j, -p.root[j]*summed[k])
	}
	p.mulC(y, p.byRow)
	asm.Axpy(y, 1, identity)
}

// MulTransVec sets w = Gᵀ·u.
func (p *Preconditioner) MulTransVec(w, u []float64) {
	identity, packed, summed := p.cut(w)
	p.asMatrix = true
	p.mulTransC(p.byRow, u)
	p.normal.Root().MulTransVec(packed, p.byRow)
	for k, j := range p.summed {
		summed[k] = p.root[j] * p.dot(j, p.byRow)
	}
	copy(identity, u)
}
