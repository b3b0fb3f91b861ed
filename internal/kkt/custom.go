package kkt

import (
	"context"
	"errors"
	"fmt"

	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/csc"
)

// ErrCustom wraps an error of the user's preconditioner.
var ErrCustom = errors.New("custom preconditioner")

// A Preconditioner is one that the user supplies. It has a context of its own.
type Preconditioner interface {
	Prepare(a *csc.Matrix, d []float64) error
	cg.Preconditioner
}

// custom is CG under the user's preconditioner.
type custom struct {
	*system
	Preconditioner
}

func (b *custom) factorize(_ context.Context, d []float64) error {
	if err := b.Prepare(b.a, d); err != nil {
		return fmt.Errorf("%w: %w", ErrCustom, err)
	}
	return nil
}

func (b *custom) solve(ctx context.Context, dir *Direction, h, rp []float64, want accuracy) (bool, error) {
	return b.solveIteratively(ctx, dir, h, rp, b, want)
}

// cost knows nothing of the user's own work.
func (b *custom) cost() (factorize, iteration float64) { return 0, b.productCost() }
