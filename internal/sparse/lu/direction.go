package lu

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// denseShare is the share of nonzeros in recent results from which the
	// second half of a solve stops tracking them.
	denseShare = 0.1
	// denseInput is the same for a right-hand side and the first half.
	denseInput = 0.03
	// meanWeight is the weight of the newest solve in a running mean.
	meanWeight = 0.1
)

// A direction is the workspace of the solves with B, or of those with Bᵀ. It
// holds all that a sparse solve writes once it has begun, so one of each may run at a time.
type direction struct {
	_       [cacheLine]byte
	block   blockSolve
	border  correction
	threads run.Multiplier

	// The sparse solve in progress, or the last.
	begun, dense bool
	sparse       accumulator
	half         newSpike
	result       Vector

	work float64 // since Reset, without that of border
	// Running means over the sparse solves: of the entries in a result, and of all work.
	meanEntries, meanWork float64
	_                     [cacheLine]byte
}

func (d *direction) reset(b *Basis, own, other *side) {
	d.block.block, d.block.x = &b.block, run.Reserve(d.block.x, wholeStrips(b.m))
	d.border.border, d.border.own, d.border.other = &b.border, own, other
	d.sparse.reset(b.m)
	d.border.corner.reset(roomFor(b.m))
	d.border.multiples.reset(roomFor(b.m))
	d.half.reserve(b.m)
	d.work, d.border.work, d.meanEntries, d.meanWork = 0, 0, 0, 0
}

// follow adapts d to new factors.
func (d *direction) follow() {
	r := &d.border
	d.work, r.work, r.team = d.spent(), 0, d.threads.Team
}

func (d *direction) spent() float64 { return d.work + d.border.work }

// throughBlock continues a sparse solve through the block, if it gets there.
func (d *direction) throughBlock(solve func(d *blockSolve, part, parts int)) {
	lo, hi := d.block.start, d.block.start+len(d.block.rows)
	if asm.MaxAbs(d.sparse.x[lo:hi]) > 0 {
		d.block.apply(solve, d.sparse.x)
		d.sparse.markNonzeros(lo, hi)
		d.work += d.block.solveWork() / 2
	}
}

// enterBorder ends the first half of a sparse solve, and keeps what may become a spike.
func (d *direction) enterBorder() {
	d.half.record(&d.sparse, d.border.lo, d.border.hi)
	d.border.enterSparsely(d.sparse.x, &d.half.outside)
	d.border.corner.list(&d.half.corner, 0, 0)
}

// leaveBorder begins the second half.
func (d *direction) leaveBorder() {
	marks := &d.sparse
	if d.dense {
		marks = nil
	}
	d.border.leave(d.sparse.x, marks)
}

// abandon ends a sparse solve after its first half.
func (d *direction) abandon() {
	d.sparse.discard()
	d.border.corner.discard()
	d.work += float64(d.sparse.work)
	d.sparse.work = 0
}

// drain moves the result out of the accumulator, and finishes.
func (d *direction) drain(before float64) *Vector {
	if d.dense {
		d.sparse.drainAll(&d.result, d.sparse.x)
	} else {
		d.sparse.drain(&d.result)
	}
	return d.finish(before)
}

// finish ends a sparse solve whose result has been drained. The work stood at before when it started.
func (d *direction) finish(before float64) *Vector {
	d.work += float64(d.sparse.work)
	d.sparse.work, d.begun = 0, false
	work := d.spent() - before
	if d.dense {
		work += float64(len(d.sparse.x)) // at least, for the half that begin counted
	}
	d.meanEntries += meanWeight * (float64(len(d.result.Idx)) - d.meanEntries)
	d.meanWork += meanWeight * (work - d.meanWork)
	return &d.result
}
