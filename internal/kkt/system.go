package kkt

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

// A system is what all back ends share: the matrix, D, and CG with its vectors.
type system struct {
	a       *csc.Matrix
	m, n    int
	d       []float64
	normal  csc.Normal
	workers *csc.Workers
	threads run.Multiplier

	variant    Variant
	solver     cg.Solver
	transposed transposed
	// Since reset: the iterations of CG, and the solves with a complete factor that came before them.
	iterations, directSolves int

	last, r, u []float64 // by row; last is where a corrector starts
	f, w       []float64 // by column
}

// reset leaves it to the caller to pack the matrix.
func (s *system) reset(a *csc.Matrix, variant Variant, team *run.Team) {
	s.a, s.variant, s.iterations, s.directSolves = a, variant, 0, 0
	s.m, s.n = a.Dims()
	s.workers, s.threads.Team = (*csc.Workers)(team), team
	s.normal.Workers, s.solver.Workers = s.workers, s.workers
	s.last, s.r, s.u = run.Resize(s.last, s.m), run.Resize(s.r, s.m), run.Resize(s.u, s.m)
	// f and w are never needed at once, and share their storage.
	s.f = run.Resize(s.f, s.n+s.m)
	s.w = s.f[:s.n]
}

func (s *system) setDiagonal(d []float64) {
	s.d = d
	s.normal.SetDiagonal(d)
}

// productCost is the work of a CG iteration without a preconditioner.
func (s *system) productCost() float64 {
	return 2*run.PackedEntryCost*float64(s.a.Nonzeros()) + run.CGRowCost*float64(s.m)
}

// findT sets T = Aᵀ·DY − h.
func (s *system) findT(dir *Direction, h []float64) {
	s.normal.MulTransVec(dir.T, dir.DY)
	s.threads.Update(asm.Axpy, dir.T, -1, h)
}

// residual sets DX from T, and s.r = rp − A·DX. It returns the norm of that.
func (s *system) residual(dir *Direction, rp []float64) float64 {
	s.threads.Map(asm.Mul, dir.DX, s.d, dir.T)
	s.normal.MulVec(s.r, dir.DX)
	asm.Xpay(s.r, -1, rp)
	return math.Sqrt(asm.Dot(s.r, s.r))
}

// rhs sets dst = rp + A·D·h, the right-hand side of the normal equations.
func (s *system) rhs(dst, h, rp []float64) {
	s.threads.Map(asm.Mul, s.w, s.d, h)
	s.normal.MulVec(dst, s.w)
	asm.Axpy(dst, 1, rp)
}

// iterate runs the chosen variant on G·Gᵀ·u = b, where op is G·Gᵀ. For CGNR the
// right-hand side is G·f + b.
func (s *system) iterate(ctx context.Context, op cg.Operator, g cg.Matrix, f, b []float64, opt cg.Options) (res cg.Result, err error) {
	switch s.variant {
	case CGNE:
		res, err = s.solver.CGNE(ctx, s.u, g, b, opt)
	case CGNR:
		s.transposed.g = g
		res, err = s.solver.CGNR(ctx, s.u, &s.transposed, f, b, opt)
	default:
		res, err = s.solver.PCG(ctx, s.u, op, b, opt)
	}
	s.iterations += res.Iterations
	return res, err
}

// transposed turns the matrix of CGNE into that of CGNR.
type transposed struct{ g cg.Matrix }

func (t *transposed) Dims() (rows, cols int)     { cols, rows = t.g.Dims(); return rows, cols }
func (t *transposed) MulVec(y, x []float64)      { t.g.MulTransVec(y, x) }
func (t *transposed) MulTransVec(y, x []float64) { t.g.MulVec(y, x) }
