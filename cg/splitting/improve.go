package splitting

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/lu"
)

var (
	// leastGain is the entry of W from which a swap is worth making. A swap
	// multiplies the volume of B·D_B^½ by its entry, and divides det(I + W·Wᵀ)
	// by the square.
	leastGain = knob("GAIN", 2)
	patience  = knob("PAT", 30)
	reward    = knob("REW", 2)
	leastEst  = knob("EST", 1.5)
	maxRounds = int(knob("ROUNDS", 10))
	roundFrac = knob("RF", 0.1)
)

const (
	// safePivot is the least pivot, relative to its column of B⁻¹·N, that is
	// surely more than rounding error.
	safePivot = 1e-7
	// pollWork is the work between two looks at the context.
	pollWork = 1e6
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

	queue queue
	tried []bool
	st    stats
}

// improve swaps columns into the basis while W has large entries.
func (p *Preconditioner) improve(ctx context.Context) error {
	p.tried = buf.Zeroed(p.tried, p.n)
	total := 0
	for range maxRounds {
		swaps, err := p.swapRound(ctx)
		p.st.rounds++
		if total += swaps; err != nil || float64(swaps) <= roundFrac*float64(total) {
			return err
		}
	}
	return nil
}

// swapRound tries the columns in order of their estimated norms in W.
func (p *Preconditioner) swapRound(ctx context.Context) (swaps int, err error) {
	least := leastGain * leastGain * leastEst * leastEst
	p.drawSketch(volume)
	q := queue(buf.Empty(p.queue, p.n))
	for j, basic := range p.basic {
		if !basic && !p.tried[j] {
			if key := p.estimate(j); key > least {
				q = append(q, newCandidate(j, key))
			}
		}
	}
	q.arrange()
	p.queue = q
	p.st.cands += len(q)
	p.work += p.scanWork()
	for credit := patience; len(q) > 0 && credit > 0; {
		j := q[0].column()
		p.work += 60
		key := p.estimate(int(j))
		if key > least && key < q[0].key()/2 {
			q.sink(0, newCandidate(int(j), key))
			continue
		}
		if q = q.rest(); !(key > least) {
			continue
		}
		if slot, pivot := p.volumePivot(j, p.solveColumn(j)); slot >= 0 && p.exchange(slot, j, pivot, volume) {
			swaps++
			credit = min(credit+reward, patience)
		} else {
			p.tried[j] = true
			p.st.fails++
			credit--
		}
		if err := p.maintain(ctx, volume); err != nil {
			return swaps, err
		}
	}
	return swaps, nil
}

// solveColumn sets p.column to B⁻¹·a_j, and returns its largest magnitude.
func (p *Preconditioner) solveColumn(j int32) float64 {
	p.basis.SolveColumn(&p.column, j)
	p.st.colnz += len(p.column.Idx)
	p.work += float64(len(p.column.Idx))
	return asm.MaxAbs(p.column.Val)
}

// volumePivot returns the slot of the largest entry in column j of W, or −1 if
// that gains too little.
func (p *Preconditioner) volumePivot(j int32, largest float64) (slot int32, pivot float64) {
	safe := safePivot * largest
	slot, best := -1, leastGain/p.root[j]
	for k, at := range p.column.Idx {
		v := p.column.Val[k]
		if gain := math.Abs(v) * p.scale[at]; gain > best && math.Abs(v) > safe {
			slot, pivot, best = at, v, gain
		}
	}
	return slot, pivot
}

// exchange puts column j, for which p.column has been solved, in a slot. It
// reports false if the pivot is not to be trusted.
func (p *Preconditioner) exchange(slot, j int32, pivot float64, aim aim) bool {
	p.basis.SolveRow(&p.row, slot)
	if !p.basis.Confirm(pivot, j, &p.row) {
		p.doubtful = p.basis.Updates() > 0
		return false
	}
	p.st.swaps++
	p.st.rownz += len(p.row.Idx)
	if old := p.basis.Columns()[slot]; old >= 0 {
		p.basic[old] = false
	}
	p.basic[j], p.scale[slot] = true, 1/p.root[j]
	weight := p.scale[slot]
	if aim == artificials {
		weight = 0
	}
	idx, val := p.a.Col(int(j))
	p.sketch.exchange(idx, val, weight, pivot, &p.row)
	p.basis.Replace(slot, j, &p.column, pivot)
	p.work += float64(3*len(p.row.Idx) + 2*len(p.column.Idx))
	return true
}

// maintain refactors when that is due, and polls the context.
func (p *Preconditioner) maintain(ctx context.Context, aim aim) error {
	if p.doubtful || p.basis.Stale(0) {
		p.doubtful = false
		if err := p.refactor(ctx); err != nil {
			return err
		}
		if aim == artificials {
			p.drawSketch(aim) // rounding errors would soon pass for independence
		}
	}
	if p.spent() < p.nextPoll {
		return nil
	}
	p.nextPoll = p.spent() + pollWork
	return ctx.Err()
}
