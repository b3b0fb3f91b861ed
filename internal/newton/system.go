// Package newton solves the Newton systems of the interior point method,
//
//	A·dx = rp,  dx = D·(Aᵀ·dy − h),
//
// through the normal equations. The choice of preconditioner, the changes of
// phase and the accuracy of CG all live here, and are decided from counted
// work. A reused System allocates nothing.
package newton

import (
	"context"
	"errors"
	"fmt"

	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/cg/splitting"
	"github.com/ipcg/ipcg/chol"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/phase"
	"github.com/ipcg/ipcg/internal/product"
	"github.com/ipcg/ipcg/internal/team"
	"github.com/ipcg/ipcg/internal/transpose"
)

var (
	// ErrMemory reports that the factor asked for would not fit.
	ErrMemory = errors.New("the Cholesky factor would exceed the memory limit")
	// ErrCustom wraps an error of the user's preconditioner.
	ErrCustom = errors.New("custom preconditioner")
)

// A State is what the accuracy of a solve depends on.
type State struct {
	Mu  float64 // the mean complementarity product
	Gap float64 // the relative duality gap
	// Slack is the error in A·dx = rp, in each row, that does not hold up
	// the fall of the primal residual.
	Slack float64
	X     []float64
}

// A Direction is a solution. T is Aᵀ·DY − h.
//
// An inexact solve leaves its error in one of two places: A·DX misses rp by up
// to State.Slack, or DX misses D·T by a fraction of √(μ·D). A caller that takes
// the change in its duals from T keeps the dual equations exact either way.
type Direction struct {
	DX, DY, T []float64
}

// Resize makes room for m rows and n columns.
func (d *Direction) Resize(m, n int) {
	d.DX, d.DY, d.T = buf.Resize(d.DX, n), buf.Resize(d.DY, m), buf.Resize(d.T, n)
}

// A Role says which of an iteration's systems is being solved.
type Role uint8

const (
	Start     Role = iota // for the starting point, with D = I
	Predictor             // the first after Prepare
	Corrector             // close to the one before it
)

// A System solves the Newton systems of one matrix.
type System struct {
	// Normal multiplies by A and Aᵀ, for the caller too.
	Normal csc.Normal
	// Iterations counts the CG iterations since Reset. A solve with the
	// complete factor counts as one, before any refinement.
	Iterations int

	config Config
	a      *csc.Matrix
	b, d   []float64
	m, n   int
	state  State
	plan

	solver     cg.Solver
	diagonal   jacobi
	formed     csc.Formed
	controlled chol.Controlled
	complete   chol.Complete
	basis      splitting.Preconditioner
	transposed transpose.Of
	threads    product.Multiplier
	setup      setup

	last, r, u []float64 // by row; last is where a corrector starts
	f, w       []float64 // by column
	recovery   recovery
	lengths    []int32
}

// Reset takes the matrix and right-hand side of A·x = b, which must not change
// while s is in use.
func (s *System) Reset(ctx context.Context, a *csc.Matrix, b []float64, config Config) error {
	s.config, s.a, s.b, s.Iterations = config, a, b, 0
	s.m, s.n = a.Dims()
	for _, v := range [...]*[]float64{&s.last, &s.r, &s.u} {
		*v = buf.Resize(*v, s.m)
	}
	// f and w are never needed at once, and share their storage.
	s.f = buf.Resize(s.f, s.n+s.m)
	s.w = s.f[:s.n]
	s.recovery.known, s.threads.Team, s.plan = false, team.From(ctx), plan{method: Diagonal}
	if err := s.layOut(ctx); err != nil {
		return err
	}
	return s.firstPhase(ctx)
}

// Prepare readies s for D = diag(d), with d > 0. d and state.X must not change
// before the next Prepare.
func (s *System) Prepare(ctx context.Context, d []float64, state State) error {
	s.d, s.state = d, state
	s.Normal.SetDiagonal(d)
	if err := s.review(ctx); err != nil {
		return err
	}
	return s.build(ctx)
}

// build computes the preconditioner of the current phase.
func (s *System) build(ctx context.Context) error {
	defer phase.Leave(ctx, phase.Enter(ctx, phase.Factor))
	s.tally, s.warm = tally{}, false
	switch s.method {
	case Splitting:
		return s.basis.Update(ctx, s.d)
	case Diagonal:
		s.diagonal.reset(s.a, s.d)
		return nil
	case Custom:
		if err := s.config.Custom.Prepare(ctx, s.a, s.d); err != nil {
			return fmt.Errorf("%w: %w", ErrCustom, err)
		}
		return nil
	}
	if err := s.formed.Fill(ctx, s.d); err != nil {
		return err
	}
	if s.method == Controlled {
		return s.controlled.Factor(ctx, s.formed.Matrix(), s.eta)
	}
	return s.complete.Factor(ctx, s.formed.Matrix())
}

// Solve finds the direction for h and rp. When the preconditioner fails it
// changes to the next one; with none left, it returns the best that it has.
func (s *System) Solve(ctx context.Context, dir *Direction, h, rp []float64, role Role) error {
	defer phase.Leave(ctx, phase.Enter(ctx, phase.Solve))
	recovered := s.config.RecoverRHS && s.config.Variant == CGNR
	if recovered && !s.recovery.known {
		if err := s.findPreimage(ctx); err != nil {
			return err
		}
	}
	for {
		solve := (*System).solveOnce
		if recovered && role != Start {
			solve = (*System).solveRecovered
		}
		before := s.tally.total
		s.tally.solves++
		ok, err := solve(s, ctx, dir, h, rp, role)
		if rule := s.config.Schedule; rule != nil && s.method == Controlled {
			// The paper takes the direction as it is, and reviews η afterwards.
			if !ok || float64(s.tally.total-before) > rule.Threshold*float64(s.m) {
				s.tally.slow++
			}
			ok = true
		}
		if err == nil {
			err = ctx.Err()
		}
		if ok || err != nil {
			return err
		}
		if changed, err := s.escalate(ctx); !changed || err != nil {
			return err
		}
		if err := s.build(ctx); err != nil {
			return err
		}
	}
}

func (s *System) solveOnce(ctx context.Context, dir *Direction, h, rp []float64, role Role) (ok bool, err error) {
	if s.method == Splitting {
		return s.solveSplit(ctx, dir, h, rp, role)
	}
	return s.solveNormal(ctx, dir, h, rp, role)
}

// Method returns the preconditioner in use, and η if it is Controlled.
func (s *System) Method() (method Method, eta int) { return s.method, s.eta }
