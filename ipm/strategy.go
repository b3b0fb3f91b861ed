package ipm

import (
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
	// retryDamping is the damping of a retry, in the scaled units.
	retryDamping = 1e-13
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
	// Retries give up, in turn, each thing that trades accuracy for speed.
	careful := first
	careful.stage, careful.mayDual, careful.patient, careful.cautious = "retry", false, true, true
	careful.linear.CGTol *= retryAccuracy
	plain := careful
	plain.presolve, plain.damping = false, retryDamping
	if first.linear.Method == newton.Auto {
		careful.linear.Method = newton.Splitting
	}
	last := careful
	last.presolve = false

	if relaxed := s.relaxed.Build(&s.model); relaxed != nil {
		// A reduced cost must be tiny before it can be priced at a remote bound.
		exact := first
		exact.tol = min(first.tol, remoteTol)
		if err := s.attemptAndDiagnose(relaxed, exact); err != nil || s.settled() {
			return s.status(), err
		}
		first.stage = careful.stage
	}
	err := s.attemptAndDiagnose(&s.model, first)
	for _, r := range [...]recipe{careful, plain, last} {
		if err == nil && !s.settled() && !s.hasRay {
			err = s.attempt(&s.model, r, seekOptimum)
		}
		if err == nil && !s.settled() && !r.presolve {
			err = s.diagnose(&s.model, r)
		}
	}
	return s.status(), err
}

// attemptAndDiagnose seeks the optimum of p and, if that fails by far, the reason.
func (s *Solver) attemptAndDiagnose(p *ipcg.Problem, r recipe) error {
	s.subject = p
	err := s.attempt(p, r, seekOptimum)
	if err != nil || s.settled() || s.best <= nearlyOptimal && !s.hasRay {
		return err
	}
	return s.diagnose(p, r)
}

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
