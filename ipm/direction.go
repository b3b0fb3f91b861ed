package ipm

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/newton"
)

const (
	// trustRadius bounds D by (trustRadius·(1 + |x|))²/μ, as if a free or
	// distant variable had a bound that far away.
	trustRadius = 30
	// residualShare is the part of the primal residual that an inexact solve
	// may put back; once that is gone, it may add startShare of what the
	// starting point's residual would be, had it fallen with μ.
	residualShare = 0.1
	startShare    = 0.01
	// cautiousAccuracy scales the error allowed at a cautious pace.
	cautiousAccuracy = 0.01
	// widestD keeps a run that diverges clear of underflow and overflow.
	widestD = 1e40
)

// prepare computes D and hands it to the linear algebra.
func (it *iterate) prepare(ctx context.Context, p *pace) error {
	it.target = max(it.mu, leastMu)
	if len(it.terms) == 0 {
		it.target = p.tol
	}
	it.each((*iterate).weigh)
	// Past the tolerance, the run goes on only because the check wants more.
	tol := min(p.tol, max(it.worst()/10, roundingLevel))
	state := newton.State{
		Mu: it.target, Gap: it.gap, X: it.x,
		Slack: residualShare * max(asm.MaxAbs(it.rp), startShare*it.residualPerMu*it.mu, residualShare*tol*it.sizeB),
	}
	if p.cautious {
		state.Mu, state.Slack = state.Mu*cautiousAccuracy*cautiousAccuracy, state.Slack*cautiousAccuracy
	}
	return it.system.Prepare(ctx, it.d, state)
}

// weigh sets D = (Σ z/s)⁻¹, within its limits for μ = it.target.
func (it *iterate) weigh(b *block) {
	s, z := b.of(it.s), b.of(it.z)
	all, d, x := it.d, b.columns(it.d), b.columns(it.x)
	clear(d)
	for k, t := range it.terms[b.first:b.end] {
		all[t.col] += z[k] / s[k]
	}
	mu := it.target
	for j, weight := range d {
		dj := 1 / weight
		if radius := trustRadius * (1 + math.Abs(x[j])); dj*mu > radius*radius {
			dj = radius * radius / mu
		}
		if !(dj > 1/widestD) {
			dj = 1 / widestD
		} else if dj > widestD {
			dj = widestD
		}
		d[j] = dj
	}
}

// solve finds the direction that removes the residuals and changes s·z by the
// rc that aim sets. aim ends with reduce.
func (it *iterate) solve(ctx context.Context, dir *direction, aim func(*iterate, *block), role newton.Role) error {
	it.dir = dir
	it.each(aim)
	if err := it.system.Solve(ctx, &dir.Direction, it.h, it.rp, role); err != nil {
		return err
	}
	it.each((*iterate).expand)
	dir.primal, dir.dual = it.reaches(0)
	return nil
}

// reduce eliminates ds and dz from the Newton system, which leaves h.
func (it *iterate) reduce(b *block) {
	h, s, z, rb, rc := it.h, b.of(it.s), b.of(it.z), b.of(it.rb), b.of(it.dir.rc)
	copy(b.columns(h), b.columns(it.rd))
	for k, t := range it.terms[b.first:b.end] {
		h[t.col] -= float64(t.sigma) * (rc[k] - z[k]*rb[k]) / s[k]
	}
}

// expand recovers ds and dz, and how far they can be followed. Taking dz from T
// keeps the dual equations exact after an inexact solve.
func (it *iterate) expand(b *block) {
	dir, d := it.dir, it.d
	dx, dualChange := dir.DX[:len(d)], dir.T[:len(d)]
	s, z, rb := b.of(it.s), b.of(it.z), b.of(it.rb)
	rc, ds, dz := b.of(dir.rc), b.of(dir.ds), b.of(dir.dz)
	primal, dual := unblocked, unblocked
	for k, t := range it.terms[b.first:b.end] {
		j, sigma := t.col, float64(t.sigma)
		changeS := sigma*dx[j] + rb[k]
		changeZ := (rc[k] - z[k]*(sigma*d[j]*dualChange[j]+rb[k])) / s[k]
		if s[k]+primal.length*changeS < 0 {
			primal = reach{-s[k] / changeS, b.first + k}
		}
		if z[k]+dual.length*changeZ < 0 {
			dual = reach{-z[k] / changeZ, b.first + k}
		}
		ds[k], dz[k] = changeS, changeZ
	}
	b.primal[0], b.dual[0] = primal, dual
}
