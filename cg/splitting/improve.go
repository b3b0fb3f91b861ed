package splitting

import (
	"context"
	"math"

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
	sketch  sketch
	column  *lu.Vector // the last one solved for
	largest float64    // its largest magnitude
	growth  float64    // of rounding errors, by the swaps since the last factorisation

	ranking []candidate
	start   []int32
	touched []bool

	queue, sorting []candidate
	tried          []bool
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
	p.listCandidates()
	credit := patience
	for _, c := range p.queue {
		if credit == 0 {
			break
		}
		// A column that the swaps before it have much improved waits for the next round.
		j := c.column()
		p.meter.Work += run.EstimateCost
		if p.estimate(int(j)) <= max(leastKey, c.key()/2) {
			continue
		}
		p.solveColumn(j)
		if position, pivot := p.volumePivot(j); p.exchange(j, position, pivot, volume) {
			swaps++
			credit = min(credit+1, patience)
		} else {
			p.tried[j] = true
			credit--
		}
		if err := p.maintain(ctx, volume); err != nil {
			return swaps, err
		}
	}
	return swaps, p.poll()
}

// listCandidates queues the columns that are worth a solve, the largest first.
func (p *Preconditioner) listCandidates() {
	p.queue = run.Empty(p.queue, p.n)
	for j := range p.n {
		if p.basic[j] || p.tried[j] {
			continue
		}
		if key := p.estimate(j); key > leastKey {
			p.queue = append(p.queue, newCandidate(j, key))
		}
	}
	p.sortByKey(p.queue)
	p.meter.Work += p.scanWork()
}

// volumePivot returns the entry of p.column that is the largest in column j of W. Its
// position is none if it gains too little.
func (p *Preconditioner) volumePivot(j int32) (position int32, pivot float64) {
	position = none
	best, safe := leastGain/p.root[j], safePivot*p.largest
	val, scale := p.column.Val, p.scale
	for k, at := range p.column.Idx {
		size := math.Abs(val[k])
		if gain := size * scale[at]; gain > best && size > safe {
			position, pivot, best = at, val[k], gain
		}
	}
	return position, pivot
}
