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

// leastChecked is the number of late entries from which they are checked each time it doubles.
const leastChecked = 1 << 10

// repeatedLate sorts the late entries, and returns the first in the file whose place is taken.
func (t *columnTable) repeatedLate() (twice *lateEntry) {
	late := t.late
	slices.SortFunc(late, func(a, b lateEntry) int {
		return cmp.Or(cmp.Compare(a.column, b.column), cmp.Compare(a.row, b.row), cmp.Compare(a.line, b.line))
	})
	for k, e := range late {
		_, taken := slices.BinarySearch(t.idx[t.ptr[e.column]:t.ptr[e.column+1]], e.row)
		taken = taken || k > 0 && e.column == late[k-1].column && e.row == late[k-1].row
		if taken && (twice == nil || e.line < twice.line) {
			twice = &late[k]
		}
	}
	return twice
}

func (p *parser) lateError(twice *lateEntry) error {
	p.Line = twice.line
	id := slices.IndexFunc(p.rows.rows, func(r row) bool { return r.index == twice.row })
	return duplicateError(p.columns.names.Name(twice.column), p.rows.names.Name(int32(id)))
}

// mergeLate moves the late entries, which are sorted and all new, into their columns.
// It works from the back.
func (t *columnTable) mergeLate() {
	late := t.late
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
			to, late = to-1, late[:len(late)-1]
			t.idx[to], t.val[to] = entry.row, entry.value
		}
	}
}
