package lu

import "github.com/ipcg/ipcg/asm"

const (
	// denseShare is the share of nonzeros in recent results from which the
	// second half of a solve stops tracking them.
	denseShare = 0.1
	// denseInput is the same for a right-hand side and the first half.
	denseInput = 0.03
	// meanWeight is the weight of the newest solve in a running mean.
	meanWeight = 0.1
)

// A sparseSolve is what one kind of sparse solve leaves behind.
type sparseSolve struct {
	half        newSpike
	result      Vector
	meanEntries float64 // of recent results
}

// SolveColumn returns B⁻¹·a_j by position, which is valid until the next call; j may be
// an artificial.
func (b *Basis) SolveColumn(j int32) *Vector {
	b.startColumn(j)
	b.finishColumn(&b.forward)
	return b.drain(&b.forward)
}

// PrepareColumn does just as much of SolveColumn as Pivot and Exchange need.
func (b *Basis) PrepareColumn(j int32) {
	b.startColumn(j)
	b.abandon()
}

// SolveVector returns B⁻¹·r by position, which is valid until the next call. r may
// name a row several times, and its large entries should be near 1.
func (b *Basis) SolveVector(r *Vector) *Vector {
	b.solveVector(r)
	return b.drain(&b.general)
}

// SolveVectorAt sets x to the entries of B⁻¹·r in the given positions.
func (b *Basis) SolveVectorAt(x []float64, r *Vector, positions []int32) {
	b.solveVector(r)
	full := b.sparse.x
	for e, k := range positions {
		x[e] = full[k]
	}
	b.drain(&b.general)
}

// SolveRow returns the row of B⁻¹ that belongs to a position, in the order of the
// pivots. It is valid until the next call.
func (b *Basis) SolveRow(position int32) *Vector {
	a := &b.sparse
	b.startRow(position)
	if b.isDense(&b.backward) {
		b.border.leave(&b.border.z, a.x, nil)
		b.solveLowerTrans(a.x)
	} else {
		b.border.leave(&b.border.z, a.x, a)
		b.throughBlock((*block).solveLowerTrans)
		a.descend(&b.lowerByRow)
	}
	row := b.drain(&b.backward)
	for e, k := range row.Idx {
		row.Idx[e] = b.row[k]
	}
	return row
}

// PrepareRow does just as much of SolveRow as Pivot and Exchange need.
func (b *Basis) PrepareRow(position int32) {
	b.startRow(position)
	b.abandon()
}

func (b *Basis) isDense(s *sparseSolve) bool { return s.meanEntries > denseShare*float64(b.m) }

// solveVector leaves B⁻¹·r in the accumulator.
func (b *Basis) solveVector(r *Vector) {
	b.scatter(r.Idx, r.Val)
	if b.isDense(&b.general) && float64(len(r.Idx)) > denseInput*float64(b.m) {
		b.solveLower(b.sparse.x)
		b.border.enter(&b.border.z, b.sparse.x)
	} else {
		b.solveLowerSparsely(&b.general)
	}
	b.finishColumn(&b.general)
}

// scatter adds a vector by row to the accumulator.
func (b *Basis) scatter(idx []int32, val []float64) {
	a := &b.sparse
	for e, i := range idx {
		k := b.pivotOf[i]
		a.x[k] += val[e]
		a.mark(k)
	}
}

func (b *Basis) startColumn(j int32) {
	b.entering = j
	if j < 0 {
		b.sparse.set(b.pivotOf[Artificial(j)], 1)
	} else {
		b.scatter(b.a.Col(int(j)))
	}
	b.solveLowerSparsely(&b.forward)
}

// solveLowerSparsely is the first half of multiplying the accumulator by B⁻¹.
func (b *Basis) solveLowerSparsely(s *sparseSolve) {
	b.sparse.ascend(&b.lower)
	b.throughBlock((*block).solveLower)
	b.border.enterSparsely(&b.border.z, &b.sparse, &s.half)
}

// finishColumn is the second half.
func (b *Basis) finishColumn(s *sparseSolve) {
	a := &b.sparse
	if b.isDense(s) {
		b.border.leave(&b.border.y, a.x, nil)
		b.solveUpper(a.x)
	} else {
		b.border.leave(&b.border.y, a.x, a)
		b.throughBlock((*block).solveUpper)
		a.descend(&b.upper)
		a.scale(b.inverseDiag)
	}
	b.border.eachReplaced(a.set)
}

// startRow is the first half of SolveRow.
func (b *Basis) startRow(position int32) {
	if len(b.lowerByRow.ptr) == 0 {
		b.lowerByRow.transpose(&b.lower)
		b.upperByRow.transpose(&b.upper)
	}
	if update := b.border.latest[position]; update != none {
		b.border.corner.set(update, 1)
	} else {
		b.sparse.set(position, b.inverseDiag[position])
	}
	b.sparse.ascend(&b.upperByRow)
	b.throughBlock((*block).solveUpperTrans)
	b.border.enterSparsely(&b.border.y, &b.sparse, &b.backward.half)
}

// throughBlock continues a sparse solve through the block, if it gets there.
func (b *Basis) throughBlock(solve func(d *block, part, parts int)) {
	lo, hi := b.border.lo, b.border.hi
	if asm.MaxAbs(b.sparse.x[lo:hi]) > 0 {
		b.block.apply(solve, b.sparse.x)
		b.sparse.markNonzeros(lo, hi)
		b.meter.Work += b.block.solveWork() / 2
	}
}

// abandon ends a sparse solve after its first half.
func (b *Basis) abandon() {
	b.sparse.discard()
	b.border.corner.discard()
}

// drain ends a sparse solve, and returns its result.
func (b *Basis) drain(s *sparseSolve) *Vector {
	if b.isDense(s) {
		b.sparse.drainAll(&s.result)
	} else {
		b.sparse.drain(&s.result)
	}
	s.meanEntries += meanWeight * (float64(len(s.result.Idx)) - s.meanEntries)
	return &s.result
}
