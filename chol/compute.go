package chol

import (
	"context"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// These are about the best η, set-up included: on a mesh with up to flatDegree
	// neighbours a node, as in a plane; on other meshes; on one whose pivots fail at
	// that η; and on anything else.
	flatEta, solidEta, stiffEta, usualEta = 1, 0, 5, 30
	flatDegree                            = 4
	// meshSolveCost is that of a usual solve under the factor of a mesh, set-up included,
	// for each entry of the matrix. With several unknowns a node it is so many times more.
	meshSolveCost = 60
	// No order has much to save if the diagonal dominates in nearlyAll columns.
	nearlyAll = 0.9
)

// Compute is Analyze and then Factor, with an η that suits the matrix. That is the
// complete factor, computed as by [Complete], wherever it is predicted to be the
// cheaper and takes no more memory than η = 30.
func (f *Controlled) Compute(ctx context.Context, a *csc.Matrix) error {
	if err := f.Analyze(ctx, a); err != nil {
		return err
	}
	f.sweep(a)
	if !f.swept && f.Border == 0 && dominantShare(a) > nearlyAll {
		f.swept, f.in.perm = true, run.Iota(f.in.perm, f.in.n)
		return f.factor(ctx, a, 0, stiffEta)
	}
	size := outlineOf(a)
	_, work := size.band()
	work = min(work, size.orderWork()+size.factorWork(size.usualCost(size.width)))
	if f.Border == 0 && (!f.swept || size.nodes*work < meshSolveCost*size.entries) {
		if done, err := f.computeWhole(ctx, a, bytesPerSparseEntry*size.controlledEntries(usualEta)); done || err != nil {
			return err
		}
	}
	if !f.swept {
		return f.Factor(ctx, a, usualEta)
	}
	return f.factor(ctx, a, size.meshEta(), stiffEta)
}

// computeWhole takes the complete factor, if that fits in so many bytes and has no doubtful pivot.
func (f *Controlled) computeWhole(ctx context.Context, a *csc.Matrix, bytes float64) (done bool, err error) {
	if f.whole == nil {
		f.whole = new(Complete)
	}
	w := f.whole
	w.Workers, w.Ceiling = f.Workers, mostFlops(bytes/8)
	if err := w.Analyze(ctx, a); err != nil || w.Cost().Bytes > bytes {
		return false, err
	}
	if err := w.Factor(ctx, a); err != nil || w.Pivots().Replaced > 0 {
		return false, err
	}
	f.form, f.eta, f.cost, f.in.factored = wholeForm, f.in.n, w.Cost(), true
	return true, nil
}

func (s size) meshEta() int {
	if s.entries <= (1+flatDegree)*s.rows {
		return flatEta
	}
	return solidEta
}
