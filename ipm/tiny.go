package ipm

import (
	"slices"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/simplex"
)

// tiny solves a model that fits a dense tableau, in microseconds and a few allocations.
type tiny struct {
	tableau  simplex.Tableau
	checker  ipcg.Checker
	values   []float64
	statuses []ipcg.BasisStatus
	reached  *ipcg.Basis
}

// solve completes the answer, or returns the basis from which to go on.
func (t *tiny) solve(a *answer, limit deadline, p *ipcg.Problem, start *ipcg.Basis) (solved bool, reached *ipcg.Basis) {
	m, n := p.A.Dims()
	began := time.Now()
	t.values, t.statuses = slices.Grow(t.values[:0], 2*(m+n))[:2*(m+n)], slices.Grow(t.statuses[:0], m+n)[:m+n]
	x, reducedCost, activity, dual := t.values[:n:n], t.values[n:2*n:2*n], t.values[2*n:][:m:m], t.values[2*n+m:]
	solved = t.tableau.Solve(p, start) && limit.Err() == nil
	t.tableau.Basis(t.statuses)
	a.Stats.Pivots = t.tableau.Pivots
	if solved {
		t.tableau.Solution(x, reducedCost, activity, dual)
		a.Quality = t.checker.Optimal(p, x, dual)
	}
	if !a.Quality.OK || a.Quality.Gap > plainGap || a.Quality.Miss > plainMiss {
		return false, t.handOver(n)
	}
	a.basis.Cols, a.basis.Rows = append(a.basis.Cols[:0], t.statuses[:n]...), append(a.basis.Rows[:0], t.statuses[n:]...)
	a.Status, a.Objective, a.Basis = Optimal, p.Objective(x), &a.basis
	a.X, a.ReducedCost, a.Activity, a.Dual = x, reducedCost, activity, dual
	a.Stats.Rows, a.Stats.Columns, a.Stats.Nonzeros, a.Stats.Crossover = m, n, p.A.Nonzeros(), time.Since(began)
	return true, nil
}

func (t *tiny) handOver(n int) *ipcg.Basis {
	if t.reached == nil {
		t.reached = new(ipcg.Basis)
	}
	t.reached.Cols, t.reached.Rows = t.statuses[:n], t.statuses[n:]
	return t.reached
}
