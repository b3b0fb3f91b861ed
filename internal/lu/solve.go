package lu

// Work of a dense solve for each entry: of the block, of a packed triangle, and
// of one that is not packed.
const workPerBlockEntry, workPerPackedEntry, workPerScalarEntry = 0.12, 0.35, 1.0

// Solve sets x = B⁻¹·r.
func (b *Basis) Solve(x, r []float64) {
	b.threads.Permute(x, r, b.row)
	b.solveLower(x)
	b.border.noSlots()
	b.border.correct(&b.border.y, &b.border.z, x, nil)
	b.solveUpper(x)
	for k, slot := range b.border.slots {
		x[slot] = b.border.y.multiples[k]
	}
	b.countBorder()
}

// SolveTrans sets y = B⁻ᵀ·c, and overwrites c.
func (b *Basis) SolveTrans(y, c []float64) {
	b.border.takeSlots(c)
	b.solveUpperTrans(c)
	b.border.correct(&b.border.z, &b.border.y, c, nil)
	b.solveLowerTrans(c)
	b.threads.Permute(y, c, b.position)
	b.countBorder()
}

// Pack prepares for many calls of Solve and SolveTrans.
func (b *Basis) Pack() {
	if !b.packed {
		b.pack()
	}
}

// SolveWork returns the work of one call of Solve or SolveTrans.
func (b *Basis) SolveWork() float64 {
	return b.triangleWork() + b.block.solveWork() + b.border.solveWork()
}

func (b *Basis) triangleWork() float64 {
	if b.packed {
		return workPerPackedEntry * float64(b.sparseEntries()+6*b.m)
	}
	return workPerScalarEntry * float64(b.sparseEntries()+8*b.m)
}

// beginHalf counts a dense solve with L or U, and packs once that would have paid.
func (b *Basis) beginHalf() {
	if b.scalarWork += b.triangleWork() / 2; b.scalarWork > b.packWork() {
		b.Pack()
	}
	b.meter.work += (b.triangleWork() + b.block.solveWork()) / 2
}

func (b *Basis) solveLower(x []float64) {
	if b.beginHalf(); b.packed {
		b.packedLower.Solve(x)
	} else {
		for k := range b.block.start {
			b.lower.push(x, k)
		}
	}
	b.block.apply((*block).solveLower, x)
}

func (b *Basis) solveUpper(x []float64) {
	b.block.apply((*block).solveUpper, x)
	if b.beginHalf(); b.packed {
		b.packedUpper.Solve(x)
	} else {
		for k := b.m - 1; k >= 0; k-- {
			b.upper.push(x, k)
		}
	}
	b.threads.Scale(x, x, b.inverseDiag)
}

func (b *Basis) solveUpperTrans(x []float64) {
	b.threads.Scale(x, x, b.inverseDiag)
	if b.beginHalf(); b.packed {
		b.packedUpper.SolveTrans(x)
	} else {
		for k := range b.m {
			b.upper.pull(x, k)
		}
	}
	b.block.apply((*block).solveUpperTrans, x)
}

func (b *Basis) solveLowerTrans(x []float64) {
	b.block.apply((*block).solveLowerTrans, x)
	if b.beginHalf(); b.packed {
		b.packedLower.SolveTrans(x)
		return
	}
	for k := b.block.start - 1; k >= 0; k-- {
		b.lower.pull(x, k)
	}
}
