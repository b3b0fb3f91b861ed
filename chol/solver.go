package chol

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/csc"
)

const (
	// These are what a matrix takes under its diagonal, unless that dominates.
	leastIterations, usualIterations = 30, 150
	// A diagonal entry dominates if the rest of its column is less than this share of it.
	// Were all to, the condition number would be below 19.
	dominance = 0.9
	// sampledColumns are enough to tell what most are like.
	sampledColumns = 32
)

// A Solver solves A·x = b, for a symmetric positive definite A, by whatever it predicts
// to be cheapest. It starts conjugate gradients under the diagonal, and goes on to a
// controlled or the complete factor once that costs less than the iterations to come.
// A matrix with a cheap factor gets it at once. The zero Solver is ready for Reset.
//
// A semidefinite A is solved if b lies in its range. A Solver must not be copied after
// its first use, and serves one goroutine at a time.
type Solver struct {
	// MemoryLimit is the most bytes that the Solver may hold. 0 stands for half of the
	// memory that the process may use. Reset reads it.
	MemoryLimit int64
	// Workers, if not nil, share the work. Reset reads it.
	Workers *csc.Workers

	a      *csc.Matrix
	input  input
	ladder ladder
}

// Reset makes a the matrix. Both of its triangles must be stored, and it must not change
// until the next Reset. It is an error if a is not symmetric, has a negative diagonal
// entry, or leaves no room for CG's vectors within the MemoryLimit.
func (s *Solver) Reset(ctx context.Context, a *csc.Matrix) error {
	l := &s.ladder
	l.problem = nil
	if a == nil {
		return errNil
	}
	size := sizeOf(a)
	if err := l.reset(s.MemoryLimit, s.Workers, size, size.entries, 0); err != nil {
		return err
	}
	if err := l.diagonal.Reset(a); err != nil {
		return err
	}
	s.a, l.problem = a, (*definite)(s)
	if !mostlyDominant(a) {
		l.review(ctx, leastIterations, usualIterations)
	}
	err := ctx.Err()
	if err == nil && !l.analyzed { // which has checked as much
		s.input.n, _ = a.Dims()
		err = s.input.checkSymmetry(ctx, a)
	}
	if err != nil {
		l.problem = nil
	}
	return err
}

// mostlyDominant reports whether the diagonal dominates in most of a sample of columns.
func mostlyDominant(a *csc.Matrix) bool {
	n, _ := a.Dims()
	balance := 0
	for j := 0; j < n; j += n/sampledColumns | 1 {
		idx, val := a.Col(j)
		excess := 0.0
		for k, i := range idx {
			if int(i) == j {
				excess += dominance * val[k]
			} else {
				excess -= math.Abs(val[k])
			}
		}
		balance += 2*oneIf(excess > 0) - 1
	}
	return balance >= 0
}

// Solve improves x, which may be all zeros, until it solves A·x = b to the tolerances of
// opt. It is [cg.Solver.PCG] with a preconditioner of its own, so opt.Precond must be nil.
// MaxIter and the Result count the iterations under all of them.
//
// What it builds serves the next b too. Many solves may pay for a better factor; a Solve
// that builds nothing allocates nothing.
func (s *Solver) Solve(ctx context.Context, x, b []float64, opt cg.Options) (cg.Result, error) {
	return s.ladder.solve(ctx, x, b, opt)
}

// Used returns the preconditioner that the Solver has come to.
func (s *Solver) Used() Choice { return s.ladder.choice() }

// definite is a Solver as the problem of its ladder.
type definite Solver

func (d *definite) iterate(ctx context.Context, solver *cg.Solver, x, b []float64, opt cg.Options) (cg.Result, error) {
	return solver.PCG(ctx, x, d.a, b, opt)
}

func (d *definite) formCost() (outline, float64) { return outlineOf(d.a), 0 }

func (d *definite) form(context.Context) (*csc.Matrix, int) { return d.a, 0 }
