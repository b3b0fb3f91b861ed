package simplex

import "math"

const (
	// pivotTol is the least pivot that float64 tells from rounding error.
	pivotTol = 1e-9
	// pivotAgreement is how closely the row and the column agree on a sound pivot.
	pivotAgreement = 1e-7
	// stallLimit is the number of degenerate pivots in a row that calls for a
	// perturbation. It doubles with each.
	stallLimit = 16
	// A method that takes more than leastPivotLimit pivots, and pivotsPerVariable
	// for each variable, is going round in circles.
	leastPivotLimit, pivotsPerVariable = 1000, 20
	// Values and reduced costs are computed afresh at a refactorisation, once the
	// pivots since have taken recomputeAfter passes over the model.
	recomputeAfter = 100
	// mostSetbacks bounds the singular bases and the unsound pivots on fresh factors.
	mostSetbacks = 20
)

// A method is the dual or the primal simplex method.
type method interface {
	// start takes up the dictionary, whose values and reduced costs are fresh.
	start()
	// choose returns the infeasible variable to pivot on next, or none.
	choose() int32
	// pivot removes its infeasibility, or some of it.
	pivot(j int32) progress
	// postpone passes over the variable until its infeasibility changes.
	postpone(j int32)
	// perturb breaks the ties that make pivots degenerate.
	perturb()
	// leave saves what is kept by position, before the positions change.
	leave()
}

// A progress is what has come of a pivot.
type progress uint8

const (
	advanced   progress = iota
	degenerate          // the objective has not changed
	unblocked           // nothing ends the step, so it was not taken
	inaccurate          // the row and the column disagree, so it was not taken
)

// agree reports whether the row and the column give the same pivot.
func agree(inRow, inColumn float64) bool {
	return math.Abs(inRow-inColumn) <= pivotAgreement*math.Abs(inColumn)
}

// A Limit ends pivoting once Solver.Work exceeds its Work, or Solver.Pivots reaches its Pivots.
type Limit struct {
	Work   float64
	Pivots int
}

func (l Limit) isReached(d *dictionary) bool { return d.basis.pivots >= l.Pivots || d.work() > l.Work }

// An ending is why a method has stopped.
type ending uint8

const (
	finished ending = iota // nothing is infeasible
	limited                // by the Limit or the context; the loop can go on
	endless                // a step has no end
	failed                 // float64 pivots make no headway
)

// A loop runs a method.
type loop struct {
	d      *dictionary
	method method
	stuck  int32 // the variable whose pivot was endless or has failed, or none

	lastPivot         int
	stalled, patience int
	setbacks          int
	computedAt        float64 // the work when values and reduced costs were last fresh
}

func (l *loop) start(d *dictionary, m method) {
	*l = loop{d: d, method: m, stuck: none, patience: stallLimit, computedAt: d.work()}
	l.lastPivot = d.basis.pivots + leastPivotLimit + pivotsPerVariable*d.model.variables()
	m.start()
}

// run pivots until the method ends.
func (l *loop) run(limit Limit) ending {
	d, m := l.d, l.method
	defer m.leave()
	for !d.meter.Stopped() {
		j := m.choose()
		switch {
		case j == none && l.stuck == none:
			return finished
		case j == none:
			return failed
		case limit.isReached(d):
			return limited
		case d.basis.pivots > l.lastPivot || l.setbacks > mostSetbacks:
			return failed
		}
		switch result := m.pivot(j); {
		case result == advanced || result == degenerate:
			l.watchStall(result)
			if d.basis.lu.RefactorDue(0) {
				l.refactor(d.work()-l.computedAt > recomputeAfter*float64(d.model.size()))
			}
		case result == unblocked:
			l.stuck = j
			return endless
		case d.basis.lu.Updates() > 0:
			l.refactor(true)
		default:
			l.stuck = j
			l.setbacks++
			m.postpone(j)
		}
	}
	return limited
}

func (l *loop) watchStall(result progress) {
	if result == advanced {
		l.stalled = 0
		return
	}
	l.stalled++
	if l.stalled >= l.patience {
		l.method.perturb()
		l.stalled, l.patience = 0, 2*l.patience
	}
}

func (l *loop) refactor(recompute bool) {
	d := l.d
	l.method.leave()
	if !d.refactor() {
		l.setbacks++
		recompute = true
	}
	if d.meter.Stopped() {
		return
	}
	if recompute {
		d.computeValues()
		d.computeDuals()
		l.computedAt = d.work()
	}
	l.method.start()
}
