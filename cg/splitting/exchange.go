package splitting

import (
	"context"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

// none stands for no column or position.
const none = -1

// A swap is an exchange in progress.
type swap struct {
	j, next       int32
	weight, pivot float64
	call          run.Call[Preconditioner]

	// What the thread that confirms it writes.
	_         [64]byte
	row       *lu.Vector
	confirmed bool
	rowCall   run.Call[Preconditioner]
	_         [64]byte
}

// solveColumn sets p.column to B⁻¹·a_j, and returns its largest magnitude.
func (p *Preconditioner) solveColumn(j int32) float64 {
	p.column = p.basis.SolveColumn(j)
	p.meter.Work += float64(len(p.column.Idx))
	return asm.MaxAbs(p.column.Val)
}

// exchange puts column j, for which p.column has been solved, in a position. It
// reports false if the pivot is not to be trusted. Beside the solve for the
// row, it prices column next, unless that is none.
func (p *Preconditioner) exchange(position, j int32, pivot float64, aim aim, next int32) bool {
	s, old, oldScale, entries := &p.swap, p.basis.Columns()[position], p.scale[position], len(p.column.Idx)
	p.scale[position] = 1 / p.root[j]
	s.j, s.next, s.weight, s.pivot = j, next, p.scale[position], pivot
	if aim == artificials {
		s.weight = 0
	}
	p.basis.Propose(position, pivot)
	shares := 1
	if next != none {
		shares = p.basis.Pair()
	}
	s.call.Run(p.threads.Team, p, (*Preconditioner).confirmAndPrice, shares)
	if !s.confirmed {
		p.basis.Withdraw()
		p.scale[position], p.priced, p.doubtful = oldScale, none, p.basis.Updates() > 0
		return false
	}
	p.basis.Replace()
	p.basic[j] = true
	if old >= 0 {
		p.basic[old] = false
	}
	p.meter.Work += float64(3*len(s.row.Idx) + 2*entries)
	return true
}

// confirmAndPrice takes the next column in the first share, and the row in the last.
func (p *Preconditioner) confirmAndPrice(share, shares int) {
	s := &p.swap
	if share == 0 && s.next != none {
		p.price(s.next)
	}
	if share == shares-1 {
		s.row, s.confirmed = p.basis.Confirm()
		if s.confirmed {
			p.followSwap()
		}
	}
}

// maintain refactors when that is due, and polls the context.
func (p *Preconditioner) maintain(ctx context.Context, aim aim) error {
	if p.doubtful || p.basis.Stale(0) {
		p.doubtful, p.priced = false, none
		if err := p.refactor(ctx); err != nil {
			return err
		}
		if aim == artificials {
			p.drawSketch(aim) // rounding errors would soon pass for independence
		}
	}
	return p.poll()
}
