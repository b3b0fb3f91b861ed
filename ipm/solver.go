package ipm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/derive"
	"github.com/ipcg/ipcg/internal/phase"
	"github.com/ipcg/ipcg/internal/proof"
)

// Solve solves p. Infeasible, unbounded and stopped are a [Status]; an error
// means that the call was wrong: an invalid Problem or Options, a complete
// factor asked for that does not fit, or a failure of Options.Custom.
func Solve(ctx context.Context, p *ipcg.Problem, opt Options) (*Result, error) {
	var s Solver
	s.ctx.once = true
	res, err := s.Solve(ctx, p, opt)
	if err != nil {
		return nil, err
	}
	kept := *res // a copy, so that the workspaces can be collected
	if res.Basis != nil {
		basis := *res.Basis
		kept.Basis = &basis
	}
	return &kept, nil
}

// A Solver solves one model after another in the same workspaces. The zero
// Solver is ready for use. It must not be copied, and serves one goroutine at
// a time; separate Solvers run concurrently.
type Solver struct {
	pipeline
	ctx       runContext
	opt       Options
	recipe    recipe // of the current attempt
	rehearsed shape
	given     *ipcg.Problem
	model     ipcg.Problem  // given, as a minimisation with true infinities
	subject   *ipcg.Problem // model, or its relaxation while that is tried
	copies    [5][]float64  // the vectors of model that are not those of given
	aux       derive.Auxiliary
	relaxed   derive.Relaxed
	checker   ipcg.Checker
	refiner   proof.Refiner
	result    Result
	findings
	crossover
}

// Solve is the function [Solve] on the Solver's workspaces. The Result and its
// slices are overwritten by the next call.
func (s *Solver) Solve(ctx context.Context, p *ipcg.Problem, opt Options) (*Result, error) {
	if ctx == nil {
		return nil, errors.New("ipm: the context is nil")
	}
	if err := errors.Join(p.Validate(), opt.validate()); err != nil {
		return nil, err
	}
	s.opt = opt.withDefaults()
	s.ctx.start(ctx, &s.opt, sizeOf(p))
	defer s.ctx.stop()
	s.begin(p)
	s.rehearse()

	status, err := s.decide()
	switch {
	case err == nil:
	case s.hasOptimum:
		status = Optimal // a limit has ended crossover
	case err == errIterationLimit:
		status = IterationLimit
	case errors.Is(err, context.DeadlineExceeded):
		status = TimeLimit
	case errors.Is(err, context.Canceled):
		status = Interrupted
	default:
		return nil, fmt.Errorf("ipm: %w", err)
	}
	s.finish(status)
	return &s.result, nil
}

// begin sets up the working model, and a result that holds the point nearest to zero.
func (s *Solver) begin(p *ipcg.Problem) {
	m, n := p.A.Dims()
	s.given = p
	w := &s.model
	w.A, w.Constant, w.Cost = p.A, s.sense()*p.Constant, p.Cost
	if p.Maximize {
		s.copies[0] = buf.Resize(s.copies[0], n)
		w.Cost = s.copies[0]
		for j, c := range p.Cost {
			w.Cost[j] = -c
		}
	}
	w.RowLower, w.RowUpper = s.withInfinities(1, p.RowLower), s.withInfinities(2, p.RowUpper)
	w.ColLower, w.ColUpper = s.withInfinities(3, p.ColLower), s.withInfinities(4, p.ColUpper)

	r := &s.result
	*r = Result{
		X: buf.Resize(r.X, n), ReducedCost: r.ReducedCost,
		Activity: buf.Resize(r.Activity, m), Dual: buf.Zeroed(r.Dual, m),
		CrossedRow: crossed(w.RowLower, w.RowUpper), CrossedCol: crossed(w.ColLower, w.ColUpper),
	}
	for j := range r.X {
		r.X[j] = min(max(0, w.ColLower[j]), w.ColUpper[j])
	}
	s.proved, s.best = proved{}, math.Inf(1)
	if !s.ctx.once {
		s.roomForProofs()
	}
}

func (s *Solver) sense() float64 {
	if s.given.Maximize {
		return -1
	}
	return 1
}

// withInfinities returns bounds with true infinities, in copy k if that changes any.
func (s *Solver) withInfinities(k int, bounds []float64) []float64 {
	huge := func(b float64) bool { return math.Abs(b) >= ipcg.Infinity && !math.IsInf(b, 0) }
	if s.ctx.once && !slices.ContainsFunc(bounds, huge) {
		return bounds
	}
	s.copies[k] = buf.Copy(s.copies[k], bounds)
	for i, b := range bounds {
		if huge(b) {
			s.copies[k][i] = math.Copysign(math.Inf(1), b)
		}
	}
	return s.copies[k]
}

func crossed(lower, upper []float64) int {
	for k, l := range lower {
		if l > upper[k] {
			return k
		}
	}
	return -1
}

// finish completes the result from its X and Dual.
func (s *Solver) finish(status Status) {
	phase.Enter(&s.ctx, phase.Check)
	buf.Discard(&s.ctx, &s.pipeline)
	p, r := s.given, &s.result
	for i, y := range r.Dual {
		r.Dual[i] = s.sense()*y + 0 // adding 0 turns −0 into 0
	}
	r.Status, r.Objective, r.Quality = status, p.Objective(r.X), s.checker.Optimal(p, r.X, r.Dual)
	r.ReducedCost = buf.Resize(r.ReducedCost, len(r.X))
	if s.hasVertex {
		copy(r.Activity, s.vertex.activity)
		for j, z := range s.vertex.reducedCost {
			r.ReducedCost[j] = s.sense()*z + 0
		}
		r.Basis = &s.basis
	} else {
		p.A.MulVec(r.Activity, r.X)
		p.A.MulTransVec(r.ReducedCost, r.Dual)
		for j, c := range p.Cost {
			r.ReducedCost[j] = c - r.ReducedCost[j]
		}
	}
	if status == Infeasible && s.hasFarkas {
		r.Farkas = s.farkasVector
	}
	if status == Unbounded {
		r.Ray = s.rayVector
	}
	s.ctx.stop()
	t, spent := &r.Stats, &s.ctx.clock.Spent
	t.Time = time.Since(s.ctx.began)
	t.Presolve, t.Order, t.Factor = spent[phase.Presolve], spent[phase.Order], spent[phase.Factor]
	t.Crossover = spent[phase.Crossover]
	t.Solve, t.Check, t.Other = spent[phase.Solve], spent[phase.Check], spent[phase.Other]
}
