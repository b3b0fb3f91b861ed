package derive

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/run"
)

// An Auxiliary holds a program that always has an optimum, and whose matrix
// starts with that of the given one. It keeps only the last built.
type Auxiliary struct {
	model
	size []float64 // the largest magnitude in each row
}

// Elastic returns the program that minimises the total violation of the rows
// of p, each in units of its largest entry. If that is 0 its x is feasible for
// p, and otherwise its duals are a Farkas vector.
func (a *Auxiliary) Elastic(p *ipcg.Problem) (*ipcg.Problem, error) {
	m, n := p.A.Dims()
	a.begin(m, n+2*m, p.A.Nonzeros()+2*m)
	copy(a.problem.RowLower, p.RowLower)
	copy(a.problem.RowUpper, p.RowUpper)
	a.size = run.Zeroed(a.size, m)
	for j := range n {
		idx, val := p.A.Col(j)
		a.addColumn(0, p.ColLower[j], p.ColUpper[j], idx, val)
		for k, i := range idx {
			a.size[i] = max(a.size[i], math.Abs(val[k]))
		}
	}
	for i, size := range a.size {
		if size == 0 {
			size = 1
		}
		if present(p.RowLower[i]) {
			a.addUnitColumn(1, 0, inf, i, size)
		}
		if present(p.RowUpper[i]) {
			a.addUnitColumn(1, 0, inf, i, -size)
		}
	}
	return a.finish()
}

// Recession returns the program that minimises the cost over the directions,
// within the unit box, that approach no bound of p. If that is negative its x is a ray.
func (a *Auxiliary) Recession(p *ipcg.Problem) (*ipcg.Problem, error) {
	m, n := p.A.Dims()
	a.begin(m, n, p.A.Nonzeros())
	limit := func(bound, free float64) float64 {
		if present(bound) {
			return 0
		}
		return free
	}
	for i := range m {
		a.problem.RowLower[i], a.problem.RowUpper[i] = limit(p.RowLower[i], -inf), limit(p.RowUpper[i], inf)
	}
	for j := range n {
		idx, val := p.A.Col(j)
		a.addColumn(p.Cost[j], limit(p.ColLower[j], -1), limit(p.ColUpper[j], 1), idx, val)
	}
	return a.finish()
}
