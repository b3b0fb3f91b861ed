package driver

import (
	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/model/derive"
	"github.com/ipcg/ipcg/internal/model/proof"
	"github.com/ipcg/ipcg/internal/run"
)

// An engine is the workspaces that solve a model of any size.
type engine struct {
	job       job
	model     derive.Minimisation
	findings  findings
	reduction reduction
	vertex    vertexSearch
	simplex   simplexMethod
	interior  interiorMethod

	reservedCold, reservedWarm shape
}

func newEngine(once bool) *engine {
	e := new(engine)
	e.job.once = once
	e.vertex.job, e.vertex.findings = &e.job, &e.findings
	e.simplex.job, e.simplex.findings, e.simplex.vertex = &e.job, &e.findings, &e.vertex
	e.interior.job, e.interior.findings, e.interior.vertex = &e.job, &e.findings, &e.vertex
	e.simplex.reduction, e.interior.rewrite.reduction = &e.reduction, &e.reduction
	return e
}

// begin starts a job, which the caller must stop.
func (e *engine) begin(limit deadline, p *ipcg.Problem, opt Options) {
	e.job.start(limit, p, opt)
	e.findings.reset(e.model.Of(p))
	e.simplex.stage, e.interior.begun = notBegun, false
	e.reduction.forget()
	e.vertex.forget()
}

// solve completes an answer that says only whether bounds cross.
func (e *engine) solve(a *Answer, limit deadline, p *ipcg.Problem, opt Options) error {
	e.begin(limit, p, opt)
	defer e.job.stop()
	e.job.ctx.allowForFinish()
	e.job.stats = a.Stats
	a.Status, a.Algorithm = Infeasible, opt.Algorithm
	if !a.hasCrossedBounds() {
		var err error
		a.Algorithm, err = e.decide()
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

// finish puts the findings in the terms of p.
func (e *engine) finish(a *Answer, p *ipcg.Problem) {
	e.job.clock.Enter(run.Check)
	f, sense := &e.findings, e.job.sense
	if a.Status == Unbounded {
		copy(f.best.x, f.feasiblePoint)
		a.Ray = f.ray
	}
	if a.Status == Infeasible && f.hasFarkas {
		a.Farkas = f.farkas
	}
	a.Basis, a.IsVertex, a.CanResume = f.basis, f.hasVertex, f.canResume && !f.settled()
	a.BasisTooLarge = e.vertex.tooLarge && !f.hasVertex
	if !f.hasVertex {
		f.best.findSums(f.model)
	}
	proof.CorrectActivity(f.best.activity, p.A, f.best.x, f.sums)
	a.X, a.Dual, a.Activity, a.ReducedCost = f.best.x, f.best.y, f.best.activity, f.best.reducedCost
	for _, multipliers := range [...][]float64{a.Dual, a.ReducedCost} {
		for k, v := range multipliers {
			multipliers[k] = sense*v + 0 // adding 0 turns −0 into 0
		}
	}
	a.Objective, a.Quality = p.Objective(a.X), f.quality
	if !f.hasOptimum {
		a.Quality = f.strict.Optimal(p, a.X, a.Dual)
	}
	switch a.Status {
	case Optimal:
		a.Bound = a.Objective
	case Infeasible:
		a.Bound = sense * inf
	default:
		a.Bound = sense * f.bound
	}

	e.job.stop()
	tableauTime := a.Spent[run.Simplex]
	a.Stats, a.Spent = e.job.stats, e.job.clock.Spent
	a.Spent[run.Simplex] += tableauTime
}
