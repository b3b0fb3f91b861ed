package chol

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/order"
)

// Cost is the size of a factor and the work of computing it.
type Cost struct {
	Nonzeros float64 // entries of L, the diagonal included
	Flops    float64 // additions and multiplications
	Bytes    float64 // memory that Factor needs on top of Analyze
}

// A Complete is the complete Cholesky factor of a matrix. The zero Complete is
// ready for Analyze.
//
// A pivot that is not above 1e-14 of its diagonal entry drops its unknown:
// a solve sets it to 0, which solves a consistent semidefinite system.
// With a border, pivots below 1e-10 are lifted to that instead, and the solve
// is a close approximation for conjugate gradients to refine.
type Complete struct {
	// Border is the number of border rows (see the package comment). Analyze reads it.
	Border int
	// Ceiling, if positive, is the Cost.Flops above which the caller would not
	// factor. Analyze then spends little on ordering a matrix far above it.
	Ceiling float64
	// Factorizations is about how many will follow one Analyze, which spends on
	// the order in proportion to what it can save in them. 0 stands for 1.
	// Count 16 solves as one more.
	Factorizations int
	// Shift adds this multiple of its diagonal to the matrix. Factor reads it.
	Shift float64
	// Single asks Factor for float32 values, which make a large factor nearly
	// twice as fast and touch half the memory. The result is a preconditioner:
	// the factor of a matrix shifted by a further 1e-6, good while the scaled
	// matrix has few eigenvalues below that. Factor uses float64 all the same if
	// there is a border, or after a pivot has failed in float32.
	Single bool
	// Workers, if not nil, share the work. Analyze and Factor read it.
	Workers *csc.Workers

	in       input
	groups   grouping
	laidOut  bool
	trimmed  bool
	layout   layout
	thin     thinColumns
	panels   panels
	double   precision[float64]
	single   precision[float32]
	inSingle bool
	pivots   Pivots
	sides    sides
}

// Analyze orders the pattern of a and predicts the Cost. It allocates no factor.
func (f *Complete) Analyze(ctx context.Context, a *csc.Matrix) error {
	in := &f.in
	f.laidOut, f.trimmed = false, false
	in.orderer.Ceiling, in.orderer.Uses, in.orderer.Team = f.Ceiling, f.Factorizations, (*run.Team)(f.Workers)
	if err := in.accept(ctx, a, f.Border); err != nil {
		return err
	}
	if err := in.orderer.Best(ctx, in.innerGraph(a), in.perm[:in.unknowns()], &in.tree); err != nil {
		return err
	}
	if in.unknowns() < in.n {
		in.tree.Analyze(patternOf(a), in.perm)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	f.groups.find(in)
	in.fixOrder()
	return nil
}

// Trim frees the storage that only Analyze and the first Factor need, once they are
// done with it. Another Analyze allocates it again.
func (f *Complete) Trim() {
	in := &f.in
	in.orderer, in.tree = order.Orderer{}, order.Tree{Nonzeros: in.tree.Nonzeros, Flops: in.tree.Flops}
	in.innerPattern, in.cursor, f.groups.groupScratch = order.Graph{}, nil, groupScratch{}
	f.layout.layoutScratch, f.trimmed = layoutScratch{}, true
	if f.laidOut {
		f.groups.parent, f.groups.count = nil, nil
	}
}

// Cost predicts the factor of the analysed pattern.
func (f *Complete) Cost() Cost {
	if !f.in.analyzed {
		return Cost{}
	}
	g := &f.groups
	indices := g.rowIndices + g.thinUpdates + float64(f.in.entries)
	top := float64(f.in.n - int(g.top()))
	thinSums := min(g.thinUpdates, float64(g.parts)*top*(top+1)/2) // at most
	return Cost{f.in.tree.Nonzeros, f.in.tree.Flops, 8*g.values + 4*indices + 12*thinSums + bytesPerRow*float64(f.in.n)}
}

// bytesPerRow covers the vectors that Factor keeps beside the factor.
const bytesPerRow = 64

// Factor computes the factor of a, which must have the analysed pattern. It
// fails on a negative diagonal entry and on values that are not finite; other
// signs that a is not positive definite are counted in Pivots.
func (f *Complete) Factor(ctx context.Context, a *csc.Matrix) error {
	zeros, err := f.in.prepare(a, f.Workers)
	if err != nil {
		return err
	}
	if !(f.Shift >= 0 && f.Shift <= math.MaxFloat64) {
		return fmt.Errorf("chol: Shift is %v: it must be finite and not negative", f.Shift)
	}
	if !f.laidOut {
		if err := f.layOut(ctx, a); err != nil {
			return err
		}
		f.laidOut = true
		if f.trimmed {
			f.Trim()
		}
	}
	f.in.x = run.Resize(f.in.x, f.in.n+f.groups.topSums(f.in.n))
	err = f.factor(ctx, a)
	if zeros > 0 {
		f.countZeroDiagonals(a)
	}
	f.in.factored = err == nil
	return err
}

// countZeroDiagonals adds them to the pivots. One whose row is not zero shows
// an indefinite matrix.
func (f *Complete) countZeroDiagonals(a *csc.Matrix) {
	for j, scale := range f.in.scale {
		if scale == 0 {
			_, val := a.Col(j)
			f.pivots.Replaced++
			f.pivots.Negative += oneIf(asm.MaxAbs(val) > 0)
		}
	}
}

// factor chooses the precision and the treatment of small pivots.
func (f *Complete) factor(ctx context.Context, a *csc.Matrix) error {
	bordered := f.in.inner < f.in.n
	f.inSingle = f.Single && !bordered
	if f.inSingle {
		err := f.single.compute(ctx, f, a, f.Shift+singleShift, rounding)
		if f.pivots.Replaced == 0 {
			return err
		}
		f.inSingle = false
	}
	if f.in.mixed {
		return f.double.compute(ctx, f, a, 0, signedLifting)
	}
	if bordered {
		return f.double.compute(ctx, f, a, f.Shift, lifting)
	}
	return f.double.compute(ctx, f, a, f.Shift, dropping)
}

// Pivots reports on the last Factor.
func (f *Complete) Pivots() Pivots { return f.pivots }

// IsSingle reports whether the last Factor left float32 values.
func (f *Complete) IsSingle() bool { return f.inSingle }

// LogDet returns the natural logarithm of the determinant of the matrix that
// Precondition inverts, or −Inf if a pivot was dropped or a row is zero.
func (f *Complete) LogDet() (float64, error) {
	if err := f.checkDefinite(); err != nil {
		return math.NaN(), err
	}
	sum := 0.0
	for k, j := range f.in.perm {
		inverse := f.inverseDiagonal(k)
		if inverse == 0 || f.in.scale[j] == 0 {
			return math.Inf(-1), nil
		}
		sum -= math.Log(inverse)
		if int(j) < f.in.inner { // the determinant of E is not wanted
			sum -= math.Log(f.in.scale[j])
		}
	}
	return 2 * sum, nil
}

// inverseDiagonal returns 1/L[k, k], or 0 if that unknown was dropped.
func (f *Complete) inverseDiagonal(k int) float64 {
	if f.inSingle {
		return float64(f.single.val[f.layout.diagonalAt[k]])
	}
	return f.double.val[f.layout.diagonalAt[k]]
}

// checkDefinite fails unless there is a factor whose pivots had the right signs.
func (f *Complete) checkDefinite() error {
	switch {
	case !f.in.factored:
		return errors.New("chol: there is no factor: Factor has failed, or was not called")
	case f.pivots.Negative > 0 && !f.in.mixed:
		return fmt.Errorf("chol: the matrix is not positive definite: %d pivots are negative", f.pivots.Negative)
	}
	return nil
}

// Precondition sets z = (L·Lᵀ)⁻¹·r; z may be r. Without a successful Factor it
// sets z to NaN. It panics if a length is not that of the matrix without its border.
func (f *Complete) Precondition(z, r []float64) {
	if !f.in.ready(z, r) {
		return
	}
	x := f.in.enter(r)
	if f.inSingle {
		f.single.solve(x)
	} else {
		f.double.solve(x)
	}
	f.in.leave(z)
}
