package driver

import (
	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/model/presolve"
	"github.com/ipcg/ipcg/internal/run"
)

// A reduction carries a model through presolve, and carries vectors back. Each result
// lasts until the next. Both methods use the same one, so a model is presolved once.
type reduction struct {
	outer, inner   *ipcg.Problem // before and after presolve
	presolved      bool
	outcome        presolve.Outcome
	presolver      presolve.Presolver
	outerX, outerY []float64
}

// forget must be called once the contents of outer may have changed.
func (r *reduction) forget() { r.outer = nil }

// release lets all go but the outer point.
func (r *reduction) release() { *r = reduction{outerX: r.outerX, outerY: r.outerY} }

// load sets inner, unless presolve finds that p has no optimum.
func (r *reduction) load(j *job, p *ipcg.Problem, mayPresolve bool) (presolve.Outcome, error) {
	if r.outer == p && r.presolved == mayPresolve {
		return r.outcome, nil
	}
	r.outer, r.inner, r.presolved, r.outcome = p, p, mayPresolve, presolve.Reduced
	r.outerY, r.outerX = run.Resize(r.outerY, len(p.RowLower)), run.Resize(r.outerX, len(p.Cost))
	if !r.presolved {
		return presolve.Reduced, nil
	}
	defer j.clock.Enter(j.clock.Enter(run.Presolve))
	r.presolver.Once, r.presolver.DropBounds = j.once, j.opt.Algorithm == Interior
	outcome, err := r.presolver.Run(&j.ctx, p)
	r.inner, r.outcome = r.presolver.Problem(), outcome
	if j.once && outcome == presolve.Reduced && err == nil {
		r.presolver.Release()
	}
	return outcome, err
}

// outerPoint returns a point of the inner model in the terms of the outer.
func (r *reduction) outerPoint(x, y []float64) (outerX, outerY []float64) {
	if !r.presolved {
		return x, y
	}
	r.presolver.Postsolve(r.outerX, r.outerY, x, y)
	return r.outerX, r.outerY
}

// outerFarkas takes nil for the one that presolve has found.
func (r *reduction) outerFarkas(y []float64) []float64 {
	if !r.presolved {
		return y
	}
	r.presolver.Farkas(r.outerY, y)
	return r.outerY
}

// outerRay takes nil for the one that presolve has found.
func (r *reduction) outerRay(ray []float64) []float64 {
	if !r.presolved {
		return ray
	}
	r.presolver.Ray(r.outerX, ray)
	return r.outerX
}
