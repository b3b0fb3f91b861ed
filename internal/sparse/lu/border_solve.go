package lu

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// A correction is the workspace of the solves through a border in one direction.
// Such a solve enters the corner by the spikes of the other side, and leaves by its own.
type correction struct {
	*border
	own, other *side
	corner     accumulator // the unknowns of the updates
	multiples  Vector      // their values in the last solve
	work       float64     // since the last factorisation

	team  *run.Team
	steps run.Call[correction]
	// The arguments of the shared steps.
	x     []float64
	marks *accumulator
}

// takePositions readies a dense transposed solve: the right-hand side of a
// replaced position belongs to its last update.
func (r *correction) takePositions(c []float64) {
	for k, position := range r.positions {
		if r.latest[position] == int32(k) {
			r.corner.set(int32(k), c[position])
		}
	}
}

// enter solves for the corner's lower triangle and P, given the half-solved x.
func (r *correction) enter(x []float64) {
	s, t := r.other, r.corner.x
	r.x = x
	r.share((*correction).projectAll, run.DenseEntryCost*float64(len(s.dense))+float64(len(s.Idx)+run.LUUnknownCost*len(s.spikes)))
	for k, spike := range s.spikes {
		t[k] -= dot(s.Idx[spike.mid:spike.hi], s.Val[spike.mid:spike.hi], t) + s.dotCorner(spike, t)
	}
	r.corner.markNonzeros(0, len(s.spikes))
	r.corner.scale(r.inverse)
}

// enterSparsely is enter for an x whose entries outside the block are listed.
func (r *correction) enterSparsely(x []float64, outside *Vector) {
	s, t := r.other, &r.corner
	if len(s.spikes) == 0 {
		return
	}
	r.x = x
	r.share((*correction).projectBlock, run.DenseEntryCost*float64(len(s.dense))+float64(run.LUUnknownCost*len(s.withDense)))
	for _, k := range s.withDense {
		t.mark(k)
	}
	for e, i := range outside.Idx {
		r.follow(s.first[i], outside.Val[e])
	}
	first := s.first[len(r.latest):]
	for k := t.after(none); k != none; k = t.after(k) {
		t.x[k] -= s.dotCorner(s.spikes[k], t.x)
		if significant(t.x[k]) {
			r.follow(first[k], t.x[k])
		}
		r.work += run.LUUnknownCost
	}
	t.scale(r.inverse)
}

// follow subtracts from the corner a multiple of the entries that are linked from at.
func (r *correction) follow(at int32, times float64) {
	t, links, visited := &r.corner, r.other.links, 0
	for ; at != none; at = links[at].next {
		l := &links[at]
		t.x[l.spike] -= l.val * times
		t.mark(l.spike)
		visited++
	}
	r.work += run.LULinkCost * float64(visited)
}

// leave solves for the corner's upper triangle, and subtracts those multiples of
// its own spikes from x. It marks what it touches in a, unless that is nil.
func (r *correction) leave(x []float64, a *accumulator) {
	s, t, work := r.own, &r.corner, 0.0
	for k, marked := t.before(len(s.spikes)), false; k != none; k = t.before(k) {
		times, spike := t.x[k], s.spikes[k]
		if !significant(times) {
			continue
		}
		t.subtract(s.Idx[spike.mid:spike.hi], s.Val[spike.mid:spike.hi], times)
		if spike.denseHi > spike.denseMid {
			asm.Axpy(t.x[:k], -times, s.dense[spike.denseMid:spike.denseHi])
			if !marked {
				t.markBelow(k)
				marked = true
			}
		}
		work += spike.work()
	}
	t.drain(&r.multiples)
	r.x, r.marks = x, a
	r.share((*correction).subtractSpikes, work)
}

// eachReplaced calls set with the value of the last solve in the replaced positions, but for zeros.
func (r *correction) eachReplaced(set func(position int32, value float64)) {
	for e, k := range r.multiples.Idx {
		if position := r.positions[k]; r.latest[position] == k {
			set(position, r.multiples.Val[e])
		}
	}
}

// share counts the work of a step, and has the team do it.
func (r *correction) share(step func(r *correction, share, shares int), work float64) {
	if work > 0 {
		r.work += work
		r.steps.Run(r.team, r, step, r.team.Shares(work))
	}
}

func significant(v float64) bool { return math.Abs(v) > negligible }

// projectAll subtracts from the corner the products of x with the spikes of the other side.
func (r *correction) projectAll(share, shares int) {
	s, within := r.other, r.x[r.lo:r.hi]
	for k, end := run.Stretch(len(s.spikes), share, shares); k < end; k++ {
		spike := s.spikes[k]
		r.corner.x[k] -= dot(s.Idx[spike.lo:spike.mid], s.Val[spike.lo:spike.mid], r.x) + s.dotBlock(spike, within)
	}
}

// projectBlock does so for the entries in the block alone.
func (r *correction) projectBlock(share, shares int) {
	s, within := r.other, r.x[r.lo:r.hi]
	lo, hi := run.Stretch(len(s.withDense), share, shares)
	for _, k := range s.withDense[lo:hi] {
		r.corner.x[k] -= s.dotBlock(s.spikes[k], within)
	}
}

func (s *side) dotBlock(spike spike, within []float64) float64 {
	if spike.denseMid == spike.denseLo {
		return 0
	}
	return asm.Dot(within, s.dense[spike.denseLo:spike.denseMid])
}

// dotCorner returns the product of t with the dense entries of a spike in the corner.
func (s *side) dotCorner(spike spike, t []float64) float64 {
	if spike.denseHi == spike.denseMid {
		return 0
	}
	return asm.Dot(t[:spike.denseHi-spike.denseMid], s.dense[spike.denseMid:spike.denseHi])
}

// inStrips is run.Stretch in whole strips, but for the end of the last.
func inStrips(n, share, shares int) (lo, hi int) {
	lo, hi = run.Stretch(wholeStrips(n)/strip, share, shares)
	return min(lo*strip, n), min(hi*strip, n)
}

// subtractSpikes leaves the entries outside the block to the first share.
func (r *correction) subtractSpikes(share, shares int) {
	s := r.own
	lo, hi := r.denseShare(share, shares)
	within := r.x[r.lo:][lo:hi]
	for e, k := range r.multiples.Idx {
		spike, times := s.spikes[k], r.multiples.Val[e]
		switch idx, val := s.Idx[spike.lo:spike.mid], s.Val[spike.lo:spike.mid]; {
		case share > 0:
		case r.marks != nil:
			r.marks.subtract(idx, val, times)
		default:
			subtract(r.x, idx, val, times)
		}
		if lo < hi && spike.denseMid > spike.denseLo {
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
