package derive

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/run"
)

// A Minimisation is the user's model in the form that all else takes: a Problem to
// minimise, whose absent bounds are infinities.
type Minimisation struct {
	problem ipcg.Problem
	cost    []float64
	bounds  [4][]float64
}

// Of returns p as a minimisation. It shares whatever needs no change.
func (w *Minimisation) Of(p *ipcg.Problem) *ipcg.Problem {
	w.problem = ipcg.Problem{
		A: p.A, Cost: p.Cost, Constant: p.Constant, RowNames: p.RowNames, ColNames: p.ColNames,
		RowLower: withInfinities(&w.bounds[0], p.RowLower), RowUpper: withInfinities(&w.bounds[1], p.RowUpper),
		ColLower: withInfinities(&w.bounds[2], p.ColLower), ColUpper: withInfinities(&w.bounds[3], p.ColUpper),
	}
	if p.Maximize {
		w.cost = run.Resize(w.cost, len(p.Cost))
		for j, c := range p.Cost {
			w.cost[j] = -c
		}
		w.problem.Cost, w.problem.Constant = w.cost, -p.Constant
	}
	return &w.problem
}

// withInfinities returns bounds with true infinities, in storage if that changes any.
func withInfinities(storage *[]float64, bounds []float64) []float64 {
	absent := func(b float64) bool { return math.Abs(b) >= ipcg.Infinity && !math.IsInf(b, 0) }
	*storage = run.Reserve(*storage, len(bounds))
	if !slices.ContainsFunc(bounds, absent) {
		return bounds
	}
	*storage = run.Copy(*storage, bounds)
	for i, b := range bounds {
		if absent(b) {
			(*storage)[i] = math.Copysign(math.Inf(1), b)
		}
	}
	return *storage
}
