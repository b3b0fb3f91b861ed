package kkt

import (
	"context"

	"github.com/ipcg/ipcg/chol"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// affordableFlops is the most operations, for each nonzero of A, at which
	// the complete factor usually beats the splitting preconditioner.
	affordableFlops = 4e4
	// Up to hopelessFactor times that, the factor is kept in reserve: it takes
	// over if regretLimit splitting iterations in a row each cost regretFactor times as much.
	hopelessFactor, regretLimit, regretFactor = 3, 3, 2
	// usualSolves is the number of solves with one complete factor, refinement included.
	usualSolves = 6
	// singleLimit is the mean number of refinements from which float32 is given up.
	singleLimit = 3
	// smallProduct is the size of A·D·Aᵀ up to which the hybrid raises η from −m
	// to 0. A larger factor costs more time and memory than it saves.
	smallProduct = 1 << 18
)

// A policy is the state of the choice of back end.
//
// Hybrid goes from Diagonal through Controlled, if A·D·Aᵀ is small, to Splitting.
// Auto takes Complete if it is affordable, after Diagonal while that is much
// cheaper, and Diagonal then Splitting otherwise; it changes between Complete and
// Splitting when the one it chose fails or proves dear.
type policy struct {
	method    Method // never Auto or Hybrid
	backEnd   backEnd
	canFactor bool // the complete factor is analysed, fits, and has not failed
	tally     tally
	regrets   int // consecutive splitting iterations dearer than the factor
}

// begin chooses the first back end.
func (s *Solver) begin(ctx context.Context) error {
	s.policy = policy{method: Diagonal, backEnd: &s.diagonal}
	switch method := s.config.Method; {
	case s.system.m == 0:
	case method == Auto:
		return s.beginAuto(ctx)
	case method == Complete:
		s.useCholesky()
		return s.analyse(ctx, 0)
	case method == Controlled || method == Hybrid && s.config.Schedule != nil:
		return s.useControlled(ctx)
	case method == Splitting:
		return s.useSplitting(ctx)
	case method == Custom:
		s.method, s.backEnd = Custom, &s.custom
	}
	return nil
}

func (s *Solver) beginAuto(ctx context.Context) error {
	if err := s.analyse(ctx, s.flopBudget()); err != nil && err != ErrMemory {
		return err
	}
	if !s.canFactor || s.cholesky.Cost().Flops > hopelessFactor*s.flopBudget() {
		s.dropFactor()
	}
	if s.affordable() && s.iterationLimit() < leastIterations {
		s.useCholesky()
	}
	return nil
}

// review looks back on the last iteration's solves before the next.
func (s *Solver) review(ctx context.Context) error {
	switch t := s.tally; {
	case s.method == Controlled:
		for slow := t.slow; slow > 0 && s.method == Controlled; slow-- {
			if _, err := s.escalate(ctx); err != nil {
				return err
			}
		}
	case s.method == Complete && t.iterations > singleLimit*t.solves:
		s.cholesky.Single = false
	case s.method == Splitting && s.canFactor:
		s.cholesky.Single = false
		factorize, refinement := s.cholesky.cost()
		update, iteration := s.split.cost()
		s.regrets++
		if update+float64(t.iterations)*iteration < regretFactor*(factorize+usualSolves*refinement) {
			s.regrets = 0
		}
		if s.regrets >= regretLimit {
			s.useCholesky()
		}
	}
	return nil
}

// escalate makes the back end stronger, or changes to a stronger one, if the Config allows.
func (s *Solver) escalate(ctx context.Context) (changed bool, err error) {
	rule := s.config.Schedule
	mayRaiseEta := !s.mayChange() || rule != nil && s.controlled.eta < rule.Max
	switch {
	case s.method == Complete && s.cholesky.strengthen():
	case s.method == Controlled && mayRaiseEta && s.controlled.strengthen(rule):
	case s.method == Splitting || !s.mayChange():
		return false, nil
	case s.method == Diagonal && s.affordable():
		s.useCholesky()
	case s.method == Diagonal && s.config.Method == Hybrid && s.product.bound() <= smallProduct:
		if err := s.useControlled(ctx); err != nil || s.method == Controlled {
			return true, err
		}
		fallthrough
	default:
		err = s.useSplitting(ctx)
	}
	return true, err
}

func (s *Solver) mayChange() bool {
	return (s.config.Method == Auto || s.config.Method == Hybrid) && s.system.m > 0
}

func (s *Solver) flopBudget() float64 { return affordableFlops * float64(s.system.a.Nonzeros()) }

func (s *Solver) affordable() bool { return s.canFactor && s.cholesky.Cost().Flops <= s.flopBudget() }

func (s *Solver) analyse(ctx context.Context, ceiling float64) error {
	defer s.config.Clock.Enter(s.config.Clock.Enter(run.Order))
	err := s.cholesky.analyse(ctx, s.config.Memory, ceiling)
	s.canFactor = err == nil
	return err
}

func (s *Solver) useCholesky() { s.method, s.backEnd = Complete, &s.cholesky }

// useControlled stays with the diagonal, which is η = −m, if the factor does not fit.
func (s *Solver) useControlled(ctx context.Context) error {
	defer s.config.Clock.Enter(s.config.Clock.Enter(run.Order))
	err := s.controlled.analyse(ctx, s.config.Memory, s.config.Schedule)
	if err == ErrMemory {
		return nil
	}
	s.method, s.backEnd = Controlled, &s.controlled
	return err
}

func (s *Solver) useSplitting(ctx context.Context) error {
	if !s.canFactor || s.method == Complete {
		s.dropFactor()
	}
	s.method, s.backEnd = Splitting, &s.split
	return s.split.analyse(ctx, s.config.FreshBasis)
}

// dropFactor gives up the Cholesky factors, and their storage if no other solve will want it.
func (s *Solver) dropFactor() {
	s.canFactor = false
	if s.config.Once {
		s.product.release()
		s.cholesky.Complete, s.controlled.Controlled = chol.Complete{}, chol.Controlled{}
	}
}
