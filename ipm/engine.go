package ipm

import (
	"context"
	"errors"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/model/proof"
	"github.com/ipcg/ipcg/internal/run"
)

// An engine is the workspaces that solve a model of any size.
type engine struct {
	job       job
	model     minimisation
	findings  findings
	strategy  strategy
	rehearsed shape // for a cold solve
	warmedUp  shape // for a warm one
}

// begin starts a job, which the caller must stop.
func (e *engine) begin(limit deadline, p *ipcg.Problem, opt Options) {
	e.job.start(limit, p, opt)
	e.findings.reset(e.model.of(p))
	e.strategy.job, e.strategy.findings = &e.job, &e.findings
}

// solve completes an answer that says only whether bounds cross.
func (e *engine) solve(a *answer, limit deadline, p *ipcg.Problem, opt Options) error {
	e.begin(limit, p, opt)
	defer e.job.stop()
	e.job.ctx.allowForFinish()
	e.job.stats.Pivots = a.Stats.Pivots
	a.Status = Infeasible
	if !a.hasCrossedBounds() {
		err := e.strategy.decide()
		a.Status = e.findings.status()
		if err != nil && a.Status != Optimal { // a limit may end crossover
			a.Status = stoppedBy(err)
		}
		if a.Status == 0 {
			return err
		}
	}
	e.finish(a, p)
	return nil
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

// finish puts the findings in the terms of p.
func (e *engine) finish(a *answer, p *ipcg.Problem) {
	e.job.clock.Enter(run.Check)
	r, f, sense := &a.Result, &e.findings, e.job.sense
	if r.Status == Unbounded {
		copy(f.best.x, f.feasiblePoint)
		r.Ray = f.ray
	}
	if r.Status == Infeasible && f.hasFarkas {
		r.Farkas = f.farkas
	}
	if f.hasVertex {
		a.basis.Cols, a.basis.Rows = run.Copy(a.basis.Cols, f.basis.Cols), run.Copy(a.basis.Rows, f.basis.Rows)
		r.Basis = &a.basis
	} else {
		f.best.findSums(f.model)
	}
	proof.CorrectActivity(f.best.activity, p.A, f.best.x, f.sums)
	r.X, r.Dual, r.Activity, r.ReducedCost = f.best.x, f.best.y, f.best.activity, f.best.reducedCost
	for _, multipliers := range [...][]float64{r.Dual, r.ReducedCost} {
		for k, v := range multipliers {
			multipliers[k] = sense*v + 0 // adding 0 turns −0 into 0
		}
	}
	r.Objective, r.Quality = p.Objective(r.X), f.quality
	if !f.hasOptimum {
		r.Quality = f.strict.Optimal(p, r.X, r.Dual)
	}

	e.job.stop()
	r.Stats = e.job.stats
	t, spent := &r.Stats, &e.job.clock.Spent
	t.Presolve, t.Order, t.Factor, t.Solve = spent[run.Presolve], spent[run.Order], spent[run.Factor], spent[run.Solve]
	t.Crossover, t.Check, t.Other = spent[run.Crossover], spent[run.Check], spent[run.Other]
}
