package newton

import (
	"context"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/phase"
)

const (
	// bytesPerFormedEntry covers the formed matrix, and the ordering's copy of its pattern.
	bytesPerFormedEntry = 24
	// refinementLimit is the most CG iterations after a complete factor.
	refinementLimit = 12
)

// A plan is the state of the choice of preconditioner.
type plan struct {
	method Method // never Auto or Hybrid
	eta    int
	tally  tally
	warm   bool // the last solve is a guess for the next
}

// firstPhase chooses the preconditioner to begin with.
func (s *System) firstPhase(ctx context.Context) error {
	s.plan = plan{method: s.config.Method}
	if s.m == 0 {
		s.method = Diagonal
		return nil
	}
	switch s.config.Method {
	case Auto, Complete:
		err := s.beginComplete(ctx)
		if s.config.Method == Auto && err == ErrMemory {
			s.method, err = Diagonal, nil
		}
		return err
	case Hybrid, Controlled:
		if s.config.Schedule == nil && s.config.Method == Hybrid {
			s.method = Diagonal
			return nil
		}
		return s.beginControlled(ctx)
	case Splitting:
		return s.beginSplitting(ctx)
	}
	return nil
}

// form finds the pattern of A·D·Aᵀ.
func (s *System) form(ctx context.Context) error {
	s.findDenseColumns()
	s.formed.MaxNonzeros = int(min(max(s.config.Memory/bytesPerFormedEntry, 1), 1<<30))
	err := s.formed.Reset(ctx, s.a)
	if err == csc.ErrTooLarge {
		return ErrMemory
	}
	return err
}

func (s *System) beginComplete(ctx context.Context) error {
	defer phase.Leave(ctx, phase.Enter(ctx, phase.Order))
	if err := s.form(ctx); err != nil {
		return err
	}
	s.complete.Border = len(s.formed.Border)
	if err := s.complete.Analyze(ctx, s.formed.Matrix()); err != nil {
		return err
	}
	trace("m %d n %d nnz %d border %d formed %d cost %+v\n", s.m, s.n, s.a.Nonzeros(), len(s.formed.Border), s.formed.Matrix().Nonzeros(), s.complete.Cost())
	if s.complete.Cost().Bytes+bytesPerFormedEntry*float64(s.formed.Matrix().Nonzeros()) > s.config.Memory {
		return ErrMemory
	}
	s.method = Complete
	return nil
}

// beginControlled falls back on the diagonal, which is η = −m, if A·D·Aᵀ does not fit.
func (s *System) beginControlled(ctx context.Context) error {
	defer phase.Leave(ctx, phase.Enter(ctx, phase.Order))
	if err := s.form(ctx); err == ErrMemory {
		s.method = Diagonal
		return nil
	} else if err != nil {
		return err
	}
	s.method, s.eta = Controlled, int(knob("ETA", 0))
	if rule := s.config.Schedule; rule != nil {
		if s.eta = rule.Start; s.eta == AutoEta {
			k := (s.formed.Matrix().Nonzeros()/s.m + 1) / 2 // in the triangle that is factored
			if s.eta = k + 20; k >= 10 {
				s.eta = -s.eta
			}
		}
	}
	s.controlled.Border = len(s.formed.Border)
	return s.controlled.Analyze(ctx, s.formed.Matrix())
}

func (s *System) beginSplitting(ctx context.Context) error {
	s.method, s.basis.Fresh = Splitting, s.config.FreshBasis
	return s.basis.Reset(ctx, s.a)
}

// review looks back on the last iteration's solves before the next.
func (s *System) review(ctx context.Context) error {
	if s.config.Schedule != nil {
		for slow := s.tally.slow; slow > 0 && s.method == Controlled; slow-- {
			if _, err := s.escalate(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// escalate changes to a stronger preconditioner, if the Config allows one.
func (s *System) escalate(ctx context.Context) (changed bool, err error) {
	mayChange := s.config.Method == Auto || s.config.Method == Hybrid
	if s.method == Controlled {
		rule := s.config.Schedule
		if rule != nil && (!mayChange || s.eta < rule.Max) && s.eta < s.m {
			s.eta += rule.Step
			return true, nil
		}
		if !mayChange && s.eta < s.m {
			s.eta = 2*s.eta + 10
			return true, nil
		}
	}
	if s.method == Diagonal && mayChange && knobCCF > 0 && s.m > 0 {
		if err := s.beginControlled(ctx); err != nil || s.method == Controlled {
			return true, err
		}
	}
	if s.method == Splitting || !mayChange || s.m == 0 {
		return false, nil
	}
	return true, s.beginSplitting(ctx)
}

var knobCCF = knob("CCF", 0)
var knobDiv = knob("DIV", 20)
var knobDiag = knob("DIAG", 500)

// iterationLimit is the most CG iterations for one solve.
func (s *System) iterationLimit() int {
	switch {
	case s.method == Complete:
		return refinementLimit
	case s.config.Schedule != nil:
		return max(s.m, 10)
	case s.method == Diagonal && s.config.Method != Diagonal:
		return min(int(knobDiag), 10+int(float64(s.m)/knobDiv))
	case s.method == Controlled && s.config.Method != Controlled:
		return int(knobCCF)
	}
	return 100 + 2*s.m
}
