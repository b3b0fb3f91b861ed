package simplex

const (
	// pivotTol is the least pivot that float64 tells from rounding error.
	pivotTol = 1e-9
	// stallLimit is the number of degenerate pivots in a row that calls for a
	// perturbation. It doubles with each.
	stallLimit = 16
	// A perturbation is from leastPerturbation to twice as many times the tolerance.
	leastPerturbation = 20
	// A method that takes more than leastPivotLimit pivots, and pivotsPerVariable
	// for each variable, is going round in circles.
	leastPivotLimit, pivotsPerVariable = 1000, 20
)

// A method is the dual or the primal simplex method.
type method interface {
	// prepare lists the infeasible variables, after x and z have been computed.
	prepare()
	// choose returns the variable to mend next, or none.
	choose() int32
	// pivot mends it.
	pivot(j int32) progress
	// perturb breaks the ties that make pivots degenerate.
	perturb()
}

// A progress is what has come of a pivot.
type progress uint8

const (
	advanced   progress = iota
	degenerate          // the objective has not changed
	unblocked           // nothing ends the step, so it was not taken
	inaccurate          // the row and the column disagree, so it was not taken
)

func (s *Solver) perturbation(tol float64) float64 {
	return leastPerturbation * tol * (1 + s.uniform())
}

// iterate pivots until nothing is left to mend, and then reports true. Otherwise
// it returns the variable that it could not mend, or none.
func (s *Solver) iterate(m method, budget float64) (stuck int32, done bool) {
	s.resetWeights()
	m.prepare()
	stalled, patience, before := 0, stallLimit, s.Work()
	for range leastPivotLimit + pivotsPerVariable*int(s.m+s.n) {
		j := m.choose()
		if j == none {
			return none, true
		}
		refresh := false
		switch m.pivot(j) {
		case advanced:
			stalled = 0
		case degenerate:
			stalled++
		case unblocked:
			return j, false
		case inaccurate:
			if s.basis.Updates() == 0 {
				return j, false
			}
			refresh = true
		}
		if stalled >= patience {
			m.perturb()
			stalled, patience = 0, 2*patience
		}
		work := s.Work()
		s.pivotWork += meanWeight * (work - before - s.pivotWork)
		before = work
		if s.meter.Stopped() || work > budget {
			break
		}
		if refresh || s.basis.Dear(0) {
			if !s.renew() {
				break
			}
			m.prepare()
		}
	}
	return none, false
}
