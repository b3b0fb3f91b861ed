package kkt

import (
	"context"
	"math"
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/chol"
	"github.com/ipcg/ipcg/internal/run"
)

// δ starts at firstDelta, in the scaled units, and moves by deltaStep within these limits.
const leastDelta, firstDelta, mostDelta, deltaStep = 1e-16, 1e-10, 1e-6, 10

// blockLength is the length from which a column is cheaper to eliminate on the
// block kernels than to multiply out in A·D·Aᵀ.
const blockLength = 32

// findLongColumns chooses the columns that the augmented system keeps: those, and
// the ones longer than one of their rows. Minimum degree would take the others first.
func (p *product) findLongColumns() {
	m, n := p.a.Dims()
	_, all, _ := p.a.Raw()
	p.lengths = run.Zeroed(p.lengths, m)
	for _, i := range all {
		p.lengths[i]++
	}
	p.Border = run.Reserve(p.Border, n)
	for j := range n {
		idx, _ := p.a.Col(j)
		if len(idx) >= blockLength || len(idx) > 1 && slices.ContainsFunc(idx, func(i int32) bool { return len(idx) > int(p.lengths[i]) }) {
			p.Border = append(p.Border, int32(j))
		}
	}
}

// ldl is the complete factor of the augmented system, from which the short columns
// have been eliminated beforehand. With U the other columns and S the part of
// A·D·Aᵀ from the short ones, that is
//
//	[ S + δ  U     ] [ dy   ]   [ rp + (A·D·h) of the short columns ]
//	[ Uᵀ    −D_U⁻¹ ] [ dx_U ] = [ h_U                               ]
//
// The dual regularisation δ lets a row come before all of its columns. Refinement
// is against the system without it.
type ldl struct {
	*system
	product          *product
	factor           chol.Signed
	delta, nextDelta float64
	diagonalAt       []int32 // of S, in the product
	primal, dual     float64 // the errors that this solve may leave in the rows of S, and in the others

	residuals, solution []float64 // by row of the system
}

func (b *ldl) analyse(ctx context.Context, memory, ceiling float64) error {
	if err := b.product.find(ctx); err != nil {
		return err
	}
	b.factor.Negative, b.factor.Ceiling, b.factor.Workers = len(b.product.Border), ceiling, b.workers
	b.factor.Factorizations = usualFactorizations
	if err := b.factor.Analyze(ctx, b.product.Matrix()); err != nil {
		return err
	}
	if b.factor.Cost().Bytes+bytesPerFormedEntry*b.product.entries() > memory {
		return ErrMemory
	}
	b.diagonalAt = run.Resize(b.diagonalAt, b.m)
	ptr, idx, _ := b.product.Matrix().Raw()
	for i := range b.diagonalAt {
		at, _ := slices.BinarySearch(idx[ptr[i]:ptr[i+1]], int32(i))
		b.diagonalAt[i] = ptr[i] + int32(at)
	}
	b.nextDelta = firstDelta
	order := b.m + len(b.product.Border)
	b.residuals, b.solution = run.Resize(b.residuals, order), run.Resize(b.solution, order)
	return nil
}

func (b *ldl) factorize(ctx context.Context, d []float64) error {
	if err := b.product.Fill(ctx, d); err != nil {
		return err
	}
	k := b.product.Matrix()
	b.delta = b.nextDelta
	_, _, val := k.Raw()
	for _, at := range b.diagonalAt {
		val[at] += b.delta
	}
	return b.factor.Factor(ctx, k)
}

func (b *ldl) solve(ctx context.Context, dir *Direction, h, rp []float64, want accuracy) (bool, error) {
	b.solveDirectly(dir, h, rp, want)
	b.findResiduals(dir, rp)
	excess := b.excess()
	if excess > 1 && want.role != Start {
		b.balance(dir.DY)
	}
	for k := 0; k < want.maxIter && excess > 1 && excess <= math.MaxFloat64 && ctx.Err() == nil; k++ {
		b.factor.Solve(b.solution, b.residuals)
		b.iterations++
		b.correct(dir)
		before := excess
		b.findResiduals(dir, rp)
		excess = b.excess()
		if excess > before/2 {
			break
		}
	}
	// What the long columns miss now falls on the dual equations.
	for _, j := range b.product.Border {
		dir.T[j] = dir.DX[j] / b.d[j]
	}
	return excess <= tolerableExcess, ctx.Err()
}

// solveDirectly sets dir from the factor alone, and the errors that it may keep.
func (b *ldl) solveDirectly(dir *Direction, h, rp []float64, want accuracy) {
	rhs := b.residuals
	b.threads.Map(asm.Mul, b.w, b.d, h)
	for k, j := range b.product.Border {
		b.w[j], rhs[b.m+k] = 0, h[j]
	}
	b.normal.MulVec(rhs[:b.m], b.w)
	b.threads.Update(asm.Axpy, rhs[:b.m], 1, rp)
	b.primal, b.dual = want.tolerance, want.dualTolerance
	if want.relative > 0 {
		if size := asm.MaxAbs(rhs); size > 0 {
			b.primal, b.dual = want.relative*size, want.relative*size
		}
	}
	b.factor.Solve(b.solution, rhs)
	b.directSolves++
	copy(dir.DY, b.solution)
	b.findT(dir, h)
	b.findDX(dir, b.solution[b.m:])
}

// findDX takes the short columns' values from T.
func (b *ldl) findDX(dir *Direction, long []float64) {
	b.threads.Map(asm.Mul, dir.DX, b.d, dir.T)
	for k, j := range b.product.Border {
		dir.DX[j] = long[k]
	}
}

func (b *ldl) findResiduals(dir *Direction, rp []float64) {
	byRow := b.residuals[:b.m]
	b.normal.MulVec(byRow, dir.DX)
	b.threads.Update(asm.Xpay, byRow, -1, rp)
	for k, j := range b.product.Border {
		b.residuals[b.m+k] = dir.DX[j]/b.d[j] - dir.T[j]
	}
}

// excess returns the largest residual, as a multiple of what is allowed.
func (b *ldl) excess() float64 {
	if math.IsNaN(asm.Dot(b.residuals, b.residuals)) {
		return math.Inf(1)
	}
	return b.weigh(b.residuals)
}

func (b *ldl) weigh(errors []float64) float64 {
	return max(asm.MaxAbs(errors[:b.m])/b.primal, asm.MaxAbs(errors[b.m:])/b.dual)
}

// balance chooses the next δ after a solve that needs refinement. δ leaves the
// residual δ·dy, and the rest is rounding error, which grows as δ falls.
func (b *ldl) balance(dy []float64) {
	errors := b.solution
	copy(errors, b.residuals)
	asm.Axpy(errors[:b.m], -b.delta, dy)
	rounding, regularisation := b.weigh(errors), b.delta*asm.MaxAbs(dy)/b.primal
	switch {
	case rounding > deltaStep*regularisation:
		b.nextDelta = min(b.delta*deltaStep, mostDelta)
	case regularisation > deltaStep*rounding:
		b.nextDelta = max(b.delta/deltaStep, leastDelta)
	}
}

// correct adds b.solution to dir.
func (b *ldl) correct(dir *Direction) {
	dy, dxLong := b.solution[:b.m], b.solution[b.m:]
	asm.Axpy(dir.DY, 1, dy)
	b.normal.MulTransVec(b.w, dy)
	b.threads.Update(asm.Axpy, dir.T, 1, b.w)
	for k, j := range b.product.Border {
		dxLong[k] += dir.DX[j]
	}
	b.findDX(dir, dxLong)
}

func (b *ldl) cost() (factorize, iteration float64) {
	return b.factorCost(b.product, b.factor.Cost().Nonzeros, b.flops())
}

func (b *ldl) flops() float64 { return b.factor.Cost().Flops }

func (b *ldl) strengthen() bool { return b.nextDelta != b.delta }

func (b *ldl) Trim() { b.factor.Trim() }
