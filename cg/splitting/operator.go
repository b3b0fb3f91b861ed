package splitting

import (
	"context"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// summedRange is the most by which √d of a summed column exceeds the least in
// the basis. C magnifies the rounding errors of the sum by the square of that.
const summedRange = 1e4

// operator is N, in the forms that products take it in. The columns of W are
// the packed ones and then the summed ones.
type operator struct {
	packed  selection
	summed  sum
	threads run.Multiplier

	byPosition, byRow, spare []float64

	products int  // with C or Cᵀ, since the last Update
	asMatrix bool // MulTransVec is in use, to which a sum is no help
}

func (p *Preconditioner) buildOperator(ctx context.Context, d []float64) error {
	p.listNonbasic()
	if err := p.chooseSummed(ctx); err != nil {
		return err
	}
	if len(p.summed.columns) > 0 {
		if err := p.summed.fill(ctx, d); err != nil {
			return err
		}
		p.meter.Work += p.summed.fillWork + float64(4*(p.a.Nonzeros()+p.summed.entries()))
	}
	p.packed.ctx, p.packed.all = ctx, d
	team := p.threads.Team
	p.call.Run(team, p, (*Preconditioner).pack, team.Shares(run.PackCost*float64(len(p.packed.columns))))
	p.packed.ctx, p.packed.all = nil, nil
	p.meter.Work += run.PackCost * float64(p.packed.entries+len(p.packed.columns)+p.m)
	return ctx.Err()
}

// pack lays out the factors of B in the first share, and N in the last.
func (p *Preconditioner) pack(share, shares int) {
	if share == 0 {
		p.basis.Pack()
	}
	if share == shares-1 {
		p.packed.pack(p.a, p.root)
	}
}

func (p *Preconditioner) listNonbasic() {
	columns := run.Empty(p.packed.columns, p.n)
	for j, basic := range p.basic {
		if !basic {
			columns = append(columns, int32(j))
		}
	}
	p.packed.columns = columns
}

// chooseSummed moves the light columns from packed to summed, if that makes Apply faster.
func (p *Preconditioner) chooseSummed(ctx context.Context) error {
	p.summed.columns = p.summed.columns[:0]
	if p.asMatrix {
		return nil
	}
	limit, entries := summedRange/asm.MaxAbs(p.scale), 0
	for _, j := range p.packed.columns {
		if idx, _ := p.a.Col(int(j)); p.root[j] <= limit {
			entries += len(idx)
		}
	}
	if pays, err := p.summed.pays(ctx, p.a, entries); !pays {
		return err
	}
	p.summed.columns = run.Empty(p.summed.columns, p.n)
	heavy := p.packed.columns[:0]
	for _, j := range p.packed.columns {
		if p.root[j] <= limit {
			p.summed.columns = append(p.summed.columns, j)
		} else {
			heavy = append(heavy, j)
		}
	}
	p.packed.columns = heavy
	return nil
}

// productWork is the work of a product with N·D·Nᵀ.
func (p *Preconditioner) productWork() float64 {
	entries := 2 * (p.packed.entries + len(p.packed.columns))
	if len(p.summed.columns) > 0 {
		entries += p.summed.entries()
	}
	return run.PackedEntryCost * float64(entries)
}

// mulC sets y = C·r.
func (p *Preconditioner) mulC(y, r []float64) {
	p.basis.Solve(y, r)
	p.threads.Map(asm.Mul, y, y, p.scale)
	p.products++
}

// mulTransC sets y = Cᵀ·u.
func (p *Preconditioner) mulTransC(y, u []float64) {
	p.threads.Map(asm.Mul, p.byPosition, u, p.scale)
	p.basis.SolveTrans(y, p.byPosition)
	p.products++
}

// mulPacked sets y = N·D·Nᵀ·x for the packed columns.
func (p *Preconditioner) mulPacked(y, x []float64) {
	s := &p.packed
	p.threads.Multiply(&s.byCol, s.spare, s.d, x)
	p.threads.Multiply(&s.byRow, y, nil, s.spare)
}

// Apply sets y = (I + W·Wᵀ)·u.
func (p *Preconditioner) Apply(y, u []float64) {
	p.mustFit(y, p.m)
	p.mustFit(u, p.m)
	p.mulTransC(p.byRow, u)
	if len(p.summed.columns) == 0 {
		p.mulPacked(p.spare, p.byRow)
	} else {
		p.threads.Multiply(&p.summed.matrix, p.spare, nil, p.byRow)
	}
	if len(p.summed.columns) > 0 && len(p.packed.columns) > 0 {
		p.mulPacked(p.byPosition, p.byRow)
		asm.Axpy(p.spare, 1, p.byPosition)
	}
	p.mulC(y, p.spare)
	asm.Axpy(y, 1, u)
}

// Dims returns the numbers of rows and columns of G = [I W]. Update changes the
// columns, which never outnumber the rows and columns of A together.
func (p *Preconditioner) Dims() (rows, cols int) {
	return p.m, p.m + len(p.packed.columns) + len(p.summed.columns)
}

// cut divides a vector by the columns of G.
func (p *Preconditioner) cut(w []float64) (identity, packed, summed []float64) {
	_, cols := p.Dims()
	p.mustFit(w, cols)
	end := p.m + len(p.packed.columns)
	return w[:p.m], w[p.m:end], w[end:]
}

func (p *Preconditioner) mustFit(x []float64, n int) {
	if !p.started {
		panic(run.Misfit("splitting: the preconditioner has had no successful Update"))
	}
	run.MustFit("splitting: the preconditioner", x, n)
}

// MulVec sets y = G·w.
func (p *Preconditioner) MulVec(y, w []float64) {
	p.mustFit(y, p.m)
	identity, packed, summed := p.cut(w)
	s := &p.packed
	asm.Mul(s.spare, s.root, packed)
	p.threads.Multiply(&s.byRow, p.byRow, nil, s.spare)
	for k, j := range p.summed.columns {
		p.subtract(p.byRow, j, -p.root[j]*summed[k])
	}
	p.mulC(y, p.byRow)
	asm.Axpy(y, 1, identity)
}

// MulTransVec sets w = Gᵀ·u.
func (p *Preconditioner) MulTransVec(w, u []float64) {
	p.mustFit(u, p.m)
	identity, packed, summed := p.cut(w)
	p.asMatrix = true
	p.mulTransC(p.byRow, u)
	p.threads.Multiply(&p.packed.byCol, packed, p.packed.root, p.byRow)
	for k, j := range p.summed.columns {
		summed[k] = p.root[j] * p.dot(j, p.byRow)
	}
	copy(identity, u)
}
