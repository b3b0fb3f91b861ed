package csc

import (
	"context"
	"errors"
	"fmt"

	"github.com/ipcg/ipcg/internal/run"
)

// ErrTooLarge reports that a product would have more nonzeros than allowed.
var ErrTooLarge = errors.New("csc: the formed product has too many nonzeros")

// productsPerPart is the work, in multiplications, that a thread takes at a
// time, and between two looks at the context.
const productsPerPart = 1 << 16

// minSharedParts is the number of parts from which threads pay.
const minSharedParts = 8

// A Formed is the symmetric matrix A·D·Aᵀ, with both triangles and the whole
// diagonal stored. Its pattern is found once and refilled for each D.
//
// A dense column of A would fill the product. Columns named in Border are
// kept out of it and appended instead: with U those columns and S the product
// of the rest, the matrix is [S U; Uᵀ −D_U⁻¹], whose Schur complement is A·D·Aᵀ.
type Formed struct {
	Border      []int32  // read by Reset
	MaxNonzeros int      // read by Reset; 0 means as many as can be indexed
	Workers     *Workers // read by Fill; may be nil

	a       *Matrix
	product Matrix
	// Row i of A, border aside, is entries[rowPtr[i]:rowPtr[i+1]].
	rowPtr  []int32
	entries []rowEntry
	// diagonal[i] is the position of (i, i) in the product. The entries of S
	// below it have their twins above at consecutive mirror positions.
	diagonal, mirrorPtr, mirror []int32
	parts                       []int32 // rows at which the parts of Fill start

	mark, next []int32
	inBorder   []bool
	job        fillJob
}

// A rowEntry is the entry at position at of A, in a column that ends at end.
type rowEntry struct{ col, at, end int32 }

// Reset finds the pattern for a, which must not change while f is in use. It
// returns ErrTooLarge, before allocating the product, if that has more than
// MaxNonzeros entries.
func (f *Formed) Reset(ctx context.Context, a *Matrix) error {
	f.a = nil
	if a == nil {
		return errNil
	}
	f.inBorder = run.Zeroed(f.inBorder, a.cols)
	for _, j := range f.Border {
		if j < 0 || int(j) >= a.cols || f.inBorder[j] {
			return fmt.Errorf("csc: border column %d is repeated or outside the %d columns", j, a.cols)
		}
		f.inBorder[j] = true
	}
	f.listRows(a)
	if err := f.count(ctx, a); err != nil {
		return err
	}
	if err := f.placeUpper(ctx, a); err != nil {
		return err
	}
	if err := f.placeLower(ctx, a); err != nil {
		return err
	}
	f.a = a
	return nil
}

// listRows indexes a by rows and cuts them into parts.
func (f *Formed) listRows(a *Matrix) {
	f.rowPtr = run.Zeroed(f.rowPtr, a.rows+2)
	for j := range a.cols {
		if idx, _ := a.Col(j); !f.inBorder[j] {
			for _, i := range idx {
				f.rowPtr[i+2]++
			}
		}
	}
	next := f.rowPtr[1:]
	for i := range a.rows {
		next[i+1] += next[i]
	}
	f.entries = run.Resize(f.entries, int(next[a.rows]))
	for j := range a.cols {
		for at, end := a.ptr[j], a.ptr[j+1]; at < end && !f.inBorder[j]; at++ {
			f.entries[next[a.idx[at]]] = rowEntry{int32(j), at, end}
			next[a.idx[at]]++
		}
	}
	f.parts = append(run.Empty(f.parts, a.rows+1), 0)
	work := 0
	for i := range a.rows {
		for _, e := range f.row(i) {
			work += int(e.end-e.at) + 2
		}
		if work >= productsPerPart || i == a.rows-1 {
			f.parts, work = append(f.parts, int32(i+1)), 0
		}
	}
}

func (f *Formed) row(i int) []rowEntry { return f.entries[f.rowPtr[i]:f.rowPtr[i+1]] }

// eachPair calls visit(i, later) for each row i with the rows after it that
// share a column with it, until visit returns an error.
func (f *Formed) eachPair(ctx context.Context, a *Matrix, visit func(i int32, later []int32) error) error {
	f.mark = run.Filled(f.mark, 2*a.rows+1, -1)
	mark, later := f.mark[:a.rows], f.mark[a.rows:]
	for part := 1; part < len(f.parts); part++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		for i := f.parts[part-1]; i < f.parts[part]; i++ {
			found := 0
			for _, e := range f.row(int(i)) {
				for _, k := range a.idx[e.at+1 : e.end] {
					later[found] = k
					if mark[k] != i {
						found++
					}
					mark[k] = i
				}
			}
			if err := visit(i, later[:found]); err != nil {
				return err
			}
		}
	}
	return nil
}

// count sizes the product.
func (f *Formed) count(ctx context.Context, a *Matrix) error {
	limit, size := int64(maxSize), a.rows+len(f.Border)
	if f.MaxNonzeros > 0 {
		limit = min(limit, int64(f.MaxNonzeros))
	}
	f.next = run.Filled(f.next, size, 1)
	length, total := f.next, int64(size)
	add := func(i int32, others []int32) error {
		for _, k := range others {
			length[k]++
		}
		length[i] += int32(len(others))
		total += 2 * int64(len(others))
		if total > limit {
			return ErrTooLarge
		}
		return nil
	}
	for b, j := range f.Border {
		idx, _ := a.Col(int(j))
		if err := add(int32(a.rows+b), idx); err != nil {
			return err
		}
	}
	if err := f.eachPair(ctx, a, add); err != nil {
		return err
	}
	p := &f.product
	p.rows, p.cols, p.ptr = size, size, run.Zeroed(p.ptr, size+1)
	for i := range size {
		p.ptr[i+1] = p.ptr[i] + length[i]
	}
	p.idx, p.val = run.Resize(p.idx, int(total)), run.Zeroed(p.val, int(total))
	copy(f.next, p.ptr)
	return nil
}

// placeUpper writes the pattern of S above and on the diagonal.
func (f *Formed) placeUpper(ctx context.Context, a *Matrix) error {
	idx, next := f.product.idx, f.next
	f.diagonal, f.mirrorPtr = run.Resize(f.diagonal, len(next)), run.Zeroed(f.mirrorPtr, a.rows+1)
	return f.eachPair(ctx, a, func(i int32, later []int32) error {
		f.diagonal[i], idx[next[i]] = next[i], i
		next[i]++
		for _, k := range later {
			idx[next[k]] = i
			next[k]++
		}
		f.mirrorPtr[i+1] = f.mirrorPtr[i] + int32(len(later))
		return nil
	})
}

// placeLower mirrors that pattern below the diagonal, and writes the border.
func (f *Formed) placeLower(ctx context.Context, a *Matrix) error {
	p, next := &f.product, f.next
	f.mirror = run.Resize(f.mirror, int(f.mirrorPtr[a.rows]))
	for part := 1; part < len(f.parts); part++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		for k := f.parts[part-1]; k < f.parts[part]; k++ {
			for at := p.ptr[k]; at < f.diagonal[k]; at++ {
				i := p.idx[at]
				p.idx[next[i]] = k
				f.mirror[f.mirrorPtr[i]+next[i]-f.diagonal[i]-1] = at
				next[i]++
			}
		}
	}
	for b, j := range f.Border {
		k := int32(a.rows + b)
		idx, val := a.Col(int(j))
		copy(p.idx[p.ptr[k]:], idx)
		copy(p.val[p.ptr[k]:], val)
		f.diagonal[k] = p.ptr[k+1] - 1
		p.idx[f.diagonal[k]] = k
		for e, i := range idx {
			p.idx[next[i]], p.val[next[i]] = k, val[e]
			next[i]++
		}
	}
	return nil
}

// Matrix returns the product, which f owns. Its values are those of the last Fill.
func (f *Formed) Matrix() *Matrix { return &f.product }

// Fill computes the product for D = diag(d), which must be positive on the border.
func (f *Formed) Fill(ctx context.Context, d []float64) error {
	if f.a == nil {
		return errors.New("csc: Fill without a successful Reset")
	}
	if len(d) != f.a.cols {
		return fmt.Errorf("csc: d has length %d, but the matrix given to Reset has %d columns", len(d), f.a.cols)
	}
	workers := (*run.Team)(f.Workers)
	f.job = fillJob{f, ctx, d, run.Zeroed(f.job.sums, workers.Size()*(f.a.rows+cacheLine))}
	if parts := len(f.parts) - 1; parts >= minSharedParts {
		workers.Run(&f.job, parts)
	} else {
		for part := range parts {
			f.job.Do(part, 0)
		}
	}
	for b, j := range f.Border {
		f.product.val[f.diagonal[f.a.rows+b]] = -1 / d[j]
	}
	return ctx.Err()
}

// cacheLine is a gap, in float64s, that keeps two threads' sums apart.
const cacheLine = 16

type fillJob struct {
	*Formed
	ctx  context.Context
	d    []float64
	sums []float64 // a zeroed column for each worker
}

func (j *fillJob) Do(part, worker int) {
	if j.ctx.Err() != nil {
		return
	}
	a, p := j.a, &j.product
	sums := j.sums[worker*(a.rows+cacheLine):][:a.rows]
	for i := j.parts[part]; i < j.parts[part+1]; i++ {
		diagonal := 0.0
		for _, e := range j.row(int(i)) {
			t := j.d[e.col] * a.val[e.at]
			diagonal += t * a.val[e.at]
			idx := a.idx[e.at+1 : e.end]
			val := a.val[e.at+1:][:len(idx)]
			for k, r := range idx {
				sums[r] += t * val[k]
			}
		}
		at := j.diagonal[i]
		p.val[at] = diagonal
		for _, twin := range j.mirror[j.mirrorPtr[i]:j.mirrorPtr[i+1]] {
			at++
			r := p.idx[at]
			p.val[at], p.val[twin], sums[r] = sums[r], sums[r], 0
		}
	}
}
