package ipm

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/simplex"
)

// crossover takes points to vertices, and offers what that proves to the findings.
// Its methods return only an error that ends the solve.
type crossover struct {
	simplex      simplex.Solver
	inner, outer ipcg.Basis
	x, y         []float64 // of the last vertex
	budget       float64   // the count of work at which the simplex method gives up
}

// A start is a point to cross over from, or a basis.
type start struct {
	x, y  []float64
	basis *ipcg.Basis
}

// factorPatience is the number of factorisations of a given basis whose work the
// simplex method gets, on top of its budget.
const factorPatience = 30

// clearlyLess is how many times smaller its miss must be for an answer to be worth
// leaving bounds that are not huge.
const clearlyLess = 4

// fromBasis runs the simplex method on the model as given.
func (c *crossover) fromBasis(j *job, f *findings, basis *ipcg.Basis, budget float64) error {
	defer j.clock.Enter(j.clock.Enter(run.Crossover))
	return c.from(j, f, start{basis: basis}, budget)
}

// fromInner goes from a point of the presolved model to a vertex of that, where
// pivots are cheap, and from there to one of the model itself.
func (c *crossover) fromInner(j *job, f *findings, w *rewrite, x, y []float64, budget float64) error {
	defer j.clock.Enter(j.clock.Enter(run.Crossover))
	if !w.presolved {
		return c.from(j, f, start{x: x, y: y}, budget)
	}
	outcome, err := c.pivot(j, w.inner, start{x: x, y: y}, budget)
	if err != nil {
		return err
	}
	if outcome == simplex.Undecided {
		x, y = w.outerPoint(x, y)
		return c.from(j, f, start{x: x, y: y}, budget)
	}
	c.simplex.Basis(&c.inner)
	w.presolver.PostsolveBasis(w.outerX, w.outerY, &c.outer, c.x, c.y, &c.inner)
	return c.from(j, f, start{basis: &c.outer}, budget)
}

// fromBest runs the simplex method from the best point so far, however poor.
func (c *crossover) fromBest(j *job, f *findings, budget float64) error {
	defer j.clock.Enter(j.clock.Enter(run.Crossover))
	return c.from(j, f, start{x: f.best.x, y: f.best.y}, budget)
}

func (c *crossover) from(j *job, f *findings, at start, budget float64) error {
	outcome, err := c.pivot(j, f.model, at, budget)
	if outcome == simplex.Optimal {
		outcome, err = c.takeOptimum(j, f)
	}
	if outcome == simplex.Unbounded {
		outcome, err = c.takeRay(j, f)
	}
	if outcome == simplex.Infeasible {
		f.takeFarkas(c.simplex.Certificate())
	}
	return err
}

// takeOptimum goes from an optimal vertex to one whose rounding is earned: no bound
// makes it large unless that bound has a multiplier, or cannot be left.
func (c *crossover) takeOptimum(j *job, f *findings) (outcome simplex.Outcome, err error) {
	outcome = simplex.Optimal
	c.offer(f, math.Inf(1))
	for idle := c.simplex.Idle(); idle > 0; {
		if outcome, err = c.retract(j, c.budget); outcome != simplex.Optimal {
			f.doubtVertex()
			return outcome, err
		}
		left := c.simplex.Idle()
		if left >= idle {
			break
		}
		c.offer(f, math.Inf(1))
		idle = left
	}
	if f.hasVertex && f.quality.Miss <= plainMiss && f.quality.Gap <= plainGap {
		return outcome, nil
	}
	// Large entries can make huge terms of any bound.
	c.simplex.HugeBound = 0
	if c.simplex.Idle() == 0 {
		return outcome, nil
	}
	outcome, err = c.retract(j, leastPivotWork+2*c.simplex.Work())
	if outcome == simplex.Optimal {
		c.offer(f, max(f.quality.Miss, f.quality.Gap)/clearlyLess)
	} else if err != nil {
		f.doubtVertex()
	}
	return outcome, err
}

// offer makes the last vertex the optimum if it passes the check. To replace another
// vertex, its miss and its gap must be at most the given amount.
func (c *crossover) offer(f *findings, most float64) {
	verdict := f.checker.Optimal(f.model, c.x, c.y)
	switch {
	case f.hasVertex && max(verdict.Miss, verdict.Gap) > most:
	case !verdict.OK:
		f.doubtVertex()
	case !f.hasVertex && f.hasOptimum && verdict.Gap > plainGap:
		// Rounding has cost the vertex digits of its objective that the interior point has.
	default:
		f.best.set(c.x, c.y)
		c.simplex.Sums(f.best.activity, f.best.reducedCost)
		c.simplex.Basis(&f.basis)
		f.hasOptimum, f.hasVertex = true, true
		f.noteQuality(verdict)
	}
}

// takeRay takes the ray, and a feasible vertex. No bound earns that any rounding.
func (c *crossover) takeRay(j *job, f *findings) (outcome simplex.Outcome, err error) {
	f.takeRay(c.simplex.Certificate())
	c.simplex.DropCosts()
	if c.simplex.Idle() == 0 && f.tryFeasible(c.x) {
		return simplex.Unbounded, nil
	}
	c.simplex.HugeBound = 0
	outcome, err = c.retract(j, c.budget)
	if outcome == simplex.Optimal && f.checker.Feasible(f.model, c.x).OK {
		f.takeFeasible(c.x)
	}
	return outcome, err
}

func (c *crossover) retract(j *job, budget float64) (simplex.Outcome, error) {
	c.simplex.Retract()
	return c.finish(j, budget)
}

// pivot runs crossover and the simplex method on p.
func (c *crossover) pivot(j *job, p *ipcg.Problem, at start, budget float64) (simplex.Outcome, error) {
	c.simplex.Team = &j.team
	c.x, c.y = run.Resize(c.x, len(p.Cost)), run.Resize(c.y, len(p.RowLower))
	err := c.simplex.Load(&j.ctx, p)
	if err == nil {
		c.budget, err = c.begin(at, budget)
	}
	if err != nil {
		return c.end(j, simplex.Undecided, err)
	}
	return c.finish(j, c.budget)
}

// finish sets c.x and c.y, if the simplex method decides.
func (c *crossover) finish(j *job, budget float64) (simplex.Outcome, error) {
	outcome, err := c.simplex.Finish(budget)
	if outcome != simplex.Undecided {
		c.simplex.Solution(c.x, c.y)
	}
	return c.end(j, outcome, err)
}

// end counts the pivots, and keeps only an error that ends the solve.
func (c *crossover) end(j *job, outcome simplex.Outcome, err error) (simplex.Outcome, error) {
	j.stats.Pivots += c.simplex.Pivots
	c.simplex.Pivots = 0
	if endsSolve(err) {
		return simplex.Undecided, err
	}
	return outcome, nil
}

// begin finds a first basis, and returns the count of work at which to give up.
func (c *crossover) begin(at start, budget float64) (float64, error) {
	if at.basis == nil {
		return budget, c.simplex.Cross(at.x, at.y)
	}
	if err := c.simplex.Install(at.basis); err != nil {
		return 0, err
	}
	budget += c.simplex.Work() + factorPatience*c.simplex.FactorWork()
	c.simplex.Restart(budget)
	return budget, nil
}
