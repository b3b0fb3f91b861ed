package cg

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

// A plain *csc.Matrix is laid out for the vector kernels at the start of a solve, unless
// its layout is kept. The true residual never comes from a layout, which may be stale
// and takes symmetry on trust.

// leastPacked is the number of entries from which that pays.
const leastPacked = 1 << 8

// A symmetric is a symmetric matrix, whose columns serve as its rows. Each block of
// them is packed by itself.
type symmetric struct {
	blocks []*asm.Sliced
	orders []int32 // scratch, by row
	work   float64 // of a product

	source  *csc.Matrix
	vectors *vectors
	call    run.Call[symmetric]
}

// pack returns s in place of op, if that is a plain matrix that is worth packing.
func (s *symmetric) pack(op Operator, v *vectors, keep bool) Operator {
	a, plain := op.(*csc.Matrix)
	if !plain || a.Nonzeros() < leastPacked {
		return op
	}
	n, _ := a.Dims()
	s.vectors = v
	if keep && a == s.source && n == len(s.orders) {
		return s
	}
	for len(s.blocks) < blocksOf(n) {
		s.blocks = append(s.blocks, new(asm.Sliced))
	}
	s.source, s.orders, s.work = a, run.Resize(s.orders, n), run.PackedEntryCost*float64(a.Nonzeros())
	s.call.Range(v.team, s, (*symmetric).packBlocks, blocksOf(n), run.PackCost*float64(a.Nonzeros()))
	return s
}

func (s *symmetric) Apply(y, x []float64) { s.vectors.multiplyDot(y, s, x) }

func (s *symmetric) packBlocks(first, end int) {
	ptr, idx, val := s.source.Raw()
	n := len(s.orders)
	for b := first; b < end; b++ {
		lo, hi := b*blockLength, min((b+1)*blockLength, n)
		s.blocks[b].Pack(asm.Lines{Width: n, Ptr: ptr[lo : hi+1], Idx: idx, Val: val}, run.Iota(s.orders[lo:hi], hi-lo), nil)
	}
}

// A rectangular is a matrix packed by columns and by rows.
type rectangular struct {
	rows, cols   int
	byCol, byRow asm.Sliced
	threads      run.Multiplier

	source     *csc.Matrix
	order      []int32
	transposer asm.Transposer
}

// pack returns r in place of g, if that is a plain matrix that is worth packing.
func (r *rectangular) pack(g Matrix, team *run.Team, keep bool) Matrix {
	a, plain := g.(*csc.Matrix)
	if !plain || a.Nonzeros() < leastPacked {
		return g
	}
	rows, cols := a.Dims()
	r.threads.Team = team
	if keep && a == r.source && rows == r.rows && cols == r.cols {
		return r
	}
	ptr, idx, val := a.Raw()
	r.source, r.rows, r.cols, r.order = a, rows, cols, run.Iota(r.order, cols)
	columns := asm.Lines{Width: r.rows, Ptr: ptr, Idx: idx, Val: val}
	r.transposer.Pack(&r.byRow, columns, r.order)
	r.byCol.Pack(columns, r.order, nil)
	return r
}

func (r *rectangular) Dims() (rows, cols int)     { return r.rows, r.cols }
func (r *rectangular) MulVec(y, x []float64)      { r.threads.Multiply(&r.byRow, y, nil, x) }
func (r *rectangular) MulTransVec(y, x []float64) { r.threads.Multiply(&r.byCol, y, nil, x) }
