package driver

import (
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

// warmGrowth is how far a model that is solved warm may grow before the workspaces are
// reserved again, which would take longer than the solve. The margins cover that much.
const warmGrowth = 1.2

// reserve keeps the promise that a reused Driver allocates nothing for new costs
// or bounds on a small model. Those can change what presolve leaves, call for
// another method, or make the model infeasible; so each of those paths is set up
// once, when the Driver meets a small model that is larger than any before.
func (e *engine) reserve(limit deadline, p *ipcg.Problem, opt Options) {
	m, n := p.A.Dims()
	size, cold := shape{m, n, p.A.Nonzeros()}, opt.Start == nil
	if sizeOf(p) > smallSize || e.reservedCold.covers(size, 1) || !cold && e.reservedWarm.covers(size, warmGrowth) {
		return
	}
	e.begin(limit, p, opt)
	defer e.job.stop()
	e.findings.reserve()
	e.vertex.reserve()
	if cold {
		e.interior.reserve()
	}
	if limit.Err() != nil {
		return
	}
	e.reservedWarm = size
	if cold {
		e.reservedCold = size
	}
}

func (f *findings) reserve() {
	m, n := f.model.A.Dims()
	f.refiner.Reserve(f.model)
	f.checker.Feasible(f.model, f.best.x)
	f.strict.Feasible(f.model, f.best.x)
	f.relaxed.Reserve(m, n)
}

func (v *vertexSearch) reserve() {
	if v.load(v.findings.model) == nil {
		v.solver.Reserve()
		for _, b := range [...]*ipcg.Basis{&v.findings.basis, &v.inner, &v.outer} {
			v.solver.Basis(b)
		}
	}
}

// reserve finds a starting point with each back end on the elastic program, which
// is the largest that an attempt works on.
func (s *interiorMethod) reserve() {
	p := s.findings.model
	m, n := p.A.Dims()
	// With two bounds on every row and column, nothing is fixed or dropped.
	zeros, ones := make([]float64, max(m, n)), run.Filled(nil, max(m, n), 1.0)
	elastic, err := s.auxiliary.Elastic(&ipcg.Problem{A: p.A, RowLower: zeros[:m], RowUpper: ones[:m], ColLower: zeros[:n], ColUpper: ones[:n]})
	if err != nil {
		return
	}
	s.listRecipes()
	r := recipe{presolve: !s.job.opt.NoPresolve, linear: s.job.kktConfig()}
	for _, method := range r.linear.Method.Phases() {
		r.linear.Method = method
		if outcome, err := s.load(elastic, r); err == nil && outcome == presolve.Reduced && s.iterate.Start(&s.job.ctx, r.pace) == nil {
			first := s.iterate.Snapshot()
			s.attempt.x, s.attempt.y = run.Copy(s.attempt.x, first.X), run.Copy(s.attempt.y, first.Y)
			s.rewrite.denoise(first.X, 0)
		}
		r.presolve = false
	}
}
