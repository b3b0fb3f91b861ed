package ipm

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/newton"
)

const (
	// nearlyOptimal is the worst measure below which a failed attempt is put
	// down to rounding, and not to the model lacking an optimum.
	nearlyOptimal = 1e-3
	// auxiliaryTol is the accuracy sought in the programs that give
	// certificates, whose sums must cancel almost exactly.
	auxiliaryTol = 1e-13
	// remoteTol is the accuracy sought without the remote bounds.
	remoteTol = 1e-11
	// From a point that is far from optimal, the simplex method gets leastPivotWork
	// and pivotWork for each nonzero before the iteration has another try.
	leastPivotWork, pivotWork = 1e8, 2e3
	// retryAccuracy tightens a fixed CG tolerance for a retry.
	retryAccuracy = 1e-4
)

// decide makes attempts until one gives a status that passes its check.
func (s *Solver) decide() (Status, error) {
	if s.result.CrossedRow >= 0 || s.result.CrossedCol >= 0 {
		return Infeasible, nil
	}
	first := recipe{
		stage: "main", presolve: !s.opt.NoPresolve, mayDual: true, linear: s.opt.newtonConfig(),
		pace: pace{tol: s.opt.Tol, correctors: !s.opt.NoCorrectors},
	}
	// A retry gives up each thing that trades accuracy for speed.
	careful := first
	careful.stage, careful.mayDual, careful.patient, careful.cautious = "retry", false, true, true
	careful.linear.CGTol *= retryAccuracy
	if first.linear.Method == newton.Auto {
		careful.linear.Method = newton.Splitting
	}
	plain := careful
	plain.presolve = false

	s.subject = &s.model
	var err error
	if relaxed := s.relaxed.Build(&s.model); relaxed != nil {
		// Without crossover, a reduced cost must be tiny before it can be priced at a remote bound.
		exact := first
		if s.opt.NoCrossover {
			exact.tol = min(first.tol, remoteTol)
		}
		s.subject = relaxed
		err = s.seek(exact)
		s.subject, first.stage = &s.model, careful.stage
	}
	for _, r := range [...]recipe{first, careful, plain} {
		if err == nil && !s.settled() {
			err = s.seek(r)
		}
	}
	if err == nil && !s.settled() {
		err = s.pivotFrom(s.result.X, s.result.Dual, nil, math.Inf(1))
	}
	return s.status(), err
}

// seek looks for the optimum of the subject, and if that fails, for the reason.
func (s *Solver) seek(r recipe) error {
	var err error
	if !s.hasRay {
		err = s.attempt(s.subject, r, seekOptimum)
	}
	if err == nil && !s.settled() && r.stage == "main" {
		err = s.pivotFrom(s.result.X, s.result.Dual, nil, s.shortBudget())
	}
	if err != nil || s.settled() || s.best <= nearlyOptimal && !s.hasRay && r.presolve {
		return err
	}
	return s.diagnose(s.subject, r)
}

// pivotBudget is the work that the simplex method may take after crossover.
func (s *Solver) pivotBudget() float64 {
	if s.best <= nearlyOptimal {
		return math.Inf(1)
	}
	return s.shortBudget()
}

func (s *Solver) shortBudget() float64 { return leastPivotWork + pivotWork*float64(sizeOf(&s.model)) }

// diagnose looks in p for a Farkas vector or a feasible point, and then for a ray.
func (s *Solver) diagnose(p *ipcg.Problem, r recipe) error {
	r.patient, r.tol = true, auxiliaryTol
	solve := func(stage string, build func(*ipcg.Problem) (*ipcg.Problem, error), g goal) error {
		auxiliary, err := build(p)
		if r.stage = stage; err == nil {
			err = s.attempt(auxiliary, r, g)
		}
		return err
	}
	if !s.hasFeasible {
		if err := solve("feasibility", s.aux.Elastic, seekFeasibility); err != nil {
			return err
		}
	}
	// A ray of a relaxation need not be one of the model.
	if s.hasFeasible && !s.hasRay && p == &s.model {
		return solve("ray", s.aux.Recession, seekRay)
	}
	return nil
}

func (s *Solver) settled() bool { return s.status() != NumericalFailure }

// status is what the findings so far prove.
func (s *Solver) status() Status {
	switch {
	case s.hasOptimum:
		return Optimal
	case s.hasFarkas:
		return Infeasible
	case s.hasFeasible && s.hasRay:
		copy(s.result.X, s.feasiblePoint)
		return Unbounded
	}
	return NumericalFailure
}
