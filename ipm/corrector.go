package ipm

import (
	"context"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/newton"
)

var (
	// A centrality corrector aims at steps of stepGrowth·α + stepGoal, at which
	// it pulls each product to within a factor centreBand of the target.
	stepGrowth, stepGoal = 1.5, 0.5
	centreBand           = knob("CB", 3)
	// It is kept if it lengthens the two steps at all, and followed by another
	// if by leastGain. At goodStep there is too little left to gain.
	leastGain = knob("LG", 0.02)
	goodStep  = knob("GS", 0.9)
	// A corrector is weighted by leastWeight to 1; a lower weight must give a
	// step weightMargin times as long, since it centres less.
	leastWeight, weightMargin = 0.2, 1.01
)

// recentre improves it.step by Gondzio's centrality correctors.
func (it *iterate) recentre(ctx context.Context, target float64) error {
	step, trial := &it.step, &it.trial
	low, high := target/centreBand, target*centreBand
	for range it.system.Correctors() {
		primal, dual := min(step.primal, 1), min(step.dual, 1)
		if min(primal, dual) >= goodStep {
			break
		}
		aimPrimal, aimDual := min(stepGrowth*primal+stepGoal, 1), min(stepGrowth*dual+stepGoal, 1)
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
		it.blend(trial, step)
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

// blend draws dir back towards base where that lengthens its steps: the
// weighted correctors of Colombo and Gondzio. Both directions satisfy the same
// linear equations, so any mix does, with separate weights for the primal and dual parts.
func (it *iterate) blend(dir, base *direction) {
	var weight float64
	if dir.primal < 1 {
		weight, dir.primal, dir.blockS = bestWeight(it.s, dir.ds, base.ds)
		mix(dir.DX, base.DX, weight)
		mix(dir.ds, base.ds, weight)
	}
	if dir.dual < 1 {
		weight, dir.dual, dir.blockZ = bestWeight(it.z, dir.dz, base.dz)
		mix(dir.DY, base.DY, weight)
		mix(dir.dz, base.dz, weight)
	}
	for k, s := range it.s {
		dir.rc[k] = s*dir.dz[k] + it.z[k]*dir.ds[k]
	}
}

// mix sets v = weight·v + (1 − weight)·base.
func mix(v, base []float64, weight float64) {
	if weight < 1 {
		asm.Axpy(v, -1, base)
		asm.Xpay(v, weight, base)
	}
}

// bestWeight returns the weight, from leastWeight to 1, whose mix of dv and base
// allows the longest step from v, with that step and the term that ends it.
func bestWeight(v, dv, base []float64) (weight, step float64, block int) {
	const tries = 6
	var weights, steps [tries]float64
	var blocks [tries]int
	for t := range tries {
		weights[t], steps[t], blocks[t] = 1-(1-leastWeight)*float64(t)/(tries-1), longestStep, -1
	}
	longest := longestStep
	for k, x := range v {
		if x+longest*dv[k] >= 0 && x+longest*base[k] >= 0 {
			continue
		}
		longest = 0
		for t, w := range weights {
			if d := base[k] + w*(dv[k]-base[k]); x+steps[t]*d < 0 {
				steps[t], blocks[t] = -x/d, k
			}
			longest = max(longest, steps[t])
		}
	}
	best := 0
	for t := range tries {
		if min(steps[t], 1) > weightMargin*steps[best] {
			best = t
		}
	}
	return weights[best], steps[best], blocks[best]
}
