package ipm

import (
	"context"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/newton"
)

const (
	// leastCentring, times the squared shortfall of the last step, is the least
	// share of μ to aim at. An inexact predictor can promise what the corrector
	// cannot keep.
	leastCentring = 0.1
	// mostCentring is the greatest, where correctors follow. Mehrotra's rule
	// asks for almost pure centring after a short affine step, which they do better.
	mostCentring = 0.3
	// cautiousCentring is the least at a cautious pace.
	cautiousCentring = 0.1
	// leastMu keeps a run that has passed all tolerances clear of underflow.
	leastMu = 1e-30
)

// A pace says how boldly to step.
type pace struct {
	tol        float64 // the relative accuracy that the run aims at
	correctors bool    // centrality correctors may follow Mehrotra's
	// cautious centres more and solves more accurately, so that the residuals
	// are gone before D is too wide for them to be removed.
	cautious bool
}

// advance takes one step of Mehrotra's predictor-corrector method.
func (it *iterate) advance(ctx context.Context, p *pace) error {
	if err := it.prepare(ctx, p); err != nil {
		return err
	}
	affine, step := &it.trial, &it.step
	if err := it.solve(ctx, affine, (*iterate).aimAffine, newton.Predictor); err != nil {
		return err
	}
	it.target = it.centring(affine, p) * it.mu
	if err := it.solve(ctx, step, (*iterate).aimCorrected, newton.Corrector); err != nil {
		return err
	}
	if p.correctors {
		if err := it.recentre(ctx); err != nil {
			return err
		}
	}
	it.move(it.stepLengths(step))
	it.measure()
	return nil
}

// centring returns the share of μ to aim at: the more, the less the affine
// direction would achieve.
func (it *iterate) centring(affine *direction, p *pace) float64 {
	ratio := min(it.muAfter(affine)/max(it.mu, leastMu), 1)
	share := max(ratio*ratio*ratio, leastCentring*it.shortfall*it.shortfall)
	if p.cautious {
		share = max(share, cautiousCentring)
	}
	if p.correctors {
		share = min(share, mostCentring)
	}
	return share
}

// aimAffine aims the predictor at s·z = 0.
func (it *iterate) aimAffine(b *block) {
	rc := b.of(it.trial.rc)
	asm.Mul(rc, b.of(it.s), b.of(it.z))
	for k, product := range rc {
		rc[k] = -product
	}
	it.reduce(b)
}

// aimCorrected aims at the target, and cancels the predictor's second-order term.
func (it *iterate) aimCorrected(b *block) {
	affine, rc := &it.trial, b.of(it.step.rc)
	ds, dz, target := b.of(affine.ds), b.of(affine.dz), it.target
	for k, r := range b.of(affine.rc) {
		rc[k] = r + target - ds[k]*dz[k]
	}
	it.reduce(b)
}
