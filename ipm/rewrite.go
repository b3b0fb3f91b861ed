package ipm

import (
	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/model/derive"
	"github.com/ipcg/ipcg/internal/model/presolve"
	"github.com/ipcg/ipcg/internal/model/proof"
	"github.com/ipcg/ipcg/internal/model/standard"
	"github.com/ipcg/ipcg/internal/run"
)

// tallRatio is the ratio of rows to columns from which the dual is solved,
// whose normal equations are the smaller.
const tallRatio = 2

// A rewrite carries a model through presolve, dualisation and scaling to a
// standard form, and carries vectors back. Each result lasts until the next.
type rewrite struct {
	outer, inner        *ipcg.Problem // before and after presolve
	presolved, dualised bool
	presolver           presolve.Presolver
	dualiser            derive.Dual
	form                standard.Form

	// Vectors of those two models, of the dual, and of the form.
	outerX, outerY, innerX, innerY, dualX, dualY, denoised []float64
}

// load makes the form of p, unless presolve finds that p has no optimum.
func (w *rewrite) load(j *job, p *ipcg.Problem, mayPresolve, mayDualise bool) (outcome presolve.Outcome, err error) {
	w.outer, w.inner, w.presolved = p, p, mayPresolve
	w.outerY, w.outerX = run.Resize(w.outerY, len(p.RowLower)), run.Resize(w.outerX, len(p.Cost))
	if w.presolved {
		outcome, err = w.presolve(j)
		if outcome != presolve.Reduced || err != nil {
			return outcome, err
		}
	}
	p = w.inner
	m, n := p.A.Dims()
	w.innerX, w.innerY = run.Resize(w.innerX, n), run.Resize(w.innerY, m)
	w.dualised = mayDualise && float64(m) > tallRatio*float64(n)
	if w.dualised {
		p, err = w.dualiser.Build(p)
		if err != nil {
			return outcome, err
		}
		w.dualX, w.dualY = run.Resize(w.dualX, len(p.Cost)), run.Resize(w.dualY, n)
	}
	return outcome, w.form.Reset(&j.ctx, p)
}

func (w *rewrite) presolve(j *job) (presolve.Outcome, error) {
	defer j.clock.Enter(j.clock.Enter(run.Presolve))
	w.presolver.Team = &j.team
	outcome, err := w.presolver.Run(&j.ctx, w.outer)
	w.inner = w.presolver.Problem()
	if j.once && outcome == presolve.Reduced && err == nil {
		w.presolver.Release()
	}
	return outcome, err
}

// constant returns the part of the form's objective that the user has fixed: the
// constant, and the cost of the fixed columns.
func (w *rewrite) constant() float64 {
	p := w.outer
	sum := p.Constant
	for j, x := range p.ColLower {
		if x == p.ColUpper[j] {
			sum += p.Cost[j] * x
		}
	}
	if w.dualised {
		return -sum
	}
	return sum
}

// innerPoint returns a point of the form in the terms of the inner model.
func (w *rewrite) innerPoint(x, y []float64) (innerX, innerY []float64) {
	if w.dualised {
		w.form.Point(w.dualX, x)
		w.form.Dual(w.dualY, y)
		w.dualiser.Point(w.innerX, w.dualY)
		w.dualiser.Multipliers(w.innerY, w.dualX)
	} else {
		w.form.Point(w.innerX, x)
		w.form.Dual(w.innerY, y)
	}
	return w.innerX, w.innerY
}

// outerPoint returns a point of the inner model in the terms of the outer.
func (w *rewrite) outerPoint(x, y []float64) (outerX, outerY []float64) {
	if !w.presolved {
		return x, y
	}
	w.presolver.Postsolve(w.outerX, w.outerY, x, y)
	return w.outerX, w.outerY
}

// point is both in turn.
func (w *rewrite) point(x, y []float64) (outerX, outerY []float64) {
	return w.outerPoint(w.innerPoint(x, y))
}

func (w *rewrite) denoise(v []float64, noise float64) []float64 {
	w.denoised = run.Resize(w.denoised, len(v))
	return proof.Denoise(w.denoised, v, noise)
}

// farkas returns a step's guess at a Farkas vector of the outer model.
func (w *rewrite) farkas(dx, dy []float64, noise float64) []float64 {
	if w.dualised {
		w.form.Direction(w.dualX, w.denoise(dx, noise))
		w.dualiser.Multipliers(w.innerY, w.dualX)
	} else {
		w.form.Dual(w.innerY, w.denoise(dy, noise))
	}
	return w.outerFarkas(w.innerY)
}

// outerFarkas takes nil for the one that presolve has found.
func (w *rewrite) outerFarkas(y []float64) []float64 {
	if !w.presolved {
		return y
	}
	w.presolver.Farkas(w.outerY, y)
	return w.outerY
}

// ray returns a step's guess at a ray of the outer model.
func (w *rewrite) ray(dx, dy []float64, noise float64) []float64 {
	if w.dualised {
		w.form.Dual(w.dualY, w.denoise(dy, noise))
		w.dualiser.Ray(w.innerX, w.dualY)
	} else {
		w.form.Direction(w.innerX, w.denoise(dx, noise))
	}
	return w.outerRay(w.innerX)
}

// outerRay takes nil for the one that presolve has found.
func (w *rewrite) outerRay(ray []float64) []float64 {
	if !w.presolved {
		return ray
	}
	w.presolver.Ray(w.outerX, ray)
	return w.outerX
}

// measures returns those of the form in the terms of the outer model.
func (w *rewrite) measures(m measures) measures {
	if w.dualised {
		m.primalObjective, m.dualObjective = -m.dualObjective, -m.primalObjective
		m.primalResidual, m.dualResidual = m.dualResidual, m.primalResidual
	}
	return m
}
