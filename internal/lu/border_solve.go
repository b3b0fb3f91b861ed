package lu

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/team"
)

// takeSlots readies a transposed solve, by moving the entries of the replaced
// slots out of its right-hand side.
func (r *border) takeSlots(x []float64) {
	r.sums = r.sums[:len(r.slots)]
	for k, slot := range r.slots {
		r.sums[k], x[slot] = -x[slot], 0
	}
}

// noSlots readies a solve that is not transposed.
func (r *border) noSlots() { r.sums = buf.Zeroed(r.sums, len(r.slots)) }

// correct subtracts from the half-solved x the spikes of s, in the multiples
// that the spikes of the other side call for. It marks what it touches in a,
// unless that is nil.
func (r *border) correct(s, other *side, x []float64, a *accumulator) {
	order := len(r.slots)
	r.own, r.other, r.x, r.marks = s, other, x, a
	s.multiples = buf.Zeroed(s.multiples, order)
	work := 0.0
	for _, spike := range other.spikes {
		work += spike.work()
	}
	r.share((*border).project, work)
	r.share((*border).findMultiples, workPerBlockEntry*float64(order*countSignificant(r.sums)))
	work = 0
	for k, spike := range s.spikes {
		if significant(s.multiples[k]) {
			work += spike.work()
		}
	}
	r.share((*border).subtractSpikes, work)
}

// share counts the work of a step, and has the team do it.
func (r *border) share(step func(r *border, share, shares int), work float64) {
	if work > 0 {
		r.work += work
		r.call.Run(r.team, r, step, r.team.Shares(work))
	}
}

func significant(v float64) bool { return math.Abs(v) > negligible }

func countSignificant(x []float64) (count int) {
	for _, v := range x {
		if significant(v) {
			count++
		}
	}
	return count
}

// project adds to sums the products of x with the spikes of the other side.
func (r *border) project(share, shares int) {
	within := r.x[r.lo:r.hi]
	for k, end := team.Stretch(len(r.sums), share, shares); k < end; k++ {
		r.sums[k] += r.other.dot(r.other.spikes[k], r.x, within)
	}
}

// findMultiples multiplies sums by the matrix.
func (r *border) findMultiples(share, shares int) {
	lo, hi := inStrips(len(r.sums), share, shares)
	multiples := r.own.multiples[lo:hi]
	for k, sum := range r.sums {
		if significant(sum) {
			asm.Axpy(multiples, sum, r.own.matrix[k*r.stride:][lo:hi])
		}
	}
}

// inStrips is team.Stretch in whole strips, but for the end of the last.
func inStrips(n, share, shares int) (lo, hi int) {
	lo, hi = team.Stretch(wholeStrips(n)/strip, share, shares)
	return min(lo*strip, n), min(hi*strip, n)
}

// subtractSpikes leaves the entries outside the block to the first share.
func (r *border) subtractSpikes(share, shares int) {
	s := r.own
	if share == 0 {
		for k, spike := range s.spikes {
			idx, val := s.Idx[spike.lo:spike.hi], s.Val[spike.lo:spike.hi]
			switch times := s.multiples[k]; {
			case !significant(times):
			case r.marks != nil:
				r.marks.subtract(idx, val, times)
			default:
				subtract(r.x, idx, val, times)
			}
		}
	}
	lo, hi := r.denseShare(share, shares)
	within := r.x[r.lo:][lo:hi]
	for k, spike := range s.spikes {
		if times := s.multiples[k]; lo < hi && spike.denseHi > spike.denseLo && significant(times) {
			asm.Axpy(within, -times, s.dense[spike.denseLo:][lo:hi])
		}
	}
}

// denseShare returns the rows of the block that a share takes. The first gets
// fewer, by as many as its sparse entries are worth.
func (r *border) denseShare(share, shares int) (lo, hi int) {
	rows, kept := r.hi-r.lo, r.own.kept
	worth := workPerScalarEntry * float64(kept.hi) / (workPerBlockEntry * float64(kept.denseHi+1))
	head := wholeStrips(int(min(worth, 1/float64(max(shares-1, 1))) * float64(rows)))
	lo, hi = inStrips(head+rows, share, shares)
	return max(lo-head, 0), max(hi-head, 0)
}

func (s spike) work() float64 {
	return workPerScalarEntry*float64(s.hi-s.lo+workPerUnknown) + workPerBlockEntry*float64(s.denseHi-s.denseLo)
}

func (s *side) dot(spike spike, x, within []float64) float64 {
	sum := dot(s.Idx[spike.lo:spike.hi], s.Val[spike.lo:spike.hi], x)
	if spike.denseHi > spike.denseLo {
		sum += asm.Dot(within, s.dense[spike.denseLo:spike.denseHi])
	}
	return sum
}
