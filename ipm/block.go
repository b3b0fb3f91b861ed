package ipm

import "github.com/ipcg/ipcg/internal/team"

const (
	// blockColumns makes a block's vectors fit the second-level cache together.
	blockColumns = 4096
	// workPerColumn is the work of a light pass, in about nanoseconds.
	workPerColumn = 1
)

// A block is a range of columns with their barrier terms. The passes over the
// vectors go block by block, on any thread, and what they find is combined in
// the order of the blocks, so that the thread count changes nothing.
type block struct {
	lo, hi     int // columns
	first, end int // terms

	sums         sums
	primal, dual [weightsTried]reach
}

// of returns the block's part of a vector by term, and columns of one by column.
func (b *block) of(v []float64) []float64      { return v[b.first:b.end] }
func (b *block) columns(v []float64) []float64 { return v[b.lo:b.hi] }

// passes holds the blocks, and the arguments of the pass that is running:
// a closure would be allocated.
type passes struct {
	blocks []block
	team   *team.Team
	pass   func(*iterate, *block)
	call   team.Call[iterate]

	dir          *direction
	target       float64 // for s·z
	primal, dual float64 // step lengths, or weights
}

// each runs pass on every block.
func (it *iterate) each(pass func(*iterate, *block)) {
	it.pass = pass
	it.call.Run(it.team, it, (*iterate).passStretch, min(it.team.Parts(workPerColumn*float64(len(it.x))), max(len(it.blocks), 1)))
}

func (it *iterate) passStretch(share, shares int) {
	for i, end := team.Stretch(len(it.blocks), share, shares); i < end; i++ {
		it.pass(it, &it.blocks[i])
	}
}

// reaches returns the shortest of the blocks' reaches number k.
func (it *iterate) reaches(k int) (primal, dual reach) {
	primal, dual = unblocked, unblocked
	for i := range it.blocks {
		primal.shorten(it.blocks[i].primal[k])
		dual.shorten(it.blocks[i].dual[k])
	}
	return primal, dual
}
