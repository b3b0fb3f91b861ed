package ipm

const (
	// longestStep is where the search for a blocking term stops: beyond a full step.
	longestStep = 2.0
	// A step goes at least leastFraction and at most mostFraction of the way to
	// the boundary, and in between leaves the blocking term blockingShare of
	// the mean product.
	leastFraction, mostFraction = 0.9, 1 - 1e-6
	blockingShare               = 0.1
)

// stepLengths returns the primal and dual step by Mehrotra's rule.
func (it *iterate) stepLengths(dir *direction) (primal, dual float64) {
	fullPrimal, fullDual := min(dir.primal, 1), min(dir.dual, 1)
	product := blockingShare * it.muAfter(dir, fullPrimal, fullDual)
	length := func(longest float64, k int, v, dv, partner, dPartner []float64, partnerStep float64) float64 {
		if k < 0 {
			return 1
		}
		fraction := 1 - product/(v[k]*(partner[k]+partnerStep*dPartner[k]))
		if !(fraction > leastFraction && fraction <= 1) {
			fraction = leastFraction
		}
		return min(min(fraction, mostFraction)*longest, 1)
	}
	return length(dir.primal, dir.blockS, it.s, dir.ds, it.z, dir.dz, fullDual),
		length(dir.dual, dir.blockZ, it.z, dir.dz, it.s, dir.ds, fullPrimal)
}
