package driver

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
	*reduction
	dualised bool
	dualiser derive.Dual
	form     standard.Form

	// Vectors of the presolved model, of the dual, and of the form.
	innerX, innerY, dualX, dualY, denoised []float64
}

// load makes the form of p, unless presolve finds that p has no optimum.
func (w *rewrite) load(j *job, p *ipcg.Problem, mayPresolve, mayDualise bool) (presolve.Outcome, error) {
	outcome, err := w.reduction.load(j, p, mayPresolve)
	if outcome != presolve.Reduced || err != nil {
		return outcome, err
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

// point returns it in the terms of the outer model.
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

// measures returns those of the form in the terms of the outer model.
func (w *rewrite) measures(m Measures) Measures {
	if w.dualised {
		m.PrimalObjective, m.DualObjective = -m.DualObjective, -m.PrimalObjective
		m.PrimalResidual, m.DualResidual = m.DualResidual, m.PrimalResidual
	}
	return m
}
