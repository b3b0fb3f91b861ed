package ipm

import (
	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/simplex"
)

// crossover takes points to vertices, and offers what that proves to the findings.
// Its methods return only an error that ends the solve.
type crossover struct {
	simplex                simplex.Solver
	innerBasic, outerBasic []bool
	x, y                   []float64 // of the last vertex
}

// A start is a point to cross over from, with a guess at its basis, or nil; or it is a basis.
type start struct {
	x, y  []float64
	hint  []bool
	basis *ipcg.Basis
}

// factorPatience is the number of factorisations of a given basis whose work the
// simplex method gets, on top of its budget.
const factorPatience = 30

// fromBasis runs the simplex method on the model as given. It keeps no optimum
// that the interior point method might better by staying clear of huge bounds.
func (c *crossover) fromBasis(j *job, f *findings, basis *ipcg.Basis, budget float64) error {
	defer j.clock.Enter(j.clock.Enter(run.Crossover))
	err := c.from(j, f, f.model, start{basis: basis}, budget)
	if f.hasOptimum && f.quality.Gap > plainGap {
		f.reset(f.model)
	}
	return err
}

// fromInner goes from a point of the presolved model to a vertex of that, where
// pivots are cheap, and from there to one of the model itself.
func (c *crossover) fromInner(j *job, f *findings, subject *ipcg.Problem, w *rewrite, x, y []float64, budget float64) error {
	defer j.clock.Enter(j.clock.Enter(run.Crossover))
	if !w.presolved {
		return c.from(j, f, subject, start{x: x, y: y}, budget)
	}
	outcome, err := c.pivot(j, w.inner, start{x: x, y: y}, budget)
	if err != nil {
		return err
	}
	if outcome == simplex.Undecided {
		x, y = w.outerPoint(x, y)
		return c.from(j, f, subject, start{x: x, y: y}, budget)
	}
	c.innerBasic, c.outerBasic = run.Resize(c.innerBasic, len(x)+len(y)), run.Resize(c.outerBasic, len(w.outerX)+len(w.outerY))
	c.simplex.MarkBasic(c.innerBasic)
	w.presolver.PostsolveVertex(w.outerX, w.outerY, c.outerBasic, c.x, c.y, c.innerBasic)
	return c.from(j, f, subject, start{x: w.outerX, y: w.outerY, hint: c.outerBasic}, budget)
}

// fromBest runs the simplex method from the best point so far, however poor.
func (c *crossover) fromBest(j *job, f *findings, subject *ipcg.Problem, budget float64) error {
	defer j.clock.Enter(j.clock.Enter(run.Crossover))
	return c.from(j, f, subject, start{x: f.best.x, y: f.best.y}, budget)
}

func (c *crossover) from(j *job, f *findings, subject *ipcg.Problem, at start, budget float64) error {
	outcome, err := c.pivot(j, f.model, at, budget)
	switch outcome {
	case simplex.Infeasible:
		f.takeFarkas(c.simplex.Certificate())
	case simplex.Unbounded:
		f.takeRay(c.simplex.Certificate())
		f.tryFeasibleVertex(c.x)
	case simplex.Optimal:
		// The check allows for rounding, and a vertex at bounds of 1e15 can lose
		// whole units of its objective to that. An optimum away from such bounds is
		// then the better answer, although it is no vertex.
		verdict := f.checker.Optimal(f.model, c.x, c.y)
		if !verdict.OK || verdict.Gap > plainGap && f.hasOptimum {
			return nil
		}
		f.best.set(c.x, c.y)
		c.simplex.Sums(f.best.activity, f.best.reducedCost)
		c.simplex.Basis(&f.basis)
		f.hasOptimum, f.hasVertex = true, true
		f.noteQuality(verdict)
		if verdict.Gap > plainGap && subject != f.model {
			return c.leaveHugeBounds(j, f, subject, verdict.Gap, budget)
		}
	}
	return err
}

// leaveHugeBounds takes a vertex of the relaxation instead, if that has less of a gap.
func (c *crossover) leaveHugeBounds(j *job, f *findings, relaxed *ipcg.Problem, gap, budget float64) error {
	outcome, err := c.pivot(j, relaxed, start{x: f.best.x, y: f.best.y}, budget)
	if outcome != simplex.Optimal {
		return err
	}
	if verdict := f.checker.Optimal(f.model, c.x, c.y); verdict.OK && verdict.Gap < gap {
		f.best.set(c.x, c.y)
		f.hasVertex = false
		f.noteQuality(verdict)
	}
	return nil
}

// pivot runs crossover and the simplex method on p, and sets c.x and c.y if they decide.
func (c *crossover) pivot(j *job, p *ipcg.Problem, at start, budget float64) (outcome simplex.Outcome, err error) {
	c.simplex.Team = &j.team
	err = c.simplex.Load(&j.ctx, p)
	if err == nil {
		budget, err = c.begin(at, budget)
	}
	if err == nil {
		outcome, err = c.simplex.Finish(budget)
	}
	j.stats.Pivots += c.simplex.Pivots
	if endsSolve(err) {
		return simplex.Undecided, err
	}
	if outcome != simplex.Undecided {
		c.x, c.y = run.Resize(c.x, len(p.Cost)), run.Resize(c.y, len(p.RowLower))
		c.simplex.Solution(c.x, c.y)
	}
	return outcome, nil
}

// begin finds a first basis, and returns the count of work at which to give up.
func (c *crossover) begin(at start, budget float64) (float64, error) {
	if at.basis == nil {
		return budget, c.simplex.Cross(at.x, at.y, at.hint)
	}
	if err := c.simplex.Install(at.basis); err != nil {
		return 0, err
	}
	budget += c.simplex.Work() + factorPatience*c.simplex.FactorWork()
	c.simplex.Restart(budget)
	return budget, nil
}
