package lu

import "github.com/ipcg/ipcg/asm"

// lastColumn is what the last SolveColumn left beside its result.
type lastColumn struct {
	j int32
	// full is the result by slot, if the solve was dense.
	full  []float64
	dense bool
}

// SolveColumn returns B⁻¹·a_j by slot, which is valid until the next call. It may
// be called once while a proposal is open, and then takes the replacement as made.
func (b *Basis) SolveColumn(j int32) *Vector {
	d := &b.forward
	b.begin(d)
	a, before := &d.sparse, d.spent()
	idx, val := b.a.Col(int(j))
	for e, i := range idx {
		a.x[b.position[i]] = val[e]
		a.mark(b.position[i])
	}
	a.ascend(&b.lower)
	d.throughBlock((*blockSolve).solveLower)
	d.border.noSlots()
	d.throughBorder()
	if d.dense {
		b.solveUpper(a.x)
	} else {
		d.throughBlock((*blockSolve).solveUpper)
		a.descend(&b.upper)
		a.scale(b.inverseDiag)
	}
	for k, slot := range b.border.slots {
		a.set(slot, d.border.multiples[k])
	}
	if b.proposal.open {
		b.followProposal()
	}
	b.keepMultiples()
	if b.last.j, b.last.dense = j, d.dense; d.dense {
		b.last.full = a.drainAll(&d.result, b.last.full)
	} else {
		a.drain(&d.result)
	}
	return d.finish(before)
}

// followProposal eliminates the proposed slot from the column being solved, by
// means of the last one.
func (b *Basis) followProposal() {
	d, p := &b.forward, &b.proposal
	a, times := &d.sparse, d.sparse.x[p.slot]/p.pivot
	switch {
	case !significant(times):
	case d.dense && b.last.dense:
		asm.Axpy(a.x, -times, b.last.full)
		d.work += workPerBlockEntry * float64(b.m)
	default:
		a.subtract(d.result.Idx, d.result.Val, times)
	}
	a.set(p.slot, times)
}

// keepMultiples copies the entries of the column being solved in the slots of the border.
func (b *Basis) keepMultiples() {
	d, p := &b.forward, &b.proposal
	multiples := d.half.multiples[:0]
	for _, slot := range b.border.slots {
		multiples = append(multiples, d.sparse.x[slot])
	}
	if p.open && p.at == len(multiples) {
		multiples = append(multiples, d.sparse.x[p.slot])
	}
	d.half.multiples = multiples
}

// solveRow returns the row of B⁻¹ that belongs to a slot, in the order of the pivots.
func (b *Basis) solveRow(slot int32) *Vector {
	d := &b.backward
	b.beginRow()
	a, before := &d.sparse, d.spent()
	a.set(slot, 1)
	d.border.takeSlots(a.x)
	a.x[slot] *= b.inverseDiag[slot]
	a.ascend(&b.upperByRow)
	d.throughBlock((*blockSolve).solveUpperTrans)
	d.throughBorder()
	d.half.multiples = append(d.half.multiples[:0], d.border.multiples...)
	if d.dense {
		b.solveLowerTrans(a.x)
		a.drainAll(&d.result, a.x)
	} else {
		d.throughBlock((*blockSolve).solveLowerTrans)
		a.descend(&b.lowerByRow)
		a.drain(&d.result)
	}
	for e, k := range d.result.Idx {
		d.result.Idx[e] = b.row[k]
	}
	return d.finish(before)
}

// begin does the part of a sparse solve that changes the Basis itself, unless that is done.
func (b *Basis) begin(d *direction) {
	if d.begun {
		return
	}
	if d.begun, d.dense = true, d.meanEntries > denseShare*float64(b.m); d.dense {
		b.beginHalf()
	}
}

func (b *Basis) beginRow() {
	b.begin(&b.backward)
	if len(b.lowerByRow.ptr) == 0 {
		b.call.Run(b.team, b, (*Basis).transpose, b.team.Shares(float64(b.sparseEntries())))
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
