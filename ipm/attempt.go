package ipm

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/kkt"
	"github.com/ipcg/ipcg/internal/model/presolve"
	"github.com/ipcg/ipcg/internal/model/proof"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// acceptableTol is the worst measure at which an attempt that stalls short
	// of its tolerance may still offer its point to the check.
	acceptableTol = 2e-7
	// auxiliaryNear is the worst measure from which the iterates of an
	// auxiliary program are tried as certificates.
	auxiliaryNear = 1e-4
	// A worst measure below roundingShare of what the check finds is not its cause.
	roundingShare = 1e-4
	// An iterate is no optimum if a feasible one has done better by passedShare.
	passedShare = 1e-5
)

var errIterationLimit = errors.New("iteration limit")

// endsSolve tells the errors of limits and of the user from those of numbers that
// have overflowed, which end just one attempt.
func endsSolve(err error) bool {
	return stoppedBy(err) != 0 || errors.Is(err, kkt.ErrMemory) || errors.Is(err, kkt.ErrCustom)
}

// A goal is what an attempt is made for.
type goal uint8

const (
	seekOptimum     goal = iota // on the subject itself
	seekFeasibility             // on its elastic program
	seekRay                     // on its recession program
)

// A recipe says how to make one attempt.
type recipe struct {
	subject  *ipcg.Problem // the model, or a relaxation of it
	goal     goal
	stage    string
	presolve bool
	mayDual  bool
	patient  bool // carry on through signs of divergence
	pace     pace
	linear   kkt.Config
}

// An attempt observes one run of the iteration, and offers what it sees to the findings.
type attempt struct {
	job      *job
	findings *findings
	rewrite  *rewrite
	recipe   recipe

	monitor        monitor
	seen           int // iterates
	enlargements   int // that the monitor has started afresh for
	tries, nextTry int // of steps as certificates
	cgIterations   int // that the callback has been told of
	// The best iterate, and its worst measure.
	x, y     []float64
	distance float64
	offered  bool    // to the check
	miss     float64 // of the last one that was
	// The objective of the best iterate; the least of a primal feasible one, and the
	// greatest of a dual feasible one.
	objective, lowest, highest float64
}

func (a *attempt) begin(j *job, f *findings, w *rewrite, r recipe) {
	*a = attempt{job: j, findings: f, rewrite: w, recipe: r, x: a.x, y: a.y, distance: math.Inf(1), miss: math.Inf(1)}
	a.lowest, a.highest = math.Inf(1), math.Inf(-1)
}

func (a *attempt) observe(s snapshot) (done bool, err error) {
	stats := &a.job.stats
	if a.seen > 0 {
		stats.Iterations++
	}
	a.seen++
	if math.IsNaN(s.worst()) || math.IsInf(s.worst()+s.mu, 0) {
		return true, nil
	}
	proceed := a.report(&s)
	a.monitor.observe(&s.measures, a.seen == 1 || s.enlargements > a.enlargements)
	a.enlargements = s.enlargements
	done = a.examine(&s)
	switch {
	case a.findings.hasFarkas:
	case !proceed:
		return true, context.Canceled
	case done || a.monitor.stalled(a.recipe.patient):
	case stats.Iterations >= a.job.opt.MaxIter:
		return true, errIterationLimit
	default:
		return false, nil
	}
	return true, nil
}

// report tells the callback of the iterate, and returns whether to go on.
func (a *attempt) report(s *snapshot) bool {
	j, m, cgIterations := a.job, a.rewrite.measures(s.measures), s.cgIterations-a.cgIterations
	a.cgIterations = s.cgIterations
	return j.opt.Callback == nil || len(s.x) == 0 || j.opt.Callback(Iteration{
		Number: j.stats.Iterations, Stage: a.recipe.stage,
		PrimalObjective: j.sense * m.primalObjective, DualObjective: j.sense * m.dualObjective,
		PrimalResidual: m.primalResidual, DualResidual: m.dualResidual, Gap: m.gap,
		CGIterations: cgIterations, Precond: Precond(s.method), Eta: s.eta,
		Elapsed: time.Since(j.ctx.began),
	})
}

// examine tries the iterate as a proof, and reports whether the attempt is done.
func (a *attempt) examine(s *snapshot) bool {
	defer a.job.clock.Enter(a.job.clock.Enter(run.Check))
	worst, tol := s.worst(), a.recipe.pace.tol
	if a.recipe.goal != seekOptimum {
		return worst <= auxiliaryNear && a.examineAuxiliary(s) || worst <= tol
	}
	if s.primalResidual <= defaultTol {
		a.lowest = min(a.lowest, s.primalObjective)
	}
	if s.dualResidual <= defaultTol {
		a.highest = max(a.highest, s.dualObjective)
	}
	converged := false
	if worst <= tol && !a.hasPassed(s.primalObjective) {
		x, y := a.rewrite.point(s.x, s.y)
		converged = a.findings.tryOptimum(x, y, worst, math.Inf(1))
		// A point that fails the check is still good enough for crossover, which alone
		// can mend a fault that further iterations do not shrink.
		stuck := a.findings.miss > max(progressFactor*a.miss, worst/roundingShare)
		a.miss = a.findings.miss
		converged = converged || worst <= defaultTol && (stuck || !a.job.opt.NoCrossover)
	}
	if converged || worst < a.distance {
		a.x, a.y, a.distance, a.offered = run.Copy(a.x, s.x), run.Copy(a.y, s.y), worst, converged
		a.objective = s.primalObjective
	}
	return converged || a.stepIsDue() && a.examineStep(s)
}

// hasPassed reports whether the run has been well beyond this objective. A ray that
// gains little hides in the tolerance of the reduced costs, but not from the iterates.
func (a *attempt) hasPassed(objective float64) bool {
	return max(objective-a.lowest, a.highest-objective) > passedShare*max(1, math.Abs(objective))
}

// stepIsDue reports whether to try the last step as a certificate. A run can look
// suspect for long and still converge, so the tries that fail are spread ever further apart.
func (a *attempt) stepIsDue() bool {
	const triesPerDoubling = 3
	if !a.monitor.suspect() || a.seen < a.nextTry && !a.monitor.stalled(a.recipe.patient) {
		return false
	}
	a.nextTry = a.seen + 1<<(a.tries/triesPerDoubling)
	a.tries++
	return true
}

// examineStep tries the last step as a Farkas vector and as a ray.
func (a *attempt) examineStep(s *snapshot) bool {
	ctx, f, w := &a.job.ctx, a.findings, a.rewrite
	for _, noise := range proof.NoiseLevels {
		if f.tryFarkas(ctx, a.recipe.subject, w.farkas(s.dx, s.dy, noise)) || f.tryRay(ctx, w.ray(s.dx, s.dy, noise)) {
			return true
		}
	}
	return false
}

func (a *attempt) examineAuxiliary(s *snapshot) bool {
	ctx, f, w := &a.job.ctx, a.findings, a.rewrite
	x, y := w.point(s.x, s.y)
	x = x[:len(f.model.Cost)]
	for _, noise := range proof.NoiseLevels {
		if a.recipe.goal == seekRay && f.tryRay(ctx, w.denoise(x, noise)) ||
			a.recipe.goal == seekFeasibility && f.tryFarkas(ctx, a.recipe.subject, w.denoise(y, noise)) {
			return true
		}
	}
	return a.recipe.goal == seekFeasibility && f.tryFeasible(x)
}

// examinePresolve tries the certificate that presolve has found.
func (a *attempt) examinePresolve(outcome presolve.Outcome) {
	switch {
	case a.recipe.goal != seekOptimum:
	case outcome == presolve.Infeasible:
		a.findings.tryFarkas(&a.job.ctx, a.recipe.subject, a.rewrite.outerFarkas(nil))
	default:
		a.findings.tryRay(&a.job.ctx, a.rewrite.outerRay(nil))
	}
}

// end offers the best iterate of a run that has not converged.
func (a *attempt) end(stalled bool) {
	if a.offered || math.IsInf(a.distance, 1) {
		return
	}
	defer a.job.clock.Enter(a.job.clock.Enter(run.Check))
	f, tol := a.findings, a.job.opt.Tol
	x, y := a.rewrite.point(a.x, a.y)
	switch {
	case !stalled || f.hasFarkas || f.hasRay || a.distance > max(acceptableTol, tol) || a.hasPassed(a.objective):
		f.notePoint(x, y, a.distance)
	case a.distance <= tol:
		f.tryOptimum(x, y, a.distance, math.Inf(1))
	default: // a dual residual that has stalled may be a ray that gains little
		f.tryOptimum(x, y, a.distance, tol)
	}
}
