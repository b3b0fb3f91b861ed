package ipm

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/driver"
	"github.com/ipcg/ipcg/internal/kkt"
	"github.com/ipcg/ipcg/internal/run"
)

// ErrMemoryLimit is in the error for a complete factor that was asked for and does not fit.
var ErrMemoryLimit = kkt.ErrMemory

// Solve solves p. Infeasible, unbounded and stopped are a [Status]; an error
// means that the call was wrong: an invalid Problem or Options, a complete
// factor asked for that does not fit, or a failure of Options.Custom.
func Solve(ctx context.Context, p *ipcg.Problem, opt Options) (*Result, error) {
	s := Solver{driver: driver.Driver{Once: true}}
	return s.Solve(ctx, p, opt)
}

// A Solver solves one model after another in the same workspaces. The zero
// Solver is ready for use. It must not be copied, and serves one goroutine at
// a time; separate Solvers run concurrently.
type Solver struct {
	driver   driver.Driver
	listener listener
	answer   *answer // apart, so that it keeps no workspace from being collected
}

// An answer is a Result with what it points to.
type answer struct {
	Result
	basis ipcg.Basis
	names names
}

// Solve is the function [Solve] on the Solver's workspaces. The Result and its
// slices are overwritten by the next call; its Basis or Resume may be that call's Start.
func (s *Solver) Solve(ctx context.Context, p *ipcg.Problem, opt Options) (*Result, error) {
	began := time.Now()
	if err := validate(ctx, p, &opt); err != nil {
		return nil, err
	}
	found, err := s.driver.Solve(ctx, began, p, opt.forDriver(&s.listener))
	s.listener = listener{}
	if err != nil {
		return nil, fmt.Errorf("ipm: %w", err)
	}
	if s.answer == nil {
		s.answer = new(answer)
	}
	s.answer.take(found, p)
	s.answer.Stats.Time = time.Since(began)
	return &s.answer.Result, nil
}

func (a *answer) take(found *driver.Answer, p *ipcg.Problem) {
	a.names.reset(p)
	a.Result = Result{
		Status: Status(found.Status), Algorithm: Algorithm(found.Algorithm),
		Objective: found.Objective, Bound: found.Bound, Quality: found.Quality,
		X: found.X, ReducedCost: found.ReducedCost, Activity: found.Activity, Dual: found.Dual,
		Farkas: found.Farkas, Ray: found.Ray, CrossedRow: found.CrossedRow, CrossedCol: found.CrossedCol,
		BasisTooLarge: found.BasisTooLarge, Stats: statsOf(&found.Stats), names: &a.names,
	}
	m, n := p.A.Dims()
	a.basis.Cols, a.basis.Rows = slices.Grow(a.basis.Cols, max(n-len(a.basis.Cols), 0)), slices.Grow(a.basis.Rows, max(m-len(a.basis.Rows), 0))
	if !found.IsVertex && !found.CanResume {
		return
	}
	a.basis.Cols, a.basis.Rows = append(a.basis.Cols[:0], found.Basis.Cols...), append(a.basis.Rows[:0], found.Basis.Rows...)
	if found.IsVertex {
		a.Basis = &a.basis
	} else {
		a.Resume = &a.basis
	}
}

func statsOf(s *driver.Stats) Stats {
	return Stats{
		Iterations: s.Iterations, CGIterations: s.CGIterations, Pivots: s.Pivots,
		Rows: s.Rows, Columns: s.Columns, Nonzeros: s.Nonzeros,
		Presolve: s.Spent[run.Presolve], Order: s.Spent[run.Order], Factor: s.Spent[run.Factor], Solve: s.Spent[run.Solve],
		Check: s.Spent[run.Check], Other: s.Spent[run.Other], Crossover: s.Spent[run.Crossover], Simplex: s.Spent[run.Simplex],
	}
}

func validate(ctx context.Context, p *ipcg.Problem, opt *Options) error {
	if ctx == nil {
		return errors.New("ipm: the context is nil")
	}
	if err := errors.Join(p.Validate(), opt.validate()); err != nil || opt.Start == nil {
		return err
	}
	return checkBasis(p, opt.Start)
}

// checkBasis accepts one from before columns or rows were added.
func checkBasis(p *ipcg.Problem, b *ipcg.Basis) error {
	if m, n := p.A.Dims(); len(b.Cols) > n || len(b.Rows) > m {
		return fmt.Errorf("ipm: the basis has %d columns and %d rows, but the model has only %d and %d", len(b.Cols), len(b.Rows), n, m)
	}
	unknown := func(s ipcg.BasisStatus) bool { return s > ipcg.AtZero }
	if j := slices.IndexFunc(b.Cols, unknown); j >= 0 {
		return fmt.Errorf("ipm: the basis gives column %s the status %v", p.ColName(j), b.Cols[j])
	}
	if i := slices.IndexFunc(b.Rows, unknown); i >= 0 {
		return fmt.Errorf("ipm: the basis gives row %s the status %v", p.RowName(i), b.Rows[i])
	}
	return nil
}
