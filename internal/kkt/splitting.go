package kkt

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/cg/splitting"
	"github.com/ipcg/ipcg/internal/run"
)

// basisAccuracy bounds each residual of the transformed system, in units of
// √μ. A residual of 1 would change a variable by its distance from its bound.
const basisAccuracy = 0.3

// split is CG on the system that a basis transforms the normal equations to.
type split struct {
	*system
	basis splitting.Preconditioner
}

func (b *split) analyse(ctx context.Context, fresh bool) error {
	b.basis.Fresh, b.basis.Workers = fresh, b.workers
	return b.basis.Reset(ctx, b.a)
}

// factorize holds only the first basis to a budget.
func (b *split) factorize(ctx context.Context, d []float64) error {
	err := b.basis.Update(ctx, d)
	b.basis.MaxWork = 0
	return err
}

// denseBasisWork predicts the work of a first basis whose solves are dense: about two
// of them for each row, on factors as large as the basis.
func (b *split) denseBasisWork() float64 {
	m := float64(b.m)
	return 2 * m * run.ScalarEntryCost * m * float64(b.a.Nonzeros()) / float64(b.n)
}

func (b *split) solve(ctx context.Context, dir *Direction, h, rp []float64, want accuracy) (ok bool, err error) {
	_, cols := b.basis.Dims()
	f := b.f[:cols]
	b.basis.Reduce(f, b.r, h, rp)
	if !want.warm {
		clear(b.u)
	}
	if b.variant != CGNR {
		b.basis.MulVec(b.last, f)
		asm.Axpy(b.r, 1, b.last)
	}
	var res cg.Result
	if want.relative > 0 {
		res, err = b.iterate(ctx, &b.basis, &b.basis, f, b.r, cg.Options{Tol: want.relative, MaxIter: want.maxIter})
	}
	// A relative tolerance alone can leave errors far above √μ, which block the step.
	if want.role != Start && err == nil {
		res, err = b.iterate(ctx, &b.basis, &b.basis, f, b.r, cg.Options{AbsTol: basisAccuracy * math.Sqrt(want.mu), MaxIter: want.maxIter})
	}
	b.basis.Recover(dir.DX, dir.DY, b.u, h, rp)
	b.findT(dir, h)
	return res.Status == cg.Converged, err
}

func (b *split) cost() (factorize, iteration float64) {
	update, apply := b.basis.Work()
	return update, apply + run.CGRowCost*float64(b.m)
}
