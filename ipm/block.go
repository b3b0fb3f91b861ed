package ipm

import "github.com/ipcg/ipcg/internal/run"

// blockColumns makes a block's vectors fit the second-level cache together.
const blockColumns = 4096

// A block is a range of columns with their barrier terms. The passes over the
// vectors go block by block, on any thread, and what they find is combined in
// the order of the blocks, so that the thread count changes nothing.
type block struct {
	lo, hi     int // columns
	first, end int // terms

	sums         sums
	primal, dual [weightsTried]maxStep
}

// of returns the block's part of a vector by term, and columns of one by column.
func (b *block) of(v []float64) []float64      { return v[b.first:b.end] }
func (b *block) columns(v []float64) []float64 { return v[b.lo:b.hi] }

// A pass is work on one block. It takes its arguments as a value, since a closure
// that another thread runs would be allocated.
type pass func(it *iterate, b *block, a arguments)

type arguments struct {
	dir, base    *direction
	mu           float64 // the product s·z to aim at
	primal, dual float64 // step lengths, or weights
	residual     float64 // the largest primal one
	widest       float64 // the cap on D
}

// A passJob is a pass on its way to the team.
type passJob struct {
	it     *iterate
	pass   pass
	args   arguments
	shares int
}

func (job *passJob) Do(share, _ int) {
	for i, end := run.Stretch(len(job.it.blocks), share, job.shares); i < end; i++ {
		job.pass(job.it, &job.it.blocks[i], job.args)
	}
}

// each runs a pass on every block.
func (it *iterate) each(args arguments, p pass) {
	shares := min(it.team.Parts(2*run.MoveCost*float64(len(it.x))), max(len(it.blocks), 1))
	it.job = passJob{it, p, args, shares}
	it.team.Run(&it.job, shares)
}

// maxSteps returns the shortest of the blocks' steps number k.
func (it *iterate) maxSteps(k int) (primal, dual maxStep) {
	primal, dual = unblocked, unblocked
	for i := range it.blocks {
		primal.shorten(it.blocks[i].primal[k])
		dual.shorten(it.blocks[i].dual[k])
	}
	return primal, dual
}
