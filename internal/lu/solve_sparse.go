package lu

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/buf"
)

const (
	// denseShare is the share of nonzeros in recent results from which the
	// second half of a solve stops tracking them.
	denseShare = 0.1
	// meanWeight is the weight of the newest result in those running means.
	meanWeight = 0.1
)

// SolveColumn sets v = B⁻¹·a_j, by slot.
func (b *Basis) SolveColumn(v *Vector, j int32) {
	a, r := &b.sparse, &b.border
	idx, val := b.a.Col(int(j))
	for e, i := range idx {
		a.x[b.position[i]] = val[e]
		a.mark(b.position[i])
	}
	a.ascend(&b.lower)
	b.throughBlock((*block).solveLower)
	r.noSlots()
	dense := b.columnEntries > denseShare*float64(b.m)
	b.throughBorder(&r.y, &r.z, dense)
	if dense {
		b.solveUpper(a.x)
	} else {
		b.throughBlock((*block).solveUpper)
		a.descend(&b.upper)
		a.scale(b.inverseDiag)
	}
	for k, slot := range r.slots {
		if a.x[slot] = r.y.multiples[k]; a.x[slot] != 0 {
			a.mark(slot)
		}
	}
	b.finish(v, dense, &b.columnEntries)
}

// SolveRow sets v to the row of B⁻¹ that belongs to a slot.
func (b *Basis) SolveRow(v *Vector, slot int32) {
	if len(b.lowerByRow.ptr) == 0 {
		b.call.Run(b.threads.Team, b, (*Basis).transpose, b.threads.Team.Shares(float64(b.sparseEntries())))
	}
	a, r := &b.sparse, &b.border
	a.x[slot] = 1
	a.mark(slot)
	r.takeSlots(a.x)
	a.x[slot] *= b.inverseDiag[slot]
	a.ascend(&b.upperByRow)
	b.throughBlock((*block).solveUpperTrans)
	dense := b.rowEntries > denseShare*float64(b.m)
	b.throughBorder(&r.z, &r.y, dense)
	if dense {
		b.solveLowerTrans(a.x)
	} else {
		b.throughBlock((*block).solveLowerTrans)
		a.descend(&b.lowerByRow)
	}
	b.finish(v, dense, &b.rowEntries)
	for e, k := range v.Idx {
		v.Idx[e] = b.row[k]
	}
}

// transpose copies L by rows in the first share, and U in the last.
func (b *Basis) transpose(share, shares int) {
	if share == 0 {
		b.lowerByRow.transpose(&b.lower)
	}
	if share == shares-1 {
		b.upperByRow.transpose(&b.upper)
	}
}

// throughBlock continues a sparse solve through the block, if it gets there.
func (b *Basis) throughBlock(solve func(d *block, part, parts int)) {
	lo, hi := b.block.start, b.block.start+len(b.block.rows)
	if asm.MaxAbs(b.sparse.x[lo:hi]) > 0 {
		b.block.apply(solve, b.sparse.x)
		b.sparse.markNonzeros(lo, hi)
		b.meter.work += b.block.solveWork() / 2
	}
}

// throughBorder continues a sparse solve through the border, and keeps what
// Replace needs of it.
func (b *Basis) throughBorder(s, other *side, dense bool) {
	b.border.record(s, &b.sparse)
	marks := &b.sparse
	if dense {
		marks = nil
	}
	b.border.correct(s, other, b.sparse.x, marks)
	s.pendingMultiples = buf.Copy(s.pendingMultiples, s.multiples)
	b.countBorder()
}

// finish moves the result to v, and updates the running mean of its entries.
func (b *Basis) finish(v *Vector, dense bool, mean *float64) {
	if dense {
		b.sparse.drainAll(v)
	} else {
		b.sparse.drain(v)
	}
	b.meter.add(b.sparse.work)
	b.sparse.work = 0
	*mean += meanWeight * (float64(len(v.Idx)) - *mean)
}
