package simplex

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/dd"
)

// The data were rounded when they were stored, so a value that is at its bound in
// the model that was meant can be a little off in the one that is solved. It is
// set to the bound if rounding the data could have moved it so far, and if that
// leaves every sum well within the check.
const (
	// dataRounding is the relative error of a term, with a margin for the
	// estimate of what it does.
	dataRounding = 16 * dd.Epsilon
	// noiseProbes is the number of random roundings that the estimate rests on.
	noiseProbes = 2
	// A sum may change by harmless in the source's units, and by harmlessShare of its
	// terms. Those count only up to harmlessTerms, or to the row's bound or the
	// column's cost: huge values must not hide a contradiction.
	harmless, harmlessShare, harmlessTerms = 1e-9, 1e-15, 1e8
	// A value within integerRounding of an integer, relatively, is that integer.
	integerRounding = 2 * dd.Epsilon
)

// A vertex is the values of a basis.
type vertex struct {
	value, dual []dd.Sum  // by variable, and by row
	residual    []dd.Sum  // of a refinement
	rowSize     []float64 // the sum of the magnitudes of each row's terms
	costSize    []float64 // and of each reduced cost's
	noise       []probe   // by position or by row
}

// A probe is how far each random rounding moves a value.
type probe [noiseProbes]float64

func (p probe) size() float64 { return max(math.Abs(p[0]), math.Abs(p[1])) }

func (v *vertex) resize(m, variables int) {
	v.value, v.dual, v.residual = run.Resize(v.value, variables), run.Resize(v.dual, m), run.Resize(v.residual, m)
	v.rowSize, v.costSize, v.noise = run.Resize(v.rowSize, m), run.Resize(v.costSize, variables), run.Resize(v.noise, m)
}

// findValues computes x at the basis, and makes it the origin of the working
// program. It returns the largest violation of a bound, or NaN if the basis is singular.
func (s *Solver) findValues() (worst float64) {
	for j, state := range s.state {
		s.value[j] = dd.Sum{}
		if state != basic {
			s.value[j].Hi = s.restingValue(&s.given, int32(j))
		}
	}
	floor, ok := s.refinePrimal(s.value)
	if !ok {
		return math.NaN()
	}
	s.measureRows()
	s.findPrimalNoise()
	for position, j := range s.head {
		s.roundValue(j, floor+s.noise[position].size())
	}
	clear(s.x)
	for j, v := range s.value {
		s.lower[j], s.upper[j] = -v.Minus(s.given.lower[j]), -v.Minus(s.given.upper[j])
	}
	for _, j := range s.head {
		worst = max(worst, s.lower[j], -s.upper[j])
	}
	return worst
}

func (s *Solver) measureRows() {
	clear(s.rowSize)
	for j, v := range s.value {
		if v.Hi != 0 {
			idx, val := s.entries(int32(j))
			for k, i := range idx {
				s.rowSize[i] += math.Abs(val[k] * v.Hi)
			}
		}
	}
}

// findPrimalNoise estimates, by position, how far rounding the data moves x.
func (s *Solver) findPrimalNoise() {
	for k := range noiseProbes {
		for i, size := range s.rowSize {
			s.byRows[i] = s.rounding(size)
		}
		s.solve()
		for position, v := range s.byPosition {
			s.noise[position][k] = v
		}
	}
}

// rounding returns a random error for a sum whose terms come to size.
func (s *Solver) rounding(size float64) float64 {
	u := s.uniform() - 0.5
	return (u + math.Copysign(0.75, u)) * dataRounding * size
}

// roundValue sets the basic variable j to a bound, or to 0, if only noise is between them.
func (s *Solver) roundValue(j int32, noise float64) {
	for _, to := range [...]float64{s.given.lower[j], s.given.upper[j], 0} {
		distance := math.Abs(s.value[j].Minus(to))
		if distance == 0 || distance <= noise && s.mayMove(j, distance) {
			s.value[j] = dd.Sum{Hi: to}
			return
		}
	}
}

// mayMove reports whether a change of variable j alone is harmless to its rows.
func (s *Solver) mayMove(j int32, distance float64) bool {
	idx, val := s.entries(j)
	for k, i := range idx {
		unit, logical := s.factors.Row[i], s.n+i
		bound := min(math.Abs(s.given.lower[logical]), math.Abs(s.given.upper[logical]))
		if math.Abs(val[k])*distance > harmless*unit+harmlessShare*min(s.rowSize[i], max(harmlessTerms*unit, bound)) {
			return false
		}
	}
	return true
}

// findDuals computes y and z at the basis, and makes z the costs of the working
// program. It returns the largest gain, or NaN if the basis is singular.
func (s *Solver) findDuals() (worst float64) {
	for position, j := range s.head {
		s.residual[position] = dd.Sum{Hi: s.given.cost[j]}
	}
	floor, ok := s.refineDual(s.dual)
	if !ok {
		return math.NaN()
	}
	for j, cost := range s.given.cost {
		s.z[j], s.costSize[j] = s.reducedCost(int32(j), cost, s.dual)
	}
	s.findDualNoise()
	for j := range s.m + s.n {
		if s.state[j] == basic || s.isNoise(j, floor) {
			s.z[j] = 0
		}
		worst = max(worst, s.gain(j))
	}
	copy(s.cost, s.z)
	s.meter.Spend(run.ExactEntryCost * s.size())
	return worst
}

// findDualNoise estimates, by row, how far rounding the data moves y.
func (s *Solver) findDualNoise() {
	for k := range noiseProbes {
		for position, j := range s.head {
			s.byPosition[position] = s.rounding(s.costSize[j])
		}
		s.solveTrans()
		for i, v := range s.byRows {
			s.noise[i][k] = v
		}
	}
}

// isNoise reports whether the reduced cost of the nonbasic variable j is 0 but for
// noise, given the floor of the duals.
func (s *Solver) isNoise(j int32, floor float64) bool {
	z := math.Abs(s.z[j])
	if z == 0 || j < s.n && z > s.harmlessCost(j) {
		return false
	}
	noise, moved := dataRounding*s.costSize[j], probe{}
	idx, val := s.entries(j)
	for k, i := range idx {
		noise += math.Abs(val[k]) * floor
		moved[0] += val[k] * s.noise[i][0]
		moved[1] += val[k] * s.noise[i][1]
	}
	noise += moved.size()
	if z > noise || j < s.n {
		return z <= noise
	}
	// To zero the dual of a row changes the reduced costs of all its columns.
	idx, val = s.byRow.Col(int(j - s.n))
	for k, column := range idx {
		if math.Abs(val[k])*z > s.harmlessCost(column) {
			return false
		}
	}
	return true
}

// harmlessCost returns how far the reduced cost of column j may be off. It is
// less for a wide range, which multiplies it in the gap.
func (s *Solver) harmlessCost(j int32) float64 {
	allowed := harmless * s.unit(j)
	if lower, upper := s.nearBounds(j); upper-lower < inf {
		allowed = min(allowed, harmless/(upper-lower))
	}
	return allowed + harmlessShare*min(s.costSize[j], max(harmlessTerms*s.unit(j), math.Abs(s.given.cost[j])))
}

// Solution sets x and y to the values of the last basis that Finish examined.
func (s *Solver) Solution(x, y []float64) {
	p := s.source
	for j, factor := range s.factors.Col {
		v := s.value[j].Hi * factor
		if s.state[j] == basic {
			v = nearInteger(v)
		}
		x[j] = min(max(v, p.ColLower[j]), p.ColUpper[j]) + 0 // adding 0 turns −0 into 0
	}
	for i, factor := range s.factors.Row {
		y[i] = nearInteger(-s.z[int(s.n)+i]*factor) + 0
	}
}

// Sums sets the activities and the reduced costs of the basis, before its Solution is rounded.
func (s *Solver) Sums(activity, reducedCost []float64) {
	for i, factor := range s.factors.Row {
		j := int(s.n) + i
		activity[i] = -s.value[j].Hi/factor + 0
		if s.state[j] == basic {
			activity[i] = nearInteger(activity[i])
		}
	}
	for j, factor := range s.factors.Col {
		reducedCost[j] = nearInteger(s.z[j] / factor)
	}
}

// nearInteger returns the integer that v is but for rounding, or v. The 3 of
// 0.1·x = 0.3 comes out a little less, since neither number is exact.
func nearInteger(v float64) float64 {
	const wholeDigits = 1e12 // above it, rounding is a visible share of 1
	if whole := math.RoundToEven(v); math.Abs(v-whole) <= integerRounding*math.Abs(v) && math.Abs(v) < wholeDigits {
		return whole
	}
	return v
}

// Basis sets b to the statuses of the basis. What is fixed is at the bound that
// the sign of its multiplier calls for.
func (s *Solver) Basis(b *ipcg.Basis) {
	b.Cols, b.Rows = run.Resize(b.Cols, int(s.n)), run.Resize(b.Rows, int(s.m))
	for j := range b.Cols {
		b.Cols[j] = s.status(j, ipcg.AtLower, ipcg.AtUpper)
	}
	for i := range b.Rows {
		b.Rows[i] = s.status(int(s.n)+i, ipcg.AtUpper, ipcg.AtLower) // a logical is minus its row
	}
}

func (s *Solver) status(j int, lower, upper ipcg.BasisStatus) ipcg.BasisStatus {
	switch state := s.state[j]; {
	case state == basic:
		return ipcg.Basic
	case state == between:
		return ipcg.AtZero
	case state == fixed && s.z[j] == 0:
		return ipcg.AtLower
	case state == atUpper || state == fixed && s.z[j] < 0:
		return upper
	}
	return lower
}
