package splitting

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

const (
	// leastGain is the entry of W from which a swap is worth making. A swap
	// multiplies the volume of B·D_B^½ by its entry, and divides det(I + W·Wᵀ)
	// by the square.
	leastGain = 1.25
	// leastNorm is the estimated norm from which a column of W is worth a solve.
	leastNorm = 3
	leastKey  = leastNorm * leastNorm
	// A round ends when failures have outnumbered swaps by patience, since CG is
	// then the cheaper remedy.
	patience = 15
	// The rounds end with one that adds no more than lastShare to the swaps.
	maxRounds, lastShare = 10, 0.1
	// safePivot is the least pivot, relative to its column of B⁻¹·N, that is
	// surely more than rounding error.
	safePivot = 1e-7
)

// search is the workspace for choosing a basis.
type search struct {
	sketch   sketch
	swap     swap
	column   *lu.Vector
	doubtful bool // a pivot failed its check

	ranking []candidate
	start   []int32
	touched []bool

	queue  queue
	tried  []bool
	pivots []pivotCandidate // one for each share
	safe   float64          // the least pivot that they may have

	priced int32 // the column that p.column and best are of, or none
	best   pivotCandidate
}

// improve swaps columns into the basis while W has large entries.
func (p *Preconditioner) improve(ctx context.Context) error {
	p.tried = run.Zeroed(p.tried, p.n)
	total := 0
	for range maxRounds {
		swaps, err := p.swapRound(ctx)
		total += swaps
		if err != nil || float64(swaps) <= lastShare*float64(total) {
			return err
		}
	}
	return nil
}

// swapRound tries the columns in order of their estimated norms in W.
func (p *Preconditioner) swapRound(ctx context.Context) (swaps int, err error) {
	p.drawSketch(volume)
	p.queue = run.Resize(p.queue, p.n)
	p.share((*Preconditioner).listCandidates, p.scanWork())
	p.queue = slices.DeleteFunc(p.queue, func(c candidate) bool { return c == 0 })
	p.queue.arrange()
	p.meter.Work += p.scanWork()
	p.priced = none
	for j, credit := p.nextCandidate(), patience; j != none && credit > 0; {
		if err := p.maintain(ctx, volume); err != nil {
			return swaps, err
		}
		if p.priced != j {
			p.price(j)
		}
		// A swap seldom cures the very next column, so that need not wait for its sketch.
		next := p.nextCandidate()
		if p.best.position != none && p.exchange(p.best.position, j, p.best.pivot, volume, next) {
			swaps++
			credit = min(credit+1, patience)
		} else {
			p.tried[j] = true
			credit--
		}
		j = next
	}
	return swaps, p.maintain(ctx, volume)
}

// nextCandidate takes from the queue the first column that is still worth a solve, or none.
func (p *Preconditioner) nextCandidate() int32 {
	for len(p.queue) > 0 {
		// Swaps since it was queued may have cured the column.
		first := p.queue[0]
		p.meter.Work += run.HeapCost
		key := p.estimate(int(first.column()))
		if key > leastKey && key < first.key()/2 {
			p.queue.sink(0, newCandidate(int(first.column()), key))
			continue
		}
		p.queue = p.queue.rest()
		if key > leastKey {
			return first.column()
		}
	}
	return none
}

// price solves for column j, and finds its best pivot.
func (p *Preconditioner) price(j int32) {
	p.priced, p.best = j, p.volumePivot(j, p.solveColumn(j))
}

// listCandidates sets a stretch of the queue to its columns, or to 0 for those
// that are not worth a solve.
func (p *Preconditioner) listCandidates(share, shares int) {
	for j, end := run.Stretch(p.n, share, shares); j < end; j++ {
		p.queue[j] = 0
		if !p.basic[j] && !p.tried[j] {
			if key := p.estimate(j); key > leastKey {
				p.queue[j] = newCandidate(j, key)
			}
		}
	}
}

// volumePivot returns the largest entry in column j of W. Its position is none if it
// gains too little.
func (p *Preconditioner) volumePivot(j int32, largest float64) pivotCandidate {
	shares := p.threads.Team.Shares(float64(len(p.column.Idx)))
	least := pivotCandidate{position: none, gain: leastGain / p.root[j]}
	p.pivots, p.safe = run.Filled(p.pivots, shares, least), safePivot*largest
	p.call.Run(p.threads.Team, p, (*Preconditioner).findPivot, shares)
	return slices.MaxFunc(p.pivots, func(a, b pivotCandidate) int { return cmp.Compare(a.gain, b.gain) })
}

// A pivotCandidate is a pivot, and what it would multiply the volume by, over √d of its column.
type pivotCandidate struct {
	position    int32
	pivot, gain float64
}

// findPivot improves a share's candidate from its stretch of p.column.
func (p *Preconditioner) findPivot(share, shares int) {
	lo, hi := run.Stretch(len(p.column.Idx), share, shares)
	best, val, scale, safe := p.pivots[share], p.column.Val[lo:hi], p.scale, p.safe
	for k, at := range p.column.Idx[lo:hi] {
		if gain := math.Abs(val[k]) * scale[at]; gain > best.gain && math.Abs(val[k]) > safe {
			best = pivotCandidate{at, val[k], gain}
		}
	}
	p.pivots[share] = best
}
