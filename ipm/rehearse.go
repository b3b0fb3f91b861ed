package ipm

import (
	"slices"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/model/presolve"
	"github.com/ipcg/ipcg/internal/run"
)

type shape struct{ rows, cols, nonzeros int }

// covers reports whether t is at most so many times as large as s in every way.
func (s shape) covers(t shape, times float64) bool {
	within := func(size, seen int) bool { return float64(size) <= times*float64(seen) }
	return within(t.rows, s.rows) && within(t.cols, s.cols) && within(t.nonzeros, s.nonzeros)
}

// warmGrowth is how far a model that is solved warm may grow before another
// rehearsal, which would take longer than the solve. The margins cover that much.
const warmGrowth = 1.2

// rehearse keeps the promise that a reused Solver allocates nothing for new costs
// or bounds on a small model. Those can change what presolve leaves, call for
// another back end, or make the model infeasible; so each of those paths is set up
// once, when the Solver meets a small model that is larger than any before.
func (s *Solver) rehearse(limit deadline, p *ipcg.Problem, opt Options) {
	e := s.needEngine()
	m, n := p.A.Dims()
	size, cold := shape{m, n, p.A.Nonzeros()}, opt.Start == nil
	if sizeOf(p) > smallSize || e.rehearsed.covers(size, 1) || !cold && e.warmedUp.covers(size, warmGrowth) {
		return
	}
	s.tiny.handOver(0)
	s.answer.basis.Cols, s.answer.basis.Rows = slices.Grow(s.answer.basis.Cols, n), slices.Grow(s.answer.basis.Rows, m)
	e.begin(limit, p, opt)
	defer e.job.stop()
	e.findings.refiner.Reserve(e.findings.model)
	e.findings.checker.Feasible(e.findings.model, e.findings.best.x)
	e.findings.strict.Feasible(e.findings.model, e.findings.best.x)
	e.strategy.crossover.rehearse(&e.job, &e.findings)
	if cold {
		e.strategy.rehearse(e.findings.model)
	}
	if limit.Err() != nil {
		return
	}
	e.warmedUp = size
	if cold {
		e.rehearsed = size
	}
}

func (c *crossover) rehearse(j *job, f *findings) {
	m, n := f.model.A.Dims()
	c.x, c.y = run.Resize(c.x, n), run.Resize(c.y, m)
	c.simplex.Team = &j.team
	if c.simplex.Load(&j.ctx, f.model) == nil {
		c.simplex.Reserve()
		c.simplex.Basis(&f.basis)
		c.simplex.Basis(&c.inner)
		c.simplex.Basis(&c.outer)
	}
}

// rehearse finds a starting point with each back end on the elastic program, which
// is the largest that an attempt works on.
func (s *strategy) rehearse(p *ipcg.Problem) {
	m, n := p.A.Dims()
	// With two bounds on every row and column, nothing is fixed or dropped.
	zeros, ones, huge := make([]float64, max(m, n)), run.Filled(nil, max(m, n), 1.0), run.Filled(nil, max(m, n), ipcg.Infinity)
	s.relaxed.Build(&ipcg.Problem{RowLower: zeros[:m], RowUpper: huge[:m], ColLower: zeros[:n], ColUpper: huge[:n]})
	elastic, err := s.auxiliary.Elastic(&ipcg.Problem{A: p.A, RowLower: zeros[:m], RowUpper: ones[:m], ColLower: zeros[:n], ColUpper: ones[:n]})
	if err != nil {
		return
	}
	r := recipe{presolve: !s.job.opt.NoPresolve, linear: s.job.kktConfig()}
	for _, method := range r.linear.Method.Phases() {
		r.linear.Method = method
		// A failure here recurs in the solve, if it matters.
		if outcome, err := s.load(elastic, r); err == nil && outcome == presolve.Reduced {
			_ = s.iterate.run(&s.job.ctx, r.pace, (*understudy)(s))
		}
		r.presolve = false
	}
}

// An understudy sizes what an attempt keeps of an iterate, and ends the run.
type understudy strategy

func (s *understudy) observe(first snapshot) (done bool, err error) {
	s.attempt.x, s.attempt.y = run.Copy(s.attempt.x, first.x), run.Copy(s.attempt.y, first.y)
	s.rewrite.denoise(first.x, 0)
	return true, nil
}
