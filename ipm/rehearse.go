package ipm

import (
	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/presolve"
)

type shape struct{ rows, cols, nonzeros int }

// rehearse sizes the workspaces of a Solver that will be reused, when it meets
// a small model that is larger than any before. New costs or bounds can change
// what presolve leaves, call for another preconditioner, or make the model
// infeasible; so each of those paths is set up once, on the elastic program,
// which is the largest that any of them works on.
func (s *Solver) rehearse() {
	m, n := s.model.A.Dims()
	size, seen := shape{m, n, s.model.A.Nonzeros()}, s.rehearsed
	if s.ctx.once || sizeOf(&s.model) > smallSize || m <= seen.rows && n <= seen.cols && size.nonzeros <= seen.nonzeros {
		return
	}
	s.refiner.Reserve(&s.model)
	s.crossover.reserve(&s.ctx, &s.model)
	// With two bounds on every row and column, nothing is fixed or dropped.
	zeros, ones := make([]float64, max(m, n)), buf.Filled(nil, max(m, n), 1.0)
	elastic, err := s.aux.Elastic(&ipcg.Problem{A: s.model.A, RowLower: zeros[:m], RowUpper: ones[:m], ColLower: zeros[:n], ColUpper: ones[:n]})
	if err != nil {
		return
	}
	remote := buf.Filled(nil, max(m, n), ipcg.Infinity)
	s.relaxed.Build(&ipcg.Problem{RowLower: zeros[:m], RowUpper: remote[:m], ColLower: zeros[:n], ColUpper: remote[:n]})
	r := &s.recipe
	*r = recipe{presolve: !s.opt.NoPresolve, linear: s.opt.newtonConfig()}
	for _, method := range r.linear.Method.Phases() {
		r.linear.Method = method
		// A failure here recurs in the solve, if it matters.
		if outcome, err := s.load(&s.ctx, elastic, r); err == nil && outcome == presolve.Reduced && s.start(&s.ctx) == nil {
			s.point()
			s.kept.x, s.kept.y = buf.Copy(s.kept.x, s.x), buf.Copy(s.kept.y, s.y)
		}
		r.presolve = false
	}
	if s.ctx.Err() == nil {
		s.rehearsed = size
	}
}
