package ipm

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/run"
)

// Solve solves p. Infeasible, unbounded and stopped are a [Status]; an error
// means that the call was wrong: an invalid Problem or Options, a complete
// factor asked for that does not fit, or a failure of Options.Custom.
func Solve(ctx context.Context, p *ipcg.Problem, opt Options) (*Result, error) {
	var s Solver
	s.job.once = true
	res, err := s.Solve(ctx, p, opt)
	if err != nil {
		return nil, err
	}
	kept := *res // a copy, so that the workspaces can be collected
	if res.Basis != nil {
		basis := *res.Basis
		kept.Basis = &basis
	}
	return &kept, nil
}

// A Solver solves one model after another in the same workspaces. The zero
// Solver is ready for use. It must not be copied, and serves one goroutine at
// a time; separate Solvers run concurrently.
type Solver struct {
	job       job
	model     minimisation
	findings  findings
	strategy  strategy
	result    Result
	rehearsed shape
}

// Solve is the function [Solve] on the Solver's workspaces. The Result and its
// slices are overwritten by the next call.
func (s *Solver) Solve(ctx context.Context, p *ipcg.Problem, opt Options) (*Result, error) {
	if ctx == nil {
		return nil, errors.New("ipm: the context is nil")
	}
	began := time.Now()
	if err := errors.Join(p.Validate(), opt.validate()); err != nil {
		return nil, err
	}
	s.job.start(deadline{ctx, began, opt.TimeLimit}, p, opt)
	defer s.job.stop()
	model := s.model.of(p)
	s.findings.reset(model)
	s.job.ctx.allowForFinish()
	s.rehearse(model)

	s.result = Result{CrossedRow: crossed(model.RowLower, model.RowUpper), CrossedCol: crossed(model.ColLower, model.ColUpper)}
	status := Infeasible
	if s.result.CrossedRow < 0 && s.result.CrossedCol < 0 {
		err := s.strategy.decide(&s.job, &s.findings)
		status = s.findings.status()
		if err != nil && status != Optimal { // a limit may end crossover
			status = stoppedBy(err)
		}
		if status == 0 {
			return nil, fmt.Errorf("ipm: %w", err)
		}
	}
	s.finish(p, status)
	return &s.result, nil
}

// stoppedBy returns the status for the error of a limit, and 0 for any other.
func stoppedBy(err error) Status {
	switch {
	case err == errIterationLimit:
		return IterationLimit
	case errors.Is(err, context.DeadlineExceeded):
		return TimeLimit
	case errors.Is(err, context.Canceled):
		return Interrupted
	}
	return 0
}

func crossed(lower, upper []float64) int {
	for k, l := range lower {
		if l > upper[k] {
			return k
		}
	}
	return -1
}

// finish puts the findings in the terms of p.
func (s *Solver) finish(p *ipcg.Problem, status Status) {
	s.job.clock.Enter(run.Check)
	r, f, sense := &s.result, &s.findings, s.job.sense
	if status == Unbounded {
		copy(f.best.x, f.feasiblePoint)
		r.Ray = f.ray
	}
	if status == Infeasible && f.hasFarkas {
		r.Farkas = f.farkas
	}
	if f.hasVertex {
		r.Basis = &f.basis
	} else {
		f.best.findSums(f.model)
	}
	r.X, r.Dual, r.Activity, r.ReducedCost = f.best.x, f.best.y, f.best.activity, f.best.reducedCost
	for _, multipliers := range [...][]float64{r.Dual, r.ReducedCost} {
		for k, v := range multipliers {
			multipliers[k] = sense*v + 0 // adding 0 turns −0 into 0
		}
	}
	r.Status, r.Objective, r.Quality = status, p.Objective(r.X), f.checker.Optimal(p, r.X, r.Dual)

	s.job.stop()
	r.Stats = s.job.stats
	t, spent := &r.Stats, &s.job.clock.Spent
	t.Time = time.Since(s.job.ctx.began)
	t.Presolve, t.Order, t.Factor, t.Solve = spent[run.Presolve], spent[run.Order], spent[run.Factor], spent[run.Solve]
	t.Crossover, t.Check, t.Other = spent[run.Crossover], spent[run.Check], spent[run.Other]
}
