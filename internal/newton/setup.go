package newton

import (
	"context"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/phase"
	"github.com/ipcg/ipcg/internal/team"
)

const (
	// bytesPerFormedEntry covers the formed matrix, and the copies of its
	// pattern that ordering makes.
	bytesPerFormedEntry = 32
	// bytesPerControlledEntry covers a controlled factor, and its layouts for solves.
	bytesPerControlledEntry = 48
	// affordableEntries is the most entries of A·D·Aᵀ, for each nonzero of A,
	// at which even forming it costs no more than an iteration under splitting.
	affordableEntries = 100
)

// setup is the state of layOut.
type setup struct {
	call    team.Call[System]
	ctx     context.Context
	packErr error
}

// layOut packs A. If the pattern of A·D·Aᵀ is sure to be needed, another thread finds it meanwhile.
func (s *System) layOut(ctx context.Context) error {
	shares := 1
	if s.config.Method == Auto || s.config.Method == Complete {
		shares = min(s.threads.Team.Shares(workToPack*float64(s.a.Nonzeros())), 2)
	}
	s.setup.ctx = ctx
	s.setup.call.Run(s.threads.Team, s, func(s *System, share, _ int) {
		if share == 0 {
			s.setup.packErr = s.Normal.Reset(s.setup.ctx, s.a)
		} else {
			_ = s.findPattern(s.setup.ctx) // analyse meets any error again
		}
	}, shares)
	s.setup.ctx = nil
	return s.setup.packErr
}

// findPattern finds the pattern of A·D·Aᵀ, or returns ErrMemory.
func (s *System) findPattern(ctx context.Context) error {
	switch {
	case s.hasPattern:
		return nil
	case s.tooDense:
		return ErrMemory
	}
	s.findDenseColumns()
	limit := s.config.Memory / bytesPerFormedEntry
	if s.config.Method == Auto {
		limit = min(limit, affordableEntries*float64(s.a.Nonzeros())+smallProduct)
	}
	s.formed.MaxNonzeros = int(min(max(limit, 1), 1<<30))
	err := s.formed.Reset(ctx, s.a)
	if s.hasPattern, s.tooDense = err == nil, err == csc.ErrTooLarge; s.tooDense {
		return ErrMemory
	}
	return err
}

// analyse predicts the complete factor, or returns ErrMemory. ceiling is the
// most operations that it would be chosen at, or 0.
func (s *System) analyse(ctx context.Context, ceiling float64) error {
	defer phase.Leave(ctx, phase.Enter(ctx, phase.Order))
	if err := s.findPattern(ctx); err != nil {
		return err
	}
	f, product := &s.complete, s.formed.Matrix()
	f.Border, f.Ceiling, f.Shift, f.Single = len(s.formed.Border), ceiling, 0, false
	if err := f.Analyze(ctx, product); err != nil {
		return err
	}
	if f.Cost().Bytes+bytesPerFormedEntry*float64(product.Nonzeros()) > s.config.Memory {
		return ErrMemory
	}
	_, iteration := s.work(Complete)
	s.canFactor, f.Single = true, f.Border == 0 && workPerFlop*f.Cost().Flops > singleFrom*iteration
	return nil
}

// beginControlled stays with the diagonal, which is η = −m, if the factor does not fit.
func (s *System) beginControlled(ctx context.Context) error {
	defer phase.Leave(ctx, phase.Enter(ctx, phase.Order))
	if err := s.findPattern(ctx); err == ErrMemory {
		return nil
	} else if err != nil {
		return err
	}
	entries := float64(s.formed.Matrix().Nonzeros())
	room := (s.config.Memory-bytesPerFormedEntry*entries)/bytesPerControlledEntry - entries/2
	if room < 0 {
		return nil
	}
	s.mostEta = int(min(room/float64(s.m), float64(s.m)))
	s.method, s.eta = Controlled, min(s.firstEta(), s.mostEta)
	s.controlled.Border = len(s.formed.Border)
	return s.controlled.Analyze(ctx, s.formed.Matrix())
}

func (s *System) firstEta() int {
	switch rule := s.config.Schedule; {
	case rule == nil:
		return 0
	case rule.Start != AutoEta:
		return min(max(rule.Start, -s.m), s.m)
	}
	const sparseColumn, margin = 10, 20
	k := (s.formed.Matrix().Nonzeros()/s.m + 1) / 2 // in the triangle that is factored
	if k < sparseColumn {
		return k + margin
	}
	return -(k + margin)
}

func (s *System) discardFactor(ctx context.Context) {
	s.canFactor, s.hasPattern = false, false
	buf.Discard(ctx, &s.formed)
	buf.Discard(ctx, &s.complete)
}

func (s *System) beginSplitting(ctx context.Context) error {
	s.method, s.basis.Fresh = Splitting, s.config.FreshBasis
	buf.Discard(ctx, &s.controlled)
	if !s.canFactor {
		s.discardFactor(ctx)
	}
	return s.basis.Reset(ctx, s.a)
}
