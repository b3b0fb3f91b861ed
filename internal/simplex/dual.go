package simplex

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

const (
	// leastWeight keeps an updated steepest-edge weight clear of rounding errors.
	leastWeight = 1e-4
	// A row is chosen anew if its weight was below trustedShare of the true one.
	trustedShare = 0.25
	// A cost is perturbed by one to two times costPerturbation tolerances, and more if it is large.
	costPerturbation = 100
)

// dualMethod is the dual simplex method, with steepest-edge pricing and bound
// flipping. It shifts the costs that are not dual feasible.
type dualMethod struct {
	d       *dictionary
	pricing pricing // by position
	ratio   dualRatioTest
	// The weights are the squared lengths of the rows of B⁻¹.
	weight []float64 // by position
	saved  []float64 // by variable
	rho    *lu.Vector
	tau    []float64

	flips    lu.Vector // the change in A·x from the bounds that flip
	flipSums []float64 // by row; zero between uses
	shifted  bool      // some cost has changed
}

func (s *dualMethod) reset(d *dictionary) {
	m := int(d.model.m)
	s.d = d
	s.ratio.reset(d)
	s.weight, s.saved = run.Resize(s.weight, m), run.Resize(s.saved, d.model.variables())
	s.flips.Idx, s.flips.Val, s.flipSums = run.Empty(s.flips.Idx, m), run.Empty(s.flips.Val, m), run.Zeroed(s.flipSums, m)
	s.tau = run.Resize(s.tau, m)
	s.forgetWeights()
}

// forgetWeights takes them to be those of a basis of logicals.
func (s *dualMethod) forgetWeights() { s.saved = run.Filled(s.saved, len(s.saved), 1) }

func (s *dualMethod) start() {
	d := s.d
	for j, z := range d.z {
		if d.basis.state[j].moves(z) {
			s.shiftCost(int32(j), -z)
		}
	}
	s.pricing.reset(len(s.weight))
	for position, j := range d.basis.head {
		s.weight[position] = s.saved[j]
		s.price(int32(position))
	}
	d.meter.Count(2 * d.model.variables())
}

func (s *dualMethod) leave() {
	for position, j := range s.d.basis.head {
		s.saved[j] = s.weight[position]
	}
}

func (s *dualMethod) shiftCost(j int32, by float64) {
	s.d.shiftCost(j, by)
	s.shifted = true
}

// perturb makes each nonbasic variable a little dearer to move.
func (s *dualMethod) perturb() {
	d := s.d
	for j, state := range d.basis.state {
		if state == atLower || state == atUpper {
			size := costPerturbation * d.dualTol * (1 + math.Abs(d.cost[j])/d.costUnit)
			s.shiftCost(int32(j), feasibleSign[state]*size*(1+d.uniform()))
		}
	}
}

func (s *dualMethod) price(position int32) {
	v := &s.d.basics
	s.pricing.set(position, rowMerit(v.x[position], v.lower[position], v.upper[position], s.weight[position], s.d.primalTol))
}

// rowMerit is about the squared violation over the weight, and 0 within the tolerance.
// It has no branch, since which variables are infeasible cannot be predicted.
func rowMerit(x, lower, upper, weight, tol float64) float64 {
	excess := positivePart(x-upper-tol) + positivePart(lower-x-tol)
	return excess * (excess + tol) / weight
}

func positivePart(v float64) float64 {
	bits := math.Float64bits(v)
	return math.Float64frombits(bits &^ uint64(int64(bits)>>63))
}

func (s *dualMethod) postpone(p int32) { s.pricing.set(s.d.basis.position[p], 0) }

// choose also solves for the variable's row of B⁻¹, which tells its true weight.
func (s *dualMethod) choose() int32 {
	for {
		position := s.pricing.best(s.d.meter)
		if position == none {
			return none
		}
		s.rho = s.d.basis.lu.SolveRow(position)
		estimate := s.weight[position]
		s.weight[position] = max(asm.Dot(s.rho.Val, s.rho.Val), leastWeight)
		if !(estimate < trustedShare*s.weight[position]) {
			return s.d.basis.head[position]
		}
		s.price(position)
	}
}

// pivot takes p to the bound that it violates.
func (s *dualMethod) pivot(p int32) progress {
	d := s.d
	position := d.basis.position[p]
	violation := d.basics.violation(position)

	d.row.compute(s.rho)
	passed, entering := s.ratio.choose(violation)
	if entering == nil {
		return unblocked
	}
	q := entering.at
	column := d.basis.solveColumn(q)
	pivot := entryAt(column, position)
	if !agree(entering.pivot, pivot) {
		return inaccurate
	}

	s.flip(passed)
	s.updateDuals(p, entering)
	s.updateValues(position, q, pivot, column, violation > 0)
	d.exchange(position, q, pivot, violation > 0)
	s.price(position)
	if entering.room <= d.dualTol {
		return degenerate
	}
	return advanced
}

func (s *dualMethod) updateDuals(p int32, entering *breakpoint) {
	d, q := s.d, entering.at
	if entering.room < 0 {
		s.shiftCost(q, -d.z[q])
	}
	step := d.z[q] / entering.pivot
	if step != 0 {
		d.moveDuals(step)
	}
	d.z[p], d.z[q] = -step, 0
}

// flip moves nonbasic variables to their other bound.
func (s *dualMethod) flip(passed []breakpoint) {
	d, change, sums := s.d, &s.flips, s.flipSums
	change.Idx, change.Val = change.Idx[:0], change.Val[:0]
	for _, b := range passed {
		from := d.x[b.at]
		d.stop(b.at, d.basis.state[b.at] == atLower)
		idx, val := d.model.entries(b.at)
		for k, i := range idx {
			if sums[i] == 0 {
				change.Idx = append(change.Idx, i)
			}
			sums[i] = addToListed(sums[i], val[k]*(d.x[b.at]-from))
		}
	}
	for _, i := range change.Idx {
		change.Val, sums[i] = append(change.Val, sums[i]), 0
	}
	if len(change.Idx) == 0 {
		return
	}
	size := normalise(change.Val)
	moves := d.basis.lu.SolveVector(change)
	d.basics.move(moves, size)
	for _, position := range moves.Idx {
		s.price(position)
	}
	d.meter.Count(4*len(moves.Idx) + run.LUSolveCost)
}

// updateValues moves q until the variable in the position meets its bound. On the
// way it prices the basic variables, by Forrest and Goldfarb's recurrence for the weights.
func (s *dualMethod) updateValues(position, q int32, pivot float64, column *lu.Vector, upper bool) {
	d, v := s.d, &s.d.basics
	bound := v.lower[position]
	if upper {
		bound = v.upper[position]
	}
	step := (v.x[position] - bound) / pivot
	d.x[q] += step

	tau := s.tau[:len(column.Idx)]
	d.basis.lu.SolveVectorAt(tau, s.rho, column.Idx)
	own, cross, tol := s.weight[position]/(pivot*pivot), -2/pivot, d.primalTol
	x, val := v.x, column.Val[:len(tau)]
	lowers, uppers, weight := v.lower[:len(x)], v.upper[:len(x)], s.weight[:len(x)]
	for k, i := range column.Idx {
		w := weight[i] + val[k]*(val[k]*own+cross*tau[k])
		if w < leastWeight {
			w = leastWeight
		}
		value := x[i] - step*val[k]
		x[i], weight[i] = value, w
		s.pricing.set(i, rowMerit(value, lowers[i], uppers[i], w, tol))
	}
	weight[position] = max(own, leastWeight)
}
