package lu

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// lastColumn is what the last SolveColumn left beside its result.
type lastColumn struct {
	j int32
	// full is the result by position, if the solve was dense.
	full  []float64
	dense bool
}

// SolveColumn returns B⁻¹·a_j by position, which is valid until the next call; j may be
// an artificial. It may be called once while a proposal is open, and then takes
// the replacement as made.
func (b *Basis) SolveColumn(j int32) *Vector {
	d := &b.forward
	b.begin(d)
	a, before := &d.sparse, d.spent()
	b.startColumn(j)
	b.finishSparse(d)
	if b.proposal.open {
		b.followProposal()
	}
	b.last.dense = d.dense
	if d.dense {
		b.last.full = a.drainAll(&d.result, b.last.full)
	} else {
		a.drain(&d.result)
	}
	return d.finish(before)
}

// PrepareColumn does just as much of SolveColumn as Pivot and Exchange need.
func (b *Basis) PrepareColumn(j int32) {
	b.startColumn(j)
	b.forward.abandon()
}

func (b *Basis) startColumn(j int32) {
	d := &b.forward
	b.last.j = j
	if j < 0 {
		d.sparse.set(b.pivotOf[Artificial(j)], 1)
	} else {
		idx, val := b.a.Col(int(j))
		b.scatter(&d.sparse, idx, val)
	}
	b.startSparse(d)
}

// SolveVector returns B⁻¹·r by position, which is valid until the next call. r may
// name a row several times, and its large entries should be near 1.
func (b *Basis) SolveVector(r *Vector) *Vector {
	before := b.solveGeneral(r)
	return b.general.drain(before)
}

// SolveVectorAt sets x to the entries of B⁻¹·r in the given positions.
func (b *Basis) SolveVectorAt(x []float64, r *Vector, positions []int32) {
	before := b.solveGeneral(r)
	full := b.general.sparse.x
	for e, k := range positions {
		x[e] = full[k]
	}
	b.general.drain(before)
}

// solveGeneral leaves B⁻¹·r in its direction, and returns the work of that before.
func (b *Basis) solveGeneral(r *Vector) (before float64) {
	d := &b.general
	b.begin(d)
	before = d.spent()
	b.scatter(&d.sparse, r.Idx, r.Val)
	if d.dense && float64(len(r.Idx)) > denseInput*float64(b.m) {
		b.beginHalf()
		b.solveLower(d.sparse.x)
		d.border.enter(d.sparse.x)
	} else {
		b.startSparse(d)
	}
	b.finishSparse(d)
	return before
}

// scatter adds a vector by row to a.
func (b *Basis) scatter(a *accumulator, idx []int32, val []float64) {
	for e, i := range idx {
		k := b.pivotOf[i]
		a.x[k] += val[e]
		a.mark(k)
	}
}

// startSparse and finishSparse multiply the contents of d.sparse by B⁻¹.
func (b *Basis) startSparse(d *direction) {
	d.sparse.ascend(&b.lower)
	d.throughBlock((*blockSolve).solveLower)
	d.enterBorder()
}

func (b *Basis) finishSparse(d *direction) {
	a := &d.sparse
	d.leaveBorder()
	if d.dense {
		b.solveUpper(a.x)
	} else {
		d.throughBlock((*blockSolve).solveUpper)
		a.descend(&b.upper)
		a.scale(b.inverseDiag)
	}
	d.border.eachReplaced(a.set)
}

// followProposal eliminates the proposed position from the column being solved, by
// means of the last one.
func (b *Basis) followProposal() {
	d, p := &b.forward, &b.proposal
	a, times := &d.sparse, d.sparse.x[p.position]/p.pivot
	switch {
	case !significant(times):
	case d.dense && b.last.dense:
		asm.Axpy(a.x, -times, b.last.full)
		d.work += run.DenseEntryCost * float64(b.m)
	default:
		a.subtract(d.result.Idx, d.result.Val, times)
	}
	a.set(p.position, times)
	d.half.corner.add(len(b.border.positions), times)
}

// SolveRow returns the row of B⁻¹ that belongs to a position, in the order of the
// pivots. It is valid until the next call.
func (b *Basis) SolveRow(position int32) *Vector {
	d := &b.backward
	b.beginRow()
	a, before := &d.sparse, d.spent()
	b.startRow(position)
	d.leaveBorder()
	if d.dense {
		b.solveLowerTrans(a.x)
	} else {
		d.throughBlock((*blockSolve).solveLowerTrans)
		a.descend(&b.lowerByRow)
	}
	row := d.drain(before)
	for e, k := range row.Idx {
		row.Idx[e] = b.row[k]
	}
	return row
}

// PrepareRow does just as much of SolveRow as Pivot and Exchange need.
func (b *Basis) PrepareRow(position int32) {
	b.needRows()
	b.startRow(position)
	b.backward.abandon()
}

func (b *Basis) startRow(position int32) {
	d := &b.backward
	if update := b.border.latest[position]; update != none {
		d.border.corner.set(update, 1)
	} else {
		d.sparse.set(position, b.inverseDiag[position])
	}
	d.sparse.ascend(&b.upperByRow)
	d.throughBlock((*blockSolve).solveUpperTrans)
	d.enterBorder()
}

// begin does the part of a sparse solve that changes the Basis itself, unless that is done.
func (b *Basis) begin(d *direction) {
	if d.begun {
		return
	}
	d.begun, d.dense = true, d.meanEntries > denseShare*float64(b.m)
	if d.dense {
		b.beginHalf()
	}
}

func (b *Basis) beginRow() {
	b.begin(&b.backward)
	b.needRows()
}

func (b *Basis) needRows() {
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
