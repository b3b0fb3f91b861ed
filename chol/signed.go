package chol

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

// A Signed is the complete factor L·Σ·Lᵀ, with Σ = diag(±1), of a quasi-definite matrix
//
//	[ S   U ]
//	[ Uᵀ −E ]
//
// where S is positive definite and E is positive and diagonal. Such a matrix can
// be factored in any order, and the sign of each pivot is known beforehand. So
// unlike a border, the last rows are ordered for sparsity among the others, and
// may be many. The zero Signed is ready for Analyze.
//
// A pivot that cancels to below 1e-15 of its terms is lifted to that, and the
// solve is then an approximation to refine.
type Signed struct {
	// Negative is the order of E. Analyze reads it.
	Negative int
	// Ceiling, Factorizations and Workers are as for a [Complete].
	Ceiling        float64
	Factorizations int
	Workers        *csc.Workers

	whole Complete
}

// Analyze orders the pattern of a and predicts the Cost. It allocates no factor.
func (f *Signed) Analyze(ctx context.Context, a *csc.Matrix) error {
	f.whole.Border, f.whole.in.mixed = f.Negative, true
	f.whole.Ceiling, f.whole.Factorizations, f.whole.Workers = f.Ceiling, f.Factorizations, f.Workers
	return f.whole.Analyze(ctx, a)
}

// Trim is [Complete.Trim].
func (f *Signed) Trim() { f.whole.Trim() }

// Cost predicts the factor of the analysed pattern.
func (f *Signed) Cost() Cost { return f.whole.Cost() }

// Factor computes the factor of a, which must have the analysed pattern. It fails
// on a diagonal entry of the wrong sign, and on values that are not finite.
func (f *Signed) Factor(ctx context.Context, a *csc.Matrix) error {
	f.whole.Workers = f.Workers
	return f.whole.Factor(ctx, a)
}

// Pivots reports on the last Factor.
func (f *Signed) Pivots() Pivots { return f.whole.Pivots() }

// Solve sets x to the solution for the right-hand side b; x may be b. Without a
// successful Factor, or if a length is not that of the matrix, it sets x to NaN.
// SolveMany returns an error instead.
func (f *Signed) Solve(x, b []float64) {
	if n := f.whole.in.n; len(x) != n || len(b) != n {
		run.Filled(x, len(x), math.NaN())
		return
	}
	f.whole.Precondition(x, b)
}

// SolveMany is [Complete.SolveMany]. Since small pivots are lifted, the only
// system that it finds inconsistent is one with a zero row.
func (f *Signed) SolveMany(x, b [][]float64) error { return f.whole.SolveMany(x, b) }
