package kkt

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

const (
	// The augmented system is analysed if its long columns would take longProducts
	// multiplications in A·D·Aᵀ for each nonzero of A.
	longProducts = 4
	// It must then be ldlAdvantage times cheaper than the normal equations, which
	// are the more accurate and can use float32.
	ldlAdvantage = 1.3
	// usualSolves is the number of solves with one complete factor, refinement included.
	usualSolves = 6
)

// A factor is a back end that factors completely.
type factor interface {
	backEnd
	// analyse predicts the factor, or returns ErrMemory if it needs more bytes than
	// memory. ceiling is the most operations that it would be chosen at, or 0.
	analyse(ctx context.Context, memory, ceiling float64) error
	flops() float64
	// strengthen makes the next factor more accurate, if it can.
	strengthen() bool
	// release frees the storage.
	release()
}

// iterationWork is the work of an interior point iteration with f.
func iterationWork(f backEnd) float64 {
	factorize, iteration := f.cost()
	return factorize + usualSolves*iteration
}

// factorCost returns the cost of a complete factor of p with so many entries and operations.
func (s *system) factorCost(p *product, entries, flops float64) (factorize, iteration float64) {
	rows := float64(s.m + len(p.Border))
	factorize = p.fillCost() + run.CholeskyFlopCost*flops + run.CholeskyEntryCost*entries + run.CholeskyRowCost*rows
	return factorize, s.productCost() + run.SolveEntryCost*entries + run.SolveRowCost*rows
}

// chooseFactor analyses the normal equations, the augmented system or both, and
// keeps the cheaper. It keeps none if neither fits.
func (s *Solver) chooseFactor(ctx context.Context) error {
	ceiling, augmented := s.flopBudget(), math.Inf(1)
	if s.wantsLDL() {
		if err := s.analyse(ctx, &s.ldl, ceiling); err != nil && err != ErrMemory {
			return err
		}
	}
	if s.factor != nil {
		augmented = ldlAdvantage * iterationWork(s.factor)
		// Its order can imitate the normal equations. Those gain much only by
		// float32, and not enough to make a hopeless factor affordable.
		_, iteration := s.factor.cost()
		flops := s.factor.flops()
		if run.CholeskyFlopCost*flops < singleFrom*iteration || flops > hopelessFactor*ceiling || augmented < s.leastNormalWork() {
			return nil
		}
		ceiling = min(ceiling, augmented/run.CholeskyFlopCost)
	}
	err := s.analyse(ctx, &s.cholesky, ceiling)
	switch {
	case err != nil && err != ErrMemory:
		return err
	case err == nil && iterationWork(&s.cholesky) <= augmented:
		s.release(&s.ldl)
	case augmented < math.Inf(1):
		s.release(&s.cholesky)
		s.factor = &s.ldl
	}
	return nil
}

func (s *Solver) wantsLDL() bool {
	products := 0.0
	for _, j := range s.ldl.product.Border {
		idx, _ := s.system.a.Col(int(j))
		products += float64(len(idx)) * float64(len(idx))
	}
	return products > longProducts*float64(s.system.a.Nonzeros())
}

// leastNormalWork bounds the work of an iteration on the normal equations from
// below: forming them, and factoring and solving with the longest column's clique.
func (s *Solver) leastNormalWork() float64 {
	products, longest := 0.0, 0.0
	for j := range s.system.n {
		idx, _ := s.system.a.Col(j)
		products += float64(len(idx)) * float64(len(idx)) / 2
		longest = max(longest, float64(len(idx)))
	}
	clique := longest * longest / 2
	return run.ScalarEntryCost*products + run.CholeskyFlopCost*clique*longest*2/3 +
		(run.CholeskyEntryCost+usualSolves*run.SolveEntryCost)*clique + usualSolves*s.system.productCost()
}

// analyse makes f the factor, if it fits.
func (s *Solver) analyse(ctx context.Context, f factor, ceiling float64) error {
	defer s.config.Clock.Enter(s.config.Clock.Enter(run.Order))
	err := f.analyse(ctx, s.config.Memory, ceiling)
	s.factor = nil
	if err == nil {
		s.factor = f
	}
	return err
}

// release frees the storage of f, if no other solve will want it.
func (s *Solver) release(f factor) {
	if s.config.Once {
		f.release()
	}
}
