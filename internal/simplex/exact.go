package simplex

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/dd"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

// An exact pivot takes its row and its column from refinement, and so needs no
// tolerance. It passes over an entry only if rounding the data could have made it.
const (
	// pivotRounding is the share of its terms up to which that is so.
	pivotRounding = 2 * dd.Epsilon
	// mostNoisePivots bounds the entries that one ratio test passes over.
	mostNoisePivots = 50
)

// exact is the workspace of exact pivots.
type exact struct {
	edge         []dd.Sum // the change in each variable as the entering one rises
	inverseRow   []dd.Sum // the leaving variable's row of B⁻¹
	column       lu.Vector
	costsShifted bool // the given costs, until the bounds hold
}

func (e *exact) resize(m, variables int) {
	e.edge, e.inverseRow = run.Resize(e.edge, variables), run.Resize(e.inverseRow, m)
	e.column.Idx, e.column.Val = run.Empty(e.column.Idx, m), run.Empty(e.column.Val, m)
}

// pivotExactly makes one pivot of the dual or the primal method, on variable j if
// that needs mending. It reports false if it can neither pivot nor decide.
func (s *Solver) pivotExactly(j int32, dual bool) (outcome Outcome, ok bool) {
	s.exact.resize(int(s.m), int(s.m+s.n))
	s.basis.Dependence = exactDependence
	amount := s.gain
	if dual {
		amount = s.violation
	}
	if j == none || amount(j) == 0 {
		j = 0
		for k := range s.m + s.n {
			if math.Abs(amount(k)) > math.Abs(amount(j)) {
				j = k
			}
		}
	}
	if dual {
		return s.leaveExactly(j)
	}
	return s.enterExactly(j)
}

// leaveExactly takes p to the bound that it violates.
func (s *Solver) leaveExactly(p int32) (outcome Outcome, ok bool) {
	for j := range s.m + s.n {
		if s.gain(j) > 0 {
			s.given.cost[j] -= s.z[j]
			s.z[j], s.costsShifted = 0, true
		}
	}
	if !s.findInverseRow(p) {
		return Undecided, false
	}
	s.row.Idx, s.row.Val = s.row.Idx[:0], s.row.Val[:0]
	for j, state := range s.state {
		if state&between == 0 {
			continue
		}
		if z, size := s.reducedCost(int32(j), 0, s.inverseRow); math.Abs(z) > pivotRounding*size {
			s.row.Idx, s.row.Val = append(s.row.Idx, int32(j)), append(s.row.Val, -z)
		}
	}
	violation := s.violation(p)
	list := s.findBreakpoints(math.Copysign(1, violation), 0)
	for range mostNoisePivots {
		k := largestWithin(list, harrisBound(list, 0))
		if k == none {
			break
		}
		q := list[k].j
		if !s.findEdge(q) {
			return Undecided, false
		}
		if s.isPivot(list[k].pivot) {
			s.replace(p, q, violation > 0)
			return Undecided, true
		}
		list = slices.Delete(list, k, k+1)
	}
	return s.refute(violation)
}

// enterExactly moves q as far as the bounds allow.
func (s *Solver) enterExactly(q int32) (outcome Outcome, ok bool) {
	if !s.findEdge(q) {
		return Undecided, false
	}
	column := &s.column
	column.Idx, column.Val = column.Idx[:0], column.Val[:0]
	for position, j := range s.head {
		if v := s.edge[j].Hi; v != 0 {
			column.Idx, column.Val = append(column.Idx, int32(position)), append(column.Val, -v)
		}
	}
	sign, tol := math.Copysign(1, -s.z[q]), s.primalTol
	defer func() { s.primalTol = tol }()
	s.primalTol = 0
	for range mostNoisePivots {
		b := s.primalRatioTest(column, sign, s.room(q, -sign), 0)
		switch {
		case b.step == inf:
			return s.escape(q, sign)
		case b.j == none:
			s.rest(q, sign > 0)
			return Undecided, true
		case !s.findInverseRow(b.j):
			return Undecided, false
		case s.isPivot(b.pivot):
			s.replace(b.j, q, b.upper)
			return Undecided, true
		}
		column.Val[slices.Index(column.Idx, s.position[b.j])] = 0
	}
	return Undecided, false
}

func (s *Solver) findEdge(q int32) bool {
	clear(s.edge)
	s.edge[q].Hi = 1
	floor, ok := s.refinePrimal(s.edge)
	dropBelow(s.edge, floor)
	s.edge[q].Hi = 1
	return ok
}

func (s *Solver) findInverseRow(p int32) bool {
	clear(s.residual)
	s.residual[s.position[p]].Hi = 1
	floor, ok := s.refineDual(s.inverseRow)
	dropBelow(s.inverseRow, floor)
	return ok
}

// isPivot reports whether the entry where the row and the edge meet is more than
// rounding. To first order, a relative change ε of the data changes it by up to
// ε·|row|ᵀ·|A|·|edge|.
func (s *Solver) isPivot(entry float64) bool {
	terms := 0.0
	for j, v := range s.edge {
		if v.Hi != 0 {
			idx, val := s.entries(int32(j))
			for k, i := range idx {
				terms += math.Abs(s.inverseRow[i].Hi * val[k] * v.Hi)
			}
		}
	}
	return math.Abs(entry) > pivotRounding*terms
}

// replace puts q in the place of p, and factors the basis afresh.
func (s *Solver) replace(p, q int32, upper bool) {
	s.head[s.position[p]] = q
	s.rest(p, upper)
	s.refactor()
	s.Pivots++
}
