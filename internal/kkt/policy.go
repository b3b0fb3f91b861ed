package kkt

import (
	"context"

	"github.com/ipcg/ipcg/cg/splitting"
	"github.com/ipcg/ipcg/chol"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// affordableWork is the most that its operations may cost, for each nonzero of A,
	// for the complete factor usually to beat the splitting preconditioner.
	affordableWork = 520
	// A dearer factor still takes over if regretLimit splitting iterations in a row
	// each cost regretFactor times as much as one with it.
	regretLimit, regretFactor = 3, 2
	// The factor also takes over from a first basis that costs more than basisPatience
	// iterations with it. That is a small part of a run, and most bases need far less.
	basisPatience = 4
	// A factor is made stronger up to mostRetries times for one D. That of the
	// augmented system gives a useful direction even when it fails, up to mostFailures times.
	mostRetries, mostFailures = 2, 12
	// singleLimit is the mean number of refinements from which float32 is given up.
	singleLimit = 3
	// smallProduct is the size of A·D·Aᵀ up to which the hybrid raises η from −m
	// to 0. A larger factor costs more time and memory than it saves.
	smallProduct = 1 << 18
)

// A policy is the state of the choice of back end.
//
// Hybrid goes from Diagonal through Controlled, if A·D·Aᵀ is small, to Splitting.
// Auto takes a complete factor if it is affordable, after Diagonal while that is much
// cheaper, and Diagonal then Splitting otherwise; it changes between the factor and
// Splitting when the one it chose fails or proves dear, or a first basis does.
type policy struct {
	method  Method // never Auto or Hybrid
	backEnd backEnd
	factor  factor // the one that is analysed and may be used, or nil
	// fallbackWork is that of an iteration with the factor, affordable or not.
	// It is 0 if no factor fits, or it has failed.
	fallbackWork float64
	tally        tally
	retries      int  // the factorisations of this D after the first
	failures     int  // the solves that the factor has failed
	regrets      int  // consecutive splitting iterations dearer than the factor
	noBasis      bool // its factors do not fit
}

// begin chooses the first back end.
func (s *Solver) begin(ctx context.Context) error {
	s.policy = policy{method: Diagonal, backEnd: &s.diagonal}
	switch method := s.config.Method; {
	case s.system.m == 0:
	case method == Auto:
		return s.beginAuto(ctx)
	case method == Complete || method == LDL:
		return s.beginFactor(ctx)
	case method == Controlled || method == Hybrid && s.config.Schedule != nil:
		return s.useControlled(ctx)
	case method == Splitting:
		return s.useSplitting(ctx)
	case method == Custom:
		s.method, s.backEnd = Custom, &s.custom
	}
	return nil
}

func (s *Solver) beginFactor(ctx context.Context) error {
	err := s.analyse(ctx, 0)
	if err == nil {
		s.useFactor()
	}
	return err
}

func (s *Solver) beginAuto(ctx context.Context) error {
	if err := s.analyse(ctx, s.flopBudget()); err != nil && err != ErrMemory {
		return err
	}
	if s.factor != nil {
		s.fallbackWork = iterationWork(s.factor)
	}
	switch {
	case s.factor == nil || s.factor.flops() > s.flopBudget():
		s.dropFactors()
	case s.iterationLimit() < leastIterations:
		s.useFactor()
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
	case s.method == Splitting && s.fallbackWork > 0:
		update, iteration := s.split.cost()
		s.regrets++
		if update+float64(t.iterations)*iteration < regretFactor*s.fallbackWork {
			s.regrets = 0
		}
		if s.regrets >= regretLimit {
			return s.fallBack(ctx)
		}
	}
	return nil
}

// escalate makes the back end stronger, or changes to a stronger one, if the Config allows.
func (s *Solver) escalate(ctx context.Context) (changed bool, err error) {
	rule := s.config.Schedule
	mayRaiseEta := !s.mayChange() || rule != nil && s.controlled.eta < rule.Max
	switch {
	case s.factoring() && s.retries < mostRetries && s.factor.strengthen():
		s.retries++
	case s.factoring() && s.bearsWith():
		return false, nil
	case s.method == Controlled && mayRaiseEta && s.controlled.strengthen(rule):
	case s.method == Splitting || !s.mayChange():
		return false, nil
	case s.method == Diagonal && s.factor != nil:
		s.useFactor()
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

// bearsWith reports whether to take the direction of a factor that has failed.
// Near the optimum, crossover is a cheaper way to finish than a first basis and CG.
func (s *Solver) bearsWith() bool {
	s.failures++
	return s.state.Gap <= finalGap || s.method == LDL && s.failures <= mostFailures
}

func (s *Solver) mayChange() bool {
	return (s.config.Method == Auto || s.config.Method == Hybrid) && s.system.m > 0 && !s.noBasis
}

func (s *Solver) flopBudget() float64 {
	return affordableWork / flopCost() * float64(s.system.a.Nonzeros())
}

func (s *Solver) factoring() bool { return s.method == Complete || s.method == LDL }

func (s *Solver) useFactor() {
	s.method, s.backEnd = Complete, s.factor
	if s.factor == &s.ldl {
		s.method = LDL
	}
}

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
	if s.factoring() {
		s.fallbackWork = 0
	}
	s.split.basis.MaxWork = basisPatience * s.fallbackWork // 0 is no limit
	s.split.basis.MemoryLimit = s.config.BasisMemory
	s.dropFactors()
	s.method, s.backEnd = Splitting, &s.split
	return s.split.analyse(ctx, s.config.FreshBasis)
}

// fallBack changes from splitting, which has proved dear, to the factor if that fits.
func (s *Solver) fallBack(ctx context.Context) error {
	switch err := s.analyse(ctx, 0); err {
	case nil:
		s.useFactor()
		if s.config.Once {
			s.split.basis = splitting.Preconditioner{}
		}
	case ErrMemory:
		s.fallbackWork = 0
	default:
		return err
	}
	return nil
}

// giveUpBasis changes from splitting, whose factors do not fit, to the complete factor
// if that is known to, and else to the diagonal for good.
func (s *Solver) giveUpBasis(ctx context.Context) error {
	s.method, s.backEnd, s.noBasis = Diagonal, &s.diagonal, true
	s.split.basis = splitting.Preconditioner{}
	if s.fallbackWork > 0 {
		return s.fallBack(ctx)
	}
	return nil
}

// dropFactors gives up the Cholesky factors, and their storage if no other solve will want it.
func (s *Solver) dropFactors() {
	s.factor = nil
	if s.config.Once {
		s.product.release()
		s.cholesky.Complete, s.ldl.factor, s.controlled.Controlled = chol.Complete{}, chol.Signed{}, chol.Controlled{}
	}
}
