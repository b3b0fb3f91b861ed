package splitting

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
)

// independenceTols are the least pivots, relative to B⁻¹·a_j, with which a column
// replaces an artificial. Only the rows that no sound pivot covers get a poor
// one, and those that the last leaves count as dependent.
var independenceTols = [...]float64{1e-3, 1e-6, 1e-9}

// sketchMargin allows for the error of the sketch when it rules a column out.
const sketchMargin = 0.3

func (p *Preconditioner) countArtificials() (count int) {
	for _, j := range p.basis.Columns() {
		if j < 0 {
			count++
		}
	}
	return count
}

// driveOutArtificials offers the columns, in the order of the last crash, the
// positions of the artificials.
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
	left := p.countArtificials()
	if left == 0 {
		return nil
	}
	p.drawSketch(artificials)
	p.meter.Work += p.scanWork()
	// size follows the size of B⁻¹·a_j, so that few solves end in failure.
	size := 1.0
	for _, c := range p.ranking {
		j := c.column()
		if p.basic[j] || !p.reachesArtificial(j, sketchMargin*tol*size) {
			continue
		}
		p.solveColumn(j)
		if position, pivot := p.artificialPivot(tol); p.exchange(j, position, pivot, artificials) {
			left--
			if left == 0 {
				break
			}
			size = max(size/2, 1)
		} else {
			size = max(min(2*size, p.largest), 1)
			p.repairCondition(j)
		}
		if err := p.maintain(ctx, artificials); err != nil {
			return err
		}
	}
	return nil
}

// reachesArtificial reports whether the sketch shows B⁻¹·a_j to have entries of
// this size, relative to a_j, in the positions of artificials.
func (p *Preconditioner) reachesArtificial(j int32, size float64) bool {
	idx, val := p.a.Col(int(j))
	size *= asm.MaxAbs(val)
	return p.sketch.squaredNorm(idx, val) > size*size
}

// artificialPivot returns the largest entry of p.column in the position of an artificial.
// The position is none unless that entry exceeds tol times the largest of all.
func (p *Preconditioner) artificialPivot(tol float64) (position int32, pivot float64) {
	position = none
	best := tol * p.largest
	for k, at := range p.column.Idx {
		if v := p.column.Val[k]; p.scale[at] == 0 && math.Abs(v) > best {
			position, pivot, best = at, v, math.Abs(v)
		}
	}
	return position, pivot
}

// repairCondition uses a column that failed to replace an artificial to raise the
// volume instead, since such failures come from a nearly singular basis.
func (p *Preconditioner) repairCondition(j int32) {
	if !p.Fresh {
		position, pivot := p.volumePivot(j)
		p.exchange(j, position, pivot, artificials)
	}
}
