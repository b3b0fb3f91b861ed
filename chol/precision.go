package chol

import (
	"context"
	"fmt"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
)

// loadEntries is the number of entries of the matrix that a thread copies at a time.
const loadEntries = 1 << 15

// A precision is the values of a complete factor in one element type.
type precision[T asm.Float] struct {
	numeric[T]
	load loadJob[T]
}

// compute factors a, shifted, in the layout of f, and sets f.pivots.
func (p *precision[T]) compute(ctx context.Context, f *Complete, a *csc.Matrix, shift float64, rule pivotRule) error {
	f.pivots = Pivots{}
	if err := p.reset(ctx, f.in.team, &f.panels, &f.thin); err != nil {
		return err
	}
	p.load = loadJob[T]{&p.numeric, &f.in, &f.layout, a, shift}
	if !f.in.mixed {
		p.crew().Run(&p.load, len(f.layout.entries)/loadEntries+1)
	} else if err := p.load.mixed(&f.pivots); err != nil {
		return err
	}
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
	to     *numeric[T]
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

// mixed copies a quasi-definite matrix. It scales each row by the size that its
// pivot has before any cancellation: its diagonal, and what earlier rows of the
// other sign add to it.
func (job *loadJob[T]) mixed(pivots *Pivots) error {
	_, idx, val := job.a.Raw()
	in, l, to, meter := job.in, job.layout, job.to.val, &job.to.workers[0]
	scale, inner := in.scale, int32(in.inner)
	for i, j := range in.perm {
		entries, sign := l.entries[l.entryPtr[i]:l.entryPtr[i+1]], in.signOf(j)
		own := sign * in.diagonalOf(val, int(j))
		whole := own
		for _, e := range entries {
			if k := idx[e.from]; k < inner != (j < inner) {
				v := val[e.from] * scale[k]
				whole += v * v
			}
		}
		switch {
		case meter.Spend(1 + len(entries)):
			return meter.Err
		case !(own >= 0 && whole <= math.MaxFloat64):
			return fmt.Errorf("chol: row %d has the diagonal %v: it must be finite, and of its block's sign", j, sign*own)
		case whole == 0:
			to[l.diagonalAt[i]] = T(sign)
			pivots.Replaced++
			continue
		}
		factor := 1 / math.Sqrt(whole)
		scale[j], to[l.diagonalAt[i]] = factor, T(sign*own/whole)
		for _, e := range entries {
			to[e.to] = T(val[e.from] * factor * scale[idx[e.from]])
		}
	}
	return nil
}
