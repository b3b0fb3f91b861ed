package simplex

import (
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

const (
	// staleWeight is the Devex weight from which the reference framework starts afresh.
	staleWeight = 1e8
	// A bound is perturbed by one to two times boundPerturbation tolerances.
	boundPerturbation = 20
)

// primalMethod is the primal simplex method, with Devex pricing. It shifts the
// bounds that rounding and Harris's ratio test overstep.
type primalMethod struct {
	d       *dictionary
	pricing pricing // by variable
	ratio   primalRatioTest
	weight  []float64 // by variable: an estimate of the squared length of its edge
	shifted bool      // some bound has changed
}

func (s *primalMethod) reset(d *dictionary) {
	s.d = d
	s.ratio.reset(&d.basics)
}

func (s *primalMethod) forgetWeights() { s.weight = run.Filled(s.weight, len(s.d.z), 1) }

func (s *primalMethod) start() {
	s.pricing.reset(len(s.weight))
	for j := range s.weight {
		s.price(int32(j))
	}
	s.d.meter.Count(2 * len(s.weight))
}

func (s *primalMethod) leave() {}

// perturb widens the bounds that basic variables are at.
func (s *primalMethod) perturb() {
	d, v := s.d, &s.d.basics
	margin := func() float64 { return boundPerturbation * d.primalTol * (1 + d.uniform()) }
	for position, j := range d.basis.head {
		if d.kind[j] != isFixed {
			d.lower[j], d.upper[j] = min(d.lower[j], v.x[position]-margin()), max(d.upper[j], v.x[position]+margin())
			v.lower[position], v.upper[position] = d.lower[j], d.upper[j]
		}
	}
	s.shifted = true
}

func (s *primalMethod) price(j int32) {
	merit := 0.0
	if gain := s.d.gain(j); gain > s.d.dualTol {
		merit = gain * gain / s.weight[j]
	}
	s.pricing.set(j, merit)
}

func (s *primalMethod) postpone(q int32) { s.pricing.set(q, 0) }

func (s *primalMethod) choose() int32 { return s.pricing.best(s.d.meter) }

// pivot moves q as far as the bounds allow.
func (s *primalMethod) pivot(q int32) progress {
	d := s.d
	sign := math.Copysign(1, -d.z[q])
	column := d.basis.solveColumn(q)
	b := s.ratio.choose(column, sign, d.room(q, -sign), pivotTol, d.primalTol)
	switch {
	case b.step == inf:
		return unblocked
	case b.position == none:
		d.basics.move(column, sign*b.step)
		d.stop(q, sign > 0)
		s.price(q)
		return advanced
	}
	d.row.compute(d.basis.lu.SolveRow(b.position))
	if !agree(entryAt(&d.row.Vector, q), b.pivot) {
		return inaccurate
	}

	p := d.basis.head[b.position]
	d.basics.move(column, sign*b.step)
	d.x[q] += sign * b.step
	if b.step == 0 {
		s.shiftBound(p, d.basics.x[b.position], b.upper)
	}
	d.exchange(b.position, q, b.pivot, b.upper)
	s.updateDuals(p, q, b.pivot)
	if b.step*math.Abs(b.pivot) <= d.primalTol {
		return degenerate
	}
	return advanced
}

// shiftBound moves a bound of variable j to a value at or beyond it.
func (s *primalMethod) shiftBound(j int32, to float64, upper bool) {
	bound := &s.d.lower[j]
	if upper {
		bound = &s.d.upper[j]
	}
	s.shifted = s.shifted || *bound != to
	*bound = to
}

// updateDuals brings the reduced costs and the weights up to date, and prices them.
func (s *primalMethod) updateDuals(p, q int32, pivot float64) {
	d := s.d
	step, own, tol := d.z[q]/pivot, s.weight[q]/(pivot*pivot), d.dualTol
	z, val := d.z, d.row.Val[:len(d.row.Idx)]
	states, weight, merit := d.basis.state[:len(z)], s.weight[:len(z)], s.pricing.merit[:len(z)]
	for k, j := range d.row.Idx {
		z[j] -= step * val[k]
		// Weights order as their bits do, which compare without a branch.
		weight[j] = math.Float64frombits(max(math.Float64bits(weight[j]), math.Float64bits(own*val[k]*val[k])))
		merit[j] = 0
		if feasibleSign[states[j]&between]*z[j] < -tol || states[j] == between && math.Abs(z[j]) > tol {
			s.pricing.set(j, z[j]*z[j]/weight[j])
		}
	}
	z[p], weight[p], merit[p] = -step, max(own, 1), 0
	z[q], merit[q] = 0, 0
	if weight[q] > staleWeight {
		s.forgetWeights()
		s.start()
	}
}
