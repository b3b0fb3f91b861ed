package lu

import "github.com/ipcg/ipcg/asm"

var (
	// denseShare is the share of nonzeros in recent results from which a solve
	// stops tracking them.
	denseShare = Knob("DSHARE", 0.2)
)

const (
	// meanWeight is the weight of the newest result in those running means.
	meanWeight = 0.1
	// Work of a dense solve for each entry: of the block, of a packed
	// triangle, and of one that is not packed.
	workPerBlockEntry, workPerPackedEntry, workPerScalarEntry = 0.12, 0.35, 1.0
)

// Solve sets x = B⁻¹·r.
func (b *Basis) Solve(x, r []float64) {
	for k, i := range b.row {
		x[k] = r[i]
	}
	b.solveDense(x)
}

// SolveTrans sets y = B⁻ᵀ·c, and overwrites c.
func (b *Basis) SolveTrans(y, c []float64) {
	b.updates.solveTrans(c)
	b.countUpdates(b.updates.denseWork())
	b.solveFactorsTrans(c)
	for i, k := range b.position {
		y[i] = c[k]
	}
}

// Pack prepares for many calls of Solve and SolveTrans.
func (b *Basis) Pack() {
	if !b.packed {
		b.pack()
	}
}

// SolveWork returns the work of one call of Solve or SolveTrans.
func (b *Basis) SolveWork() float64 {
	return b.triangleWork() + b.block.solveWork() + b.updates.denseWork()
}

func (b *Basis) triangleWork() float64 {
	if b.packed {
		return workPerPackedEntry * float64(b.sparseEntries()+6*b.m)
	}
	return workPerScalarEntry * float64(b.sparseEntries()+8*b.m)
}

// beginDense counts a dense solve, and packs once that would have paid.
func (b *Basis) beginDense() {
	if b.scalarWork += b.triangleWork(); b.scalarWork > b.packWork() {
		b.Pack()
	}
	b.meter.work += b.triangleWork() + b.block.solveWork()
}

func (b *Basis) countUpdates(work float64) {
	b.meter.work += work
	b.updateWork += work
}

func (b *Basis) solveDense(x []float64) {
	b.beginDense()
	if b.packed {
		b.packedLower.Solve(x)
		b.block.solve(x)
		b.packedUpper.Solve(x)
	} else {
		for k := range b.block.start {
			b.lower.push(x, k)
		}
		b.block.solve(x)
		for k := b.m - 1; k >= 0; k-- {
			b.upper.push(x, k)
		}
	}
	asm.Mul(x, x, b.inverseDiag)
	b.updates.solve(x)
	b.countUpdates(b.updates.denseWork())
}

// solveFactorsTrans is a dense transposed solve without the updates.
func (b *Basis) solveFactorsTrans(x []float64) {
	b.beginDense()
	asm.Mul(x, x, b.inverseDiag)
	if b.packed {
		b.packedUpper.SolveTrans(x)
		b.block.solveTrans(x)
		b.packedLower.SolveTrans(x)
		return
	}
	for k := range b.m {
		b.upper.pull(x, k)
	}
	b.block.solveTrans(x)
	for k := b.block.start - 1; k >= 0; k-- {
		b.lower.pull(x, k)
	}
}

func (b *Basis) expectDense(entries float64) bool {
	return entries > denseShare*float64(b.m)
}

// SolveColumn sets v = B⁻¹·a_j, by slot.
func (b *Basis) SolveColumn(v *Vector, j int32) {
	v.reset(b.m)
	a := &b.sparse
	idx, val := b.a.Col(int(j))
	for e, i := range idx {
		a.x[b.position[i]] = val[e]
		a.mark(b.position[i])
	}
	if b.expectDense(b.columnEntries) || len(b.updates.dense) > 0 {
		b.solveDense(a.x)
		b.drainDense(v)
	} else {
		a.ascend(&b.lower)
		b.throughBlock((*block).solve)
		a.descend(&b.upper)
		a.scale(b.inverseDiag)
		before := a.work
		b.updates.solveSparse(a)
		b.updateWork += float64(a.work - before)
		b.meter.add(a.drain(v))
	}
	b.columnEntries += meanWeight * (float64(len(v.Idx)) - b.columnEntries)
}

// SolveRow sets v to the row of B⁻¹ that belongs to a slot.
func (b *Basis) SolveRow(v *Vector, slot int32) {
	v.reset(b.m)
	a := &b.sparse
	b.updates.solveUnitTrans(a, slot)
	b.countUpdates(float64(a.work))
	if a.work = 0; b.expectDense(b.rowEntries) {
		b.solveFactorsTrans(a.x)
		b.drainDense(v)
	} else {
		if len(b.lowerByRow.ptr) == 0 {
			b.lowerByRow.transpose(&b.lower)
			b.upperByRow.transpose(&b.upper)
		}
		a.scale(b.inverseDiag)
		a.ascend(&b.upperByRow)
		b.throughBlock((*block).solveTrans)
		a.descend(&b.lowerByRow)
		b.meter.add(a.drain(v))
	}
	for e, k := range v.Idx {
		v.Idx[e] = b.row[k]
	}
	b.rowEntries += meanWeight * (float64(len(v.Idx)) - b.rowEntries)
}

// throughBlock continues a sparse solve through the block, if it gets there.
func (b *Basis) throughBlock(solve func(*block, []float64)) {
	lo, hi := b.block.start, b.block.start+len(b.block.rows)
	if asm.MaxAbs(b.sparse.x[lo:hi]) > negligible {
		solve(&b.block, b.sparse.x)
		b.sparse.markNonzeros(lo, hi)
		b.meter.work += b.block.solveWork()
	}
}

func (b *Basis) drainDense(v *Vector) {
	for k, value := range b.sparse.x {
		v.add(k, value)
	}
	clear(b.sparse.x)
	clear(b.sparse.bits)
	b.meter.add(2 * b.m)
}
