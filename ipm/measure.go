package ipm

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/driver"
)

// pointShare of the largest variable is added to the size that the primal
// residual is measured by: at the default tolerance, a few times its rounding error.
const pointShare = 1e-7

// measure computes the residuals and the measures.
func (it *iterate) measure() {
	f := it.form
	it.kkt.Normal().MulVec(it.rp, it.x)
	asm.Xpay(it.rp, -1, f.B)
	it.kkt.Normal().MulTransVec(it.rd, it.y)
	it.each(arguments{}, (*iterate).measureRange)
	total := sums{dual: asm.Dot(f.B, it.y)}
	for i := range it.ranges {
		total.add(&it.ranges[i].sums)
	}
	it.Measures = driver.Measures{
		Mu:              total.products / float64(max(len(it.s), 1)),
		PrimalObjective: f.Objective(total.primal),
		DualObjective:   f.Objective(total.dual),
		PrimalResidual:  max(total.primalResidual, asm.MaxAbs(it.rp)/(it.sizeB+pointShare*total.largestX)),
		DualResidual:    total.dualResidual,
		Size:            max(total.largestX/it.sizeB, asm.MaxAbs(it.y)/it.sizeC),
		ResidualGap:     1 - (total.primal-total.dual)/max(total.products, driver.LeastMu),
	}
	// Residuals can make the objectives cross while the products are still large.
	unit := f.ObjectiveUnit()
	size := min(math.Abs(it.PrimalObjective), math.Abs(it.PrimalObjective-it.constant))
	it.Gap = unit * max(math.Abs(total.primal-total.dual), total.products) / max(min(1, unit), size)
}

// sums are what a range adds to the measures.
type sums struct {
	primal, dual, products                 float64
	primalResidual, dualResidual, largestX float64
}

func (s *sums) add(t *sums) {
	s.primal, s.dual, s.products = s.primal+t.primal, s.dual+t.dual, s.products+t.products
	s.primalResidual, s.dualResidual = max(s.primalResidual, t.primalResidual), max(s.dualResidual, t.dualResidual)
	s.largestX = max(s.largestX, t.largestX)
}

// measureRange turns rd from Aᵀ·y into the dual residual, and finds rb and the sums.
func (it *iterate) measureRange(b *columnRange, _ arguments) {
	x, rd, cost := it.x, it.rd, b.columns(it.form.C)
	s, z, rb := b.of(it.s), b.of(it.z), b.of(it.rb)
	asm.Xpay(b.columns(rd), -1, cost)
	dual, residual := 0.0, 0.0
	for k, t := range it.terms[b.first:b.end] {
		sign, bound := float64(t.sign), it.bound(t)
		rb[k] = sign*(x[t.col]-bound) - s[k]
		rd[t.col] -= sign * z[k]
		dual += sign * z[k] * bound
		if r, size := math.Abs(rb[k]), it.sizeB+math.Abs(bound); r > residual*size {
			residual = r / size
		}
	}
	b.sums = sums{
		asm.Dot(cost, b.columns(x)), dual, asm.Dot(s, z),
		residual, asm.MaxAbs(b.columns(rd)) / it.sizeC, asm.MaxAbs(b.columns(x)),
	}
}
