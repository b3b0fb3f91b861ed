package lu

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// Solve sets x = B⁻¹·r.
func (b *Basis) Solve(x, r []float64) {
	b.threads.Permute(x, r, b.row)
	b.solveLower(x)
	b.border.enter(&b.border.z, x)
	b.border.leave(&b.border.y, x, nil)
	b.solveUpper(x)
	b.border.eachReplaced(func(position int32, value float64) { x[position] = value })
}

// SolveTrans sets y = B⁻ᵀ·c, and overwrites c.
func (b *Basis) SolveTrans(y, c []float64) {
	b.border.takePositions(c)
	b.solveUpperTrans(c)
	b.border.enter(&b.border.y, c)
	b.border.leave(&b.border.z, c, nil)
	b.solveLowerTrans(c)
	b.threads.Permute(y, c, b.pivotOf)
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

// countHalf counts a dense solve with L or U.
func (b *Basis) countHalf() {
	b.meter.Work += (b.triangleWork() + b.block.solveWork()) / 2
}

func (b *Basis) solveLower(x []float64) {
	b.countHalf()
	if b.packed {
		b.packedLower.Solve(x)
	} else {
		for k := range b.lower.ascending {
			b.lower.push(x, k)
		}
	}
	b.block.apply((*block).solveLower, x)
}

func (b *Basis) solveUpper(x []float64) {
	b.countHalf()
	b.block.apply((*block).solveUpper, x)
	if b.packed {
		b.packedUpper.Solve(x)
	} else {
		for k := range b.upper.descending {
			b.upper.push(x, k)
		}
	}
	b.threads.Map(asm.Mul, x, x, b.inverseDiag)
}

func (b *Basis) solveUpperTrans(x []float64) {
	b.countHalf()
	b.threads.Map(asm.Mul, x, x, b.inverseDiag)
	if b.packed {
		b.packedUpper.SolveTrans(x)
	} else {
		for k := range b.upper.ascending {
			b.upper.pull(x, k)
		}
	}
	b.block.apply((*block).solveUpperTrans, x)
}

func (b *Basis) solveLowerTrans(x []float64) {
	b.countHalf()
	b.block.apply((*block).solveLowerTrans, x)
	if b.packed {
		b.packedLower.SolveTrans(x)
		return
	}
	for k := range b.lower.descending {
		b.lower.pull(x, k)
	}
}
