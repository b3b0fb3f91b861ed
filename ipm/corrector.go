package ipm

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/kkt"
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

// recentre improves step, which aims at mu, by Gondzio's centrality correctors, weighted as
// Colombo and Gondzio do. The step and the corrected step satisfy the same linear
// equations, so any mix does, with separate weights for its primal and dual parts.
// trial is scratch space.
func (it *iterate) recentre(ctx context.Context, step, trial *direction, mu float64) error {
	for range it.kkt.Correctors() {
		if min(step.primal.length, step.dual.length) >= goodStep {
			break
		}
		it.each(arguments{dir: trial, base: step, mu: mu}, (*iterate).aimCentre)
		if err := it.solve(ctx, trial, kkt.Corrector); err != nil {
			return err
		}
		primal, dual := it.chooseWeights(trial, step)
		gain := trial.primal.full() + trial.dual.full() - step.primal.full() - step.dual.full()
		if gain > 0 {
			mix(trial.DY, step.DY, dual)
			it.each(arguments{dir: trial, base: step, primal: primal, dual: dual}, (*iterate).mixTrial)
			*step, *trial = *trial, *step
		}
		if !(gain > leastGain) {
			break
		}
	}
	return nil
}

// aimCentre aims a.dir as a.base, plus what would bring its outlying products in.
func (it *iterate) aimCentre(b *columnRange, a arguments) {
	step := a.base
	primal, dual := min(stepGrowth*step.primal.length+stepGoal, 1), min(stepGrowth*step.dual.length+stepGoal, 1)
	low, high := a.mu/centreBand, a.mu*centreBand
	z, ds, dz, aimed, rc := b.of(it.z), b.of(step.ds), b.of(step.dz), b.of(step.rc), b.of(a.dir.rc)
	for k, s := range b.of(it.s) {
		// The pull is to the nearer edge of the band, and downwards at most high.
		v := (s + primal*ds[k]) * (z[k] + dual*dz[k])
		rc[k] = aimed[k] + positive(low-v) - (high - positive(high-positive(v-high)))
	}
	it.reduce(b, a.dir)
}

// positive is max(v, 0) without a branch, which would be unpredictable.
func positive(v float64) float64 { return 0.5 * (v + math.Abs(v)) }

// chooseWeights returns the weights of trial, in its mix with step, that allow the
// longest steps, and gives it those steps.
func (it *iterate) chooseWeights(trial, step *direction) (primalWeight, dualWeight float64) {
	it.each(arguments{dir: trial, base: step}, func(it *iterate, b *columnRange, a arguments) {
		stepsOfMixes(&b.primal, b, it.s, &a.dir.primal, a.dir.ds, a.base.ds)
		stepsOfMixes(&b.dual, b, it.z, &a.dir.dual, a.dir.dz, a.base.dz)
	})
	primalWeight, dualWeight = 1, 1
	for k := 1; k < weightsTried; k++ {
		primal, dual := it.maxSteps(k)
		if primal.full() > weightMargin*trial.primal.length {
			trial.primal, primalWeight = primal, weight(k)
		}
		if dual.full() > weightMargin*trial.dual.length {
			trial.dual, dualWeight = dual, weight(k)
		}
	}
	return primalWeight, dualWeight
}

// stepsOfMixes finds how far v can follow each mix of dv and base in a range.
// There is no need if dv alone, whose step is given, allows a full step.
func stepsOfMixes(steps *[weightsTried]maxStep, b *columnRange, v []float64, alone *maxStep, dv, base []float64) {
	if alone.length >= 1 {
		return
	}
	for w := range steps {
		steps[w] = unblocked
	}
	longest := unblocked.length
	dv, base = b.of(dv), b.of(base)
	for k, x := range b.of(v) {
		if x+longest*dv[k] >= 0 && x+longest*base[k] >= 0 {
			continue
		}
		longest = 0
		for w := range steps {
			r := &steps[w]
			if d := base[k] + weight(w)*(dv[k]-base[k]); x+r.length*d < 0 {
				*r = maxStep{-x / d, b.first + k}
			}
			if r.length > longest {
				longest = r.length
			}
		}
	}
}

// mixTrial makes the trial its mix with the step, and finds what that aims at.
func (it *iterate) mixTrial(b *columnRange, a arguments) {
	step, trial := a.base, a.dir
	s, z, ds, dz, rc := b.of(it.s), b.of(it.z), b.of(trial.ds), b.of(trial.dz), b.of(trial.rc)
	mix(b.columns(trial.DX), b.columns(step.DX), a.primal)
	mix(ds, b.of(step.ds), a.primal)
	mix(dz, b.of(step.dz), a.dual)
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
