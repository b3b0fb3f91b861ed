package simplex

import (
	"math"

	"github.com/ipcg/ipcg/internal/sparse/lu"
)

const (
	// The first round has the working tolerances. Each later one has tightening times
	// the last one's, and no more than that share of the largest violation; but no
	// less than leastTol of it, which float64 can still see.
	tightening, leastTol = 1e-3, 1e-13
	// usualRounds is how many rounds float64 gets before it is in trouble.
	usualRounds = 8
	// mostTroubles bounds the troubles. Each doubles the exact pivots that follow.
	mostTroubles = 12
	// exactWork is the work that exact pivots may take in all, beyond that of
	// leastExactPivots; each takes a round.
	exactWork, leastExactPivots = 2e9, 100
	// Costs that differ in their last digits can take more pivots to tell
	// apart than the optimum took to find. After patientPivots, a harmless gain is left.
	patientPivots = 500
)

// A course is the state of the choice between float64 and exact pivots.
type course struct {
	rounds, troubles int
	exactPivots      int   // to make before float64 gets another round
	stuck            int32 // the variable to start them with, or none
	pivotsMade       int
	workSpent        float64
}

func (c *course) trouble(stuck int32) {
	c.rounds, c.exactPivots, c.stuck = 0, 1<<c.troubles, stuck
	c.troubles++
}

func (c *course) hopeless() bool {
	return c.troubles > mostTroubles || c.pivotsMade > leastExactPivots && c.workSpent > exactWork
}

// A finisher takes a basis to an exact optimum. It works in rounds, after the iterative
// refinement of Gleixner, Steffy and Wolter: it computes the vertex in 32 digits, moves
// the origin there, and lets float64 pivots remove what infeasibility is left. Where
// their tolerances get in the way, it makes exact pivots.
type finisher struct {
	d         *dictionary
	optimiser *optimiser
	vertex    vertex
	exact     exactMethod
	certifier certifier
}

func (f *finisher) reset(d *dictionary, o *optimiser) {
	f.d, f.optimiser = d, o
	f.vertex.d = d
	f.certifier.d, f.certifier.vertex = d, &f.vertex
	f.exact.d, f.exact.vertex, f.exact.certifier = d, &f.vertex, &f.certifier
}

// aim makes the model's program the target.
func (f *finisher) aim() {
	f.vertex.target.program, f.exact.trueCosts = &f.d.model.given, f.exact.trueCosts[:0]
	f.vertex.lenient = false
}

func (f *finisher) run(limit Limit) Outcome {
	d, c, patience := f.d, course{stuck: none}, f.d.basis.pivots+patientPivots
	d.setTolerances(workingTol / tightening)
	for !c.hopeless() && !d.meter.Stopped() {
		before, reached := d.work(), limit.isReached(d)
		f.vertex.lenient = f.vertex.lenient || d.basis.pivots > patience
		violation, gain := f.examine()
		switch {
		case d.meter.Stopped():
		case violation == 0 && gain == 0:
			return Optimal
		case reached:
			return Stopped
		case math.IsNaN(violation + gain):
			d.basis.lu.Dependence = lu.DependentTol
			d.refactor()
			c.trouble(none)
		case c.exactPivots > 0:
			f.vertex.moveOrigin()
			outcome, ok := f.exact.pivot(c.stuck, violation > 0)
			if outcome != Undecided {
				return outcome
			}
			c.exactPivots, c.stuck = c.exactPivots-1, none
			c.pivotsMade, c.workSpent = c.pivotsMade+1, c.workSpent+d.work()-before
			if !ok {
				c.trouble(none)
				c.exactPivots = 0
			}
		default:
			f.vertex.moveOrigin()
			d.primalTol, d.dualTol = tighten(d.primalTol, violation), tighten(d.dualTol, gain)
			end, stuck := f.optimiser.runOne(violation > 0, limit)
			c.rounds++
			if end != finished || c.rounds == usualRounds {
				c.trouble(stuck)
			}
		}
	}
	if d.meter.Stopped() {
		return Stopped
	}
	return Undecided
}

// examine computes the vertex, and returns its largest violation of a bound and of
// the sign of a reduced cost. One is NaN if the basis is singular.
func (f *finisher) examine() (violation, gain float64) {
	f.vertex.reserve()
	violation = f.vertex.findValues()
	if math.IsNaN(violation) && f.d.basis.lu.Updates() > 0 {
		f.d.refactor()
		if f.d.meter.Stopped() {
			return violation, 0
		}
		violation = f.vertex.findValues()
	}
	if violation == 0 {
		f.exact.restoreCosts()
	}
	return violation, f.vertex.findDuals()
}

func tighten(tol, worst float64) float64 {
	if worst == 0 {
		return tightening * tol
	}
	return max(tightening*min(tol, worst), leastTol*worst)
}
