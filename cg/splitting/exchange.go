package splitting

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
)

// none stands for no column or position.
const none = -1

const (
	// worstGrowth is how much the swaps may magnify rounding errors before the
	// basis is factored again.
	worstGrowth = 1e7
	// pivotAgreement is how closely two computations of a sound pivot agree.
	pivotAgreement = 1e-6
)

// solveColumn sets p.column to B⁻¹·a_j, and p.largest to its largest magnitude.
func (p *Preconditioner) solveColumn(j int32) {
	p.column = p.basis.SolveColumn(j)
	p.largest = asm.MaxAbs(p.column.Val)
	p.meter.Work += float64(len(p.column.Idx))
}

// exchange puts column j, for which p.column has been solved, in a position. It
// reports false if there is none, or if the pivot is not to be trusted.
func (p *Preconditioner) exchange(j, position int32, pivot float64, aim aim) bool {
	if position == none {
		return false
	}
	row := p.basis.SolveRow(position)
	if !(math.Abs(p.basis.Pivot()-pivot) <= pivotAgreement*math.Abs(pivot)) {
		if p.basis.Updates() > 0 {
			p.growth = math.Inf(1)
		}
		return false
	}
	if old := p.basis.Columns()[position]; old >= 0 {
		p.basic[old] = false
	}
	p.basis.Exchange(position, pivot)
	p.basic[j], p.scale[position] = true, 1/p.root[j]
	p.growth += p.largest / math.Abs(pivot)
	idx, val := p.a.Col(int(j))
	p.sketch.follow(idx, val, aim.weight(p.scale[position]), pivot, row)
	p.meter.Work += float64(3*len(row.Idx) + 2*len(p.column.Idx))
	return true
}

// isStale reports whether it is time to refactor, for the work of the swaps or for accuracy.
func (p *Preconditioner) isStale(solvesToCome int) bool {
	return p.basis.RefactorDue(solvesToCome) || p.growth > worstGrowth
}

// maintain refactors when that is due, and polls the context.
func (p *Preconditioner) maintain(ctx context.Context, aim aim) error {
	if p.isStale(0) {
		if err := p.factor(ctx, p.basis.Columns()); err != nil {
			return err
		}
		if aim == artificials {
			p.drawSketch(aim) // rounding errors would soon pass for independence
		}
	}
	return p.poll()
}
