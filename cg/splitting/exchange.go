package splitting

import (
	"context"

	"github.com/ipcg/ipcg/asm"
)

// pollWork is the work between two looks at the context.
const pollWork = 1e6

// solveColumn sets p.column to B⁻¹·a_j, and returns its largest magnitude.
func (p *Preconditioner) solveColumn(j int32) float64 {
	p.basis.SolveColumn(&p.column, j)
	p.work += float64(len(p.column.Idx))
	return asm.MaxAbs(p.column.Val)
}

// exchange puts column j, for which p.column has been solved, in a slot. It
// reports false if the pivot is not to be trusted.
func (p *Preconditioner) exchange(slot, j int32, pivot float64, aim aim) bool {
	p.basis.SolveRow(&p.row, slot)
	if !p.basis.Confirm(pivot, j, &p.row) {
		p.doubtful = p.basis.Updates() > 0
		return false
	}
	if old := p.basis.Columns()[slot]; old >= 0 {
		p.basic[old] = false
	}
	p.basic[j], p.scale[slot] = true, 1/p.root[j]
	weight := p.scale[slot]
	if aim == artificials {
		weight = 0
	}
	p.followExchange(j, weight, pivot)
	p.basis.Replace(slot, j, &p.column, pivot)
	p.work += float64(3*len(p.row.Idx) + 2*len(p.column.Idx))
	return true
}

// maintain refactors when that is due, and polls the context.
func (p *Preconditioner) maintain(ctx context.Context, aim aim) error {
	if p.doubtful || p.basis.Stale(0) {
		p.doubtful = false
		if err := p.refactor(ctx); err != nil {
			return err
		}
		if aim == artificials {
			p.drawSketch(aim) // rounding errors would soon pass for independence
		}
	}
	if p.spent() < p.nextPoll {
		return nil
	}
	p.nextPoll = p.spent() + pollWork
	return ctx.Err()
}
