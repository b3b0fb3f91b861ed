package splitting

import (
	"context"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

// A selection is some columns of A, packed straight from it for products.
type selection struct {
	columns        []int32
	byCol, byRow   asm.Sliced
	d, root, spare []float64 // parallel to columns
	entries        int

	// The arguments and the scratch space of pack.
	ctx        context.Context
	all        []float64 // d, for every column of A
	transposer asm.Transposer
}

// pack lays out the columns, and rearranges them to the order of the layout.
// It may stop halfway if the context ends.
func (s *selection) pack(a *csc.Matrix, root []float64) {
	m, n := a.Dims()
	ptr, idx, val := a.Raw()
	lines := asm.Lines{Width: m, Ptr: ptr, Idx: idx, Val: val}
	s.byCol.PackCompact(lines, s.columns)
	s.d, s.root, s.spare, s.entries = run.Empty(s.d, n), run.Empty(s.root, n), run.Empty(s.spare, n)[:len(s.columns)], 0
	for _, j := range s.columns {
		s.d, s.root, s.entries = append(s.d, s.all[j]), append(s.root, root[j]), s.entries+int(ptr[j+1]-ptr[j])
	}
	if s.ctx.Err() == nil {
		s.transposer.Pack(&s.byRow, lines, s.columns)
	}
}
