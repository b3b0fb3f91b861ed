package lu

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// A solve with B enters the corner by the spikes of Z, and leaves it by those of Y.
// A solve with Bᵀ goes the other way.

// takePositions readies a dense transposed solve: the right-hand side of a
// replaced position belongs to its last update.
func (r *border) takePositions(c []float64) {
	for k, position := range r.positions {
		if r.latest[position] == int32(k) {
			r.corner.set(int32(k), c[position])
		}
	}
}

// enter solves for the corner's lower triangle and P, given the half-solved x.
func (r *border) enter(s *side, x []float64) {
	t, within := r.corner.x, x[r.lo:r.hi]
	for k, spike := range s.spikes {
		t[k] -= dot(s.Idx[spike.lo:spike.mid], s.Val[spike.lo:spike.mid], x) + s.dotBlock(spike, within)
		t[k] -= dot(s.Idx[spike.mid:spike.hi], s.Val[spike.mid:spike.hi], t) + s.dotCorner(spike, t)
	}
	r.work += run.DenseEntryCost*float64(len(s.dense)) + float64(len(s.Idx)+run.LUUnknownCost*len(s.spikes))
	r.corner.markNonzeros(0, len(s.spikes))
	r.corner.scale(r.inverse)
}

// enterSparsely is enter for the contents of a. It keeps in h what may become a spike.
func (r *border) enterSparsely(s *side, a *accumulator, h *newSpike) {
	t, within := &r.corner, a.x[r.lo:r.hi]
	h.record(a, r.lo, r.hi)
	for _, k := range s.withDense {
		t.x[k] -= s.dotBlock(s.spikes[k], within)
		t.mark(k)
	}
	r.work += run.DenseEntryCost*float64(len(s.dense)) + float64(run.LUUnknownCost*len(s.withDense))
	for e, i := range h.outside.Idx {
		r.follow(s.links, s.first[i], h.outside.Val[e])
	}
	first := s.first[len(r.latest):]
	for k := t.after(none); k != none; k = t.after(k) {
		t.x[k] -= s.dotCorner(s.spikes[k], t.x)
		if significant(t.x[k]) {
			r.follow(s.links, first[k], t.x[k])
		}
		r.work += run.LUUnknownCost
	}
	t.scale(r.inverse)
	t.list(&h.corner, 0, 0)
}

// follow subtracts from the corner a multiple of the entries that are linked from at.
func (r *border) follow(links []link, at int32, times float64) {
	t, visited := &r.corner, 0
	for ; at != none; at = links[at].next {
		l := &links[at]
		t.x[l.spike] -= l.val * times
		t.mark(l.spike)
		visited++
	}
	r.work += run.LULinkCost * float64(visited)
}

// leave solves for the corner's upper triangle, and subtracts those multiples of
// the spikes from x. It marks what it touches in a, unless that is nil.
func (r *border) leave(s *side, x []float64, a *accumulator) {
	t, marked := &r.corner, false
	for k := t.before(len(s.spikes)); k != none; k = t.before(k) {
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
		r.work += spike.work()
	}
	t.drain(&r.multiples)
	for e, k := range r.multiples.Idx {
		spike, times := s.spikes[k], r.multiples.Val[e]
		if idx, val := s.Idx[spike.lo:spike.mid], s.Val[spike.lo:spike.mid]; a != nil {
			a.subtract(idx, val, times)
		} else {
			subtract(x, idx, val, times)
		}
		if spike.denseMid > spike.denseLo {
			asm.Axpy(x[r.lo:r.hi], -times, s.dense[spike.denseLo:spike.denseMid])
		}
	}
}

// eachReplaced calls set with the value of the last solve in the replaced positions, but for zeros.
func (r *border) eachReplaced(set func(position int32, value float64)) {
	for e, k := range r.multiples.Idx {
		if position := r.positions[k]; r.latest[position] == k {
			set(position, r.multiples.Val[e])
		}
	}
}

// dotBlock returns the product of within with the entries of a spike in the block.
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

func (s spike) work() float64 {
	return run.ScalarEntryCost*float64(s.hi-s.lo+run.LUUnknownCost) + run.DenseEntryCost*float64(s.denseHi-s.denseLo)
}
