package simplex

import "math"

// staleWeight is the Devex weight from which the reference framework starts afresh.
const staleWeight = 1e8

// primalMethod is the primal simplex method, with Devex pricing. It shifts the
// bounds that rounding and Harris's ratio test overstep.
type primalMethod struct{ *Solver }

func (s primalMethod) prepare() {
	for j := range s.m + s.n {
		if s.gain(j) > s.dualTol {
			s.list(j)
		}
	}
}

func (s primalMethod) perturb() {
	for _, j := range s.head {
		if s.given.lower[j] < s.given.upper[j] {
			s.lower[j] = min(s.lower[j], s.x[j]-s.perturbation(s.primalTol))
			s.upper[j] = max(s.upper[j], s.x[j]+s.perturbation(s.primalTol))
		}
	}
}

func (s primalMethod) choose() int32 { return s.price(false) }

// pivot moves q as far as the bounds allow.
func (s primalMethod) pivot(q int32) progress {
	sign := math.Copysign(1, -s.z[q])
	column := s.solveColumn(q)
	b := s.primalRatioTest(column, sign, s.room(q, -sign), pivotTol)
	switch {
	case b.step == inf:
		return unblocked
	case b.j == none:
		s.moveBasics(column, sign*b.step)
		s.rest(q, sign > 0)
		s.x[q] = s.restingValue(&s.program, q)
		return advanced
	}
	p := b.j
	s.solveRow(p)
	if !agree(entryAt(&s.row, q), b.pivot) {
		return inaccurate
	}
	s.moveBasics(column, sign*b.step)
	s.x[q] += sign * b.step
	if b.upper {
		s.upper[p] = s.x[p]
	} else {
		s.lower[p] = s.x[p]
	}
	s.exchange(p, q, b.pivot)
	s.rest(p, b.upper)
	s.updateDuals(p, q, b.pivot)
	if b.step*math.Abs(b.pivot) <= s.primalTol {
		return degenerate
	}
	return advanced
}

// updateDuals brings the reduced costs, the candidates and their weights up to date.
func (s primalMethod) updateDuals(p, q int32, pivot float64) {
	step, weight := s.z[q]/pivot, s.weight[q]/(pivot*pivot)
	for k, j := range s.row.Idx {
		alpha := s.row.Val[k]
		s.z[j] -= step * alpha
		if w := weight * alpha * alpha; w > s.weight[j] {
			s.weight[j] = w
		}
		if s.gain(j) > s.dualTol {
			s.list(j)
		}
	}
	s.z[p], s.z[q] = -step, 0
	if s.weight[q] > staleWeight {
		s.resetWeights()
		return
	}
	s.weight[p] = max(weight, 1)
}
