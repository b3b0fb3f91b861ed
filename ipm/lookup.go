package ipm

import (
	"math"
	"slices"
	"sync"

	"github.com/ipcg/ipcg"
)

// Value returns the value of a variable of the Builder that made the model. It is NaN
// if the model did not have the variable when it was solved.
func (r *Result) Value(v ipcg.Var) float64 { return r.at(v, r.X) }

// ReducedCostOf is Value for the reduced cost.
func (r *Result) ReducedCostOf(v ipcg.Var) float64 { return r.at(v, r.ReducedCost) }

func (r *Result) at(v ipcg.Var, byColumn []float64) float64 {
	j := v.Index()
	if r.names != nil {
		j = r.names.problem.FindVar(v)
	}
	if j < 0 || j >= len(byColumn) {
		return math.NaN()
	}
	return byColumn[j]
}

// Col returns the value and the reduced cost of the first column that had this name when
// the model was solved, if there is one. The first call indexes the names.
func (r *Result) Col(name string) (value, reducedCost float64, ok bool) {
	if j, ok := r.indexedNames().cols[name]; ok {
		return r.X[j], r.ReducedCost[j], true
	}
	return 0, 0, false
}

// Row is Col for the activity and the dual of a row.
func (r *Result) Row(name string) (activity, dual float64, ok bool) {
	if i, ok := r.indexedNames().rows[name]; ok {
		return r.Activity[i], r.Dual[i], true
	}
	return 0, 0, false
}

// names finds the columns and rows of a Result.
type names struct {
	problem    ipcg.Problem // as it was solved, with the names in copied
	copied     []string
	once       sync.Once
	cols, rows map[string]int
}

func (n *names) reset(p *ipcg.Problem) {
	copied := append(append(slices.Grow(n.copied[:0], len(p.ColNames)+len(p.RowNames)), p.ColNames...), p.RowNames...)
	*n = names{problem: *p, copied: copied}
	n.problem.ColNames, n.problem.RowNames = copied[:len(p.ColNames)], copied[len(p.ColNames):]
}

func (r *Result) indexedNames() *names {
	n := r.names
	if n == nil { // no solve has made r
		return new(names)
	}
	n.once.Do(func() { n.cols, n.rows = index(len(r.X), n.problem.ColName), index(len(r.Dual), n.problem.RowName) })
	return n
}

func index(count int, name func(int) string) map[string]int {
	numbers := make(map[string]int, count)
	for k := count - 1; k >= 0; k-- {
		numbers[name(k)] = k
	}
	return numbers
}
