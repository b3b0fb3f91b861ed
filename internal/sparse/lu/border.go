package lu

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// There is room for an update for every rowsPerUpdate rows, within these bounds.
	// Their work usually ends a factorisation's use sooner.
	leastRoom, rowsPerUpdate, mostRoom = 128, 4, 1 << 15
	// A spike is dense in the corner if one in cornerDensity of its entries there is nonzero.
	cornerDensity = 6
)

// A border is the block-LU form of the exchanges, after Gill, Murray,
// Saunders and Wright. Each adds to the system the column that enters, and a row
// that holds the one that leaves at zero. The factors of that larger system are
//
//	[ L    0  ] [ I  0 ] [ U  Y  ]
//	[ Zᵀ  Z_cᵀ] [ 0  P ] [ 0  Y_c]
//
// with P diagonal. L and U are left alone, so they can stay packed. A new column
// of Y and Y_c, or spike, is the entering column half solved; one of Z and Z_c is
// the unit vector of its position half solved. They stay far sparser than the vectors
// of a product form. Y_c and Z_c are the corner.
type border struct {
	positions []int32   // by update
	inverse   []float64 // likewise, of P
	latest    []int32   // by position: its last update, or none
	y, z      side
	room      int // for updates

	lo, hi int // the positions of the block

	corner    accumulator // the unknowns of the updates
	multiples Vector      // their values in the last solve
	work      float64     // of the solves since the last factorisation
}

// A side is the spikes of Y or of Z.
type side struct {
	spikes []spike
	Vector           // their sparse entries
	dense  []float64 // and the others
	// withDense lists the spikes that have any of those.
	withDense []int32
	// The sparse entries again, by position and then by row of the corner.
	first []int32
	links []link
}

// A spike has sparse entries outside the block from lo, and in the corner from mid.
// It has dense ones in the block from denseLo, and in the corner from denseMid.
type spike struct{ lo, mid, hi, denseLo, denseMid, denseHi int }

type link struct {
	spike, next int32
	val         float64
}

// A newSpike is what a sparse solve leaves for an exchange.
type newSpike struct {
	outside, corner Vector // in the order of their indices
	within          []float64
}

func (h *newSpike) reserve(m int) {
	h.outside.Idx, h.outside.Val, h.within = run.Reserve(h.outside.Idx, m), run.Reserve(h.outside.Val, m), run.Reserve(h.within, m)
	h.corner.reset(roomFor(m) + 1)
}

// record keeps the contents of a, where the block is from lo to hi.
func (h *newSpike) record(a *accumulator, lo, hi int) {
	a.list(&h.outside, lo, hi)
	h.within = h.within[:0]
	if asm.MaxAbs(a.x[lo:hi]) > 0 {
		h.within = append(h.within, a.x[lo:hi]...)
	}
}

func roomFor(m int) int { return min(max(m/rowsPerUpdate, leastRoom), mostRoom) }

func (r *border) reset(m int, d *block) {
	r.room, r.work = roomFor(m), 0
	r.lo, r.hi = d.start, d.start+len(d.rows)
	r.positions, r.inverse, r.latest = run.Empty(r.positions, r.room), run.Empty(r.inverse, r.room), run.Filled(r.latest, m, none)
	for _, s := range [...]*side{&r.y, &r.z} {
		s.spikes, s.withDense, s.first = run.Reserve(s.spikes, r.room), run.Reserve(s.withDense, r.room), run.Filled(s.first, m+r.room, none)
		s.Idx, s.Val, s.dense, s.links = s.Idx[:0], s.Val[:0], s.dense[:0], s.links[:0]
	}
}

func (r *border) solveWork() float64 {
	dense, sparse := len(r.y.dense)+len(r.z.dense), len(r.y.Idx)+len(r.z.Idx)
	return run.DenseEntryCost*float64(dense) + run.ScalarEntryCost*float64(sparse+2*run.LUUnknownCost*len(r.positions))
}

// pivot returns the entry of B⁻¹·a where a column and a row meet, from their spikes.
func (r *border) pivot(y, z *newSpike) (sum float64) {
	meet := func(u, v *Vector, divisors []float64) {
		for k, l := 0, 0; k < len(u.Idx) && l < len(v.Idx); {
			switch i := u.Idx[k]; {
			case i < v.Idx[l]:
				k++
			case i > v.Idx[l]:
				l++
			case divisors == nil:
				sum, k = sum+u.Val[k]*v.Val[l], k+1
			default:
				sum, k = sum+u.Val[k]*v.Val[l]/divisors[i], k+1
			}
		}
	}
	meet(&y.outside, &z.outside, nil)
	meet(&y.corner, &z.corner, r.inverse)
	if len(y.within) > 0 && len(z.within) > 0 {
		sum += asm.Dot(y.within, z.within)
	}
	return sum
}

// add records an exchange.
func (r *border) add(position int32, pivot float64, y, z *newSpike) {
	r.y.store(y, len(r.latest))
	r.z.store(z, len(r.latest))
	r.latest[position] = int32(len(r.positions))
	r.positions, r.inverse = append(r.positions, position), append(r.inverse, -1/pivot)
}

// store appends a spike to a side with m positions.
func (s *side) store(h *newSpike, m int) {
	number, added := len(s.spikes), spike{lo: len(s.Idx), denseLo: len(s.dense)}
	s.storeSparse(&h.outside, s.first)
	s.dense = append(s.dense, h.within...)
	added.mid, added.denseMid = len(s.Idx), len(s.dense)
	if len(h.corner.Idx)*cornerDensity > max(number, leastRoom) {
		s.dense = run.Extend(s.dense, number)
		full := s.dense[added.denseMid:]
		clear(full)
		for e, k := range h.corner.Idx {
			full[k] = h.corner.Val[e]
		}
	} else {
		s.storeSparse(&h.corner, s.first[m:])
	}
	added.hi, added.denseHi = len(s.Idx), len(s.dense)
	s.spikes = append(s.spikes, added)
	if added.denseHi > added.denseLo {
		s.withDense = append(s.withDense, int32(number))
	}
}

func (s *side) storeSparse(v *Vector, first []int32) {
	s.Idx, s.Val = append(s.Idx, v.Idx...), append(s.Val, v.Val...)
	for e, i := range v.Idx {
		s.links = append(s.links, link{int32(len(s.spikes)), first[i], v.Val[e]})
		first[i] = int32(len(s.links) - 1)
	}
}
