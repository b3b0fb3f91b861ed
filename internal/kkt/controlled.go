package kkt

import (
	"context"

	"github.com/ipcg/ipcg/chol"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// bytesPerControlledEntry covers the factor, and its layouts for solves.
	bytesPerControlledEntry = 48
	// etaStep is the least growth of η when no Schedule is given.
	etaStep = 10
)

// controlled is CG under the controlled Cholesky factor of A·D·Aᵀ.
type controlled struct {
	*system
	product *product
	chol.Controlled
	eta, mostEta int // the most is what memory allows
}

// analyse orders the matrix and sets the first η, or returns ErrMemory if not even
// η = 0 fits in so many bytes.
func (b *controlled) analyse(ctx context.Context, memory float64, rule *Schedule) error {
	if err := b.product.find(ctx); err != nil {
		return err
	}
	entries := b.product.entries()
	room := (memory-bytesPerFormedEntry*entries)/bytesPerControlledEntry - entries/2
	if room < 0 {
		return ErrMemory
	}
	b.mostEta = int(min(room/float64(b.m), float64(b.m)))
	b.eta = min(b.firstEta(rule), b.mostEta)
	b.Border, b.Workers, b.ShiftOnly = len(b.product.Border), b.workers, rule != nil
	return b.Analyze(ctx, b.product.Matrix())
}

func (b *controlled) firstEta(rule *Schedule) int {
	switch {
	case rule == nil:
		return 0
	case rule.Start != AutoEta:
		return min(max(rule.Start, -b.m), b.m)
	}
	const sparseColumn, margin = 10, 20
	k := (b.product.Matrix().Nonzeros()/b.m + 1) / 2 // in the triangle that is factored
	if k < sparseColumn {
		return k + margin
	}
	return -(k + margin)
}

func (b *controlled) factorize(ctx context.Context, d []float64) error {
	if err := b.product.Fill(ctx, d); err != nil {
		return err
	}
	return b.Factor(ctx, b.product.Matrix(), b.eta)
}

func (b *controlled) solve(ctx context.Context, dir *Direction, h, rp []float64, want accuracy) (bool, error) {
	return b.solveIteratively(ctx, dir, h, rp, b, want)
}

func (b *controlled) cost() (factorize, iteration float64) {
	c := b.Cost()
	factorize = b.product.fillCost() + run.ScalarEntryCost*c.Flops + 2*run.PackCost*c.Nonzeros
	return factorize, b.productCost() + 2*run.PackedEntryCost*c.Nonzeros
}

// strengthen raises η, if memory allows.
func (b *controlled) strengthen(rule *Schedule) bool {
	if b.eta >= b.mostEta {
		return false
	}
	step := b.eta + etaStep
	if rule != nil {
		step = rule.Step
	}
	b.eta = min(b.eta+step, b.mostEta)
	return true
}
