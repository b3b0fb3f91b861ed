package simplex

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

// leastWeight keeps an updated steepest-edge weight clear of rounding errors.
const leastWeight = 1e-4

// dualMethod is the dual simplex method, with steepest-edge pricing and bound
// flipping. It shifts the costs that are not dual feasible.
type dualMethod struct{ *Solver }

func (s dualMethod) prepare() {
	for j := range s.m + s.n {
		if s.gain(j) > 0 {
			s.shiftCost(j, -s.z[j])
		}
	}
	for _, j := range s.head {
		if math.Abs(s.violation(j)) > s.primalTol {
			s.list(j)
		}
	}
}

func (s *Solver) shiftCost(j int32, by float64) {
	s.cost[j] += by
	s.z[j] += by
}

func (s dualMethod) perturb() {
	for j, state := range s.state {
		switch state {
		case atLower:
			s.shiftCost(int32(j), s.perturbation(s.dualTol))
		case atUpper:
			s.shiftCost(int32(j), -s.perturbation(s.dualTol))
		}
	}
}

func (s dualMethod) choose() int32 { return s.price(true) }

// pivot takes p to the bound that it violates.
func (s dualMethod) pivot(p int32) progress {
	violation := s.violation(p)
	rho := s.solveRow(p)
	passed, entering := s.flipBounds(s.findBreakpoints(math.Copysign(1, violation), pivotTol), math.Abs(violation))
	if entering == nil {
		return unblocked
	}
	q := entering.j
	column := s.solveColumn(q)
	pivot := entryAt(column, s.position[p])
	if !agree(entering.pivot, pivot) {
		return inaccurate
	}
	s.flip(passed)
	s.updateWeights(q, pivot, rho, column)

	bound := s.lower[p]
	if violation > 0 {
		bound = s.upper[p]
	}
	step := (s.x[p] - bound) / pivot
	s.moveAndList(column, step)
	s.x[p] = bound
	s.x[q] += step
	s.list(q)

	if entering.room < 0 {
		s.shiftCost(q, -s.z[q])
	}
	dualStep := s.z[q] / pivot
	s.moveDuals(dualStep)
	s.z[p], s.z[q] = -dualStep, 0

	s.exchange(p, q, pivot)
	s.rest(p, violation > 0)
	if entering.room <= s.dualTol {
		return degenerate
	}
	return advanced
}

// flip moves nonbasic variables to their other bound.
func (s dualMethod) flip(passed []breakpoint) {
	if len(passed) == 0 {
		return
	}
	change, sums := &s.flips, s.sums
	change.Idx, change.Val = change.Idx[:0], change.Val[:0]
	for _, b := range passed {
		s.state[b.j] ^= between
		to := s.restingValue(&s.program, b.j)
		idx, val := s.entries(b.j)
		for k, i := range idx {
			if sums[i] == 0 {
				change.Idx = append(change.Idx, i)
			}
			sums[i] = addToListed(sums[i], val[k]*(to-s.x[b.j]))
		}
		s.x[b.j] = to
	}
	for _, i := range change.Idx {
		change.Val, sums[i] = append(change.Val, sums[i]), 0
	}
	if size := asm.MaxAbs(change.Val); size > 0 {
		for k := range change.Val {
			change.Val[k] /= size
		}
		s.moveAndList(s.basis.SolveVector(change), size)
	}
}

// moveAndList is moveBasics that lists the variables which become infeasible.
func (s dualMethod) moveAndList(v *lu.Vector, step float64) {
	for k, position := range v.Idx {
		j := s.head[position]
		x := s.x[j] - step*v.Val[k]
		s.x[j] = x
		if x < s.lower[j]-s.primalTol || x > s.upper[j]+s.primalTol {
			s.list(j)
		}
	}
}

// updateWeights is Forrest and Goldfarb's recurrence for the squared rows of B⁻¹.
func (s dualMethod) updateWeights(q int32, pivot float64, rho, column *lu.Vector) {
	own := asm.Dot(rho.Val, rho.Val)
	tau, products := s.basis.SolveVector(rho), s.sums
	for k, position := range tau.Idx {
		products[position] = tau.Val[k]
	}
	for k, position := range column.Idx {
		j, ratio := s.head[position], column.Val[k]/pivot
		s.weight[j] = max(s.weight[j]+ratio*(ratio*own-2*products[position]), leastWeight)
	}
	for _, position := range tau.Idx {
		products[position] = 0
	}
	s.weight[q] = max(own/(pivot*pivot), leastWeight)
}
