package kkt

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
)

// correctionRounds is how often CG starts afresh when it stagnates. Its
// rounding errors are in proportion to its solution, which shrinks each time.
const correctionRounds = 3

// solveIteratively solves the normal equations by CG under a preconditioner for
// A·D·Aᵀ, from the last solution or from zero.
func (s *system) solveIteratively(ctx context.Context, dir *Direction, h, rp []float64, precond cg.Preconditioner, want accuracy) (ok bool, err error) {
	if want.warm {
		copy(dir.DY, s.last)
	} else {
		clear(dir.DY)
	}
	// The residual of an unfinished CG may well be larger than at its start.
	ok, err = s.refine(ctx, dir, h, rp, precond, want, false)
	copy(s.last, dir.DY)
	return ok || want.optional, err
}

// refine corrects the guess in dir.DY by CG on what remains of A·dx = rp, so that
// the large entries of D multiply only the small correction. If strict, it keeps
// no correction that has raised the residual.
func (s *system) refine(ctx context.Context, dir *Direction, h, rp []float64, precond cg.Preconditioner, want accuracy, strict bool) (ok bool, err error) {
	opt, goal := cg.Options{Precond: precond, MaxIter: want.maxIter}, 0.0
	if want.relative > 0 {
		s.rhs(s.u, h, rp)
		goal = want.relative * math.Sqrt(asm.Dot(s.u, s.u))
	} else {
		opt.AbsTol = want.tolerance
	}
	s.findT(dir, h)
	for range correctionRounds {
		before := s.residual(dir, rp)
		if before <= goal {
			return true, nil
		}
		opt.Tol = goal / before
		res, err := s.findCorrection(ctx, dir, rp, opt)
		astray := strict && res.Status != cg.Converged && !(res.Residual < before)
		if res.Iterations > 0 && !astray {
			s.correct(dir)
		}
		// The rounding of a singular system's right-hand side can leave it without a solution.
		rounded := res.Status == cg.Stagnated || res.Status == cg.Breakdown && res.Iterations > 0 && res.Residual < before
		if !rounded || err != nil {
			return res.Status == cg.Converged, err
		}
	}
	return false, nil
}

// findCorrection runs CG on the residual in s.r, and leaves its solution in s.u.
func (s *system) findCorrection(ctx context.Context, dir *Direction, rp []float64, opt cg.Options) (cg.Result, error) {
	f, b := s.f[:s.n], s.r
	if s.variant == CGNR {
		for j, d := range s.d {
			f[j] = -math.Sqrt(d) * dir.T[j]
		}
		b = rp
	}
	clear(s.u)
	return s.iterate(ctx, &s.normal, s.normal.Root(), f, b, opt)
}

// correct adds s.u to dir.
func (s *system) correct(dir *Direction) {
	asm.Axpy(dir.DY, 1, s.u)
	s.normal.MulTransVec(s.w, s.u)
	s.threads.Update(asm.Axpy, dir.T, 1, s.w)
	s.threads.Map(asm.Mul, dir.DX, s.d, dir.T)
}
