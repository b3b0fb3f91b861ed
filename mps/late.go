package mps

import (
	"cmp"
	"slices"

	"github.com/ipcg/ipcg/internal/run"
)

// A lateEntry belongs to a column that returns after it was closed.
type lateEntry struct {
	column, row int32
	line        int
	value       float64
}

// mergeLate moves the late entries into their columns, working from the back.
// It stops at one whose place is taken, and returns it.
func (t *columnTable) mergeLate() (twice *lateEntry) {
	late := t.late
	slices.SortFunc(late, func(a, b lateEntry) int {
		return cmp.Or(cmp.Compare(a.column, b.column), cmp.Compare(a.row, b.row), cmp.Compare(a.line, b.line))
	})
	for k := 1; k < len(late); k++ {
		if late[k].column == late[k-1].column && late[k].row == late[k-1].row {
			return &late[k]
		}
	}
	t.idx, t.val = run.Extend(t.idx, len(late)), run.Extend(t.val, len(late))
	to := int32(len(t.idx))
	for j := int32(len(t.cost)) - 1; len(late) > 0; j-- {
		from := t.ptr[j+1]
		t.ptr[j+1] = to
		for len(late) > 0 {
			entry := &late[len(late)-1]
			for ; from > t.ptr[j] && (entry.column < j || t.idx[from-1] > entry.row); from, to = from-1, to-1 {
				t.idx[to-1], t.val[to-1] = t.idx[from-1], t.val[from-1]
			}
			if entry.column < j {
				break
			}
			if from > t.ptr[j] && t.idx[from-1] == entry.row {
				return entry
			}
			to, late = to-1, late[:len(late)-1]
			t.idx[to], t.val[to] = entry.row, entry.value
		}
	}
	return nil
}
