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

// A proposal is a replacement that awaits its row of B⁻¹.
type proposal struct {
	open          bool
	position, j   int32
	pivot, growth float64
	half          newSpike
}

// Propose begins to put the column of the last SolveColumn in a position, where it
// has this nonzero pivot. Confirm must follow, and then Replace or Withdraw.
func (b *Basis) Propose(position int32, pivot float64) {
	p, d := &b.proposal, &b.forward
	p.open, p.position, p.j = true, position, b.last.j
	p.pivot, p.growth = pivot, asm.MaxAbs(d.result.Val)/math.Abs(pivot)
	p.half, d.half = d.half, p.half
}

// Pair readies b for a SolveColumn and the Confirm of the open proposal, which
// may then run at the same time in one job. It returns how many threads they are worth.
func (b *Basis) Pair() int {
	b.begin(&b.forward)
	b.beginRow()
	return min(b.team.Parts(2*min(b.forward.meanWork, b.backward.meanWork)), 2)
}

// Confirm returns the row of B⁻¹ for the proposed position, which is valid until
// the next call, and whether it gives the same pivot.
func (b *Basis) Confirm() (row *Vector, agrees bool) {
	p, again := &b.proposal, 0.0
	row = b.SolveRow(p.position)
	idx, val := b.a.Col(int(p.j))
	for e, i := range idx {
		if k, found := slices.BinarySearchFunc(row.Idx, b.pivotOf[i], func(i, k int32) int { return int(b.pivotOf[i] - k) }); found {
			again += row.Val[k] * val[e]
		}
	}
	return row, math.Abs(again-p.pivot) <= pivotAgreement*math.Abs(p.pivot)
}

// Withdraw drops a proposal that was not confirmed. A column solved for since is
// void; without one, the proposed column may be proposed again. If the factors
// are fresh, later ones choose their pivots more strictly.
func (b *Basis) Withdraw() {
	p := &b.proposal
	p.open, p.half, b.forward.half = false, b.forward.half, p.half
	if b.Updates() == 0 && b.threshold < lastThreshold {
		b.threshold *= 3
	}
}

// Replace carries out the proposal. The caller must then refactor if the basis is Stale.
func (b *Basis) Replace() {
	p := &b.proposal
	p.open = false
	b.border.growth += p.growth
	b.replace(p.position, p.j, p.pivot, &p.half)
}

// Pivot returns the entry where the last column and the last row that were solved
// for, or prepared, meet. Its rounding errors are not those of either solve.
func (b *Basis) Pivot() float64 { return b.border.pivot(&b.forward.half, &b.backward.half) }

// Exchange puts that column in the position of that row, where it has this pivot.
// The caller must then refactor if that is due.
func (b *Basis) Exchange(position int32, pivot float64) {
	b.replace(position, b.last.j, pivot, &b.forward.half)
}

func (b *Basis) replace(position, j int32, pivot float64, column *newSpike) {
	b.column[position], b.inverseDiag[position] = j, 0
	b.border.add(position, pivot, column, &b.backward.half)
}

// Updates returns the number of replacements since the last factorisation.
func (b *Basis) Updates() int { return len(b.border.positions) }

// Stale reports whether it is time to refactor: that is due for the work of the
// updates, or they may have cost accuracy.
func (b *Basis) Stale(solvesToCome int) bool {
	return b.RefactorDue(solvesToCome) || b.border.growth > worstGrowth
}

// RefactorDue reports whether the updates have added as much work to solves as it takes
// to refactor, or will over the dense solves to come, or there is no room for more.
func (b *Basis) RefactorDue(solvesToCome int) bool {
	factor := b.factorWork
	if b.packed {
		factor += b.packWork()
	}
	wasted := b.forward.border.work + b.backward.border.work + b.general.border.work + float64(solvesToCome)*b.border.solveWork()
	return wasted > factor || b.Updates() >= b.border.room
}
