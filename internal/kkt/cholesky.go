package kkt

import (
	"context"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/chol"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// singleFrom is the ratio of a factor's work to a solve's from which
	// float32 pays for the refinement that it needs.
	singleFrom = 5
	// keepingShift lifts the pivots just clear of those that the factor drops.
	// Late in a run some of them are not noise, and CG cannot restore an unknown
	// that its preconditioner sets to zero.
	keepingShift = 2e-14
	// tolerableExcess is the multiple of the tolerance that a factor in float64
	// may leave before it has failed.
	tolerableExcess = 300
)

// cholesky is the complete factor of A·D·Aᵀ, with CG as its refinement.
type cholesky struct {
	*system
	product *product
	chol.Complete
}

func (b *cholesky) analyse(ctx context.Context, memory, ceiling float64) error {
	if err := b.product.find(ctx); err != nil {
		return err
	}
	b.Border, b.Ceiling, b.Shift, b.Single, b.Workers = len(b.product.Border), ceiling, 0, false, b.workers
	b.Factorizations = usualFactorizations
	if err := b.Analyze(ctx, b.product.Matrix()); err != nil {
		return err
	}
	if b.Cost().Bytes+bytesPerFormedEntry*b.product.entries() > memory {
		return ErrMemory
	}
	_, iteration := b.cost()
	b.Single = b.Border == 0 && flopCost()*b.Cost().Flops > singleFrom*iteration
	return nil
}

func (b *cholesky) factorize(ctx context.Context, d []float64) error {
	if err := b.product.Fill(ctx, d); err != nil {
		return err
	}
	return b.Factor(ctx, b.product.Matrix())
}

func (b *cholesky) solve(ctx context.Context, dir *Direction, h, rp []float64, want accuracy) (bool, error) {
	b.rhs(b.r, h, rp)
	b.Precondition(dir.DY, b.r)
	b.directSolves++
	// After a complete factor, a residual that grows shows CG led astray by rounding.
	ok, err := b.refine(ctx, dir, h, rp, b, want, true)
	if ok || b.IsSingle() {
		return ok, err
	}
	b.residual(dir, rp)
	return asm.MaxAbs(b.r) <= tolerableExcess*want.tolerance, err
}

func (b *cholesky) cost() (factorize, iteration float64) {
	flops := b.flops()
	if b.Single {
		flops /= run.SingleSpeedup
	}
	return b.factorCost(b.product, b.Cost().Nonzeros, flops)
}

func (b *cholesky) flops() float64 { return b.Cost().Flops }

// strengthen goes out of float32, and then shifts.
func (b *cholesky) strengthen() bool {
	switch {
	case b.IsSingle():
		b.Single = false
	case b.Shift == 0:
		b.Shift = keepingShift
	default:
		return false
	}
	return true
}
