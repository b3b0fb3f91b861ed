package lu

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/team"
)

// The order of the border's dense matrices is limited so that they have about
// as many entries as the factors, but within these bounds.
const leastRoom, mostRoom = 128, 512

// A border is the block-LU form of the replacements, after Gill, Murray,
// Saunders and Wright. It leaves L and U alone, so they can stay packed, and
// its vectors are half solved, so they stay far sparser than those of a product
// form. With Y = L⁻¹·(the new columns), Z = U⁻ᵀ·(the unit vectors of their
// slots) and K = (Zᵀ·Y)⁻¹, the solution of B·x = r is
//
//	t = K·Zᵀ·L⁻¹·r in those slots, and U⁻¹·(L⁻¹·r − Y·t) in the others.
type border struct {
	slots   []int32
	y, z    side
	updates int
	room    int // for updates
	growth  float64
	work    float64 // not yet counted

	lo, hi int // the slots of the block
	stride int // of K
	sums   []float64

	team *team.Team
	call team.Call[border]
	// The arguments of the correction in progress.
	own, other *side
	x          []float64
	marks      *accumulator
}

// A side is Y with K, for solves, or Z with Kᵀ, for transposed solves.
type side struct {
	spikes []spike
	Vector           // the entries of the spikes outside the block
	dense  []float64 // and those within it
	matrix []float64 // K or Kᵀ, by columns

	multiples []float64 // of the spikes, in the last solve
	// The half-solved vector of the last sparse solve, which may become a
	// spike, and its multiples.
	pending          spike
	pendingMultiples []float64
	kept             spike // the storage in use ends where this ends
}

// A spike is a column of Y or Z. Its part in the block may be empty.
type spike struct{ lo, hi, denseLo, denseHi int }

func (r *border) reset(m, entries int, d *block) {
	r.room = min(max(int(math.Sqrt(float64(entries+m)))+len(d.rows), leastRoom), mostRoom)
	r.lo, r.hi, r.stride = d.start, d.start+len(d.rows), min(m, r.room)
	r.slots, r.sums = buf.Empty(r.slots, r.stride), buf.Empty(r.sums, r.stride)
	r.updates, r.growth = 0, 0
	for _, s := range [...]*side{&r.y, &r.z} {
		s.spikes, s.kept = buf.Empty(s.spikes, r.stride), spike{}
		s.multiples, s.pendingMultiples = buf.Empty(s.multiples, r.stride), buf.Empty(s.pendingMultiples, r.stride+1)
		s.matrix = s.matrix[:0]
	}
}

func (r *border) solveWork() float64 {
	order, dense := len(r.slots), r.y.kept.denseHi+r.z.kept.denseHi
	return workPerBlockEntry*float64(dense+order*order) + workPerScalarEntry*float64(r.y.kept.hi+r.z.kept.hi+2*workPerUnknown*order)
}

// record makes the contents of a the pending spike of s.
func (r *border) record(s *side, a *accumulator) {
	s.Idx, s.Val, s.dense = s.Idx[:s.kept.hi], s.Val[:s.kept.hi], s.dense[:s.kept.denseHi]
	a.appendOutside(&s.Vector, r.lo, r.hi)
	if within := a.x[r.lo:r.hi]; asm.MaxAbs(within) > 0 {
		s.dense = buf.Grow(s.dense, len(within))
		copy(s.dense[s.kept.denseHi:], within)
	}
	s.pending = spike{s.kept.hi, len(s.Idx), s.kept.denseHi, len(s.dense)}
}

// replace makes the pending spikes those of a slot.
func (r *border) replace(slot int32, pivot float64) {
	y, z := &r.y, &r.z
	// column and row are those of B⁻¹·a_j and B⁻¹, as K sees them.
	column, row := y.pendingMultiples, z.pendingMultiples
	for k := range row {
		row[k] = -row[k]
	}
	at := slices.Index(r.slots, slot)
	if at < 0 {
		at = len(r.slots)
		r.slots, column, row = append(r.slots, slot), append(column, 0), append(row, 1)
		y.spikes, z.spikes, z.kept = append(y.spikes, spike{}), append(z.spikes, z.pending), z.pending
		r.enlarge(y)
		r.enlarge(z)
	}
	y.spikes[at], y.kept = y.pending, y.pending
	// Gauss-Jordan elimination: row at of K becomes row/pivot, and leaves the others.
	scale(row, 1/pivot)
	y.pendingMultiples, z.pendingMultiples = column, row
	work := workPerBlockEntry * float64(len(row)*(countNonzero(row)+countNonzero(column)))
	r.share((*border).eliminate, work)
	for k, v := range row {
		y.matrix[k*r.stride+at] = v
	}
	copy(z.matrix[at*r.stride:], row)
	r.updates++
}

// enlarge adds a column of zeros to the matrix of s. The others have had
// zeros in the new row since they were added.
func (r *border) enlarge(s *side) {
	last := len(r.slots) - 1
	s.matrix = buf.Grow(s.matrix, r.stride)
	clear(s.matrix[last*r.stride:])
}

// eliminate subtracts the product of the pending column and row from K and Kᵀ.
func (r *border) eliminate(share, shares int) {
	column, row := r.y.pendingMultiples, r.z.pendingMultiples
	for k, end := team.Stretch(len(row), share, shares); k < end; k++ {
		if row[k] != 0 {
			asm.Axpy(r.y.matrix[k*r.stride:][:len(column)], -row[k], column)
		}
		if column[k] != 0 {
			asm.Axpy(r.z.matrix[k*r.stride:][:len(row)], -column[k], row)
		}
	}
}

func countNonzero(x []float64) (count int) {
	for _, v := range x {
		if v != 0 {
			count++
		}
	}
	return count
}
