package conflict

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/driver"
	"github.com/ipcg/ipcg/internal/run"
)

// noiseShare is the share of the greatest weight up to which a multiplier may be
// what rounding has left of a zero.
const noiseShare = 1e-6

// A Solver solves p by the simplex method, from a basis. It returns the Farkas vector
// if p is infeasible and the basis if it is optimal, which last until the next call.
type Solver func(p *ipcg.Problem, start *ipcg.Basis) (driver.Status, []float64, *ipcg.Basis)

// Reduce returns a subset of s, the Support of a Farkas vector of p, and whether it is
// proved irreducible. It is not if a solve has met a limit or has failed.
//
// This is a deletion filter: it solves without one member, which is needed if the rest
// is feasible. If the rest is not, the support of its Farkas vector is the new Set.
func Reduce(p *ipcg.Problem, s Set, solve Solver) (reduced Set, irreducible bool) {
	var f filter
	f.load(p, s)
	irreducible = true
	for k := f.next(); k >= 0; k = f.next() {
		f.set[k].needed = true
		f.impose(k, false)
		if f.start == nil {
			f.start = f.allBinding(k)
		}
		switch status, farkas, basis := solve(&f.model, f.start); status {
		case driver.Optimal:
			f.impose(k, true)
			f.start = basis
			f.acceptIfIndependent(k)
		case driver.Infeasible:
			f.load(p, f.within(Support(&f.model, farkas)))
		case driver.NumericalFailure:
			f.impose(k, true)
			f.start, irreducible = nil, false
		default:
			return f.set, false
		}
	}
	return f.set, irreducible
}

// A filter holds a Set as a model without costs or other bounds.
type filter struct {
	set    Set
	model  ipcg.Problem
	places []int       // of the members, among the model's rows or columns
	start  *ipcg.Basis // of the last solve of this model, or nil
}

func (f *filter) load(p *ipcg.Problem, s Set) {
	a, cols := s.matrix(p)
	m, n := a.Dims()
	f.set, f.start, f.places = s, nil, make([]int, len(s))
	f.model = ipcg.Problem{
		A: a, Cost: make([]float64, n), RowLower: make([]float64, m), RowUpper: make([]float64, m),
		ColLower: run.Filled(nil, n, math.Inf(-1)), ColUpper: run.Filled(nil, n, math.Inf(1)),
	}
	for k, member := range s {
		f.places[k] = k
		if !member.IsRow {
			f.places[k], _ = slices.BinarySearch(cols, member.Index)
		}
		f.impose(k, true)
	}
}

// impose gives the model the bound of member k, or takes it away.
func (f *filter) impose(k int, on bool) {
	m, at := &f.set[k], f.places[k]
	lower, upper := f.model.ColLower, f.model.ColUpper
	if m.IsRow {
		lower, upper = f.model.RowLower, f.model.RowUpper
	}
	lower[at], upper[at] = math.Inf(-1), math.Inf(1)
	switch {
	case on && m.Side() == ipcg.AtLower:
		lower[at] = m.Bound
	case on:
		upper[at] = m.Bound
	}
}

// status returns that of member k in a basis of the model.
func (f *filter) status(b *ipcg.Basis, k int) *ipcg.BasisStatus {
	if f.set[k].IsRow {
		return &b.Rows[f.places[k]]
	}
	return &b.Cols[f.places[k]]
}

// allBinding returns a start in which every member but one is at its bound.
func (f *filter) allBinding(but int) *ipcg.Basis {
	m, n := f.model.A.Dims()
	b := &ipcg.Basis{Cols: make([]ipcg.BasisStatus, n), Rows: make([]ipcg.BasisStatus, m)}
	for k := range f.set {
		if k != but {
			*f.status(b, k) = f.set[k].Side()
		}
	}
	return b
}

// next returns the member to do without, or −1. On a new model it is the heaviest, which
// leaves the others furthest from dependent. Then it is the lightest, the least likely to be needed.
func (f *filter) next() int {
	best := -1
	for k, m := range f.set {
		if !m.needed && (best < 0 || m.weight > f.set[best].weight == (f.start == nil)) {
			best = k
		}
	}
	return best
}

// acceptIfIndependent spares most solves. Nonbasic rows and columns are linearly
// independent. If all members but one are nonbasic, the multipliers are therefore the
// only ones that add up to 0, and each that is not noise belongs to a needed member.
func (f *filter) acceptIfIndependent(but int) {
	heaviest := 0.0
	for k, m := range f.set {
		if k != but && *f.status(f.start, k) == ipcg.Basic {
			return
		}
		heaviest = max(heaviest, m.weight)
	}
	for k, m := range f.set {
		f.set[k].needed = m.needed || m.weight > noiseShare*heaviest
	}
}

// within returns the members that are in a Set of the model, with its multipliers.
// What the larger Set needs, the smaller needs too.
func (f *filter) within(inner Set) (s Set) {
	for k, m := range f.set {
		if len(inner) > 0 && inner[0].IsRow == m.IsRow && inner[0].Index == f.places[k] {
			m.Multiplier, m.weight, inner = inner[0].Multiplier, inner[0].weight, inner[1:]
			s = append(s, m)
		}
	}
	return s
}
