package simplex

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/model/scale"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

const (
	// pushTol is the violation that a push may leave, in the units of the point.
	pushTol = 1e-9
	// pushPivotTol is the least pivot of a push. What a smaller one would have
	// blocked is left to the simplex method, which has more choice.
	pushPivotTol = 1e-5
	// crashDependence is the lu.Basis.Dependence of the first basis. A doubtful
	// column can still come in by a push.
	crashDependence = 1e-4
	// hugeFactor is the multiple of the point's largest value beyond which a
	// bound stands for "no limit".
	hugeFactor = 1e3
)

// Cross makes a basis from the point x with the duals y. The nearer they are to
// an optimum, the less is left for Finish.
func (s *Solver) Cross(x, y []float64) error {
	s.basis.Reset(&s.a, s.Team) // so that no earlier solve shows in this one
	s.loadPoint(x, y)
	s.huge = hugeFactor * asm.MaxAbs(s.x)
	primalUnit, dualUnit := s.units()
	s.primalTol, s.dualTol = pushTol*primalUnit, pushTol*dualUnit
	s.partition(primalUnit / dualUnit)
	s.crash()
	for j := int32(0); j < s.m+s.n && !s.meter.Stopped(); j++ {
		if s.state[j] == basic && s.z[j] != 0 {
			s.push(j, (*Solver).pushDual)
		}
	}
	for _, key := range s.rankPrimalPushes() {
		if j := int32(key); s.state[j] == between && !s.meter.Stopped() {
			s.push(j, (*Solver).pushPrimal)
		}
	}
	return s.meter.Err
}

// rankPrimalPushes returns a key for each variable between its bounds, with its
// number in the low half. The longest columns come first: they are solved for while
// the basis is sparse, and the short ones then tend to take their places.
func (s *Solver) rankPrimalPushes() []uint64 {
	keys := s.pushes[:0]
	for j, state := range s.state {
		if state == between {
			idx, _ := s.entries(int32(j))
			keys = append(keys, uint64(int(s.m)-len(idx))<<32|uint64(j))
		}
	}
	slices.Sort(keys)
	return keys
}

// loadPoint makes the working program the given one, at the point.
func (s *Solver) loadPoint(x, y []float64) {
	copy(s.lower, s.given.lower)
	copy(s.upper, s.given.upper)
	for j, factor := range s.factors.Col {
		s.x[j] = x[j] / factor
	}
	for i, factor := range s.factors.Row {
		s.byRows[i] = y[i] / factor
	}
	s.a.MulVec(s.x[s.n:], s.x[:s.n])
	s.a.MulTransVec(s.z[:s.n], s.byRows)
	for j, cost := range s.given.cost[:s.n] {
		s.z[j] = cost - s.z[j]
	}
	for i, dual := range s.byRows {
		j := int(s.n) + i
		s.x[j], s.z[j] = -s.x[j], -dual
	}
}

// units returns the typical size of the bounds next to the point, and of the costs.
func (s *Solver) units() (primal, dual float64) {
	nearest := s.cost
	for j := range s.m + s.n {
		nearest[j] = s.lower[j]
		if s.nearerUpper(j) {
			nearest[j] = s.upper[j]
		}
		if math.Abs(nearest[j]) > s.huge {
			nearest[j] = 0
		}
	}
	return scale.Typical(nearest), scale.Typical(s.given.cost)
}

// partition makes the point complementary. A variable stays between its bounds
// if its distance from them exceeds its reduced cost times the given ratio.
func (s *Solver) partition(ratio float64) {
	for j := range s.m + s.n {
		upper := s.nearerUpper(j)
		distance, z := s.x[j]-s.lower[j], s.z[j]
		if upper {
			distance, z = s.upper[j]-s.x[j], -z
		}
		if distance > max(ratio*z, s.primalTol) && s.lower[j] < s.upper[j] {
			s.state[j], s.z[j] = between, 0
			continue
		}
		s.rest(j, upper)
		s.x[j] = s.restingValue(&s.program, j)
		if s.gain(j) > 0 || !(math.Abs(z) > s.dualTol) {
			s.z[j] = 0
		}
	}
}

// crash makes a basis of the variables between their bounds.
func (s *Solver) crash() {
	s.columns = s.columns[:0]
	for j, state := range s.state {
		if state == between {
			s.columns = append(s.columns, s.luColumn(int32(j)))
		}
	}
	s.basis.Dependence = crashDependence
	s.factor()
	s.basis.Dependence = lu.DependentTol
}

// push takes a step for variable j, on fresh factors if need be. If that fails
// too, j is left to the simplex method.
func (s *Solver) push(j int32, step func(*Solver, int32) bool) {
	before := s.state[j]
	done := step(s, j)
	if !done && s.basis.Updates() > 0 && s.refactor() {
		done = step(s, j)
	}
	if !done && before == between && s.state[j] == between {
		s.restNear(j, s.nearerUpper(j))
	}
	if s.basis.Dear(0) && !s.meter.Stopped() {
		s.refactor()
	}
}

// pushDual takes the reduced cost of the basic variable p to 0, or p out of the
// basis. It reports false if the pivot is inaccurate.
func (s *Solver) pushDual(p int32) bool {
	sign, limit := math.Copysign(1, s.z[p]), math.Abs(s.z[p])
	s.solveRow(p)
	list := s.findBreakpoints(sign, pushPivotTol)
	bound := harrisBound(list, s.dualTol)
	if !(bound < limit) {
		s.moveDuals(s.z[p])
		s.z[p] = 0
		return true
	}
	entering := &list[largestWithin(list, bound)]
	q := entering.j
	s.basis.PrepareColumn(s.luColumn(q))
	pivot := s.basis.Pivot()
	if !agree(entering.pivot, pivot) {
		return false
	}
	step := sign * max(entering.ratio(), 0)
	s.moveDuals(step)
	s.z[p] -= step
	s.z[q] = 0
	s.exchange(p, q, pivot)
	s.rest(p, s.nearerUpper(p))
	return true
}

// pushPrimal takes the nonbasic variable q to its nearer bound, or to 0 if it has
// only huge ones, or into the basis. It reports false if the pivot is inaccurate.
func (s *Solver) pushPrimal(q int32) bool {
	upper := s.nearerUpper(q)
	s.restNear(q, upper)
	target := s.restingValue(&s.program, q)
	if target == s.x[q] {
		return true
	}
	s.state[q] = between
	sign := math.Copysign(1, target-s.x[q])
	column := s.solveColumn(q)
	b := s.primalRatioTest(column, sign, math.Abs(target-s.x[q]), pushPivotTol)
	if b.step > s.huge {
		// So far out, rounding x would spoil the objective.
		if back := s.primalRatioTest(column, -sign, s.room(q, sign), pushPivotTol); back.j != none && back.step < b.step {
			b, sign = back, -sign
		}
	}
	if b.j == none {
		s.moveBasics(column, sign*b.step)
		s.restNear(q, upper)
		s.x[q] = target
		return true
	}
	s.basis.PrepareRow(s.position[b.j])
	if !agree(s.basis.Pivot(), b.pivot) {
		return false
	}
	s.moveBasics(column, sign*b.step)
	s.x[q] += sign * b.step
	s.exchange(b.j, q, b.pivot)
	s.rest(b.j, b.upper)
	s.x[b.j] = s.restingValue(&s.program, b.j)
	return true
}
