package ipm

import (
	"sync"

	"github.com/ipcg/ipcg"
)

// Value returns the value of a variable of the Builder that made the model.
func (r *Result) Value(v ipcg.Var) float64 { return r.X[v.Index()] }

// ReducedCostOf returns the reduced cost of such a variable.
func (r *Result) ReducedCostOf(v ipcg.Var) float64 { return r.ReducedCost[v.Index()] }

// Col returns the value and the reduced cost of the first column with this name, if
// there is one. The first call indexes the names of the model.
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
	problem    *ipcg.Problem
	once       sync.Once
	cols, rows map[string]int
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
