package ipm

import (
	"context"

	"github.com/ipcg/ipcg/internal/kkt"
)

const (
	// leastSigma, times the squared shortfall of the last step, is the least σ. An
	// inexact predictor can promise what the corrector cannot keep.
	leastSigma = 0.1
	// mostSigma is the greatest, where correctors follow. Mehrotra's rule asks for
	// almost pure centring after a short affine step, which they do better. But once
	// the residuals weigh as much as the products, μ must wait for them, or the steps
	// stay short. So σ may also reach the square of their share.
	mostSigma = 0.1
	// cautiousSigma is the least at a cautious pace.
	cautiousSigma = 0.1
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

// bold reports whether to leave Mehrotra's safe choices for those that are usually faster.
func (p pace) bold() bool { return p.correctors && !p.cautious }

// An observer sees each iterate, and says when the run is over.
type observer interface {
	observe(snapshot) (done bool, err error)
}

// run is Mehrotra's predictor-corrector method.
func (it *iterate) run(ctx context.Context, p pace, watch observer) error {
	if err := it.start(ctx, p); err != nil {
		return err
	}
	affine, step := &it.trial, &it.step
	for {
		if done, err := watch.observe(it.snapshot()); done || err != nil {
			return err
		}

		// D = (Z·S⁻¹)⁻¹, and a factor or a preconditioner for A·D·Aᵀ.
		if err := it.factorize(ctx, p); err != nil {
			return err
		}

		// The predictor aims at S·Z·e = 0.
		it.aimAffine(affine)
		if err := it.solve(ctx, affine, kkt.Predictor); err != nil {
			return err
		}

		// The corrector aims at S·Z·e = σ·μ·e, and cancels the term ΔS·ΔZ·e.
		sigma := centring(it.muAfter(affine), &it.measures, it.shortfall, p, p.bold() && it.kkt.Correctors() > 0)
		it.aimCorrected(step, affine, sigma*it.mu)
		if err := it.solve(ctx, step, kkt.Corrector); err != nil {
			return err
		}
		if p.correctors {
			if err := it.recentre(ctx, step, affine, sigma*it.mu); err != nil {
				return err
			}
		}

		alphaP, alphaD := it.stepLengths(step)
		it.move(step, alphaP, alphaD)
		it.measure()
		if p.bold() && it.jam.observe(&it.measures, max(alphaP, alphaD)) {
			it.enlarge()
		}
	}
}

// centring returns σ: the less the affine direction would achieve, the more.
func centring(muAffine float64, m *measures, shortfall float64, p pace, corrected bool) float64 {
	ratio := min(muAffine/max(m.mu, leastMu), 1)
	sigma := max(ratio*ratio*ratio, leastSigma*shortfall*shortfall)
	if corrected {
		share := min(max(m.residualGap, 0), 1)
		sigma = min(sigma, max(mostSigma, share*share))
	}
	if p.cautious {
		sigma = max(sigma, cautiousSigma)
	}
	return sigma
}
