package ipm

import (
	"context"

	"github.com/ipcg/ipcg/internal/newton"
)

// longestStep is where the search for a blocking term stops: beyond a full step.
const longestStep = 2.0

var (
	// A step goes at least leastFraction and at most mostFraction of the way to
	// the boundary, and in between leaves the blocking term blockingShare of the mean product.
	leastFraction = knob("LF", 0.9)
	mostFraction  = 1 - knob("MF", 1e-6)
	blockingShare = knob("BS", 0.1)

	// A centrality corrector aims at steps longer by stepGoal, at which it pulls
	// each product to within centreBand of the target. It is kept if it
	// lengthens the steps at all, and followed by another if by leastGain.
	stepGoal   = knob("SG", 0.2)
	centreBand = knob("CB", 10)
	leastGain  = knob("LG", 0.02)
	// goodStep is a length that leaves a corrector too little to gain.
	goodStep = knob("GS", 0.9)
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

// recentre improves it.step by Gondzio's centrality correctors.
func (it *iterate) recentre(ctx context.Context, target float64) error {
	step, trial := &it.step, &it.trial
	low, high := target/centreBand, target*centreBand
	for range it.system.Correctors() {
		primal, dual := min(step.primal, 1), min(step.dual, 1)
		if min(primal, dual) >= goodStep {
			break
		}
		aimPrimal, aimDual := min(primal+stepGoal, 1), min(dual+stepGoal, 1)
		for k, s := range it.s {
			trial.rc[k] = step.rc[k]
			if v := (s + aimPrimal*step.ds[k]) * (it.z[k] + aimDual*step.dz[k]); v < low {
				trial.rc[k] += low - v
			} else if v > high {
				trial.rc[k] -= min(v-high, high)
			}
		}
		if err := it.solve(ctx, trial, newton.Corrector); err != nil {
			return err
		}
		gain := min(trial.primal, 1) + min(trial.dual, 1) - primal - dual
		if gain > 0 {
			*step, *trial = *trial, *step
		}
		if !(gain > leastGain) {
			break
		}
	}
	return nil
}
