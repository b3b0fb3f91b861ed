package lu

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/buf"
)

const (
	// worstGrowth is how much the updates may magnify rounding errors
	// before the basis asks to be factored again.
	worstGrowth = 1e7
	// pivotAgreement is how closely two computations of a sound pivot agree.
	pivotAgreement = 1e-6
	// denseUpdateShare is the share of nonzeros from which an update is stored in full.
	denseUpdateShare = 0.25
)

// Replace puts column j in a slot, where v = B⁻¹·a_j has the nonzero pivot.
func (b *Basis) Replace(slot, j int32, v *Vector, pivot float64) {
	b.column[slot] = j
	b.updates.add(slot, v, pivot)
	b.meter.add(4 * len(v.Idx))
}

// Updates returns the number of replacements since the last factorisation.
func (b *Basis) Updates() int { return len(b.updates.etas) }

// Stale reports whether it is time to refactor: the updates have added as much
// work to solves as that takes, or will over the dense solves to come, or they
// may have cost accuracy.
func (b *Basis) Stale(solvesToCome int) bool {
	factor := b.factorWork
	if b.packed {
		factor += b.packWork()
	}
	wasted := b.updateWork + float64(solvesToCome)*b.updates.denseWork()
	return wasted > factor || b.updates.growth > worstGrowth
}

// Confirm reports whether a pivot from SolveColumn of j agrees with the one
// that its slot's row gives. If not, the factors have lost accuracy, and later
// ones choose their pivots more strictly.
func (b *Basis) Confirm(pivot float64, j int32, row *Vector) bool {
	x := b.sparse.x
	idx, val := b.a.Col(int(j))
	for e, i := range idx {
		x[i] = val[e]
	}
	again := 0.0
	for e, i := range row.Idx {
		again += row.Val[e] * x[i]
	}
	for _, i := range idx {
		x[i] = 0
	}
	if math.Abs(again-pivot) <= pivotAgreement*math.Abs(pivot) {
		return true
	}
	if b.Updates() == 0 && b.threshold < lastThreshold {
		b.threshold *= 3
	}
	return false
}

// An eta is the inverse of one update: x −= x[slot]·η, where η is v/pivot
// except that it has 1 − 1/pivot at the slot, and stores 0 there.
type eta struct {
	slot    int32
	isDense bool
	lo, hi  int // in dense, or in idx and val
	inverse float64
}

// A link chains the sparse entries that lie in the same slot, newest first.
type link struct{ eta, next int32 }

// updates is the product form of the replacements.
type updates struct {
	m      int
	etas   []eta
	growth float64

	dense     []float64
	denseEtas []int32 // the eta of each stretch of dense
	idx       []int32
	val       []float64
	links     []link  // parallel to idx
	first     []int32 // by slot
	sums      []float64
}

func (u *updates) reset(m int) {
	u.m, u.growth, u.first = m, 0, buf.Filled(u.first, m, none)
	u.etas, u.dense, u.denseEtas = u.etas[:0], u.dense[:0], u.denseEtas[:0]
	u.idx, u.val, u.links = u.idx[:0], u.val[:0], u.links[:0]
}

func (u *updates) add(slot int32, v *Vector, pivot float64) {
	e := eta{slot: slot, inverse: 1 / pivot, isDense: float64(len(v.Idx)) > denseUpdateShare*float64(u.m)}
	u.growth += asm.MaxAbs(v.Val) * math.Abs(e.inverse)
	if e.isDense {
		e.lo, e.hi = len(u.dense), len(u.dense)+u.m
		u.dense = extend(u.dense, u.m)
		u.denseEtas = append(u.denseEtas, int32(len(u.etas)))
		to := u.dense[e.lo:]
		clear(to)
		for k, i := range v.Idx {
			to[i] = v.Val[k] * e.inverse
		}
		to[slot] = 0
	} else {
		e.lo = len(u.idx)
		for k, i := range v.Idx {
			if i != slot {
				u.links = append(u.links, link{int32(len(u.etas)), u.first[i]})
				u.first[i] = int32(len(u.idx))
				u.idx, u.val = append(u.idx, i), append(u.val, v.Val[k]*e.inverse)
			}
		}
		e.hi = len(u.idx)
	}
	u.etas = append(u.etas, e)
}

func (u *updates) denseWork() float64 {
	return workPerBlockEntry*float64(len(u.dense)) + workPerScalarEntry*float64(len(u.idx)+workPerUnknown*len(u.etas))
}

func (u *updates) solve(x []float64) {
	for _, e := range u.etas {
		t := x[e.slot]
		if t == 0 {
			continue
		}
		x[e.slot] = t * e.inverse
		if e.isDense {
			asm.Axpy(x, -t, u.dense[e.lo:e.hi])
			continue
		}
		val := u.val[e.lo:e.hi]
		for k, i := range u.idx[e.lo:e.hi] {
			x[i] -= t * val[k]
		}
	}
}

func (u *updates) solveTrans(x []float64) {
	for n := len(u.etas) - 1; n >= 0; n-- {
		e, sum := &u.etas[n], 0.0
		if e.isDense {
			sum = asm.Dot(x, u.dense[e.lo:e.hi])
		} else {
			val := u.val[e.lo:e.hi]
			for k, i := range u.idx[e.lo:e.hi] {
				sum += val[k] * x[i]
			}
		}
		x[e.slot] = x[e.slot]*e.inverse - sum
	}
}

// solveSparse is solve for when no eta is dense.
func (u *updates) solveSparse(a *accumulator) {
	x := a.x
	for n := range u.etas {
		e := &u.etas[n]
		if t := x[e.slot]; math.Abs(t) > negligible {
			x[e.slot] = t * e.inverse
			a.subtract(u.idx[e.lo:e.hi], u.val[e.lo:e.hi], t)
		}
	}
	a.work += len(u.etas)
}

// solveUnitTrans is solveTrans of a unit vector. Only the etas' slots change, so
// it keeps each eta's product with x up to date instead of computing it.
func (u *updates) solveUnitTrans(a *accumulator, slot int32) {
	u.sums = buf.Zeroed(u.sums, len(u.etas))
	u.set(a, slot, 1, len(u.etas))
	for n := len(u.etas) - 1; n >= 0; n-- {
		e := &u.etas[n]
		if t := a.x[e.slot]; t != 0 || math.Abs(u.sums[n]) > negligible {
			u.set(a, e.slot, t*e.inverse-u.sums[n], n)
		}
	}
	a.work += len(u.etas)
}

// set changes one entry of x, and the sums of the etas before the given one.
func (u *updates) set(a *accumulator, slot int32, value float64, before int) {
	change := value - a.x[slot]
	a.x[slot] = value
	a.mark(slot)
	for k := u.first[slot]; k != none; k = u.links[k].next {
		u.sums[u.links[k].eta] += change * u.val[k]
		a.work += 4
	}
	for k, n := range u.denseEtas {
		if int(n) >= before {
			break
		}
		u.sums[n] += change * u.dense[k*u.m+int(slot)]
		a.work += 2
	}
}
