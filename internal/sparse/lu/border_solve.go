package lu

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// A correction is the workspace of the solves with one side of a border.
type correction struct {
	*border
	own, other      *side
	sums, multiples []float64 // by spike, in the last solve
	work            float64   // since the last factorisation

	team  *run.Team
	steps run.Call[correction]
	// The arguments of correct.
	x     []float64
	marks *accumulator
}

// takePositions readies a transposed solve, by moving the entries of the replaced
// positions out of its right-hand side.
func (r *correction) takePositions(x []float64) {
	r.sums = r.sums[:len(r.positions)]
	for k, position := range r.positions {
		r.sums[k], x[position] = -x[position], 0
	}
}

// noPositions readies a solve that is not transposed.
func (r *correction) noPositions() { r.sums = run.Zeroed(r.sums, len(r.positions)) }

// correct subtracts from the half-solved x its own spikes, in the multiples that
// those of the other side call for. It marks what it touches in a, unless that is nil.
func (r *correction) correct(x []float64, a *accumulator) {
	order := len(r.positions)
	r.x, r.marks, r.multiples = x, a, run.Zeroed(r.multiples, order)
	work := 0.0
	for _, spike := range r.other.spikes {
		work += spike.work()
	}
	r.share((*correction).project, work)
	r.share((*correction).findMultiples, run.DenseEntryCost*float64(order*countSignificant(r.sums)))
	work = 0
	for k, spike := range r.own.spikes {
		if significant(r.multiples[k]) {
			work += spike.work()
		}
	}
	r.share((*correction).subtractSpikes, work)
}

// share counts the work of a step, and has the team do it.
func (r *correction) share(step func(r *correction, share, shares int), work float64) {
	if work > 0 {
		r.work += work
		r.steps.Run(r.team, r, step, r.team.Shares(work))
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
func (r *correction) project(share, shares int) {
	within := r.x[r.lo:r.hi]
	for k, end := run.Stretch(len(r.sums), share, shares); k < end; k++ {
		r.sums[k] += r.other.dot(r.other.spikes[k], r.x, within)
	}
}

// findMultiples multiplies sums by the matrix.
func (r *correction) findMultiples(share, shares int) {
	lo, hi := inStrips(len(r.sums), share, shares)
	multiples := r.multiples[lo:hi]
	for k, sum := range r.sums {
		if significant(sum) {
			asm.Axpy(multiples, sum, r.own.matrix[k*r.stride:][lo:hi])
		}
	}
}

// inStrips is run.Stretch in whole strips, but for the end of the last.
func inStrips(n, share, shares int) (lo, hi int) {
	lo, hi = run.Stretch(wholeStrips(n)/strip, share, shares)
	return min(lo*strip, n), min(hi*strip, n)
}

// subtractSpikes leaves the entries outside the block to the first share.
func (r *correction) subtractSpikes(share, shares int) {
	s := r.own
	if share == 0 {
		for k, spike := range s.spikes {
			idx, val := s.Idx[spike.lo:spike.hi], s.Val[spike.lo:spike.hi]
			switch times := r.multiples[k]; {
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
		if times := r.multiples[k]; lo < hi && spike.denseHi > spike.denseLo && significant(times) {
			asm.Axpy(within, -times, s.dense[spike.denseLo:][lo:hi])
		}
	}
}

// denseShare returns the rows of the block that a share takes. The first gets
// fewer, by as many as its sparse entries are worth.
func (r *correction) denseShare(share, shares int) (lo, hi int) {
	rows := r.hi - r.lo
	worth := run.ScalarEntryCost * float64(len(r.own.Idx)) / (run.DenseEntryCost * float64(len(r.own.dense)+1))
	head := wholeStrips(int(min(worth, 1/float64(max(shares-1, 1))) * float64(rows)))
	lo, hi = inStrips(head+rows, share, shares)
	return max(lo-head, 0), max(hi-head, 0)
}

func (s spike) work() float64 {
	return run.ScalarEntryCost*float64(s.hi-s.lo+run.LUUnknownCost) + run.DenseEntryCost*float64(s.denseHi-s.denseLo)
}

func (s *side) dot(spike spike, x, within []float64) float64 {
	sum := dot(s.Idx[spike.lo:spike.hi], s.Val[spike.lo:spike.hi], x)
	if spike.denseHi > spike.denseLo {
		sum += asm.Dot(within, s.dense[spike.denseLo:spike.denseHi])
	}
	return sum
}
