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
	knobPerMu     = knob("PM", 0.01)
)

const (
	// leastMu and widestD keep a run that diverges, or has passed all
	// tolerances, clear of underflow and overflow.
	leastMu = 1e-30
	widestD = 1e40
)

// advance takes one step of Mehrotra's predictor-corrector method.
func (it *iterate) advance(ctx context.Context, tol float64, correct bool) error {
	if err := it.prepare(ctx, tol); err != nil {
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
	target := ratio * ratio * ratio * it.mu
	if knobPow == 2 {
		target = ratio * ratio * it.mu
	}
	for k, rc := range affine.rc {
		step.rc[k] = rc + target - affine.ds[k]*affine.dz[k]
	}
	if err := it.solve(ctx, step, newton.Corrector); err != nil {
		return err
	}
	if correct {
		if err := it.recentre(ctx, target); err != nil {
			return err
		}
	}
	primal, dual := it.stepLengths(step)
	trace("   mu %.1e sigma %.1e aff %.3f %.3f step %.3f %.3f |x| %.1e |y| %.1e\n", it.mu, target/it.mu, affine.primal, affine.dual, primal, dual, asm.MaxAbs(it.x), asm.MaxAbs(it.y))
	asm.Axpy(it.x, primal, step.DX)
	asm.Axpy(it.s, primal, step.ds)
	asm.Axpy(it.y, dual, step.DY)
	asm.Axpy(it.z, dual, step.dz)
	it.measure()
	return nil
}

var knobReg = knob("REG", 0)
var knobPow = knob("POW", 3)

// prepare computes D = (Σ z/s)⁻¹ and hands it to the linear algebra.
func (it *iterate) prepare(ctx context.Context, tol float64) error {
	clear(it.d)
	for k, j := range it.col {
		it.inverseS[k] = 1 / it.s[k]
		it.d[j] += it.z[k] * it.inverseS[k]
	}
	mu := max(it.mu, leastMu)
	if len(it.col) == 0 {
		mu = tol
	}
	for j, weight := range it.d {
		d := 1 / (weight + knobReg)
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
	slack := residualShare * max(asm.MaxAbs(it.rp), knobPerMu*it.residualPerMu*it.mu, 0.1*tol*it.sizeB)
	return it.system.Prepare(ctx, it.d, newton.State{Mu: mu, Gap: it.gap, Slack: slack, X: it.x})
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
