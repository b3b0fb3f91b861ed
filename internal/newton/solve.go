package newton

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
)

var (
	// rowAccuracy and basisAccuracy bound each scaled residual, in units of √μ.
	// A residual of 1 would change a variable by its distance from its bound.
	rowAccuracy   = knob("ROW", 0.1)
	basisAccuracy = knob("BAS", 0.3)
	// startTol is the relative accuracy of the starting point, which is only a guess.
	startTol = knob("ST", 1e-4)
)

const (
	// finalGap is the duality gap from which correctors use FinalCGTol.
	finalGap = 1e-4
)

// solveNormal solves with a preconditioner for A·D·Aᵀ itself. It makes a guess
// and corrects it by CG on what remains of A·dx = rp, so that the large
// entries of D multiply only the small correction.
func (s *System) solveNormal(ctx context.Context, dir *Direction, h, rp []float64, role Role) (ok bool, err error) {
	s.guess(dir, h, rp, role)
	asm.Mul(dir.DX, s.d, dir.T)
	s.Normal.MulVec(s.r, dir.DX)
	asm.Xpay(s.r, -1, rp)

	opt := s.options(role)
	opt.Precond = s.preconditioner()
	if opt.Tol > 0 {
		opt.AbsTol, opt.Tol = opt.Tol*s.rhsSize(h, rp), 0
	} else {
		opt.AbsTol, opt.Weights = 1, s.rowWeights()
	}
	clear(s.u)
	var res cg.Result
	if s.config.Variant == CGNR {
		for j, d := range s.d {
			s.f[j] = -math.Sqrt(d) * dir.T[j]
		}
		res, err = s.iterate(ctx, &s.Normal, s.Normal.Root(), s.f[:s.n], rp, opt)
	} else {
		res, err = s.iterate(ctx, &s.Normal, s.Normal.Root(), nil, s.r, opt)
	}
	if res.Iterations > 0 && s.improves(res) {
		asm.Axpy(dir.DY, 1, s.u)
		s.Normal.MulTransVec(s.w, s.u)
		asm.Axpy(dir.T, 1, s.w)
		asm.Mul(dir.DX, s.d, dir.T)
	}
	copy(s.last, dir.DY)
	s.warm = true
	return s.acceptable(res, dir, rp), err
}

// guess sets DY and T: from the complete factor, from the last solve, or to zero.
func (s *System) guess(dir *Direction, h, rp []float64, role Role) {
	switch {
	case s.method == Complete:
		s.rhs(s.r, h, rp)
		s.complete.Precondition(dir.DY, s.r)
		s.Iterations++
	case role == Corrector && s.warm && s.config.CGTol == 0:
		copy(dir.DY, s.last)
	default:
		clear(dir.DY)
	}
	s.Normal.MulTransVec(dir.T, dir.DY)
	asm.Axpy(dir.T, -1, h)
}

// rhs sets dst = rp + A·D·h.
func (s *System) rhs(dst, h, rp []float64) {
	asm.Mul(s.w, s.d, h)
	s.Normal.MulVec(dst, s.w)
	asm.Axpy(dst, 1, rp)
}

func (s *System) rhsSize(h, rp []float64) float64 {
	s.rhs(s.u, h, rp)
	return asm.MaxAbs(s.u)
}

// improves reports whether CG's correction is worth taking. After a complete
// factor, a failed CG has usually been led astray by rounding.
func (s *System) improves(res cg.Result) bool {
	if s.method == Complete || res.Status == cg.NotFinite {
		return res.Status == cg.Converged || res.Residual < math.Sqrt(asm.Dot(s.r, s.r))
	}
	return true
}

// acceptable reports whether a direction will do although CG may have fallen short.
func (s *System) acceptable(res cg.Result, dir *Direction, rp []float64) bool {
	if res.Status == cg.Converged || s.method != Complete {
		return res.Status == cg.Converged
	}
	s.Normal.MulVec(s.r, dir.DX)
	return math.Sqrt(asm.AxpyDot(s.r, -1, rp)) <= knobAcc*s.state.Slack*math.Sqrt(float64(s.m))
}

var knobAcc = knob("ACC", 10)

// rowWeights returns the reciprocal of the residual that each row may keep.
func (s *System) rowWeights() []float64 {
	least, scale := 1/s.state.Slack, 1/(rowAccuracy*math.Sqrt(s.state.Mu))
	for i, inverse := range s.diagonal.inverse {
		if s.weights[i] = scale * math.Sqrt(inverse); s.weights[i] < least && inverse > 0 {
			s.weights[i] = least
		}
	}
	return s.weights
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
	opt := s.options(role)
	if opt.Tol == 0 {
		opt.AbsTol = basisAccuracy * math.Sqrt(s.state.Mu)
	}
	if role != Corrector || !s.warm {
		clear(s.u)
	}
	if s.config.Variant != CGNR {
		s.basis.MulVec(s.last, f)
		asm.Axpy(s.r, 1, s.last)
	}
	res, err := s.iterate(ctx, &s.basis, &s.basis, f, s.r, opt)
	s.basis.Recover(dir.DX, dir.DY, s.u, h, rp)
	s.Normal.MulTransVec(dir.T, dir.DY)
	asm.Axpy(dir.T, -1, h)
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
		s.transposed.g = g
		res, err = s.solver.CGNR(ctx, s.u, &s.transposed, f, b, opt)
	default:
		res, err = s.solver.PCG(ctx, s.u, op, b, opt)
	}
	s.Iterations += res.Iterations
	s.tally.add(res.Iterations)
	trace("   cg %v %d res %.1e\n", res.Status, res.Iterations, res.Residual)
	return res, err
}

// transposed is the matrix gᵀ.
type transposed struct{ g cg.Matrix }

func (t *transposed) Dims() (rows, cols int)     { cols, rows = t.g.Dims(); return rows, cols }
func (t *transposed) MulVec(y, x []float64)      { t.g.MulTransVec(y, x) }
func (t *transposed) MulTransVec(y, x []float64) { t.g.MulVec(y, x) }
