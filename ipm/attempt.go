package ipm

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/newton"
	"github.com/ipcg/ipcg/internal/presolve"
)

var errIterationLimit = errors.New("iteration limit")

// A goal is what an attempt is made for.
type goal uint8

const (
	seekOptimum     goal = iota // on the model itself
	seekFeasibility             // on its elastic program
	seekRay                     // on its recession program
)

// attempt iterates on p until the goal is met or progress ends. It records
// what it proves in s.findings.
//
// It returns only an error that ends the solve. Any other comes from numbers
// that have overflowed, and ends just this attempt.
func (s *Solver) attempt(p *ipcg.Problem, r recipe, g goal) error {
	s.recipe = r
	if err := s.loadAndRun(p, &s.recipe, g); endsSolve(err) {
		return err
	}
	return nil
}

func endsSolve(err error) bool {
	for _, fatal := range [...]error{errIterationLimit, context.Canceled, context.DeadlineExceeded, newton.ErrMemory, newton.ErrCustom} {
		if errors.Is(err, fatal) {
			return true
		}
	}
	return false
}

func (s *Solver) loadAndRun(p *ipcg.Problem, r *recipe, g goal) error {
	ctx, stats := &s.ctx, &s.result.Stats
	if err := ctx.Err(); err != nil {
		return err
	}
	outcome, err := s.load(ctx, p, r)
	if err != nil {
		return err
	}
	if outcome != presolve.Reduced {
		if g == seekOptimum {
			s.examinePresolve(outcome)
		}
		return nil
	}
	if g == seekOptimum && stats.Columns == 0 {
		stats.Rows, stats.Columns = s.form.A.Dims()
		stats.Nonzeros = s.form.A.Nonzeros()
	}
	s.kept.worst, s.kept.current = math.Inf(1), false
	before := stats.CGIterations
	err = s.run(r, g, before)
	stats.CGIterations = before + s.system.Iterations
	if g != seekOptimum {
		return err
	}
	s.examineKept(!endsSolve(err))
	if endsSolve(err) || s.hasFarkas || s.hasRay || s.hasOptimum && s.opt.NoCrossover || s.kept.worst > nearlyOptimal {
		return err
	}
	return s.crossOver(s.pivotBudget())
}

func (s *Solver) run(r *recipe, g goal, cgBefore int) error {
	ctx, stats := &s.ctx, &s.result.Stats
	if err := s.start(ctx); err != nil {
		return err
	}
	var watch monitor
	for first := true; ; first = false {
		if math.IsNaN(s.worst()) || math.IsInf(s.worst()+s.mu, 0) {
			return nil
		}
		proceed := s.report(r.stage, cgBefore+s.system.Iterations-stats.CGIterations)
		stats.CGIterations = cgBefore + s.system.Iterations
		watch.observe(&s.measures, first)
		switch done := s.examine(g, r.tol, &watch); {
		case !proceed && (!done || g == seekOptimum && !s.hasFarkas):
			return context.Canceled
		case done:
			return nil
		case watch.stalled(r.patient):
			return nil
		case stats.Iterations >= s.opt.MaxIter:
			return errIterationLimit
		}
		if err := s.advance(ctx, &r.pace); err != nil {
			return err
		}
		stats.Iterations++
	}
}

// report tells the callback of the iterate, and returns whether to go on.
func (s *Solver) report(stage string, cgIterations int) bool {
	if s.opt.Callback == nil || len(s.x) == 0 {
		return true
	}
	m := s.progress()
	method, eta := s.system.Method()
	return s.opt.Callback(Iteration{
		Number: s.result.Stats.Iterations, Stage: stage,
		PrimalObjective: s.sense() * m.primalObjective, DualObjective: s.sense() * m.dualObjective,
		PrimalResidual: m.primalResidual, DualResidual: m.dualResidual, Gap: m.gap,
		CGIterations: cgIterations, Precond: Precond(method), Eta: eta,
		Elapsed: time.Since(s.ctx.began),
	})
}
