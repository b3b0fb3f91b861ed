package newton

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
)

const (
	// basisAccuracy bounds each residual of the transformed system, in units of
	// √μ. A residual of 1 would change a variable by its distance from its bound.
	basisAccuracy = 0.3
	// startTol is the relative accuracy of the starting point, which is only a guess.
	startTol = 1e-4
	// finalGap is the duality gap from which correctors use FinalCGTol.
	finalGap = 1e-4
	// correctionRounds is how often CG starts afresh when it stagnates. Its
	// rounding errors are in proportion to its solution, which shrinks each time.
	correctionRounds = 3
	// tolerableSlack is the multiple of State.Slack that a complete factor may
	// leave before it is given up.
	tolerableSlack = 300
)

// solveNormal solves with a preconditioner for A·D·Aᵀ itself. It makes a guess
// and corrects it by CG on what remains of A·dx = rp, so that the large
// entries of D multiply only the small correction.
func (s *System) solveNormal(ctx context.Context, dir *Direction, h, rp []float64, role Role) (ok bool, err error) {
	opt := s.options(role)
	opt.Precond = s.preconditioner()
	goal := 0.0
	if opt.Tol > 0 {
		goal = opt.Tol * s.rhsSize(h, rp)
	} else {
		opt.AbsTol = s.state.Slack
	}
	s.guess(dir, h, rp, role)
	res := cg.Result{Status: cg.Stagnated}
	for round := 0; round < correctionRounds && res.Status == cg.Stagnated && err == nil; round++ {
		res, err = s.correct(ctx, dir, rp, opt, goal)
	}
	copy(s.last, dir.DY)
	s.warm = true
	return res.Status == cg.Converged || s.tolerable(dir, rp, role), err
}

// residual sets DX from T, and s.r = rp − A·DX. It returns the norm of that.
func (s *System) residual(dir *Direction, rp []float64) float64 {
	s.threads.Scale(dir.DX, s.d, dir.T)
	s.Normal.MulVec(s.r, dir.DX)
	asm.Xpay(s.r, -1, rp)
	return math.Sqrt(asm.Dot(s.r, s.r))
}

// correct runs CG on the residual of dir, and adds the result to dir. A goal
// above 0 is the norm to bring the residual down to.
func (s *System) correct(ctx context.Context, dir *Direction, rp []float64, opt cg.Options, goal float64) (res cg.Result, err error) {
	before, f, b := s.residual(dir, rp), s.f[:s.n], s.r
	if before <= goal {
		return res, nil
	}
	opt.Tol = goal / before
	if s.config.Variant == CGNR {
		for j, d := range s.d {
			f[j] = -math.Sqrt(d) * dir.T[j]
		}
		b = rp
	}
	clear(s.u)
	res, err = s.iterate(ctx, &s.Normal, s.Normal.Root(), f, b, opt)
	// The residual of an unfinished CG may well be larger than at its start;
	// but after a complete factor that shows it led astray by rounding.
	if res.Iterations == 0 || s.method == Complete && res.Status != cg.Converged && !(res.Residual < before) {
		return res, err
	}
	asm.Axpy(dir.DY, 1, s.u)
	s.Normal.MulTransVec(s.w, s.u)
	s.threads.Axpy(dir.T, 1, s.w)
	s.threads.Scale(dir.DX, s.d, dir.T)
	return res, err
}

// guess sets DY and T: from the complete factor, from the last solve, or to zero.
func (s *System) guess(dir *Direction, h, rp []float64, role Role) {
	switch {
	case s.method == Complete:
		s.rhs(s.r, h, rp)
		s.complete.Precondition(dir.DY, s.r)
		s.Iterations++
	case role == Corrector && s.warm:
		copy(dir.DY, s.last)
	default:
		clear(dir.DY)
	}
	s.findT(dir, h)
}

// findT sets T = Aᵀ·DY − h.
func (s *System) findT(dir *Direction, h []float64) {
	s.Normal.MulTransVec(dir.T, dir.DY)
	s.threads.Axpy(dir.T, -1, h)
}

// rhs sets dst = rp + A·D·h.
func (s *System) rhs(dst, h, rp []float64) {
	s.threads.Scale(s.w, s.d, h)
	s.Normal.MulVec(dst, s.w)
	asm.Axpy(dst, 1, rp)
}

func (s *System) rhsSize(h, rp []float64) float64 {
	s.rhs(s.u, h, rp)
	return math.Sqrt(asm.Dot(s.u, s.u))
}

// tolerable reports whether a direction will do although CG has fallen short.
func (s *System) tolerable(dir *Direction, rp []float64, role Role) bool {
	if s.method != Complete {
		return role == Start && s.config.Schedule == nil
	}
	if s.complete.IsSingle() {
		return false
	}
	s.residual(dir, rp)
	return asm.MaxAbs(s.r) <= tolerableSlack*s.state.Slack
}

func (s *System) preconditioner() cg.Preconditioner {
	switch s.method {
	case Complete:
		return &s.complete
	case Controlled:
		return &s.controlled
	case Custom:
		return s.config.Custom
	}
	return &s.diagonal
}

// solveSplit solves in the space that the basis transforms the system to.
func (s *System) solveSplit(ctx context.Context, dir *Direction, h, rp []float64, role Role) (ok bool, err error) {
	_, cols := s.basis.Dims()
	f := s.f[:cols]
	s.basis.Reduce(f, s.r, h, rp)
	if role != Corrector || !s.warm {
		clear(s.u)
	}
	if s.config.Variant != CGNR {
		s.basis.MulVec(s.last, f)
		asm.Axpy(s.r, 1, s.last)
	}
	opt := s.options(role)
	var res cg.Result
	if opt.Tol > 0 {
		res, err = s.iterate(ctx, &s.basis, &s.basis, f, s.r, opt)
	}
	// A relative tolerance alone can leave errors far above √μ, which block the step.
	if role != Start && err == nil {
		opt.Tol, opt.AbsTol = 0, basisAccuracy*math.Sqrt(s.state.Mu)
		res, err = s.iterate(ctx, &s.basis, &s.basis, f, s.r, opt)
	}
	s.basis.Recover(dir.DX, dir.DY, s.u, h, rp)
	s.findT(dir, h)
	s.warm = true
	return res.Status == cg.Converged, err
}

// options returns the iteration limit, and the relative tolerance if one applies.
func (s *System) options(role Role) cg.Options {
	opt := cg.Options{Tol: s.config.CGTol, MaxIter: s.iterationLimit()}
	switch {
	case role == Start && opt.Tol == 0:
		opt.Tol = startTol
	case role == Corrector && s.config.FinalCGTol > 0 && s.state.Gap <= finalGap:
		opt.Tol = s.config.FinalCGTol
	}
	return opt
}

// iterate runs the chosen variant on G·Gᵀ·u = b, where op is G·Gᵀ. For CGNR the
// right-hand side is G·f + b.
func (s *System) iterate(ctx context.Context, op cg.Operator, g cg.Matrix, f, b []float64, opt cg.Options) (res cg.Result, err error) {
	switch s.config.Variant {
	case CGNE:
		res, err = s.solver.CGNE(ctx, s.u, g, b, opt)
	case CGNR:
		s.transposed.G = g
		res, err = s.solver.CGNR(ctx, s.u, &s.transposed, f, b, opt)
	default:
		res, err = s.solver.PCG(ctx, s.u, op, b, opt)
	}
	s.Iterations += res.Iterations
	s.tally.total += res.Iterations
	return res, err
}
