package driver

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/kkt"
	"github.com/ipcg/ipcg/internal/model/derive"
	"github.com/ipcg/ipcg/internal/model/presolve"
	"github.com/ipcg/ipcg/internal/model/standard"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// auxiliaryTol is the accuracy sought in the programs that give
	// certificates, whose sums must cancel almost exactly.
	auxiliaryTol = 1e-13
	// relaxedTol is the accuracy of an interior point without the huge bounds: a
	// reduced cost must be tiny before it can be priced at one.
	relaxedTol = 1e-11
	// From a point that is far from optimal, the simplex method gets leastPivotWork
	// and pivotWork for each nonzero before the iteration has another try.
	leastPivotWork, pivotWork = 1e8, 2e3
	// retryAccuracy tightens a fixed CG tolerance for a retry.
	retryAccuracy = 1e-4
)

// interiorMethod makes attempts until one gives a status that passes its check. Only
// the iterations of the first take turns with another method.
type interiorMethod struct {
	job      *job
	findings *findings
	vertex   *vertexSearch

	begun     bool
	recipes   []recipe
	rewrite   rewrite
	iterate   Iterate // nil until it is needed
	attempt   attempt
	auxiliary derive.Auxiliary
}

func (s *interiorMethod) run(work float64) (turn, error) {
	f := s.findings
	err := s.attemptFirst(work)
	if err == nil && !s.attempt.over {
		return paused, nil
	}
	for k, r := range s.recipes {
		if k > 0 && !f.hasRay {
			err = s.try(r.subject, r)
		}
		if err == nil {
			err = s.followUp(r)
		}
		if err != nil || f.settled() {
			break
		}
	}
	if err == nil && !f.settled() {
		err = s.vertex.crossOver(f.best.x, f.best.y, inf)
	}
	if f.settled() {
		return settled, err
	}
	return gaveUp, err
}

// attemptFirst makes the first attempt, up to so much work in all. It leaves the vertex search alone.
func (s *interiorMethod) attemptFirst(work float64) error {
	var err error
	if !s.begun {
		s.begun, s.job.stats.Columns = true, 0 // it notes its own size
		s.listRecipes()
		err = s.begin(s.recipes[0].subject, s.recipes[0])
	}
	return s.advance(err, work)
}

// release lets the workspaces of the last attempt go, if no other solve will want them.
func (s *interiorMethod) release() {
	if s.job.once {
		s.iterate, s.attempt, s.rewrite.form, s.rewrite.dualiser = nil, attempt{}, standard.Form{}, derive.Dual{}
	}
}

// work returns that of a paused attempt so far, and what an iteration is expected to take.
func (s *interiorMethod) work() (done, step float64) {
	now := s.iterate.Snapshot()
	return now.Work, now.StepWork
}

// listRecipes lists the attempts at an optimum.
func (s *interiorMethod) listRecipes() {
	opt, model := &s.job.opt, s.findings.model
	first := recipe{
		subject: model, stage: "main", presolve: !opt.NoPresolve, mayDual: true, linear: s.job.kktConfig(),
		pace: Pace{Tol: opt.Tol, Correctors: !opt.NoCorrectors},
	}
	// A retry gives up each thing that trades accuracy for speed.
	careful := first
	careful.stage, careful.mayDual, careful.patient, careful.pace.Cautious = "retry", false, true, true
	careful.linear.CGTol *= retryAccuracy
	if first.linear.Method == kkt.Auto {
		careful.linear.Method = kkt.Splitting
	}
	plain := careful
	plain.presolve = false

	relaxed := first
	relaxed.subject = s.findings.relaxation()
	if relaxed.subject == model {
		s.recipes = append(run.Empty(s.recipes, 4), first, careful, plain)
		return
	}
	if opt.NoCrossover {
		relaxed.pace.Tol = min(opt.Tol, relaxedTol)
	}
	first.stage = careful.stage
	s.recipes = append(run.Empty(s.recipes, 4), relaxed, first, careful, plain)
}

// followUp goes from an attempt at the optimum of the subject to a vertex, or, if the
// attempt has failed, looks for the reason.
func (s *interiorMethod) followUp(r recipe) (err error) {
	f := s.findings
	if s.wantsVertex() {
		err = s.crossOver()
	}
	if opt := &s.job.opt; err == nil && !f.settled() && s.vertex.tooLarge && !opt.NoCrossover {
		// The attempt has left its last digits to a crossover that does not fit.
		opt.NoCrossover = true
		err = s.try(r.subject, r)
	}
	if err == nil && !f.settled() && r.stage == "main" {
		err = s.vertex.crossOver(f.best.x, f.best.y, s.shortBudget())
	}
	if err != nil || f.settled() || f.distance <= NearlyOptimal && !f.hasRay && r.presolve {
		return err
	}
	return s.diagnose(r)
}

// diagnose looks in the subject for a Farkas vector or a feasible point, and then for a ray.
func (s *interiorMethod) diagnose(r recipe) error {
	f := s.findings
	r.patient, r.pace.Tol = true, auxiliaryTol
	solve := func(stage string, g goal, build func(*ipcg.Problem) (*ipcg.Problem, error)) error {
		auxiliary, err := build(r.subject)
		if err != nil {
			return err
		}
		r.stage, r.goal = stage, g
		s.rewrite.forget()
		return s.try(auxiliary, r)
	}
	if !f.hasFeasible {
		if err := solve("feasibility", seekFeasibility, s.auxiliary.Elastic); err != nil {
			return err
		}
	}
	// A ray of a relaxation need not be one of the model.
	if f.hasFeasible && !f.hasRay && r.subject == f.model {
		return solve("ray", seekRay, s.auxiliary.Recession)
	}
	return nil
}

// try iterates on p until the goal is met or progress ends.
func (s *interiorMethod) try(p *ipcg.Problem, r recipe) error { return s.advance(s.begin(p, r), inf) }

// begin readies an attempt on p. It is over at once if presolve decides, or on an error.
func (s *interiorMethod) begin(p *ipcg.Problem, r recipe) error {
	s.attempt.begin(s.job, s.findings, &s.rewrite, r)
	outcome, err := s.load(p, r)
	s.attempt.over = outcome != presolve.Reduced || err != nil
	switch {
	case err != nil:
	case outcome != presolve.Reduced:
		s.attempt.examinePresolve(outcome)
	case r.goal == seekOptimum:
		s.job.stats.noteSize(&s.rewrite.form.A)
	}
	return err
}

// advance iterates until the attempt is over, or has done so much work in all. It takes
// the error of begin, and keeps only one that ends the solve.
func (s *interiorMethod) advance(err error, work float64) error {
	if a := &s.attempt; !a.over && s.iterate.Snapshot().Work < work {
		a.workLimit = work
		err = s.step()
		if a.over = a.over || err != nil; a.over {
			s.job.stats.CGIterations += s.iterate.Snapshot().CGIterations - a.cgIterations
			a.end(!endsSolve(err))
		}
	}
	if endsSolve(err) {
		return err
	}
	return nil
}

func (s *interiorMethod) step() error {
	ctx, a := &s.job.ctx, &s.attempt
	if a.seen == 0 {
		if err := s.iterate.Start(ctx, a.recipe.pace); err != nil {
			return err
		}
		if stop, err := a.Observe(s.iterate.Snapshot()); stop || err != nil {
			return err
		}
	}
	return s.iterate.Run(ctx, a.recipe.pace, a)
}

// load readies the iterate for p, unless presolve finds that p has no optimum.
func (s *interiorMethod) load(p *ipcg.Problem, r recipe) (presolve.Outcome, error) {
	if err := s.job.ctx.Err(); err != nil {
		return presolve.Reduced, err
	}
	outcome, err := s.rewrite.load(s.job, p, r.presolve, r.mayDual)
	if outcome != presolve.Reduced || err != nil {
		return outcome, err
	}
	if s.iterate == nil {
		s.iterate = s.job.opt.NewIterate()
	}
	return outcome, s.iterate.Reset(&s.job.ctx, &s.rewrite.form, s.rewrite.constant(), r.linear)
}

// wantsVertex reports whether the last attempt goes on to crossover.
func (s *interiorMethod) wantsVertex() bool {
	f := s.findings
	if f.hasOptimum && s.job.opt.NoCrossover {
		return f.restsAtHugeBound()
	}
	return s.attempt.distance <= NearlyOptimal && !f.hasFarkas && !f.hasRay
}

func (s *interiorMethod) crossOver() error {
	budget := math.Inf(1)
	if s.findings.distance > NearlyOptimal { // bounds that were left out bind
		budget = s.shortBudget()
	}
	x, y := s.rewrite.innerPoint(s.attempt.x, s.attempt.y)
	s.release()
	return s.vertex.crossOverInner(s.rewrite.reduction, x, y, budget)
}

func (s *interiorMethod) shortBudget() float64 {
	return leastPivotWork + pivotWork*float64(sizeOf(s.findings.model))
}
