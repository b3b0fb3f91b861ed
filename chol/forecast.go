package chol

import "math"

const (
	// firstLook is the iteration of the first forecast. The count then grows by √2 between two.
	firstLook = 3
	// While forecasts rise, CG has not yet met the least eigenvalues. Under the diagonal
	// the true count is then larger, by slowing times the forecast if all digits are still to be found.
	slowing = 4
	// foresight is the most iterations that are expected for each one so far.
	foresight = 6
	// leastGoal is the relative residual below which no factor would help against rounding.
	leastGoal = 1e-14
)

// A forecast predicts how many iterations a run of CG has left.
type forecast struct {
	residual, least, goal float64 // relative to the right-hand side
	looks                 [2]look // the last but one and the last
	// seen is what the convergence so far shows, and expected allows for its slowing down.
	seen, expected float64
}

// A look is the least residual up to an iteration.
type look struct{ iteration, residual float64 }

// note takes the residual before an iteration.
func (f *forecast) note(residual, goal float64) {
	if f.least == 0 {
		f.least, f.looks = residual, [2]look{{0, residual}, {0, residual}}
	}
	f.residual, f.least, f.goal = residual, min(f.least, residual), max(goal, leastGoal)
}

// update makes a new forecast, if one is due at this iteration.
func (f *forecast) update(iteration int, condition float64, slows bool) (updated bool) {
	k, before := float64(iteration), f.looks[0]
	if k < max(firstLook, math.Sqrt2*f.looks[1].iteration) || f.least <= f.goal {
		return false
	}
	f.looks = [2]look{f.looks[1], {k, f.least}}
	// Chebyshev's bound is too high where eigenvalues are isolated, and the rate over
	// the last half of the run is too low on a plateau.
	left := math.Log(f.least / f.goal)
	seen := min(left*math.Sqrt(condition)/2, left*(k-before.iteration)/math.Log(before.residual/f.least))
	f.expected = seen
	if slows && seen > f.seen {
		f.expected *= 1 + slowing*min(1, left/-math.Log(min(f.goal, 0.5)))
	}
	f.seen, f.expected = seen, min(f.expected, foresight*k)
	return true
}
