package ipm

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/driver"
	"github.com/ipcg/ipcg/internal/kkt"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// minShift keeps the starting slacks and multipliers away from zero, in
	// the scaled units, where the least-squares estimates vanish.
	minShift = 0.1
	// farSlack is the multiple of the largest estimate beyond which a bound is
	// too far away to have a say in the starting point.
	farSlack = 1e3
	// boldShift is the share of Mehrotra's shifts that a bold start takes. His cover
	// the worst estimate, and so are far too large for most terms of a large model.
	boldShift = 0.01
)

// Start finds Mehrotra's starting point: the least-squares solutions of the
// primal and the dual equations, moved well inside their bounds.
func (it *iterate) Start(ctx context.Context, p driver.Pace) error {
	f, dir := it.form, &it.step.Direction
	for j := range it.x {
		it.x[j] = min(max(0, f.Lower[j]), f.Upper[j])
	}
	it.d = run.Filled(it.d, len(it.d), 1)
	if err := it.kkt.Factorize(ctx, it.d, kkt.State{Mu: 1, Gap: 1, Tolerance: it.sizeB, X: it.x}); err != nil {
		return err
	}
	it.kkt.Normal().MulVec(it.rp, it.x)
	asm.Xpay(it.rp, -1, f.B)
	clear(it.h)
	if err := it.kkt.Solve(ctx, dir, it.h, it.rp, kkt.Start); err != nil {
		return err
	}
	asm.Axpy(it.x, 1, dir.DX)
	clear(it.rp)
	if err := it.kkt.Solve(ctx, dir, f.C, it.rp, kkt.Start); err != nil {
		return err
	}
	copy(it.y, dir.DY)
	for k, t := range it.terms {
		j, sign := t.col, float64(t.sign)
		it.s[k], it.z[k] = sign*(it.x[j]-it.bound(t)), -sign*dir.T[j]
		if it.boxed(j) {
			it.z[k] /= 2
		}
	}
	it.moveInside(p)
	it.shortfall, it.lastMove = 0, 0
	it.begin(0)
	return nil
}

// begin takes the point as the start of a run that has had so many enlargements.
func (it *iterate) begin(enlargements int) {
	it.measure()
	it.jam = jam{mu: it.Mu, size: it.Size, enlargements: enlargements}
	it.residualPerMu = asm.MaxAbs(it.rp) / max(it.Mu, math.SmallestNonzeroFloat64)
	it.dualResidualPerMu = it.DualResidual / max(it.Mu, math.SmallestNonzeroFloat64)
}

func (it *iterate) boxed(j int32) bool {
	return !math.IsInf(it.form.Lower[j], 0) && !math.IsInf(it.form.Upper[j], 0)
}

// moveInside shifts s and z to be positive, and then further to balance their products.
func (it *iterate) moveInside(p driver.Pace) {
	far := farSlack * max(it.sizeB, asm.MaxAbs(it.x))
	shiftS, shiftZ := minShift, minShift
	for k, s := range it.s {
		if s < far {
			shiftS, shiftZ = max(shiftS, -1.5*s), max(shiftZ, -1.5*it.z[k])
		}
	}
	products, sumS, sumZ, near := minShift*minShift, minShift, minShift, 1.0
	for k, s := range it.s {
		if z := it.z[k] + shiftZ; s < far {
			products, sumS, sumZ, near = products+(s+shiftS)*z, sumS+s+shiftS, sumZ+z, near+1
		}
	}
	shiftS, shiftZ = shiftS+products/(2*sumZ), shiftZ+products/(2*sumS)
	share := 1.0
	if p.Bold() {
		share = boldShift
	}
	for k, s := range it.s {
		switch z := it.z[k]; {
		case s >= far:
			it.z[k] = share * share * 2 * products / near / s
		case p.Bold():
			it.raise(k, math.Abs(s)-s+max(share*shiftS, minShift), math.Abs(z)-z+max(share*shiftZ, minShift))
		default:
			it.raise(k, shiftS, shiftZ)
		}
	}
}

// raise adds to the slack and the multiplier of term k. A column with one bound moves with its slack.
func (it *iterate) raise(k int, s, z float64) {
	it.s[k] += s
	it.z[k] += z
	if t := it.terms[k]; !it.boxed(t.col) {
		it.x[t.col] += float64(t.sign) * s
	}
}
