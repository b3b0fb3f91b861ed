package driver

import (
	"errors"
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/simplex"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

// clearlyLess is how many times smaller its miss must be for an answer to be worth
// leaving bounds that are not huge.
const clearlyLess = 4

// A vertexSearch is the simplex solver that both methods end with. It offers what
// that proves to the findings. Its methods return only an error that ends the solve.
type vertexSearch struct {
	job      *job
	findings *findings

	solver       simplex.Solver
	hasBasis     bool      // of the model that was last loaded in this solve
	tooLarge     bool      // the factors of its last one have exceeded the memory limit
	counted      int       // of the solver's pivots, in the job's stats
	x, y         []float64 // of the last vertex
	inner, outer ipcg.Basis
}

// forget says that the solver has nothing of this solve.
func (v *vertexSearch) forget() { v.hasBasis, v.tooLarge = false, false }

// release lets the solver's workspaces go. Its pivots can still be counted.
func (v *vertexSearch) release() {
	v.counted -= v.solver.Pivots()
	v.solver, v.hasBasis = simplex.Solver{}, false
}

func (v *vertexSearch) countPivots() {
	v.job.stats.Pivots += v.solver.Pivots() - v.counted
	v.counted = v.solver.Pivots()
}

// load readies the solver for p.
func (v *vertexSearch) load(p *ipcg.Problem) error {
	v.solver.Team, v.counted, v.hasBasis = &v.job.team, 0, false
	v.solver.Memory = float64(v.job.basisMemory)
	v.x, v.y = run.Resize(v.x, len(p.Cost)), run.Resize(v.y, len(p.RowLower))
	return v.solver.Load(&v.job.ctx, p)
}

// started takes the error of loading a model and making a basis of it.
func (v *vertexSearch) started(err error) error {
	v.hasBasis = err == nil
	v.countPivots()
	return v.failed(err)
}

// failed keeps an error of the solver if it ends the solve. Any other loses the basis.
func (v *vertexSearch) failed(err error) error {
	if endsSolve(err) {
		return err
	}
	v.hasBasis, v.tooLarge = v.hasBasis && err == nil, errors.Is(err, lu.ErrMemory)
	return nil
}

// crash starts on p from nothing.
func (v *vertexSearch) crash(p *ipcg.Problem) error {
	err := v.load(p)
	if err == nil {
		err = v.solver.Crash()
	}
	return v.started(err)
}

// install starts on the model as given from a basis.
func (v *vertexSearch) install(b *ipcg.Basis) error {
	v.solver.KeepScaling(v.job.opt.Start != nil)
	err := v.load(v.findings.model)
	v.solver.KeepScaling(false)
	if err == nil {
		err = v.solver.Install(b)
	}
	return v.started(err)
}

// cross starts on p from a point.
func (v *vertexSearch) cross(p *ipcg.Problem, x, y []float64, hint *ipcg.Basis) error {
	err := v.load(p)
	if err == nil {
		err = v.solver.Cross(x, y, hint)
	}
	return v.started(err)
}

// evaluate sets x and y to the values of the basis, and reports whether it has any.
func (v *vertexSearch) evaluate() bool {
	if !v.hasBasis || !v.solver.Evaluate() {
		return false
	}
	v.solver.Solution(v.x, v.y)
	return true
}

// postsolve sets outer, and the outer point of r, from the basis of its inner model.
func (v *vertexSearch) postsolve(r *reduction) bool {
	if !v.evaluate() {
		return false
	}
	v.solver.Basis(&v.inner)
	r.presolver.PostsolveBasis(r.outerX, r.outerY, &v.outer, v.x, v.y, &v.inner)
	return true
}

// installPostsolved starts on the model as given from the vertex that postsolve has made.
// If its basis is off by more than a little, pivots would leave the optimal face and have
// to search for it again. Crossover from its values stays there.
func (v *vertexSearch) installPostsolved(r *reduction) error {
	const fewInfeasibilities = 3
	if v.job.once && v.job.opt.Start == nil { // beside a warm start, the other method may still need r
		v.release()
		v.countPivots()
		r.release()
	}
	if err := v.install(&v.outer); err != nil || !v.hasBasis {
		return err
	}
	if v.solver.Optimise(simplex.Limit{}) != simplex.Stopped || v.solver.Infeasibilities() <= fewInfeasibilities {
		return nil
	}
	return v.cross(v.findings.model, r.outerX, r.outerY, &v.outer)
}

// finish makes the basis exact, and sets x and y if that decides.
func (v *vertexSearch) finish(limit simplex.Limit) (simplex.Outcome, error) {
	if !v.hasBasis {
		return simplex.Undecided, nil
	}
	outcome := v.solver.Finish(limit)
	v.countPivots()
	switch {
	case outcome == simplex.Optimal || outcome == simplex.Unbounded:
		v.solver.Solution(v.x, v.y)
	case outcome == simplex.Stopped && v.solver.Pivots() >= limit.Pivots:
		return outcome, errIterationLimit
	case outcome == simplex.Stopped:
		return outcome, v.failed(v.solver.Err())
	}
	return outcome, nil
}

// conclude goes on from what pivots in float64 have found on the model as given.
func (v *vertexSearch) conclude(outcome simplex.Outcome, limit simplex.Limit) (err error) {
	if outcome != simplex.Infeasible {
		outcome, err = v.finish(limit)
	}
	if outcome == simplex.Optimal {
		outcome, err = v.takeOptimum(limit)
	}
	if outcome == simplex.Unbounded {
		outcome, err = v.takeRay(limit)
	}
	if outcome == simplex.Infeasible {
		v.findings.takeFarkas(v.solver.Certificate())
	}
	return err
}

// takeOptimum goes from an optimal vertex to one whose rounding is earned: no bound
// makes it large unless that bound has a multiplier, or cannot be left.
func (v *vertexSearch) takeOptimum(limit simplex.Limit) (outcome simplex.Outcome, err error) {
	f := v.findings
	outcome = simplex.Optimal
	v.offer(inf)
	for idle := v.solver.Idle(); idle > 0; {
		if outcome, err = v.retract(limit); outcome != simplex.Optimal {
			f.doubtVertex()
			return outcome, err
		}
		left := v.solver.Idle()
		if left >= idle {
			break
		}
		v.offer(inf)
		idle = left
	}
	if f.hasVertex && f.quality.Miss <= plainMiss && f.quality.Gap <= plainGap {
		return outcome, nil
	}
	// Large entries can make huge terms of any bound.
	v.solver.DistrustBounds()
	if v.solver.Idle() == 0 {
		return outcome, nil
	}
	limit.Work = leastPivotWork + 2*v.solver.Work()
	outcome, err = v.retract(limit)
	if outcome == simplex.Optimal {
		v.offer(max(f.quality.Miss, f.quality.Gap) / clearlyLess)
	} else if err != nil {
		f.doubtVertex()
	}
	return outcome, err
}

// offer makes the last vertex the optimum if it passes the check. To replace another
// vertex, its miss and its gap must be at most the given amount.
func (v *vertexSearch) offer(most float64) {
	f := v.findings
	verdict := f.checker.Optimal(f.model, v.x, v.y)
	switch {
	case !verdict.OK:
		f.doubtVertex()
	case f.hasVertex && max(verdict.Miss, verdict.Gap) > most:
	case !f.hasVertex && f.hasOptimum && verdict.Gap > plainGap:
		// Rounding has cost the vertex digits of its objective that the interior point has.
	default:
		f.best.set(v.x, v.y)
		v.solver.Sums(f.best.activity, f.best.reducedCost)
		v.solver.Basis(&f.basis)
		f.hasOptimum, f.hasVertex = true, true
		f.noteQuality(verdict)
	}
}

// takeRay takes the ray, and a feasible vertex. No bound earns that any rounding.
func (v *vertexSearch) takeRay(limit simplex.Limit) (outcome simplex.Outcome, err error) {
	f := v.findings
	f.takeRay(v.solver.Certificate())
	v.solver.DropCosts()
	if v.solver.Idle() == 0 && f.tryFeasible(v.x) {
		return simplex.Unbounded, nil
	}
	v.solver.DistrustBounds()
	outcome, err = v.retract(limit)
	if outcome == simplex.Optimal && f.checker.Feasible(f.model, v.x).OK {
		f.takeFeasible(v.x)
	}
	return outcome, err
}

func (v *vertexSearch) retract(limit simplex.Limit) (simplex.Outcome, error) {
	v.solver.Retract()
	return v.finish(limit)
}

// crossOver goes from a point of the model as given to a vertex, within so much work.
func (v *vertexSearch) crossOver(x, y []float64, work float64) error {
	defer v.job.clock.Enter(v.job.clock.Enter(run.Crossover))
	if err := v.cross(v.findings.model, x, y, nil); err != nil {
		return err
	}
	return v.conclude(simplex.Undecided, simplex.Limit{Work: work, Pivots: math.MaxInt})
}

// crossOverInner goes from a point of the presolved model to a vertex of that, where
// pivots are cheap, and from there to one of the model itself.
func (v *vertexSearch) crossOverInner(r *reduction, x, y []float64, work float64) error {
	if !r.presolved {
		return v.crossOver(x, y, work)
	}
	defer v.job.clock.Enter(v.job.clock.Enter(run.Crossover))
	limit := simplex.Limit{Work: work, Pivots: math.MaxInt}
	if err := v.cross(r.inner, x, y, nil); err != nil {
		return err
	}
	outcome, err := v.finish(limit)
	if err != nil {
		return err
	}
	if v.tooLarge {
		return nil
	}
	if outcome == simplex.Undecided || outcome == simplex.Stopped || !v.postsolve(r) {
		x, y = r.outerPoint(x, y)
		return v.crossOver(x, y, work)
	}
	if err := v.installPostsolved(r); err != nil || !v.hasBasis {
		return err
	}
	return v.conclude(v.solver.Optimise(limit), limit)
}
