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
	// divergence is the rise in rᵀM⁻¹r, from its least, that exact arithmetic
	// rules out for any system on which CG can make progress.
	divergence = 1e14
	// pollElements is how many vector elements are processed between two
	// looks at the context, so that small systems do not pay for them.
	pollElements = 1 << 12
)

// solve runs CG, and restarts it from the true residual whenever that belies
// the updated one.
func (s *Solver) solve(ctx context.Context, x []float64, opt *Options) (res Result, err error) {
	if err := opt.complete(len(x)); err != nil {
		return invalid, err
	}
	defer recoverMisfit(&res, &err)
	s.z, s.p, s.best = run.Resize(s.z, len(x)), run.Resize(s.p, len(x)), run.Resize(s.best, len(x))
	s.pack((*run.Team)(s.Workers))
	rr := s.start()
	goal := opt.Tol * opt.Tol * rr
	if slices.ContainsFunc(x, func(v float64) bool { return v != 0 }) {
		if rr == 0 {
			clear(x)
		} else {
			rr = s.recompute(x)
		}
	}
	s.bestRR = math.Inf(1)
	for before := math.Inf(1); ; before, rr = rr, s.descend(ctx, x, opt, rr, goal, &res) {
		res.Residual = math.Sqrt(rr)
		switch {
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
			res.Residual = math.Sqrt(s.recompute(x))
		}
		return res, nil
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
	for k := 0; k == 0 || !s.small(opt, rr, goal); k++ {
		if rr < bestGain*s.bestRR {
			s.bestRR = rr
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
		z, rz := s.r, rr
		if opt.Precond != nil {
			opt.Precond.Precondition(s.z, s.r)
			z, rz = s.z, s.vectors.dot(s.r, s.z)
		}
		rzLeast = min(rzLeast, rz)
		if rzLeast > 0 && rz > divergence*rzLeast {
			res.Status = Stagnated
			break
		}
		s.vectors.turn(x, owed, s.p, rz/rzBefore, z)
		owed = 0
		pKp := s.curvature(s.p)
		alpha := rz / pKp
		if rz <= 0 || pKp <= 0 {
			res.Status = Breakdown
			break
		}
		if !finite(alpha) || !finite(pKp) {
			res.Status = NotFinite
			break
		}
		rr, rzBefore, owed = s.step(alpha), rz, alpha
		res.Iterations++
	}
	if owed != 0 {
		asm.Axpy(x, owed, s.p)
	}
	return s.recompute(x)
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
