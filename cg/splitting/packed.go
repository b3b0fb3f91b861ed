package splitting

import (
	"context"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/buf"
)

// A selection is some columns of A, packed straight from it for products.
type selection struct {
	columns        []int32
	byCol, byRow   asm.Sliced
	d, root, spare []float64 // parallel to columns
	entries        int

	rows     asm.Lines // scratch of pack
	rowOrder []int32
}

// pack lays out the columns, and rearranges them to the order of the layout.
func (s *selection) pack(ctx context.Context, a *csc.Matrix, d, root []float64) error {
	m, n := a.Dims()
	ptr, idx, val := a.Raw()
	s.byCol.PackCompact(asm.Lines{Width: m, Ptr: ptr, Idx: idx, Val: val}, s.columns)
	s.d, s.root, s.spare = buf.Empty(s.d, n), buf.Empty(s.root, n), buf.Empty(s.spare, n)[:len(s.columns)]
	for _, j := range s.columns {
		s.d, s.root = append(s.d, d[j]), append(s.root, root[j])
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	s.listRows(a)
	if err := ctx.Err(); err != nil {
		return err
	}
	s.rowOrder = buf.Iota(s.rowOrder, m)
	s.byRow.Pack(s.rows, s.rowOrder, nil)
	return nil
}

func (s *selection) listRows(a *csc.Matrix) {
	m, _ := a.Dims()
	r := &s.rows
	r.Width, r.Ptr = len(s.columns), buf.Zeroed(r.Ptr, m+1)
	for _, j := range s.columns {
		idx, _ := a.Col(int(j))
		for _, i := range idx {
			r.Ptr[i]++
		}
	}
	for i := range m {
		r.Ptr[i+1] += r.Ptr[i]
	}
	s.entries = int(r.Ptr[m])
	r.Idx, r.Val = buf.Roomy(r.Idx, s.entries)[:s.entries], buf.Roomy(r.Val, s.entries)[:s.entries]
	for k := len(s.columns) - 1; k >= 0; k-- {
		idx, val := a.Col(int(s.columns[k]))
		for e, i := range idx {
			r.Ptr[i]--
			r.Idx[r.Ptr[i]], r.Val[r.Ptr[i]] = int32(k), val[e]
		}
	}
}
