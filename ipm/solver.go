package ipm

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/simplex"
)

// Solve solves p. Infeasible, unbounded and stopped are a [Status]; an error
// means that the call was wrong: an invalid Problem or Options, a complete
// factor asked for that does not fit, or a failure of Options.Custom.
func Solve(ctx context.Context, p *ipcg.Problem, opt Options) (*Result, error) {
	s := Solver{once: true}
	return s.Solve(ctx, p, opt)
}

// A Solver solves one model after another in the same workspaces. The zero
// Solver is ready for use. It must not be copied, and serves one goroutine at
// a time; separate Solvers run concurrently.
type Solver struct {
	once   bool // it will not be used again, so scratch space may go
	tiny   tiny
	engine *engine // nil until a model needs it
	answer *answer // apart, so that it keeps no workspace from being collected
}

// An answer is a Result with what it points to.
type answer struct {
	Result
	basis ipcg.Basis
	names names
}

// Solve is the function [Solve] on the Solver's workspaces. The Result and its
// slices are overwritten by the next call; its Basis may be that call's Start.
func (s *Solver) Solve(ctx context.Context, p *ipcg.Problem, opt Options) (*Result, error) {
	limit := deadline{ctx, time.Now(), opt.TimeLimit}
	if err := validate(ctx, p, &opt); err != nil {
		return nil, err
	}
	if s.answer == nil {
		s.answer = new(answer)
	}
	a := s.answer
	a.names = names{problem: p}
	a.Result = Result{CrossedRow: crossed(p.RowLower, p.RowUpper), CrossedCol: crossed(p.ColLower, p.ColUpper), names: &a.names}
	if !s.once {
		s.rehearse(limit, p, opt)
	}
	solved := false
	if !a.hasCrossedBounds() && simplex.FitsTableau(p) && opt.leaveMethodOpen() {
		solved, opt.Start = s.tiny.solve(a, limit, p, opt.Start)
	}
	if !solved {
		if err := s.needEngine().solve(a, limit, p, opt); err != nil {
			return nil, fmt.Errorf("ipm: %w", err)
		}
	}
	a.Stats.Time = time.Since(limit.began)
	return &a.Result, nil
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

func (s *Solver) needEngine() *engine {
	if s.engine == nil {
		s.engine = new(engine)
		s.engine.job.once = s.once
	}
	return s.engine
}

func crossed(lower, upper []float64) int {
	for k, l := range lower {
		if l > upper[k] {
			return k
		}
	}
	return -1
}

func (r *Result) hasCrossedBounds() bool { return r.CrossedRow >= 0 || r.CrossedCol >= 0 }
