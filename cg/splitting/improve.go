package splitting

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/lu"
	"github.com/ipcg/ipcg/internal/team"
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
	// workPerCandidate is the work of estimating a column again and moving it in the queue.
	workPerCandidate = 60
	// safePivot is the least pivot, relative to its column of B⁻¹·N, that is
	// surely more than rounding error.
	safePivot = 1e-7
)

// search is the workspace for choosing a basis.
type search struct {
	sketch      sketch
	column, row lu.Vector
	doubtful    bool // a pivot failed its check
	nextPoll    float64

	ranking []candidate
	start   []int32
	touched []bool

	queue  queue
	tried  []bool
	offers []offer // one for each share
	safe   float64 // the least pivot that they may have
}

// improve swaps columns into the basis while W has large entries.
func (p *Preconditioner) improve(ctx context.Context) error {
	p.tried = buf.Zeroed(p.tried, p.n)
	total := 0
	for range maxRounds {
		swaps, err := p.swapRound(ctx)
		if total += swaps; err != nil || float64(swaps) <= lastShare*float64(total) {
			return err
		}
	}
	return nil
}

// swapRound tries the columns in order of their estimated norms in W.
func (p *Preconditioner) swapRound(ctx context.Context) (swaps int, err error) {
	p.drawSketch(volume)
	p.queue = buf.Resize(p.queue, p.n)
	p.share((*Preconditioner).listCandidates, p.scanWork())
	q := slices.DeleteFunc(p.queue, func(c candidate) bool { return c == 0 })
	q.arrange()
	p.queue = q
	p.work += p.scanWork()
	for credit := patience; len(q) > 0 && credit > 0; {
		if err := p.maintain(ctx, volume); err != nil {
			return swaps, err
		}
		// Swaps since it was queued may have cured the column.
		j := q[0].column()
		p.work += workPerCandidate
		key := p.estimate(int(j))
		if key > leastKey && key < q[0].key()/2 {
			q.sink(0, newCandidate(int(j), key))
			continue
		}
		if q = q.rest(); !(key > leastKey) {
			continue
		}
		if slot, pivot := p.volumePivot(j, p.solveColumn(j)); slot >= 0 && p.exchange(slot, j, pivot, volume) {
			swaps++
			credit = min(credit+1, patience)
		} else {
			p.tried[j] = true
			credit--
		}
	}
	return swaps, p.maintain(ctx, volume)
}

// listCandidates sets a stretch of the queue to its columns, or to 0 for those
// that are not worth a solve.
func (p *Preconditioner) listCandidates(share, shares int) {
	for j, end := team.Stretch(p.n, share, shares); j < end; j++ {
		if p.queue[j] = 0; !p.basic[j] && !p.tried[j] {
			if key := p.estimate(j); key > leastKey {
				p.queue[j] = newCandidate(j, key)
			}
		}
	}
}

// volumePivot returns the slot of the largest entry in column j of W, or −1 if
// that gains too little.
func (p *Preconditioner) volumePivot(j int32, largest float64) (slot int32, pivot float64) {
	shares := p.threads.Team.Shares(float64(len(p.column.Idx)))
	none := offer{slot: -1, gain: leastGain / p.root[j]}
	p.offers, p.safe = buf.Filled(p.offers, shares, none), safePivot*largest
	p.call.Run(p.threads.Team, p, (*Preconditioner).findOffer, shares)
	best := slices.MaxFunc(p.offers, func(a, b offer) int { return cmp.Compare(a.gain, b.gain) })
	return best.slot, best.pivot
}

// An offer is a pivot, and what it would multiply the volume by, over √d of its column.
type offer struct {
	slot        int32
	pivot, gain float64
}

// findOffer improves a share's offer from its stretch of p.column.
func (p *Preconditioner) findOffer(share, shares int) {
	lo, hi := team.Stretch(len(p.column.Idx), share, shares)
	best, val, scale, safe := p.offers[share], p.column.Val[lo:hi], p.scale, p.safe
	for k, at := range p.column.Idx[lo:hi] {
		if gain := math.Abs(val[k]) * scale[at]; gain > best.gain && math.Abs(val[k]) > safe {
			best = offer{at, val[k], gain}
		}
	}
	p.offers[share] = best
}
