package lu

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// Solve sets x = B⁻¹·r.
func (b *Basis) Solve(x, r []float64) {
	d := &b.forward
	d.threads.Permute(x, r, b.row)
	b.beginHalf()
	b.solveLower(x)
	d.border.enter(x)
	d.border.leave(x, nil)
	b.beginHalf()
	b.solveUpper(x)
	d.border.eachReplaced(func(position int32, value float64) { x[position] = value })
}

// SolveTrans sets y = B⁻ᵀ·c, and overwrites c.
func (b *Basis) SolveTrans(y, c []float64) {
	d := &b.backward
	d.border.takePositions(c)
	b.beginHalf()
	b.solveUpperTrans(c)
	d.border.enter(c)
	d.border.leave(c, nil)
	b.beginHalf()
	b.solveLowerTrans(c)
	d.threads.Permute(y, c, b.pivotOf)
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
		return run.PackedEntryCost * float64(b.sparseEntries()+6*b.m)
	}
	return run.ScalarEntryCost * float64(b.sparseEntries()+2*b.m+run.LUUnknownCost*b.filledLines)
}

// beginHalf counts a dense solve with L or U.
func (b *Basis) beginHalf() {
	b.meter.Work += (b.triangleWork() + b.block.solveWork()) / 2
}

func (b *Basis) solveLower(x []float64) {
	if b.packed {
		b.packedLower.Solve(x)
	} else {
		for k := range b.lower.ascending {
			b.lower.push(x, k)
		}
	}
	b.forward.block.apply((*blockSolve).solveLower, x)
}

func (b *Basis) solveUpper(x []float64) {
	b.forward.block.apply((*blockSolve).solveUpper, x)
	if b.packed {
		b.packedUpper.Solve(x)
	} else {
		for k := range b.upper.descending {
			b.upper.push(x, k)
		}
	}
	b.forward.threads.Map(asm.Mul, x, x, b.inverseDiag)
}

func (b *Basis) solveUpperTrans(x []float64) {
	b.backward.threads.Map(asm.Mul, x, x, b.inverseDiag)
	if b.packed {
		b.packedUpper.SolveTrans(x)
	} else {
		for k := range b.upper.ascending {
			b.upper.pull(x, k)
		}
	}
	b.backward.block.apply((*blockSolve).solveUpperTrans, x)
}

func (b *Basis) solveLowerTrans(x []float64) {
	b.backward.block.apply((*blockSolve).solveLowerTrans, x)
	if b.packed {
		b.packedLower.SolveTrans(x)
		return
	}
	for k := range b.lower.descending {
		b.lower.pull(x, k)
	}
}
