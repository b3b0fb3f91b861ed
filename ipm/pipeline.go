package ipm

import (
	"context"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/derive"
	"github.com/ipcg/ipcg/internal/newton"
	"github.com/ipcg/ipcg/internal/phase"
	"github.com/ipcg/ipcg/internal/presolve"
	"github.com/ipcg/ipcg/internal/proof"
	"github.com/ipcg/ipcg/internal/team"
)

// tallRatio is the ratio of rows to columns from which the dual is solved,
// whose normal equations are the smaller.
const tallRatio = 2

// A recipe says how to make one attempt at a model.
type recipe struct {
	stage    string
	presolve bool
	mayDual  bool
	patient  bool // carry on through signs of divergence
	pace
	linear newton.Config
}

// A pipeline carries a model through presolve, dualisation and scaling to an
// iterate, and carries vectors back.
type pipeline struct {
	iterate
	presolver           presolve.Presolver
	dualiser            derive.Dual
	presolved, dualised bool

	loaded, inner *ipcg.Problem // before and after presolve
	// Vectors of those models, and of the dual.
	outerX, outerY, innerX, innerY, dualX, dualY []float64
}

// load readies the iterate for p, unless presolve finds that p has no optimum.
func (pl *pipeline) load(ctx context.Context, p *ipcg.Problem, r *recipe) (outcome presolve.Outcome, err error) {
	pl.loaded = p
	if pl.presolved = r.presolve; pl.presolved {
		previous := phase.Enter(ctx, phase.Presolve)
		outcome, err = pl.presolver.Run(ctx, p)
		phase.Leave(ctx, previous)
		if outcome != presolve.Reduced || err != nil {
			return outcome, err
		}
		if p = pl.presolver.Problem(); buf.Once(ctx) {
			pl.presolver.Release()
			buf.Abandoned()
		}
	}
	m, n := p.A.Dims()
	pl.inner = p
	if pl.dualised = r.mayDual && float64(m) > tallRatio*float64(n); pl.dualised {
		if p, err = pl.dualiser.Build(p); err != nil {
			return outcome, err
		}
		pl.dualX, pl.dualY = buf.Resize(pl.dualX, len(p.Cost)), buf.Resize(pl.dualY, n)
	}
	if err := pl.form.Reset(ctx, p); err != nil {
		return outcome, err
	}
	pl.team, pl.constant = team.From(ctx), fixedCost(pl.loaded)
	if pl.dualised {
		pl.constant = -pl.constant
	}
	pl.resize()
	if err := ctx.Err(); err != nil {
		return outcome, err
	}
	return presolve.Reduced, pl.system.Reset(ctx, &pl.form.A, pl.form.B, r.linear)
}

// fixedCost returns the constant of p and the cost of its fixed columns.
func fixedCost(p *ipcg.Problem) float64 {
	sum := p.Constant
	for j, x := range p.ColLower {
		if x == p.ColUpper[j] {
			sum += p.Cost[j] * x
		}
	}
	return sum
}

// roomToReturn sizes the inner vectors, which are not needed before the end.
func (pl *pipeline) roomToReturn() {
	m, n := pl.inner.A.Dims()
	pl.innerX, pl.innerY = buf.Resize(pl.innerX, n), buf.Resize(pl.innerY, m)
}

// point returns the iterate in the terms of the loaded model. The next call
// overwrites the slices.
func (pl *pipeline) point() (x, y []float64) {
	pl.roomToReturn()
	if pl.dualised {
		pl.form.Point(pl.dualX, pl.x)
		pl.form.Dual(pl.dualY, pl.y)
		pl.dualiser.Point(pl.innerX, pl.dualY)
		pl.dualiser.Multipliers(pl.innerY, pl.dualX)
	} else {
		pl.form.Point(pl.innerX, pl.x)
		pl.form.Dual(pl.innerY, pl.y)
	}
	if !pl.presolved {
		return pl.innerX, pl.innerY
	}
	m, n := pl.loaded.A.Dims()
	pl.outerX, pl.outerY = buf.Resize(pl.outerX, n), buf.Resize(pl.outerY, m)
	pl.presolver.Postsolve(pl.outerX, pl.outerY, pl.innerX, pl.innerY)
	return pl.outerX, pl.outerY
}

// farkas sets dst to the last step's guess at a Farkas vector of the loaded model.
func (pl *pipeline) farkas(dst []float64, noise float64) {
	pl.roomToReturn()
	if pl.dualised {
		pl.form.Direction(pl.dualX, proof.Denoise(pl.h, pl.step.DX, noise))
		pl.dualiser.Multipliers(pl.innerY, pl.dualX)
	} else {
		pl.form.Dual(pl.innerY, proof.Denoise(pl.trial.DY, pl.step.DY, noise))
	}
	if copy(dst, pl.innerY); pl.presolved {
		pl.presolver.Farkas(dst, pl.innerY)
	}
}

// ray sets dst to the last step's guess at a ray of the loaded model.
func (pl *pipeline) ray(dst []float64, noise float64) {
	pl.roomToReturn()
	if pl.dualised {
		pl.form.Dual(pl.dualY, proof.Denoise(pl.trial.DY, pl.step.DY, noise))
		pl.dualiser.Ray(pl.innerX, pl.dualY)
	} else {
		pl.form.Direction(pl.innerX, proof.Denoise(pl.h, pl.step.DX, noise))
	}
	if copy(dst, pl.innerX); pl.presolved {
		pl.presolver.Ray(dst, pl.innerX)
	}
}

// progress returns the measures in the terms of the loaded model.
func (pl *pipeline) progress() measures {
	m := pl.measures
	if pl.dualised {
		m.primalObjective, m.dualObjective = -m.dualObjective, -m.primalObjective
		m.primalResidual, m.dualResidual = m.dualResidual, m.primalResidual
	}
	return m
}
