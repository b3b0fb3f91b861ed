package cg

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// restartGain is the factor by which rᵀr must fall from one restart to
	// the next. Less means that the true residual is down to rounding.
	restartGain = 0.25
	// bestGain is the fall in rᵀr at which an iterate is kept to fall back on.
	bestGain = 0.1
	// roundingFloor is the fall in rᵀr, ε², beyond which the updated residual
	// says nothing about the true one.
	roundingFloor = 1e-32
	// singular is the condition number at which CG can make no progress. That number
	// bounds the rise of rᵀM⁻¹r from its least.
	singular = 1e14
	// inconsistent is the share of its first rᵀr, ε, that a singular system keeps only
	// if it has no solution.
	inconsistent = 1e-16
	// nearRounding is the share of its first rᵀr below which a failure is put down to rounding.
	nearRounding = 1e-20
	// leastStall is the fewest iterations without progress that count as a stall.
	leastStall = 10
	// pollElements is how many vector elements are processed between two
	// looks at the context, so that small systems do not pay for them.
	pollElements = 1 << 12
)

// solve takes the system as it is given if it can, and else in other units.
func (s *Solver) solve(ctx context.Context, x []float64, opt *Options) (res Result, err error) {
	if err := opt.complete(len(x)); err != nil {
		return invalid, err
	}
	defer recoverMisfit(&res, &err)
	s.z, s.p, s.best = run.Resize(s.z, len(x)), run.Resize(s.p, len(x)), run.Resize(s.best, len(x))
	s.vectors.team = (*run.Team)(s.Workers)
	if s.pacer, _ = opt.Monitor.(run.Pacer); s.pacer == nil {
		s.pack(opt.KeepLayout)
	}
	switch {
	case allZero(s.b) && allZero(s.c):
		return s.solveZero(x, opt), nil
	case slices.ContainsFunc(x, func(v float64) bool { return !finite(v) }):
		return Result{Status: NotFinite, Residual: math.NaN()}, nil
	}
	if res = s.restart(ctx, x, opt); res.Status == outOfRange {
		res = s.solveScaled(ctx, x, opt)
	}
	return res, nil
}

// solveZero solves a system whose right-hand side is 0. Its products only show
// whether the matrix and the preconditioner fit.
func (s *Solver) solveZero(x []float64, opt *Options) Result {
	clear(s.p)
	s.recompute(s.p)
	if opt.Precond != nil {
		opt.Precond.Precondition(s.z, s.p)
	}
	clear(x)
	return Result{Status: Converged}
}

// restart runs CG, and restarts it from the true residual whenever that belies
// the updated one.
func (s *Solver) restart(ctx context.Context, x []float64, opt *Options) (res Result) {
	s.rhs = s.start()
	if !s.units.holds(s.rhs) {
		return Result{Status: outOfRange}
	}
	rr, goal := s.rhs, opt.Tol*opt.Tol*s.rhs
	if !allZero(x) {
		rr = s.recompute(x)
	}
	if !(roundingFloor*rr < s.rhs) { // x holds no digit of the solution
		clear(x)
		rr = s.start()
	}
	s.bestRR = math.Inf(1)
	for before := math.Inf(1); ; before, rr = rr, s.descend(ctx, x, opt, rr, goal, &res) {
		switch {
		case res.Status == outOfRange:
			return res
		case !finite(rr):
			res.Status = NotFinite
		case s.small(opt, rr, goal):
			res.Status = Converged
		case res.Status != Converged: // descend gave up
		case rr > restartGain*before:
			res.Status = Stagnated
		default:
			continue
		}
		if res.Status.failed() && !(rr <= s.bestRR) && finite(s.bestRR) {
			copy(x, s.best)
			rr = s.recompute(x)
		}
		switch {
		case res.Status == Stagnated && res.Condition >= singular && rr > inconsistent*s.rhs:
			res.Status = Breakdown
		case res.Status == Breakdown && rr < nearRounding*s.rhs:
			res.Status = Stagnated
		}
		res.Residual = s.units.norm(rr)
		s.pace(opt, rr)
		return res
	}
}

// descend iterates from the current residual until the updated residual is
// small, or it sets a status in res. It returns the true rᵀr.
func (s *Solver) descend(ctx context.Context, x []float64, opt *Options, rr, goal float64, res *Result) float64 {
	goal = max(goal, roundingFloor*rr)
	pollEvery := 1 + pollElements/len(x)
	rzBefore, rzLeast := math.Inf(1), math.Inf(1)
	owed := 0.0 // x lags by owed·p, which it gets in the same pass as the next p
	clear(s.p)
	s.spectrum = spectrum{}
	for k, bestAt := 0, 0; k == 0 || !s.small(opt, rr, goal); k++ {
		// CGNR's residual is a product, so it stops at rounding where the others fall through it.
		if s.variant == cgnr && s.bestRR < nearRounding*s.rhs && k > 2*bestAt+leastStall {
			break
		}
		if rr < bestGain*s.bestRR {
			s.bestRR, bestAt = rr, k
			copy(s.best, x)
			asm.Axpy(s.best, owed, s.p)
		}
		if res.Iterations >= opt.MaxIter {
			res.Status = IterationLimit
			break
		}
		if k%pollEvery == 0 && ctx.Err() != nil {
			res.Status = Cancelled
			break
		}
		if s.pace(opt, rr) && !s.isPacked {
			s.pack(opt.KeepLayout)
		}
		z, rz := s.precondition(opt.Precond, rr)
		rzLeast = min(rzLeast, rz)
		if rzLeast > 0 && rz > singular*rzLeast {
			res.Status, res.Condition = Stagnated, max(res.Condition, singular)
			break
		}
		beta := rz / rzBefore
		s.vectors.turn(x, owed, s.p, beta, z)
		owed = 0
		pKp := s.curvature(s.packed, s.p)
		if res.Iterations == 0 && !(s.units.holds(rz) && s.units.holds(pKp)) {
			res.Status = outOfRange
			return rr
		}
		alpha := rz / pKp
		if rz <= 0 || pKp <= 0 {
			res.Status = Breakdown
			break
		}
		if !finite(alpha) || !finite(pKp) {
			res.Status = NotFinite
			break
		}
		rr, rzBefore, owed = s.step(s.packed, alpha), rz, alpha
		res.Iterations++
		res.Condition = max(res.Condition, s.spectrum.extend(alpha, beta))
		if opt.Monitor != nil && !opt.Monitor.Observe(Result{Iterations: res.Iterations, Residual: s.units.norm(rr), Condition: res.Condition}) {
			res.Status = Cancelled
			break
		}
	}
	if owed != 0 {
		asm.Axpy(x, owed, s.p)
	}
	return s.recompute(x)
}

// pace tells a pacer where the solve stands, and reports whether it wants a layout.
func (s *Solver) pace(opt *Options, rr float64) bool {
	return s.pacer != nil && s.pacer.Pace(math.Sqrt(rr/s.rhs), max(opt.Tol, opt.AbsTol/math.Sqrt(s.rhs)))
}

// precondition returns z = M⁻¹·r and rᵀz.
func (s *Solver) precondition(m Preconditioner, rr float64) (z []float64, rz float64) {
	if m == nil {
		return s.r, rr
	}
	if d, ready := m.(*Diagonal); ready && s.units.precond == 0 {
		d.mustFit(s.r)
		return s.z, s.vectors.mulDot(s.z, d.inverse, s.r)
	}
	s.units.apply(m.Precondition, s.units.precond, s.z, s.r)
	return s.z, s.vectors.dot(s.r, s.z)
}

// small reports whether the residual, with rᵀr = rr, meets a tolerance.
func (s *Solver) small(opt *Options, rr, goal float64) bool {
	switch {
	case rr <= goal:
		return true
	case opt.AbsTol == 0 || !finite(rr):
		return false
	}
	// The 2-norm, already at hand, rules most iterations out.
	return rr <= float64(len(s.r))*opt.AbsTol*opt.AbsTol && asm.MaxAbs(s.r) <= opt.AbsTol
}

// complete checks the options for n unknowns and fills in the defaults.
func (o *Options) complete(n int) error {
	if !(o.Tol >= 0 && o.AbsTol >= 0) || o.MaxIter < 0 {
		return fmt.Errorf("cg: Tol %v, AbsTol %v and MaxIter %d must not be negative or NaN", o.Tol, o.AbsTol, o.MaxIter)
	}
	if o.Tol == 0 && o.AbsTol == 0 {
		o.Tol = defaultTol
	}
	if o.MaxIter == 0 {
		o.MaxIter = 100 + 10*n
	}
	return nil
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func allZero(x []float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return v != 0 })
}
