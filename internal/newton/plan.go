package newton

import "context"

const (
	// affordableFlops is the most operations, for each nonzero of A, at which
	// the complete factor usually beats the splitting preconditioner.
	affordableFlops = 4e4
	// Up to hopelessFactor times that, the factor is kept in reserve: it takes
	// over if regretLimit splitting iterations in a row each cost regretFactor times as much.
	hopelessFactor, regretLimit, regretFactor = 3, 3, 2
	// diagonalShare is the share of a complete factor's work that a solve under
	// the diagonal may take instead. Below leastIterations it is not tried.
	diagonalShare   = 0.25
	leastIterations = 100
	// singleFrom is the ratio of a factor's work to a solve's from which
	// float32 pays for the refinement that it needs; it is given up once a
	// solve has taken singleLimit iterations on average.
	singleFrom  = 5
	singleLimit = 3

	// A solve under the diagonal may take leastDiagonal iterations and one more
	// for every rowsPerIteration, up to mostDiagonal; under the controlled factor,
	// half as many. The dearer a first basis is, the longer it is worth putting off.
	leastDiagonal, rowsPerIteration, mostDiagonal = 10, 20, 500
	// A solve with no phase left to change to may take lastResort + 2·m.
	lastResort = 100
	// refinementLimit is the most CG iterations after a complete factor.
	refinementLimit = 12
	// keepingShift lifts the pivots of a complete factor just clear of those that
	// it drops. Late in a run some of them are not noise, and CG cannot restore an
	// unknown that its preconditioner sets to zero.
	keepingShift = 2e-14
	// smallProduct is the size of A·D·Aᵀ up to which the hybrid raises η from −m
	// to 0. A larger factor costs more time and memory than it saves.
	smallProduct = 1 << 18
	// Under a Schedule a solve may take m, but at least leastScheduled.
	leastScheduled = 10
	// etaStep is the least growth of η when no Schedule is given.
	etaStep = 10
)

// A plan is the state of the choice of preconditioner.
//
// Hybrid goes from Diagonal through Controlled, if A·D·Aᵀ is small, to Splitting.
// Auto takes Complete if it is affordable, after Diagonal while that is much
// cheaper, and Diagonal then Splitting otherwise; it changes between Complete and Splitting
// when the one it chose fails or proves dear.
type plan struct {
	method     Method // never Auto or Hybrid
	eta        int
	mostEta    int  // that memory allows
	hasPattern bool // of A·D·Aᵀ
	tooDense   bool // that pattern does not fit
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
		update, apply := s.work(Splitting)
		if s.regrets++; update+float64(t.total)*apply < regretFactor*(build+usualSolves*iteration) {
			s.regrets = 0
		}
		if s.regrets >= regretLimit {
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
	case s.method == Complete && s.complete.Shift == 0:
		s.complete.Shift = keepingShift
	case s.method == Controlled && rule != nil && s.eta < s.mostEta && (s.eta < rule.Max || !s.mayChange()):
		s.eta = min(s.eta+rule.Step, s.mostEta)
	case s.method == Controlled && s.eta < s.mostEta && !s.mayChange():
		s.eta = min(2*s.eta+etaStep, s.mostEta)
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
		return max(s.m, leastScheduled)
	case s.method == Splitting || !s.mayChange():
		return lastResort + 2*s.m
	}
	limit := float64(min(leastDiagonal+s.m/rowsPerIteration, mostDiagonal))
	if s.method == Controlled {
		limit /= 2
	} else if s.affordable() {
		build, _ := s.work(Complete)
		limit = min(limit, diagonalShare*build/s.productWork())
	}
	return int(limit)
}
