package newton

import (
	"context"
	"math"
)

var (
	// affordableFlops is the most operations, for each nonzero of A, at which
	// the complete factor usually beats the splitting preconditioner.
	affordableFlops = knob("AFF", 4e4)
	// regretFactor is how many times the work of the complete factor a
	// splitting iteration may take before the choice is reversed.
	regretFactor = knob("REGRET", 2)
	// diagonalShare is the share of a complete factor's work that a solve under
	// the diagonal may take instead. Below leastIterations it is not tried.
	diagonalShare   = knob("DS", 0.25)
	leastIterations = knob("LI", 100)
	// singleFrom is the ratio of a factor's work to a solve's from which
	// float32 pays for the refinement that it needs; it is given up once a
	// solve has taken singleLimit iterations on average.
	singleFrom  = knob("SF", 12)
	singleLimit = knob("SL", 3)
	// hopelessFactor is the multiple of that from which it is not kept in reserve.
	hopelessFactor = 3.0
	knobSC         = knob("SC", 1)
	knobDiag       = knob("DIAG", 500)
	knobDiv        = knob("DIV", 20)
	knobCCF        = knob("CCF", 0.5)
)

const (
	// refinementLimit is the most CG iterations after a complete factor.
	refinementLimit = 12
	// smallProduct is the size of A·D·Aᵀ up to which the hybrid raises η from −m
	// to 0. A larger factor costs more time and memory than it saves.
	smallProduct = 1 << 18
	// etaStep is the least growth of η when no Schedule is given.
	etaStep = 10
)

// A plan is the state of the choice of preconditioner.
//
// Hybrid goes from Diagonal through Controlled, where that pays, to Splitting.
// Auto takes Complete if it is affordable, after Diagonal while that is much
// cheaper, and is Hybrid otherwise; it changes between Complete and Splitting
// when the one it chose fails or proves dear.
type plan struct {
	method     Method // never Auto or Hybrid
	eta        int
	hasPattern bool // of A·D·Aᵀ
	canFactor  bool // the complete factor is analysed, fits, and has not failed
	tally      tally
	warm       bool // the last solve is a guess for the next
	regrets    int  // consecutive splitting iterations dearer than the factor
}

func (s *System) mayChange() bool {
	return (s.config.Method == Auto || s.config.Method == Hybrid) && s.m > 0
}

// firstPhase chooses the preconditioner to begin with.
func (s *System) firstPhase(ctx context.Context) error {
	s.plan = plan{method: Diagonal}
	switch method := s.config.Method; {
	case s.m == 0:
	case method == Complete:
		s.method = Complete
		return s.analyse(ctx, 0)
	case method == Auto:
		if err := s.analyse(ctx, affordableFlops*float64(s.a.Nonzeros())); err != nil && err != ErrMemory {
			return err
		}
		if !s.canFactor || s.complete.Cost().Flops > hopelessFactor*affordableFlops*float64(s.a.Nonzeros()) {
			s.discardFactor(ctx)
		}
		if s.affordable() && float64(s.iterationLimit()) < leastIterations {
			s.method = Complete
		}
	case method == Controlled || method == Hybrid && s.config.Schedule != nil:
		return s.beginControlled(ctx)
	case method == Splitting:
		return s.beginSplitting(ctx)
	case method == Custom:
		s.method = Custom
	}
	return nil
}

func (s *System) affordable() bool {
	return s.canFactor && s.complete.Cost().Flops <= affordableFlops*float64(s.a.Nonzeros())
}

// review looks back on the last iteration's solves before the next.
func (s *System) review(ctx context.Context) error {
	switch t := s.tally; {
	case s.method == Controlled:
		for slow := t.slow; slow > 0 && s.method == Controlled; slow-- {
			if _, err := s.escalate(ctx); err != nil {
				return err
			}
		}
	case s.method == Complete && float64(t.total) > singleLimit*float64(t.solves):
		s.complete.Single = false
	case s.method == Splitting && s.canFactor:
		s.complete.Single = false
		build, iteration := s.work(Complete)
		if s.regrets++; s.spent() < regretFactor*(build+usualSolves*iteration) {
			s.regrets = 0
		}
		if s.regrets >= 3 {
			s.method = Complete
		}
	}
	return nil
}

// escalate changes to a stronger preconditioner, if the Config allows one.
func (s *System) escalate(ctx context.Context) (changed bool, err error) {
	switch rule := s.config.Schedule; {
	case s.method == Complete && s.complete.IsSingle():
		s.complete.Single = false
	case s.method == Controlled && rule != nil && s.eta < s.m && (s.eta < rule.Max || !s.mayChange()):
		s.eta += rule.Step
	case s.method == Controlled && s.eta < s.m && !s.mayChange():
		s.eta = 2*s.eta + etaStep
	case s.method == Splitting || !s.mayChange():
		return false, nil
	case s.method == Diagonal && s.affordable():
		s.method = Complete
	case s.method == Diagonal && s.config.Method == Hybrid && s.products() <= smallProduct:
		if err := s.beginControlled(ctx); err != nil || s.method == Controlled {
			return true, err
		}
		fallthrough
	default:
		s.canFactor = s.canFactor && s.method != Complete
		err = s.beginSplitting(ctx)
	}
	return true, err
}

// iterationLimit is the most CG iterations for one solve.
func (s *System) iterationLimit() int {
	switch {
	case s.method == Complete:
		return refinementLimit
	case s.config.Schedule != nil && s.method != Diagonal:
		return max(s.m, etaStep)
	case s.method == Splitting || !s.mayChange():
		return 100 + 2*s.m
	}
	// The dearer a first basis is, the longer it is worth putting off.
	limit := math.Min(knobDiag, 10+float64(s.m)/knobDiv)
	if s.method == Controlled {
		limit *= knobCCF
	} else if s.affordable() {
		build, _ := s.work(Complete)
		limit = min(limit, diagonalShare*build/s.productWork())
	}
	return int(limit)
}
