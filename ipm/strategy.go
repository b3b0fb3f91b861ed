package ipm

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/kkt"
	"github.com/ipcg/ipcg/internal/model/derive"
	"github.com/ipcg/ipcg/internal/model/presolve"
	"github.com/ipcg/ipcg/internal/model/standard"
)

const (
	// nearlyOptimal is the worst measure below which a failed attempt is put
	// down to rounding, and not to the model lacking an optimum.
	nearlyOptimal = 1e-3
	// auxiliaryTol is the accuracy sought in the programs that give
	// certificates, whose sums must cancel almost exactly.
	auxiliaryTol = 1e-13
	// relaxedTol is the accuracy of an interior point without the huge bounds: a
	// reduced cost must be tiny before it can be priced at one.
	relaxedTol = 1e-11
	// From a point that is far from optimal, the simplex method gets leastPivotWork
	// and pivotWork for each nonzero before the iteration has another try.
	leastPivotWork, pivotWork = 1e8, 2e3
	// From a given basis it gets about the work of a cold solve.
	leastWarmWork, warmWork = 1e7, 5e3
	// retryAccuracy tightens a fixed CG tolerance for a retry.
	retryAccuracy = 1e-4
)

// A strategy makes attempts until one gives a status that passes its check.
type strategy struct {
	job      *job
	findings *findings

	rewrite   rewrite
	iterate   iterate
	attempt   attempt
	crossover crossover
	auxiliary derive.Auxiliary
	relaxed   derive.Relaxed
}

// decide returns only an error that ends the solve.
func (s *strategy) decide() error {
	j, f := s.job, s.findings
	if j.opt.Start != nil {
		budget := leastWarmWork + warmWork*float64(sizeOf(f.model))
		if err := s.crossover.fromBasis(j, f, j.opt.Start, budget); err != nil || f.settled() {
			return err
		}
	}
	recipes, count := s.recipes()
	for _, r := range recipes[:count] {
		if err := s.seek(r); err != nil || f.settled() {
			return err
		}
	}
	return s.crossover.fromBest(j, f, math.Inf(1))
}

// recipes lists the attempts at an optimum.
func (s *strategy) recipes() (list [4]recipe, count int) {
	opt, model := &s.job.opt, s.findings.model
	first := recipe{
		subject: model, stage: "main", presolve: !opt.NoPresolve, mayDual: true, linear: s.job.kktConfig(),
		pace: pace{tol: opt.Tol, correctors: !opt.NoCorrectors},
	}
	// A retry gives up each thing that trades accuracy for speed.
	careful := first
	careful.stage, careful.mayDual, careful.patient, careful.pace.cautious = "retry", false, true, true
	careful.linear.CGTol *= retryAccuracy
	if first.linear.Method == kkt.Auto {
		careful.linear.Method = kkt.Splitting
	}
	plain := careful
	plain.presolve = false

	relaxed := first
	relaxed.subject = s.relaxed.Build(model)
	if relaxed.subject == nil {
		return [...]recipe{first, careful, plain, {}}, 3
	}
	if opt.NoCrossover {
		relaxed.pace.tol = min(opt.Tol, relaxedTol)
	}
	first.stage = careful.stage
	return [...]recipe{relaxed, first, careful, plain}, 4
}

// seek looks for the optimum of the subject, and if that fails, for the reason.
func (s *strategy) seek(r recipe) (err error) {
	f := s.findings
	if !f.hasRay {
		err = s.try(r.subject, r)
		if err == nil && s.wantsVertex() {
			err = s.crossOver()
		}
	}
	if err == nil && !f.settled() && r.stage == "main" {
		err = s.crossover.fromBest(s.job, f, s.shortBudget())
	}
	if err != nil || f.settled() || f.distance <= nearlyOptimal && !f.hasRay && r.presolve {
		return err
	}
	return s.diagnose(r)
}

// diagnose looks in the subject for a Farkas vector or a feasible point, and then for a ray.
func (s *strategy) diagnose(r recipe) error {
	f := s.findings
	r.patient, r.pace.tol = true, auxiliaryTol
	solve := func(stage string, g goal, build func(*ipcg.Problem) (*ipcg.Problem, error)) error {
		auxiliary, err := build(r.subject)
		if err != nil {
			return err
		}
		r.stage, r.goal = stage, g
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
func (s *strategy) try(p *ipcg.Problem, r recipe) error {
	j := s.job
	s.attempt.begin(j, s.findings, &s.rewrite, r)
	outcome, err := s.load(p, r)
	switch {
	case err != nil:
	case outcome != presolve.Reduced:
		s.attempt.examinePresolve(outcome)
	default:
		if a := &s.rewrite.form.A; r.goal == seekOptimum && j.stats.Columns == 0 {
			j.stats.Rows, j.stats.Columns = a.Dims()
			j.stats.Nonzeros = a.Nonzeros()
		}
		err = s.iterate.run(&j.ctx, r.pace, &s.attempt)
		j.stats.CGIterations += s.iterate.snapshot().cgIterations
		s.attempt.end(!endsSolve(err))
	}
	if endsSolve(err) {
		return err
	}
	return nil
}

// load readies the iterate for p, unless presolve finds that p has no optimum.
func (s *strategy) load(p *ipcg.Problem, r recipe) (presolve.Outcome, error) {
	if err := s.job.ctx.Err(); err != nil {
		return presolve.Reduced, err
	}
	outcome, err := s.rewrite.load(s.job, p, r.presolve, r.mayDual)
	if outcome != presolve.Reduced || err != nil {
		return outcome, err
	}
	return outcome, s.iterate.reset(&s.job.ctx, &s.rewrite.form, s.rewrite.constant(), r.linear)
}

// wantsVertex reports whether the last attempt goes on to crossover.
func (s *strategy) wantsVertex() bool {
	f := s.findings
	if f.hasOptimum && s.job.opt.NoCrossover {
		return f.restsAtHugeBound()
	}
	return s.attempt.distance <= nearlyOptimal && !f.hasFarkas && !f.hasRay
}

func (s *strategy) crossOver() error {
	budget := math.Inf(1)
	if s.findings.distance > nearlyOptimal { // bounds that were left out bind
		budget = s.shortBudget()
	}
	x, y := s.rewrite.innerPoint(s.attempt.x, s.attempt.y)
	if s.job.once {
		s.iterate, s.attempt, s.rewrite.form, s.rewrite.dualiser = iterate{}, attempt{}, standard.Form{}, derive.Dual{}
	}
	return s.crossover.fromInner(s.job, s.findings, &s.rewrite, x, y, budget)
}

func (s *strategy) shortBudget() float64 {
	return leastPivotWork + pivotWork*float64(sizeOf(s.findings.model))
}
