package simplex

import (
	"math"

	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

const (
	// negligible is the size below which an entry of a pivot row has cancelled.
	negligible = 1e-13
	// pivotAgreement is how closely the row and the column agree on a sound pivot.
	pivotAgreement = 1e-7
	// denseRow is the share of the matrix from which a pivot row is found by columns.
	denseRow = 0.4
)

// pivoting is the workspace of a change of basis.
type pivoting struct {
	row         lu.Vector // of the tableau, by nonbasic variable that is not fixed
	sums        []float64 // by variable; zero between uses
	breakpoints []breakpoint
	flips       lu.Vector // the change in A·x from the bounds that flip
	byRows      []float64
	byPosition  []float64
	columns     []int32
	pushes      []uint64
}

func (w *pivoting) resize(m, variables int) {
	w.row.Idx, w.row.Val = run.Empty(w.row.Idx, variables), run.Empty(w.row.Val, variables)
	w.flips.Idx, w.flips.Val = run.Empty(w.flips.Idx, m), run.Empty(w.flips.Val, m)
	w.sums, w.breakpoints = run.Zeroed(w.sums, variables), run.Reserve(w.breakpoints, variables)
	w.byRows, w.byPosition, w.columns = run.Resize(w.byRows, m), run.Resize(w.byPosition, m), run.Empty(w.columns, variables)
	w.pushes = run.Empty(w.pushes, variables)
}

// factor makes a basis of as many of s.columns as are independent, and of
// logicals. It reports whether they all were. Those left out are between their bounds.
func (s *Solver) factor() (whole bool) {
	err := s.basis.Factor(s.meter.Ctx, s.columns)
	s.factored = err == nil
	if err != nil {
		s.meter.Err = err
		return false
	}
	for _, column := range s.basis.Rejected() {
		s.state[s.variable(column)] = between
	}
	for position, column := range s.basis.Columns() {
		j := s.variable(column)
		s.head[position], s.position[j], s.state[j] = j, int32(position), basic
	}
	return len(s.basis.Rejected()) == 0
}

// refactor factors the basis afresh, and reports whether it is unchanged.
// Dependent columns go to a bound, and logicals take their place.
func (s *Solver) refactor() bool {
	s.columns = s.columns[:0]
	for _, j := range s.head {
		s.columns = append(s.columns, s.luColumn(j))
	}
	whole := s.factor()
	if !s.meter.Stopped() {
		for _, column := range s.basis.Rejected() {
			j := s.variable(column)
			s.restNear(j, s.nearerUpper(j))
		}
	}
	return whole
}

// solveColumn returns the column of the tableau for variable q, by position: the
// fall of each basic variable as q rises.
func (s *Solver) solveColumn(q int32) *lu.Vector {
	column := s.basis.SolveColumn(s.luColumn(q))
	s.meter.Spend(4*len(column.Idx) + run.LUSolveCost)
	return column
}

// solveRow sets s.row to the row of the tableau for the basic variable p, and
// returns that of B⁻¹.
func (s *Solver) solveRow(p int32) *lu.Vector {
	rho := s.basis.SolveRow(s.position[p])
	ptr, _, _ := s.byRow.Raw()
	entries := 0
	for _, i := range rho.Idx {
		entries += int(ptr[i+1] - ptr[i])
	}
	if float64(entries) > denseRow*float64(s.size()) {
		s.multiplyByColumns(rho)
	} else {
		s.multiplyByRows(rho)
	}
	for k, i := range rho.Idx {
		if j := s.n + i; s.state[j]&between != 0 {
			s.row.Idx, s.row.Val = append(s.row.Idx, j), append(s.row.Val, rho.Val[k])
		}
	}
	s.meter.Spend(2*entries + 6*len(s.row.Idx) + run.LUSolveCost)
	return rho
}

func (s *Solver) multiplyByRows(rho *lu.Vector) {
	sums, states := s.sums, s.state
	touched := s.row.Idx[:0]
	for k, i := range rho.Idx {
		idx, val := s.byRow.Col(int(i))
		times := rho.Val[k]
		for e, j := range idx {
			if states[j]&between == 0 {
				continue
			}
			if sums[j] == 0 {
				touched = append(touched, j)
			}
			sums[j] = addToListed(sums[j], times*val[e])
		}
	}
	idx, val := touched[:0], s.row.Val[:0]
	for _, j := range touched {
		if math.Abs(sums[j]) > negligible {
			idx, val = append(idx, j), append(val, sums[j])
		}
		sums[j] = 0
	}
	s.row.Idx, s.row.Val = idx, val
}

// addToListed returns sum + v, but never 0, which marks a sum that is not yet listed.
func addToListed(sum, v float64) float64 { return (sum + v) + 0x1p-900 }

func (s *Solver) multiplyByColumns(rho *lu.Vector) {
	full := s.byRows
	clear(full)
	for k, i := range rho.Idx {
		full[i] = rho.Val[k]
	}
	idx, val := s.row.Idx[:0], s.row.Val[:0]
	ptr, rows, entries := s.a.Raw()
	for j, state := range s.state[:s.n] {
		if state&between == 0 {
			continue
		}
		if sum := dot(rows[ptr[j]:ptr[j+1]], entries[ptr[j]:], full); math.Abs(sum) > negligible {
			idx, val = append(idx, int32(j)), append(val, sum)
		}
	}
	s.row.Idx, s.row.Val = idx, val
}

// dot returns Σ val·y[idx].
func dot(idx []int32, val, y []float64) (sum float64) {
	val = val[:len(idx)]
	for k, i := range idx {
		sum += val[k] * y[i]
	}
	return sum
}

// entryAt returns the value of v at an index.
func entryAt(v *lu.Vector, index int32) float64 {
	for k, at := range v.Idx {
		if at == index {
			return v.Val[k]
		}
	}
	return 0
}

// agree reports whether the row and the column give the same pivot.
func agree(inRow, inColumn float64) bool {
	return math.Abs(inRow-inColumn) <= pivotAgreement*math.Abs(inColumn)
}

// exchange puts q in the place of p, after solveColumn(q) and solveRow(p). The
// caller gives p its state.
func (s *Solver) exchange(p, q int32, pivot float64) {
	position := s.position[p]
	s.basis.Exchange(position, pivot)
	s.head[position], s.position[q], s.state[q] = q, position, basic
	s.Pivots++
}

// moveBasics subtracts step times a vector by position from the basic variables.
func (s *Solver) moveBasics(v *lu.Vector, step float64) {
	for k, position := range v.Idx {
		s.x[s.head[position]] -= step * v.Val[k]
	}
}

// moveDuals subtracts step times the pivot row from the reduced costs.
func (s *Solver) moveDuals(step float64) {
	for k, j := range s.row.Idx {
		s.z[j] -= step * s.row.Val[k]
	}
}

// renew refactors, and computes the basic variables and the reduced costs
// afresh. It reports false if the basis was singular.
func (s *Solver) renew() bool {
	if !s.refactor() {
		return false
	}
	s.computeValues()
	s.computeDuals()
	return !s.meter.Stopped()
}

// computeValues sets the basic variables from the others.
func (s *Solver) computeValues() {
	clear(s.byRows)
	for j, x := range s.x {
		if x != 0 && s.state[j] != basic {
			idx, val := s.entries(int32(j))
			for k, i := range idx {
				s.byRows[i] -= val[k] * x
			}
		}
	}
	s.solve()
	for position, j := range s.head {
		s.x[j] = s.byPosition[position]
	}
	s.meter.Spend(s.size())
}

// computeDuals sets the reduced costs from the costs.
func (s *Solver) computeDuals() {
	for position, j := range s.head {
		s.byPosition[position] = s.cost[j]
	}
	s.solveTrans()
	for j, state := range s.state {
		s.z[j] = 0
		if state&between != 0 {
			idx, val := s.entries(int32(j))
			s.z[j] = s.cost[j] - dot(idx, val, s.byRows)
		}
	}
	s.meter.Spend(s.size())
}
