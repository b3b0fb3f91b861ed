package chol

import (
	"context"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
)

// loadEntries is the number of entries of the matrix that a thread copies at a time.
const loadEntries = 1 << 15

// A precision is the values of a complete factor in one element type.
type precision[T asm.Float] struct {
	blocks[T]
	load loadJob[T]
}

// compute factors a, shifted, in the layout of f, and sets f.pivots.
func (p *precision[T]) compute(ctx context.Context, f *Complete, a *csc.Matrix, shift float64, rule pivotRule) error {
	f.pivots = Pivots{}
	if err := p.reset(ctx, f.in.team, &f.panels, &f.thin); err != nil {
		return err
	}
	p.load = loadJob[T]{&p.blocks, &f.in, &f.layout, a, shift}
	p.crew().Run(&p.load, len(f.layout.entries)/loadEntries+1)
	if err := p.err(); err != nil {
		return err
	}
	if err := p.factor(rule, &f.pivots); err != nil {
		return err
	}
	if f.pivots.notFinite {
		return errNotFinite
	}
	return nil
}

// A loadJob copies the scaled and shifted matrix to the factor's values.
type loadJob[T asm.Float] struct {
	to     *blocks[T]
	in     *input
	layout *layout
	a      *csc.Matrix
	shift  float64
}

// Do copies the rows whose entries start within one part.
func (job *loadJob[T]) Do(part, worker int) {
	if job.to.workers[worker].Spend(loadEntries) {
		return
	}
	_, idx, val := job.a.Raw()
	in, l, to := job.in, job.layout, job.to.val
	starts, scale := l.entryPtr[:in.n], in.scale
	for i, end := search(starts, int32(part*loadEntries)), search(starts, int32((part+1)*loadEntries)); i < end; i++ {
		j := in.perm[i]
		own, diagonal := scale[j], in.diagonal[j]
		for _, e := range l.entries[l.entryPtr[i]:l.entryPtr[i+1]] {
			to[e.to] = T(val[e.from] * own * scale[idx[e.from]])
		}
		if int(j) < in.inner {
			diagonal += job.shift
		}
		to[l.diagonalAt[i]] = T(diagonal)
	}
}
