package ipm

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/newton"
)

const (
	// A centrality corrector aims at steps of stepGrowth·α + stepGoal, at which
	// it pulls each product to within a factor centreBand of the target.
	stepGrowth, stepGoal = 1.5, 0.5
	centreBand           = 3
	// It is kept if it lengthens the two steps at all, and followed by another
	// if by leastGain. At goodStep there is too little left to gain.
	leastGain = 0.02
	goodStep  = 0.9
	// A corrector is tried at weightsTried weights, from 1 down to leastWeight.
	// A lower one must give a step weightMargin times as long, since it centres less.
	weightsTried              = 5
	leastWeight, weightMargin = 0.2, 1.01
)

func weight(k int) float64 { return 1 - (1-leastWeight)*float64(k)/(weightsTried-1) }

// recentre improves it.step by Gondzio's centrality correctors, weighted as
// Colombo and Gondzio do. The step and the corrected step satisfy the same linear
// equations, so any mix does, with separate weights for its primal and dual parts.
func (it *iterate) recentre(ctx context.Context) error {
	step, trial := &it.step, &it.trial
	for range it.system.Correctors() {
		if min(step.primal.length, step.dual.length) >= goodStep {
			break
		}
		if err := it.solve(ctx, trial, (*iterate).aimCentre, newton.Corrector); err != nil {
			return err
		}
		it.chooseWeights()
		gain := trial.primal.full() + trial.dual.full() - step.primal.full() - step.dual.full()
		if gain > 0 {
			mix(trial.DY, step.DY, it.dual)
			it.each((*iterate).mixTrial)
			*step, *trial = *trial, *step
		}
		if !(gain > leastGain) {
			break
		}
	}
	return nil
}

// aimCentre adds to the step's aim what would bring its outlying products in.
func (it *iterate) aimCentre(b *block) {
	step := &it.step
	primal, dual := min(stepGrowth*step.primal.length+stepGoal, 1), min(stepGrowth*step.dual.length+stepGoal, 1)
	low, high := it.target/centreBand, it.target*centreBand
	z, ds, dz, aimed, rc := b.of(it.z), b.of(step.ds), b.of(step.dz), b.of(step.rc), b.of(it.trial.rc)
	for k, s := range b.of(it.s) {
		// The pull is to the nearer edge of the band, and downwards at most high.
		v := (s + primal*ds[k]) * (z[k] + dual*dz[k])
		rc[k] = aimed[k] + positive(low-v) - (high - positive(high-positive(v-high)))
	}
	it.reduce(b)
}

// positive is max(v, 0) without a branch, which would be unpredictable.
func positive(v float64) float64 { return 0.5 * (v + math.Abs(v)) }

// chooseWeights sets it.primal and it.dual to the weights of the trial that
// allow the longest steps, and its reaches to those steps.
func (it *iterate) chooseWeights() {
	trial := &it.trial
	it.primal, it.dual = 1, 1
	it.each(func(it *iterate, b *block) {
		reachOfMixes(&b.primal, b, it.s, &it.trial.primal, it.trial.ds, it.step.ds)
		reachOfMixes(&b.dual, b, it.z, &it.trial.dual, it.trial.dz, it.step.dz)
	})
	for k := 1; k < weightsTried; k++ {
		primal, dual := it.reaches(k)
		if primal.full() > weightMargin*trial.primal.length {
			trial.primal, it.primal = primal, weight(k)
		}
		if dual.full() > weightMargin*trial.dual.length {
			trial.dual, it.dual = dual, weight(k)
		}
	}
}

// reachOfMixes finds how far v can follow each mix of dv and base in a block.
// There is no need if dv alone, whose reach is given, allows a full step.
func reachOfMixes(reaches *[weightsTried]reach, b *block, v []float64, alone *reach, dv, base []float64) {
	if alone.length >= 1 {
		return
	}
	for w := range reaches {
		reaches[w] = unblocked
	}
	longest := unblocked.length
	dv, base = b.of(dv), b.of(base)
	for k, x := range b.of(v) {
		if x+longest*dv[k] >= 0 && x+longest*base[k] >= 0 {
			continue
		}
		longest = 0
		for w := range reaches {
			r := &reaches[w]
			if d := base[k] + weight(w)*(dv[k]-base[k]); x+r.length*d < 0 {
				*r = reach{-x / d, b.first + k}
			}
			if r.length > longest {
				longest = r.length
			}
		}
	}
}

// mixTrial makes the trial its mix with the step, and finds what that aims at.
func (it *iterate) mixTrial(b *block) {
	step, trial := &it.step, &it.trial
	s, z, ds, dz, rc := b.of(it.s), b.of(it.z), b.of(trial.ds), b.of(trial.dz), b.of(trial.rc)
	mix(b.columns(trial.DX), b.columns(step.DX), it.primal)
	mix(ds, b.of(step.ds), it.primal)
	mix(dz, b.of(step.dz), it.dual)
	for k := range rc {
		rc[k] = s[k]*dz[k] + z[k]*ds[k]
	}
}

// mix sets v = weight·v + (1 − weight)·base.
func mix(v, base []float64, weight float64) {
	if weight < 1 {
		asm.Axpy(v, -1, base)
		asm.Xpay(v, weight, base)
	}
}
