package ipm

import "github.com/ipcg/ipcg/asm"

// A step goes at least leastFraction and at most mostFraction of the way to the
// boundary, and in between leaves the blocking term blockingShare of the mean product.
const (
	leastFraction, mostFraction = 0.9, 1 - 1e-6
	blockingShare               = 0.1
)

// stepLengths returns the primal and dual step by Mehrotra's rule.
func (it *iterate) stepLengths(dir *direction) (primal, dual float64) {
	product := blockingShare * it.muAfter(dir)
	length := func(r maxStep, v, partner, dPartner []float64, partnerStep float64) float64 {
		k := r.term
		if k < 0 {
			return 1
		}
		fraction := 1 - product/(v[k]*(partner[k]+partnerStep*dPartner[k]))
		if !(fraction > leastFraction && fraction <= 1) {
			fraction = leastFraction
		}
		return min(min(fraction, mostFraction)*r.length, 1)
	}
	return length(dir.primal, it.s, it.z, dir.dz, dir.dual.full()), length(dir.dual, it.z, it.s, dir.ds, dir.primal.full())
}

// muAfter returns the mean of s·z after the longest steps along dir.
func (it *iterate) muAfter(dir *direction) float64 {
	it.each(arguments{dir: dir}, func(it *iterate, b *columnRange, a arguments) {
		primal, dual, sum := a.dir.primal.full(), a.dir.dual.full(), 0.0
		z, ds, dz := b.of(it.z), b.of(a.dir.ds), b.of(a.dir.dz)
		for k, s := range b.of(it.s) {
			sum += (s + primal*ds[k]) * (z[k] + dual*dz[k])
		}
		b.sums.products = sum
	})
	sum := 0.0
	for i := range it.ranges {
		sum += it.ranges[i].sums.products
	}
	return max(sum, 0) / float64(max(len(it.s), 1))
}

// move takes steps of the given lengths along dir.
func (it *iterate) move(dir *direction, primal, dual float64) {
	it.shortfall = 1 - min(primal, dual)
	it.lastMove = asm.MaxAbs(dir.DX)
	asm.Axpy(it.y, dual, dir.DY)
	it.each(arguments{dir: dir, primal: primal, dual: dual}, func(it *iterate, b *columnRange, a arguments) {
		asm.Axpy(b.columns(it.x), a.primal, b.columns(a.dir.DX))
		asm.Axpy(b.of(it.s), a.primal, b.of(a.dir.ds))
		asm.Axpy(b.of(it.z), a.dual, b.of(a.dir.dz))
	})
}
