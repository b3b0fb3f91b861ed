package driver

import (
	"slices"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/simplex"
)

// tableauMethod solves a tiny model in microseconds and a few allocations. It needs no
// job and no findings, and completes the answer itself.
type tableauMethod struct {
	answer  *Answer
	limit   deadline
	problem *ipcg.Problem
	start   *ipcg.Basis

	tableau  simplex.Tableau
	checker  ipcg.Checker
	values   []float64
	statuses []ipcg.BasisStatus
	reached  ipcg.Basis // to go on from, if it gives up
}

func (t *tableauMethod) begin(a *Answer, limit deadline, p *ipcg.Problem, start *ipcg.Basis) {
	m, n := p.A.Dims()
	t.answer, t.limit, t.problem, t.start = a, limit, p, start
	t.values, t.statuses = slices.Grow(t.values[:0], 2*(m+n))[:2*(m+n)], slices.Grow(t.statuses[:0], m+n)[:m+n]
	t.reached = ipcg.Basis{Cols: t.statuses[:n], Rows: t.statuses[n:]}
}

// run always ends, since a tableau takes less than any turn.
func (t *tableauMethod) run(float64) (turn, error) {
	a, p, began := t.answer, t.problem, time.Now()
	m, n := p.A.Dims()
	x, reducedCost, activity, dual := t.values[:n:n], t.values[n:2*n:2*n], t.values[2*n:][:m:m], t.values[2*n+m:]
	solved := t.tableau.Solve(p, t.start) && t.limit.Err() == nil
	t.limit.Context = nil
	t.tableau.Basis(t.statuses)
	if solved {
		t.tableau.Solution(x, reducedCost, activity, dual)
		a.Quality = t.checker.Optimal(p, x, dual)
	}
	a.Pivots, a.Spent[run.Simplex] = t.tableau.Pivots, time.Since(began)
	if !a.Quality.OK || a.Quality.Gap > plainGap || a.Quality.Miss > plainMiss {
		return gaveUp, nil
	}
	a.Status, a.Algorithm, a.Basis, a.IsVertex = Optimal, Simplex, t.reached, true
	a.X, a.ReducedCost, a.Activity, a.Dual = x, reducedCost, activity, dual
	a.Objective = p.Objective(x)
	a.Bound = a.Objective
	a.noteSize(p.A)
	return settled, nil
}
