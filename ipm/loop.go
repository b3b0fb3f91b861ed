package ipm

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/newton"
)

var (
	// trustRadius bounds D by (trustRadius·(1 + |x|))²/μ, as if a free or
	// distant variable had a bound that far away.
	trustRadius = knob("TR", 10)
	// residualShare is the part of the primal residual that an inexact solve may put back.
	residualShare = knob("RS", 0.1)
	// leastCentring, times the squared shortfall of the last step, is the least
	// target. An inexact predictor can promise what the corrector cannot keep.
	leastCentring = knob("LC", 0.1)
	knobMP        = knob("MP", 1e9)
	knobPerMu     = knob("PM", 0.01)
)

const (
	// mostCentring caps the target's share of μ. Mehrotra's rule alone asks
	// for almost pure centring after a short affine step, which wastes the iteration.
	mostCentring = 0.3
	// A cautious pace aims at no less than cautiousCentring·μ, and allows
	// cautiousAccuracy times the usual error.
	cautiousCentring, cautiousAccuracy = 0.1, 0.01
	// leastMu and widestD keep a run that diverges, or has passed all
	// tolerances, clear of underflow and overflow.
	leastMu = 1e-30
	widestD = 1e40
)

// A pace says how boldly to step.
type pace struct {
	tol        float64 // the relative accuracy that the run aims at
	correctors bool    // centrality correctors may follow Mehrotra's
	// cautious centres more and solves more accurately, so that the residuals
	// are gone before D is too wide for them to be removed.
	cautious bool
	// damping is added to D⁻¹. It holds back variables that would drift along
	// an unbounded set of optima, and slows those that must go far.
	damping float64
}

// advance takes one step of Mehrotra's predictor-corrector method.
func (it *iterate) advance(ctx context.Context, p *pace) error {
	if err := it.prepare(ctx, p); err != nil {
		return err
	}
	// The predictor aims at s·z = 0.
	affine, step := &it.trial, &it.step
	for k, s := range it.s {
		affine.rc[k] = -s * it.z[k]
	}
	if err := it.solve(ctx, affine, newton.Predictor); err != nil {
		return err
	}
	// The less it would achieve, the more the corrector centres.
	ratio := min(it.muAfter(affine, min(affine.primal, 1), min(affine.dual, 1))/max(it.mu, leastMu), 1)
	target := max(ratio*ratio*ratio, leastCentring*it.shortfall*it.shortfall) * it.mu
	if p.cautious {
		target = max(target, cautiousCentring*it.mu)
	}
	if p.correctors {
		target = min(target, mostCentring*it.mu)
	}
	for k, rc := range affine.rc {
		step.rc[k] = rc + target - affine.ds[k]*affine.dz[k]
	}
	if err := it.solve(ctx, step, newton.Corrector); err != nil {
		return err
	}
	if p.correctors {
		if err := it.recentre(ctx, target); err != nil {
			return err
		}
	}
	primal, dual := it.stepLengths(step)
	trace("   mu %.1e sigma %.1e aff %.3f %.3f step %.3f %.3f |x| %.1e |y| %.1e\n", it.mu, target/it.mu, affine.primal, affine.dual, primal, dual, asm.MaxAbs(it.x), asm.MaxAbs(it.y))
	it.shortfall = 1 - min(primal, dual)
	asm.Axpy(it.x, primal, step.DX)
	asm.Axpy(it.s, primal, step.ds)
	asm.Axpy(it.y, dual, step.DY)
	asm.Axpy(it.z, dual, step.dz)
	it.measure()
	return nil
}

// prepare computes D = (Σ z/s)⁻¹ and hands it to the linear algebra.
func (it *iterate) prepare(ctx context.Context, p *pace) error {
	clear(it.d)
	least := it.mu
	for k, j := range it.col {
		if v := it.s[k] * it.z[k]; v < least {
			least = v
		}
		it.inverseS[k] = 1 / it.s[k]
		it.d[j] += it.z[k] * it.inverseS[k]
	}
	mu := max(it.mu, leastMu)
	if len(it.col) == 0 {
		mu = p.tol
	}
	for j, weight := range it.d {
		d := 1 / (weight + p.damping)
		if radius := trustRadius * (1 + math.Abs(it.x[j])); d*mu > radius*radius {
			d = radius * radius / mu
		}
		if !(d > 1/widestD) {
			d = 1 / widestD
		} else if d > widestD {
			d = widestD
		}
		it.d[j] = d
	}
	// Past the tolerance, the run goes on only because the check wants more.
	tol := min(p.tol, max(it.worst()/10, roundingLevel))
	state := newton.State{Mu: max(min(mu, knobMP*least), 1e-3*mu), Gap: it.gap, X: it.x,
		Slack: residualShare * max(asm.MaxAbs(it.rp), knobPerMu*it.residualPerMu*it.mu, residualShare*tol*it.sizeB)}
	if p.cautious {
		state.Mu, state.Slack = state.Mu*cautiousAccuracy*cautiousAccuracy, state.Slack*cautiousAccuracy
	}
	return it.system.Prepare(ctx, it.d, state)
}

// solve completes the direction that removes the residuals and changes s·z by dir.rc.
func (it *iterate) solve(ctx context.Context, dir *direction, role newton.Role) error {
	col, h, d := it.col, it.h, it.d
	terms := len(col)
	s, z, rb, inverseS := it.s[:terms], it.z[:terms], it.rb[:terms], it.inverseS[:terms]
	rc, ds, dz := dir.rc[:terms], dir.ds[:terms], dir.dz[:terms]
	copy(h, it.rd)
	for k, j := range col {
		h[j] -= it.sigma(k) * (rc[k] - z[k]*rb[k]) * inverseS[k]
	}
	if err := it.system.Solve(ctx, &dir.Direction, h, it.rp, role); err != nil {
		return err
	}
	dx, t := dir.DX, dir.T
	primal, dual, blockS, blockZ := longestStep, longestStep, -1, -1
	for k, j := range col {
		sigma := it.sigma(k)
		ds[k] = sigma*dx[j] + rb[k]
		dz[k] = (rc[k] - z[k]*(sigma*d[j]*t[j]+rb[k])) * inverseS[k]
		if s[k]+primal*ds[k] < 0 {
			primal, blockS = -s[k]/ds[k], k
		}
		if z[k]+dual*dz[k] < 0 {
			dual, blockZ = -z[k]/dz[k], k
		}
	}
	dir.primal, dir.dual, dir.blockS, dir.blockZ = primal, dual, blockS, blockZ
	return nil
}

// muAfter returns the mean of s·z after steps of the given lengths.
func (it *iterate) muAfter(dir *direction, primal, dual float64) float64 {
	sum := 0.0
	for k, s := range it.s {
		sum += (s + primal*dir.ds[k]) * (it.z[k] + dual*dir.dz[k])
	}
	return max(sum, 0) / float64(max(len(it.s), 1))
}
