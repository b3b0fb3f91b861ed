package lu

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg/asm"
)

const (
	// worstGrowth is how much the updates may magnify rounding errors before
	// the basis asks to be factored again.
	worstGrowth = 1e7
	// pivotAgreement is how closely two computations of a sound pivot agree.
	pivotAgreement = 1e-6
)

// Replace puts column j in a slot. The last SolveColumn must have been of j,
// giving v with this nonzero pivot, and the last SolveRow of that slot. After
// each Replace the caller must refactor if the basis is Stale.
func (b *Basis) Replace(slot, j int32, v *Vector, pivot float64) {
	b.column[slot] = j
	b.border.growth += asm.MaxAbs(v.Val) / math.Abs(pivot)
	b.border.replace(slot, pivot)
	b.countBorder()
}

// Updates returns the number of replacements since the last factorisation.
func (b *Basis) Updates() int { return b.border.updates }

// Stale reports whether it is time to refactor: the updates have added as much
// work to solves as that takes, or will over the dense solves to come, or they
// may have cost accuracy, or there is no room for more.
func (b *Basis) Stale(solvesToCome int) bool {
	factor := b.factorWork
	if b.packed {
		factor += b.packWork()
	}
	wasted := b.borderWork + float64(solvesToCome)*b.border.solveWork()
	return wasted > factor || b.border.growth > worstGrowth || b.border.updates >= b.border.room
}

// countBorder moves the border's work to the meter.
func (b *Basis) countBorder() {
	b.meter.work += b.border.work
	b.borderWork += b.border.work
	b.border.work = 0
}

// Confirm reports whether a pivot from SolveColumn of j agrees with the one
// that its slot's row gives. If not, the factors have lost accuracy, and later
// ones choose their pivots more strictly.
func (b *Basis) Confirm(pivot float64, j int32, row *Vector) bool {
	again := 0.0
	idx, val := b.a.Col(int(j))
	for e, i := range idx {
		// SolveRow leaves the entries in the order of the pivots.
		if k, found := slices.BinarySearchFunc(row.Idx, b.position[i], func(i, position int32) int { return int(b.position[i] - position) }); found {
			again += row.Val[k] * val[e]
		}
	}
	if math.Abs(again-pivot) <= pivotAgreement*math.Abs(pivot) {
		return true
	}
	if b.Updates() == 0 && b.threshold < lastThreshold {
		b.threshold *= 3
	}
	return false
}
