package kkt

import (
	"context"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// diagonal is CG under the diagonal of A·D·Aᵀ.
type diagonal struct {
	*system
	inverse []float64 // 0 for an empty row
}

func (b *diagonal) factorize(_ context.Context, d []float64) error {
	b.inverse = run.Zeroed(b.inverse, b.m)
	for j, dj := range d {
		idx, val := b.a.Col(j)
		for k, i := range idx {
			b.inverse[i] += dj * val[k] * val[k]
		}
	}
	for i, v := range b.inverse {
		if v > 0 {
			b.inverse[i] = 1 / v
		}
	}
	return nil
}

func (b *diagonal) solve(ctx context.Context, dir *Direction, h, rp []float64, want accuracy) (bool, error) {
	return b.solveIteratively(ctx, dir, h, rp, b, want)
}

func (b *diagonal) cost() (factorize, iteration float64) {
	return run.ScalarEntryCost * float64(b.a.Nonzeros()), b.productCost()
}

func (b *diagonal) Precondition(z, r []float64) { asm.Mul(z, b.inverse, r) }
