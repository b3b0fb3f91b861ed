package driver

import (
	"context"
	"errors"
	"math"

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
	pace     Pace
	linear   kkt.Config
}

// An attempt observes one run of the iteration, and offers what it sees to the findings.
type attempt struct {
	job      *job
	findings *findings
	rewrite  *rewrite
	recipe   recipe

	workLimit      float64 // at which the run pauses
	over           bool
	monitor        monitor
	seen           int // iterates
	enlargements   int // that the monitor has started afresh for
	tries, nextTry int // of steps as certificates
	cgIterations   int // that have been counted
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

// Observe stops the run once the attempt is over, or its turn is.
func (a *attempt) Observe(s Snapshot) (stop bool, err error) {
	a.over, err = a.judge(s)
	return a.over || s.Work >= a.workLimit, err
}

func (a *attempt) judge(s Snapshot) (over bool, err error) {
	stats := &a.job.stats
	if a.seen > 0 {
		stats.Iterations++
	}
	a.seen++
	if math.IsNaN(s.Worst()) || math.IsInf(s.Worst()+s.Mu, 0) {
		return true, nil
	}
	a.report(&s)
	a.monitor.observe(&s.Measures, a.seen == 1 || s.Enlargements > a.enlargements)
	a.enlargements = s.Enlargements
	done := a.examine(&s)
	switch {
	case a.findings.hasFarkas:
	case a.job.interrupted:
		return true, context.Canceled
	case done || a.monitor.stalled(a.recipe.patient):
	case stats.Iterations >= a.job.opt.MaxIter:
		return true, errIterationLimit
	default:
		return false, nil
	}
	return true, nil
}

// report tells the listener of the iterate.
func (a *attempt) report(s *Snapshot) {
	j, m, cgIterations := a.job, a.rewrite.measures(s.Measures), s.CGIterations-a.cgIterations
	a.cgIterations = s.CGIterations
	j.stats.CGIterations += cgIterations
	if j.opt.Listener != nil && len(s.X) > 0 {
		m.PrimalObjective, m.DualObjective = j.sense*m.PrimalObjective, j.sense*m.DualObjective
		j.report(Progress{Measures: m, Stage: a.recipe.stage, CGIterations: cgIterations, Method: s.Method, Eta: s.Eta})
	}
}

// examine tries the iterate as a proof, and reports whether the attempt is done.
func (a *attempt) examine(s *Snapshot) bool {
	defer a.job.clock.Enter(a.job.clock.Enter(run.Check))
	worst, tol := s.Worst(), a.recipe.pace.Tol
	if a.recipe.goal != seekOptimum {
		return worst <= auxiliaryNear && a.examineAuxiliary(s) || worst <= tol
	}
	if s.PrimalResidual <= DefaultTol {
		a.lowest = min(a.lowest, s.PrimalObjective)
	}
	if s.DualResidual <= DefaultTol {
		a.highest = max(a.highest, s.DualObjective)
	}
	converged := false
	if worst <= tol && !a.hasPassed(s.PrimalObjective) {
		x, y := a.rewrite.point(s.X, s.Y)
		converged = a.findings.tryOptimum(x, y, worst, math.Inf(1))
		// A point that fails the check is still good enough for crossover, which alone
		// can remove a fault that further iterations do not shrink.
		stuck := a.findings.miss > max(progressFactor*a.miss, worst/roundingShare)
		a.miss = a.findings.miss
		converged = converged || worst <= DefaultTol && (stuck || !a.job.opt.NoCrossover)
	}
	if converged || worst < a.distance {
		a.x, a.y, a.distance, a.offered = run.Copy(a.x, s.X), run.Copy(a.y, s.Y), worst, converged
		a.objective = s.PrimalObjective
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
func (a *attempt) examineStep(s *Snapshot) bool {
	ctx, f, w := &a.job.ctx, a.findings, a.rewrite
	for _, noise := range proof.NoiseLevels {
		if f.tryFarkas(ctx, a.recipe.subject, w.farkas(s.DX, s.DY, noise)) || f.tryRay(ctx, w.ray(s.DX, s.DY, noise)) {
			return true
		}
	}
	return false
}

func (a *attempt) examineAuxiliary(s *Snapshot) bool {
	ctx, f, w := &a.job.ctx, a.findings, a.rewrite
	x, y := w.point(s.X, s.Y)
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
