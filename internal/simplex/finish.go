package simplex

import (
	"math"

	"github.com/ipcg/ipcg/internal/sparse/lu"
)

// An Outcome is what Finish has found.
type Outcome uint8

const (
	// Undecided: the budget is spent, or the basis is beyond the precision at hand.
	Undecided Outcome = iota
	// Optimal has a Solution and a Basis.
	Optimal
	// Infeasible has a Farkas vector as its Certificate.
	Infeasible
	// Unbounded has a feasible Solution, and a ray as its Certificate.
	Unbounded
)

const (
	// The first round's tolerances are firstTol times those of the pushes. Each
	// later round has tightening times the last one's, and no more than that share
	// of the largest violation; but no less than leastTol of it, which float64 can still see.
	firstTol, tightening, leastTol = 10, 1e-3, 1e-13
	// usualRounds is how many rounds float64 gets before it is in trouble.
	usualRounds = 8
	// mostTroubles bounds the troubles. Each doubles the exact pivots that follow.
	mostTroubles = 12
	// exactWork is the work that exact pivots may take in all, beyond that of
	// leastExactPivots; each takes a round.
	exactWork, leastExactPivots = 2e9, 100
	// exactDependence is the lu.Basis.Dependence once exact pivots have begun.
	// Refinement then tells whether the basis is singular.
	exactDependence = 1e-25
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

// Finish pivots from the basis until it is optimal or proves that none is, or
// until Work exceeds the budget. The only error is that of the context.
func (s *Solver) Finish(budget float64) (Outcome, error) {
	c := course{stuck: none}
	s.primalTol *= firstTol / tightening
	s.dualTol *= firstTol / tightening
	for !c.hopeless() && !s.meter.Stopped() {
		before := s.Work()
		violation, gain := s.examine()
		switch {
		case s.meter.Stopped():
		case violation == 0 && gain == 0:
			return Optimal, nil
		case before > budget:
			return Undecided, nil
		case math.IsNaN(violation + gain):
			s.basis.Dependence = lu.DependentTol
			s.refactor()
			c.trouble(none)
		case c.exactPivots > 0:
			outcome, ok := s.pivotExactly(c.stuck, violation > 0)
			if outcome != Undecided {
				return outcome, s.meter.Err
			}
			c.exactPivots, c.stuck = c.exactPivots-1, none
			c.pivotsMade, c.workSpent = c.pivotsMade+1, c.workSpent+s.Work()-before
			if !ok {
				c.trouble(none)
				c.exactPivots = 0
			}
		default:
			stuck, done := s.round(violation, gain, budget)
			c.rounds++
			if !done || c.rounds == usualRounds {
				c.trouble(stuck)
			}
		}
	}
	return Undecided, s.meter.Err
}

// examine moves the origin to the vertex, and returns its largest violation of a
// bound and of the sign of a reduced cost. One is NaN if the basis is singular.
func (s *Solver) examine() (violation, gain float64) {
	violation = s.findValues()
	if math.IsNaN(violation) && s.basis.Updates() > 0 {
		s.refactor()
		if s.meter.Stopped() {
			return violation, 0
		}
		violation = s.findValues()
	}
	if violation == 0 && s.costsShifted {
		s.loadCosts()
		s.costsShifted = false
	}
	return violation, s.findDuals()
}

// round runs the dual simplex method if bounds are violated, and else the primal.
func (s *Solver) round(violation, gain, budget float64) (stuck int32, done bool) {
	s.primalTol, s.dualTol = tighten(s.primalTol, violation), tighten(s.dualTol, gain)
	if violation > 0 {
		return s.iterate(dualMethod{s}, budget)
	}
	return s.iterate(primalMethod{s}, budget)
}

func tighten(tol, worst float64) float64 {
	if worst == 0 {
		return tightening * tol
	}
	return max(tightening*min(tol, worst), leastTol*worst)
}
