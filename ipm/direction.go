package ipm

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/driver"
	"github.com/ipcg/ipcg/internal/kkt"
)

const (
	// The primal regularisation keeps D⁻¹ above μ/(regularisationRadius·(1 + |x| + r))²,
	// as if a free or distant variable had a bound that far away. r is the primal
	// residual, which may call for a move of that size.
	regularisationRadius = 30
	// Nor does it fall below what would take regularisationShare of the error that
	// the dual equations may have, at the last step's size. Late in a run that keeps
	// D narrow enough for the factor to be accurate.
	regularisationShare = 0.03
	// residualShare is the part of the primal residual that an inexact solve
	// may put back; once that is gone, it may add startShare of what the
	// starting point's residual would be, had it fallen with μ.
	residualShare = 0.1
	startShare    = 0.1
	// cautiousAccuracy scales the error allowed at a cautious pace.
	cautiousAccuracy = 0.01
	// widestD keeps a run that diverges clear of underflow and overflow.
	widestD = 1e40
)

// factorize computes D and hands it to the linear algebra.
func (it *iterate) factorize(ctx context.Context, p driver.Pace) error {
	mu, infeasibility := max(it.Mu, driver.LeastMu), asm.MaxAbs(it.rp)
	if len(it.terms) == 0 {
		mu = p.Tol
	}
	// Past the tolerance, the run goes on only because the check wants more.
	tol := min(p.Tol, max(it.Worst()/10, driver.RoundingLevel))
	state := kkt.State{
		Mu: mu, Gap: it.Gap, X: it.x,
		Tolerance:     residualShare * max(infeasibility, startShare*it.residualPerMu*it.Mu, residualShare*tol*it.sizeB),
		DualTolerance: residualShare * max(it.DualResidual, startShare*it.dualResidualPerMu*it.Mu, residualShare*tol) * it.sizeC,
	}
	widest := widestD
	if p.Cautious {
		state.Mu, state.Tolerance = state.Mu*cautiousAccuracy*cautiousAccuracy, state.Tolerance*cautiousAccuracy
	}
	if p.Bold() && it.lastMove > 0 {
		widest = min(widest, it.lastMove/(regularisationShare*state.DualTolerance))
	}
	it.each(arguments{mu: mu, residual: asm.MaxAbs(it.rb) + infeasibility, widest: widest}, (*iterate).weigh)
	return it.kkt.Factorize(ctx, it.d, state)
}

// weigh sets D = (Σ z/s)⁻¹, within its limits.
func (it *iterate) weigh(b *columnRange, a arguments) {
	s, z := b.of(it.s), b.of(it.z)
	all, d, x := it.d, b.columns(it.d), b.columns(it.x)
	clear(d)
	for k, t := range it.terms[b.first:b.end] {
		all[t.col] += z[k] / s[k]
	}
	mu, floor := a.mu, 1+a.residual
	for j, weight := range d {
		dj := 1 / weight
		if radius := regularisationRadius * (floor + math.Abs(x[j])); dj*mu > radius*radius {
			dj = radius * radius / mu
		}
		if !(dj > 1/widestD) {
			dj = 1 / widestD
		} else if dj > a.widest {
			dj = a.widest
		}
		d[j] = dj
	}
}

// aimAffine aims dir at s·z = 0.
func (it *iterate) aimAffine(dir *direction) {
	it.each(arguments{dir: dir}, func(it *iterate, b *columnRange, a arguments) {
		rc := b.of(a.dir.rc)
		asm.Mul(rc, b.of(it.s), b.of(it.z))
		for k, product := range rc {
			rc[k] = -product
		}
		it.reduce(b, a.dir)
	})
}

// aimCorrected aims dir at s·z = mu, and cancels the second-order term of affine.
func (it *iterate) aimCorrected(dir, affine *direction, mu float64) {
	it.each(arguments{dir: dir, base: affine, mu: mu}, func(it *iterate, b *columnRange, a arguments) {
		rc, ds, dz := b.of(a.dir.rc), b.of(a.base.ds), b.of(a.base.dz)
		for k, r := range b.of(a.base.rc) {
			rc[k] = r + a.mu - ds[k]*dz[k]
		}
		it.reduce(b, a.dir)
	})
}

// solve finds the direction that removes the residuals and changes s·z by what it
// has just been aimed at.
func (it *iterate) solve(ctx context.Context, dir *direction, role kkt.Role) error {
	if err := it.kkt.Solve(ctx, &dir.Direction, it.h, it.rp, role); err != nil {
		return err
	}
	it.each(arguments{dir: dir}, (*iterate).expand)
	dir.primal, dir.dual = it.maxSteps(0)
	return nil
}

// reduce eliminates ds and dz from the Newton system, which leaves h.
func (it *iterate) reduce(b *columnRange, dir *direction) {
	h, s, z, rb, rc := it.h, b.of(it.s), b.of(it.z), b.of(it.rb), b.of(dir.rc)
	copy(b.columns(h), b.columns(it.rd))
	for k, t := range it.terms[b.first:b.end] {
		h[t.col] -= float64(t.sign) * (rc[k] - z[k]*rb[k]) / s[k]
	}
}

// expand recovers ds and dz, and how far they can be followed. Taking dz from T
// keeps the dual equations exact after an inexact solve.
func (it *iterate) expand(b *columnRange, a arguments) {
	dir, d := a.dir, it.d
	dx, dualChange := dir.DX[:len(d)], dir.T[:len(d)]
	s, z, rb := b.of(it.s), b.of(it.z), b.of(it.rb)
	rc, ds, dz := b.of(dir.rc), b.of(dir.ds), b.of(dir.dz)
	primal, dual := unblocked, unblocked
	for k, t := range it.terms[b.first:b.end] {
		j, sign := t.col, float64(t.sign)
		changeS := sign*dx[j] + rb[k]
		changeZ := (rc[k] - z[k]*(sign*d[j]*dualChange[j]+rb[k])) / s[k]
		if s[k]+primal.length*changeS < 0 {
			primal = maxStep{-s[k] / changeS, b.first + k}
		}
		if z[k]+dual.length*changeZ < 0 {
			dual = maxStep{-z[k] / changeZ, b.first + k}
		}
		ds[k], dz[k] = changeS, changeZ
	}
	b.primal[0], b.dual[0] = primal, dual
}
