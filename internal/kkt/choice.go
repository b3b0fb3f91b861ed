package kkt

import (
	"context"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// The augmented system is factored if its long columns would take longProducts
	// multiplications in A·D·Aᵀ for each nonzero of A. Otherwise it has little to gain
	// over the normal equations, which are the more accurate and can use float32.
	// To analyse both would cost more than the better choice saves.
	longProducts = 1
	// usualSolves is the number of solves with one complete factor, refinement included.
	usualSolves = 6
	// usualFactorizations is the number of complete factors in a run.
	usualFactorizations = 30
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
	// Trim frees the storage of the analysis.
	Trim()
}

// iterationWork is the work of an interior point iteration with f.
func iterationWork(f backEnd) float64 {
	factorize, iteration := f.cost()
	return factorize + usualSolves*iteration
}

func flopCost() float64 { return run.CholeskyFlopCost(asm.Kernels()) }

// factorCost returns the cost of a complete factor of p with so many entries and operations.
func (s *system) factorCost(p *product, entries, flops float64) (factorize, iteration float64) {
	rows := float64(s.m + len(p.Border))
	factorize = p.fillCost() + flopCost()*flops + run.CholeskyEntryCost*entries + run.CholeskyRowCost*rows
	return factorize, s.productCost() + run.SolveEntryCost*entries + run.SolveRowCost*rows
}

// chooseFactor sets the columns apart that the Method keeps out of A·D·Aᵀ, and
// returns the complete factor that it may use, or nil.
func (s *Solver) chooseFactor() factor {
	p := &s.product
	switch method := s.config.Method; method {
	case Auto, LDL:
		p.findLongColumns()
		if method == LDL || p.borderSquares() > longProducts*float64(p.a.Nonzeros()) {
			return &s.ldl
		}
		p.Border = p.Border[:0]
		return &s.cholesky
	case Complete, Hybrid, Controlled:
		p.Border = p.finder.Dense(p.Border, p.a)
		if method == Complete {
			return &s.cholesky
		}
	}
	return nil
}

// analyse makes the candidate the factor, if it fits.
func (s *Solver) analyse(ctx context.Context, ceiling float64) error {
	defer s.config.Clock.Enter(s.config.Clock.Enter(run.Order))
	f := s.candidate
	err := f.analyse(ctx, s.config.Memory, ceiling)
	s.factor = nil
	if err == nil {
		s.factor = f
		if s.config.Once {
			f.Trim()
		}
	}
	return err
}
