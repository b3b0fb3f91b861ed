package splitting

import (
	"context"
	"math"
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/lu"
)

// triangularTol is the least pivot of the triangular start, relative to its
// column. Long chains of smaller ones would make B⁻¹ grow exponentially.
const triangularTol = 0.5

// independenceTols are the least pivots, relative to B⁻¹·a_j, with which a column
// replaces an artificial. Only the rows that no sound pivot covers get a poor
// one, and those that the last leaves count as dependent.
var independenceTols = [...]float64{1e-2, 1e-5, 1e-8}

// crash chooses the first independent columns in order of weight.
//
// A column that is the heaviest of some row is independent of all heavier ones.
// Such columns form a triangle, and need no solve.
func (p *Preconditioner) crash(ctx context.Context) error {
	p.st.last = timeNow()
	p.rankColumns()
	p.start, p.touched = buf.Resize(p.start, p.m), buf.Zeroed(p.touched, p.m)
	for i := range p.start {
		p.start[i] = lu.Artificial(int32(i))
	}
	for _, c := range p.ranking {
		idx, val := p.a.Col(int(c.column()))
		row, largest := int32(-1), 0.0
		for k, i := range idx {
			if v := math.Abs(val[k]); !p.touched[i] && v > largest {
				row, largest = i, v
			}
			p.touched[i] = p.touched[i] || val[k] != 0
		}
		if row >= 0 && largest >= triangularTol*asm.MaxAbs(val) {
			p.start[row] = c.column()
		}
	}
	if err := p.basis.Factor(ctx, p.start); err != nil {
		return err
	}
	clear(p.basic)
	for _, j := range p.basis.Columns() {
		if j >= 0 {
			p.basic[j] = true
		}
	}
	p.rescale()
	p.complete = false
	return p.driveOutArtificials(ctx)
}

// rankColumns sorts the columns by decreasing ‖a_j‖₂·√d_j.
func (p *Preconditioner) rankColumns() {
	p.ranking = buf.Resize(p.ranking, p.n)
	for j := range p.ranking {
		_, val := p.a.Col(j)
		p.ranking[j] = newCandidate(j, p.root[j]*math.Sqrt(asm.Dot(val, val)))
	}
	slices.Sort(p.ranking)
	slices.Reverse(p.ranking)
	p.work += 80 * float64(p.n)
}

// driveOutArtificials offers the columns, in the order of the last crash, the
// slots of the artificials.
func (p *Preconditioner) driveOutArtificials(ctx context.Context) error {
	if p.complete {
		return nil
	}
	p.complete = true
	for _, tol := range independenceTols {
		if err := p.offerColumns(ctx, tol); err != nil {
			return err
		}
	}
	return nil
}

func (p *Preconditioner) offerColumns(ctx context.Context, tol float64) error {
	left := 0
	for _, scale := range p.scale {
		if scale == 0 {
			left++
		}
	}
	if left == 0 {
		return nil
	}
	p.drawSketch(artificials)
	p.work += p.scanWork()
	for _, c := range p.ranking {
		j := c.column()
		if p.basic[j] || !p.reachesArtificial(j, tol) {
			continue
		}
		slot, pivot := p.artificialPivot(j, tol)
		if slot >= 0 && p.exchange(slot, j, pivot, artificials) {
			if left--; left == 0 {
				break
			}
		}
		if err := p.maintain(ctx, artificials); err != nil {
			return err
		}
	}
	return nil
}

// reachesArtificial reports whether the sketch allows B⁻¹·a_j a pivot of
// relative size tol in the slot of an artificial.
func (p *Preconditioner) reachesArtificial(j int32, tol float64) bool {
	const margin = 0.1 // for the error of the estimate
	idx, val := p.a.Col(int(j))
	least := margin * tol * asm.MaxAbs(val)
	return p.sketch.squaredNorm(idx, val) > least*least
}

// artificialPivot returns the artificial that column j can best replace, or −1.
func (p *Preconditioner) artificialPivot(j int32, tol float64) (slot int32, pivot float64) {
	p.basis.SolveColumn(&p.column, j)
	p.st.colnz += len(p.column.Idx)
	for k, at := range p.column.Idx {
		if v := p.column.Val[k]; p.scale[at] == 0 && math.Abs(v) > math.Abs(pivot) {
			slot, pivot = at, v
		}
	}
	if math.Abs(pivot) <= tol*asm.MaxAbs(p.column.Val) {
		p.st.fails++
		return -1, 0
	}
	return slot, pivot
}
