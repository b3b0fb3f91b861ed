package lu

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// The order of the border's dense matrices is limited so that they have about
// as many entries as the factors, but within these bounds.
const leastRoom, mostRoom = 128, 512

// A border is the block-LU form of the replacements, after Gill, Murray,
// Saunders and Wright. It leaves L and U alone, so they can stay packed, and
// its vectors are half solved, so they stay far sparser than those of a product
// form. With Y = L⁻¹·(the new columns), Z = U⁻ᵀ·(the unit vectors of their
// positions) and K = (Zᵀ·Y)⁻¹, the solution of B·x = r is
//
//	t = K·Zᵀ·L⁻¹·r in those positions, and U⁻¹·(L⁻¹·r − Y·t) in the others.
type border struct {
	positions []int32
	y, z      side
	updates   int
	room      int // for updates
	growth    float64

	lo, hi int // the positions of the block
	stride int // of K

	// The replacement in progress.
	at    int
	added bool // its position is new to the border
	call  run.Call[border]
}

// A side is Y with K, for solves, or Z with Kᵀ, for transposed solves.
type side struct {
	_      [cacheLine]byte
	spikes []spike
	Vector           // the entries of the spikes outside the block
	dense  []float64 // and those within it
	matrix []float64 // K or Kᵀ, by columns
	next   *newSpike // during a replacement
	_      [cacheLine]byte
}

// A spike is a column of Y or Z. Its part in the block may be empty.
type spike struct{ lo, hi, denseLo, denseHi int }

// A newSpike is what a sparse solve leaves for a replacement: its half-solved
// vector, and the multiples of the spikes.
type newSpike struct {
	outside           Vector
	within, multiples []float64
}

func (h *newSpike) reserve(m int) {
	h.outside.Idx, h.outside.Val, h.within = run.Reserve(h.outside.Idx, m), run.Reserve(h.outside.Val, m), run.Reserve(h.within, m)
	h.multiples = run.Empty(h.multiples, min(m, mostRoom)+1)
}

// record keeps the contents of a, where the block is from lo to hi.
func (h *newSpike) record(a *accumulator, lo, hi int) {
	h.outside.Idx, h.outside.Val, h.within = h.outside.Idx[:0], h.outside.Val[:0], h.within[:0]
	a.appendOutside(&h.outside, lo, hi)
	if asm.MaxAbs(a.x[lo:hi]) > 0 {
		h.within = append(h.within, a.x[lo:hi]...)
	}
}

func (r *border) reset(m, entries int, d *block) {
	r.room = min(max(int(math.Sqrt(float64(entries+m)))+len(d.rows), leastRoom), mostRoom)
	r.lo, r.hi, r.stride = d.start, d.start+len(d.rows), min(m, r.room)
	r.positions, r.updates, r.growth = run.Empty(r.positions, r.stride), 0, 0
	for _, s := range [...]*side{&r.y, &r.z} {
		s.spikes, s.Idx, s.Val, s.dense, s.matrix = run.Empty(s.spikes, r.stride), s.Idx[:0], s.Val[:0], s.dense[:0], s.matrix[:0]
	}
}

func (r *border) solveWork() float64 {
	order, dense := len(r.positions), len(r.y.dense)+len(r.z.dense)
	return run.DenseEntryCost*float64(dense+order*order) + run.ScalarEntryCost*float64(len(r.y.Idx)+len(r.z.Idx)+2*run.LUUnknownCost*order)
}

// find returns the place that a position has in the border, or would get.
func (r *border) find(position int32) int {
	if at := slices.Index(r.positions, position); at >= 0 {
		return at
	}
	return len(r.positions)
}

// replace carries out a proposal, given what the solve for its row left, and returns the work.
func (r *border) replace(p *proposal, z *newSpike, workers *run.Team) (work float64) {
	// The multiples become the column B⁻¹·a_j and the row of B⁻¹, as K sees them.
	y := &p.half
	scale(z.multiples, -1)
	r.at, r.added = p.at, p.at == len(r.positions)
	if r.added {
		r.positions, y.multiples, z.multiples = append(r.positions, p.position), append(y.multiples, 0), append(z.multiples, 1)
	}
	scale(z.multiples, 1/p.pivot)
	work = run.DenseEntryCost * float64(len(r.positions)*(countNonzero(y.multiples)+countNonzero(z.multiples)))
	shares := min(workers.Shares(work), 2)
	if p.paired {
		shares = 2 // each side stays in the cache of the thread that solves with it
	}
	r.y.next, r.z.next = y, z
	r.call.Run(workers, r, (*border).update, shares)
	r.updates++
	return work
}

// update is Gauss-Jordan elimination on K in the first share, and on Kᵀ in the
// last: row at of K becomes the new row, and leaves the others.
func (r *border) update(share, shares int) {
	y, z := &r.y, &r.z
	column, row := y.next.multiples, z.next.multiples
	if share == 0 {
		y.eliminate(r, column, row)
		y.spikes[r.at] = y.store()
		for k, v := range row {
			y.matrix[k*r.stride+r.at] = v
		}
	}
	if share == shares-1 {
		z.eliminate(r, row, column)
		if r.added {
			z.spikes[r.at] = z.store()
		}
		copy(z.matrix[r.at*r.stride:], row)
	}
}

// eliminate subtracts u·vᵀ from the matrix. For a new position it first adds a column
// of zeros; the others have had zeros in the new row since they were added.
func (s *side) eliminate(r *border, u, v []float64) {
	if r.added {
		if r.at == 0 {
			s.matrix = run.Empty(s.matrix, r.stride*r.stride)
		}
		s.spikes, s.matrix = append(s.spikes, spike{}), s.matrix[:(r.at+1)*r.stride]
		clear(s.matrix[r.at*r.stride:])
	}
	for k, times := range v {
		if times != 0 {
			asm.Axpy(s.matrix[k*r.stride:][:len(u)], -times, u)
		}
	}
}

// store makes a spike of the next vector.
func (s *side) store() spike {
	lo, denseLo := len(s.Idx), len(s.dense)
	s.Idx, s.Val = append(s.Idx, s.next.outside.Idx...), append(s.Val, s.next.outside.Val...)
	s.dense = run.Extend(s.dense, len(s.next.within))
	copy(s.dense[denseLo:], s.next.within)
	return spike{lo, len(s.Idx), denseLo, len(s.dense)}
}

func countNonzero(x []float64) (count int) {
	for _, v := range x {
		if v != 0 {
			count++
		}
	}
	return count
}
