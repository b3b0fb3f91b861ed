package ipm

import "github.com/ipcg/ipcg/internal/run"

// rangeColumns makes the vectors of a range fit the second-level cache together.
const rangeColumns = 4096

// A columnRange is some columns with their barrier terms. The passes over the
// vectors go range by range, on any thread, and what they find is combined in
// the order of the ranges, so that the thread count changes nothing.
type columnRange struct {
	lo, hi     int // columns
	first, end int // terms

	sums         sums
	primal, dual [weightsTried]maxStep
}

// of returns the range's part of a vector by term, and columns of one by column.
func (b *columnRange) of(v []float64) []float64      { return v[b.first:b.end] }
func (b *columnRange) columns(v []float64) []float64 { return v[b.lo:b.hi] }

// A pass is work on one range. It takes its arguments as a value, since a closure
// that another thread runs would be allocated.
type pass func(it *iterate, b *columnRange, a arguments)

type arguments struct {
	dir, base    *direction
	mu           float64 // the product s·z to aim at
	primal, dual float64 // step lengths, or weights
	residual     float64 // the largest primal one
	widest       float64 // the cap on D
}

// each runs a pass on every range.
func (it *iterate) each(args arguments, p pass) {
	it.pass, it.arguments = p, args
	it.call.Range(it.team, it, func(it *iterate, lo, hi int) {
		for i := lo; i < hi; i++ {
			it.pass(it, &it.ranges[i], it.arguments)
		}
	}, len(it.ranges), 2*run.MoveCost*float64(len(it.x)))
}

// maxSteps returns the shortest of the ranges' steps number k.
func (it *iterate) maxSteps(k int) (primal, dual maxStep) {
	primal, dual = unblocked, unblocked
	for i := range it.ranges {
		primal.shorten(it.ranges[i].primal[k])
		dual.shorten(it.ranges[i].dual[k])
	}
	return primal, dual
}
