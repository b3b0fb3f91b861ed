package splitting

import (
	"context"
	"math"
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

const (
	// triangularTol is the least pivot of the triangular start, relative to its
	// column. Long chains of smaller ones would make B⁻¹ grow exponentially.
	triangularTol = 0.5
	// batchShare is the size of a batch, relative to the artificials left. Only
	// sparsity decides among the dependent columns of a batch, so a larger one
	// would keep more light columns.
	batchShare = 0.7
	// batchTol is the least pivot that a column must promise to join a batch.
	batchTol = 1e-2
	// solvesPerSwap is what it costs to bring in one column by itself.
	solvesPerSwap = 2
)

// crash chooses a first basis from the heaviest columns.
func (p *Preconditioner) crash(ctx context.Context) error {
	p.rankColumns()
	if err := ctx.Err(); err != nil {
		return err
	}
	p.findTriangle()
	if err := p.factorStart(ctx); err != nil {
		return err
	}
	if !p.Fresh {
		if err := p.addBatches(ctx); err != nil {
			return err
		}
	}
	return p.driveOutArtificials(ctx)
}

// rankColumns sorts the columns by decreasing ‖a_j‖₂·√d_j.
func (p *Preconditioner) rankColumns() {
	p.ranking = run.Resize(p.ranking, p.n)
	for j := range p.ranking {
		_, val := p.a.Col(j)
		p.ranking[j] = newCandidate(j, p.root[j]*math.Sqrt(asm.Dot(val, val)))
	}
	p.sortByKey(p.ranking)
}

// findTriangle starts from the columns that are the heaviest of some row. Each
// is independent of all heavier ones, which takes no solve to see.
func (p *Preconditioner) findTriangle() {
	p.start, p.touched = run.Resize(p.start, p.m), run.Zeroed(p.touched, p.m)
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
}

// factorStart makes a basis of p.start.
func (p *Preconditioner) factorStart(ctx context.Context) error {
	if err := p.factor(ctx, p.start); err != nil {
		return err
	}
	clear(p.basic)
	for _, j := range p.basis.Columns() {
		if j >= 0 {
			p.basic[j] = true
		}
	}
	p.complete = false
	return p.poll()
}

// addBatches lets the factorisation choose among many heavy columns at once, for
// as long as that is cheaper than to bring them in one by one.
func (p *Preconditioner) addBatches(ctx context.Context) error {
	for left := p.countArtificials(); left > 0; {
		before := p.spent()
		p.start = append(p.start[:0], p.basis.Columns()...)
		p.start = slices.DeleteFunc(p.start, func(j int32) bool { return j < 0 })
		size := len(p.start) + int(math.Ceil(batchShare*float64(left)))
		p.drawSketch(artificials)
		for _, c := range p.ranking {
			if j := c.column(); !p.basic[j] && p.reachesArtificial(j, batchTol) {
				p.start = append(p.start, j)
				if len(p.start) == size {
					break
				}
			}
		}
		p.meter.Work += p.scanWork()
		if err := p.factorStart(ctx); err != nil {
			return err
		}
		gained := left - p.countArtificials()
		left -= gained
		if float64(gained)*solvesPerSwap*p.basis.SolveWork() < p.spent()-before {
			break
		}
	}
	return nil
}
