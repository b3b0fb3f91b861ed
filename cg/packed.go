package cg

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

// A plain *csc.Matrix is laid out for the vector kernels at the start of each solve.
// That costs a few plain products, and no change to the matrix can go unseen.

// leastPacked is the number of entries from which that pays.
const leastPacked = 1 << 8

// A symmetric is a symmetric matrix, whose columns serve as its rows. Each block of
// them is packed by itself.
type symmetric struct {
	blocks []*asm.Sliced
	orders []int32 // scratch, by row
	work   float64 // of a product

	source *csc.Matrix
	call   run.Call[symmetric]
}

// pack reports whether op is a plain matrix of order n that is worth packing.
func (s *symmetric) pack(op Operator, n int, team *run.Team) bool {
	a, plain := op.(*csc.Matrix)
	if !plain || a.Nonzeros() < leastPacked {
		return false
	}
	if rows, cols := a.Dims(); rows != n || cols != n {
		return false // its own product reports that
	}
	for len(s.blocks) < blocksOf(n) {
		s.blocks = append(s.blocks, new(asm.Sliced))
	}
	s.source, s.orders, s.work = a, run.Resize(s.orders, n), run.PackedEntryCost*float64(a.Nonzeros())
	s.call.Run(team, s, (*symmetric).packShare, min(team.Parts(run.PackCost*float64(a.Nonzeros())), blocksOf(n)))
	s.source = nil
	return true
}

func (s *symmetric) packShare(share, shares int) {
	ptr, idx, val := s.source.Raw()
	n := len(s.orders)
	for b, end := run.Stretch(blocksOf(n), share, shares); b < end; b++ {
		lo, hi := b*blockLength, min((b+1)*blockLength, n)
		s.blocks[b].Pack(asm.Lines{Width: n, Ptr: ptr[lo : hi+1], Idx: idx, Val: val}, run.Iota(s.orders[lo:hi], hi-lo), nil)
	}
}

// A rectangular is a matrix packed by columns and by rows.
type rectangular struct {
	rows, cols   int
	byCol, byRow asm.Sliced
	threads      run.Multiplier

	order      []int32
	transposer asm.Transposer
}

// pack returns r in place of g, if that is a plain matrix that is worth packing.
func (r *rectangular) pack(g Matrix, team *run.Team) Matrix {
	a, plain := g.(*csc.Matrix)
	if !plain || a.Nonzeros() < leastPacked {
		return g
	}
	ptr, idx, val := a.Raw()
	r.rows, r.cols = a.Dims()
	r.threads.Team, r.order = team, run.Iota(r.order, r.cols)
	columns := asm.Lines{Width: r.rows, Ptr: ptr, Idx: idx, Val: val}
	r.transposer.Pack(&r.byRow, columns, r.order)
	r.byCol.Pack(columns, r.order, nil)
	return r
}

func (r *rectangular) Dims() (rows, cols int)     { return r.rows, r.cols }
func (r *rectangular) MulVec(y, x []float64)      { r.threads.Multiply(&r.byRow, y, nil, x) }
func (r *rectangular) MulTransVec(y, x []float64) { r.threads.Multiply(&r.byCol, y, nil, x) }
