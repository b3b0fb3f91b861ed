package simplex

import (
	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/model/derive"
)

// People type 2147483647 or 1e18 for "no bound". A variable that rests at such a
// bound takes the basic ones with it, and float64 then cannot hold the rows. So a
// variable rests there only if its reduced cost asks for it. Otherwise it is idle,
// and belongs where it would be without that bound.

// hugeOverForced is how many times any bound that zero violates a huge bound is.
const hugeOverForced = 10

// HugeBound returns the least bound of p that stands for "no limit".
func HugeBound(p *ipcg.Problem) float64 {
	forced, _ := derive.Extent(p)
	return max(derive.HugeBound, hugeOverForced*forced)
}

// nearBounds returns the bounds of variable j, with infinities for the huge ones.
func (s *Solver) nearBounds(j int32) (lower, upper float64) {
	return withoutHuge(s.given.lower[j], s.given.upper[j], s.HugeBound/s.unit(j))
}

func withoutHuge(lower, upper, huge float64) (nearLower, nearUpper float64) {
	if lower == upper {
		return lower, upper
	}
	if lower < 0 && lower <= -huge {
		lower = -inf
	}
	if upper > 0 && upper >= huge {
		upper = inf
	}
	return lower, upper
}

// restNear is rest that takes a huge bound as absent.
func (s *Solver) restNear(j int32, upper bool) {
	lower, higher := s.nearBounds(j)
	s.state[j] = restingState(lower, higher, upper)
}

// isIdle reports whether variable j rests at a huge bound without a reduced cost.
func (s *Solver) isIdle(j int32) bool {
	state := s.state[j]
	if s.z[j] != 0 || state != atLower && state != atUpper {
		return false
	}
	lower, upper := s.nearBounds(j)
	return state == atLower && lower == -inf || state == atUpper && upper == inf
}

// Idle counts the variables that rest at a huge bound without a reduced cost, in
// the last basis that Finish examined.
func (s *Solver) Idle() (count int) {
	for j := range s.m + s.n {
		if s.isIdle(j) {
			count++
		}
	}
	return count
}

// Retract moves the idle variables to their other bound, or to 0. The duals stay
// optimal, and Finish must follow to remove the infeasibilities.
func (s *Solver) Retract() {
	s.loadBounds() // a row may have been widened for the rounding of huge terms
	for j := range s.m + s.n {
		if s.isIdle(j) {
			s.restNear(j, false)
		}
	}
}

// DropCosts makes every feasible basis optimal, until the next Load.
func (s *Solver) DropCosts() {
	clear(s.given.cost)
	clear(s.z)
	s.costsShifted = false
}
