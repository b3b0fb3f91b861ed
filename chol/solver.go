package chol

import (
	"context"

	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/csc"
)

// A matrix takes about so many iterations under its diagonal, unless that dominates. With
// several unknowns a node it takes as many times more, up to stiffIterations.
const leastIterations, usualIterations, stiffIterations = 30, 150, 450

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
	if dominantShare(a) < 0.5 {
		l.matrix, l.outlined = outlineOf(a), true
		l.review(ctx, leastIterations, min(usualIterations/l.matrix.nodes, stiffIterations))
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
