package ipm

import (
	"context"

	"github.com/ipcg/ipcg/internal/driver"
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
)

// Run is Mehrotra's predictor-corrector method.
func (it *iterate) Run(ctx context.Context, p driver.Pace, watch driver.Observer) error {
	affine, step := &it.trial, &it.step
	for {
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
		sigma := centring(it.muAfter(affine), &it.Measures, it.shortfall, p, p.Bold() && it.kkt.Correctors() > 0)
		it.aimCorrected(step, affine, sigma*it.Mu)
		if err := it.solve(ctx, step, kkt.Corrector); err != nil {
			return err
		}
		if p.Correctors {
			if err := it.recentre(ctx, step, affine, sigma*it.Mu); err != nil {
				return err
			}
		}

		alphaP, alphaD := it.stepLengths(step)
		it.move(step, alphaP, alphaD)
		it.measure()
		if p.Bold() && it.jam.observe(&it.Measures, max(alphaP, alphaD)) {
			it.enlarge()
		}
		if stop, err := watch.Observe(it.Snapshot()); stop || err != nil {
			return err
		}
	}
}

// centring returns σ: the less the affine direction would achieve, the more.
func centring(muAffine float64, m *driver.Measures, shortfall float64, p driver.Pace, corrected bool) float64 {
	ratio := min(muAffine/max(m.Mu, driver.LeastMu), 1)
	sigma := max(ratio*ratio*ratio, leastSigma*shortfall*shortfall)
	if corrected {
		share := min(max(m.ResidualGap, 0), 1)
		sigma = min(sigma, max(mostSigma, share*share))
	}
	if p.Cautious {
		sigma = max(sigma, cautiousSigma)
	}
	return sigma
}
