package mps

import (
	"fmt"
	"math"
	"slices"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/text"
	"github.com/ipcg/ipcg/mps/internal/draft"
)

// A columnTable builds the matrix in compressed form as its entries arrive.
type columnTable struct {
	draft.Columns
	ptr, idx []int32
	val      []float64
	hasZeros bool

	remaining int64 // of the input, at the start of the section

	current  int32     // the column of the last record, or missing
	unsorted bool      // the rows of the last column are out of order
	byRow    []float64 // scratch for sorting a column
	returned bool      // the current column was left before, so its entries go to late
	late     map[place]float64

	inMarkers bool // between INTORG and INTEND
	bounded   text.Cursor
}

type place struct{ row, column int32 }

const hasLower, hasUpper, integer, hasCost = draft.HasLower, draft.HasUpper, draft.Integer, draft.FirstFree

// continuesColumn reports whether r leaves the column's name blank, which in
// fixed format repeats the one above.
func continuesColumn(r *record) bool { return r.edges[0] == secondName && r.fields()%2 == 0 }

func (p *parser) readColumn(r *record) error {
	t := &p.columns
	first := r.fields() % 2
	switch {
	case isMarker(r):
		return p.readMarker(r)
	case continuesColumn(r) && t.current != missing:
	case first == 0 || r.fields() == 1:
		return shapeError(r, "a column name and pairs of a row and a value")
	case !t.Names.Is(t.current, r.field(0)):
		if err := p.openColumn(r.field(0)); err != nil {
			return err
		}
	}
	if t.inMarkers {
		if err := t.MarkInteger(t.current, p.Line); err != nil {
			return err
		}
	}
	for k := first; k < r.fields(); k += 2 {
		id, v, err := p.pair(r.field(k), r.field(k+1))
		if err != nil {
			return err
		}
		if math.IsInf(v, 0) {
			return fmt.Errorf("the coefficient %v is infinite", text.Quoted(r.field(k+1)))
		}
		if err := p.addEntry(id, v); err != nil {
			return err
		}
	}
	return nil
}

// declare returns the number of a column, and whether it is new.
func (t *columnTable) declare(name []byte) (j int32, added bool, err error) {
	j, added, err = t.Declare(name)
	if added {
		t.ptr = text.Push(t.ptr, int32(len(t.idx)))
	}
	return j, added, err
}

func (p *parser) openColumn(name []byte) error {
	t := &p.columns
	t.close()
	p.rows.place = 0
	j, added, err := t.declare(name)
	if err != nil {
		return err
	}
	t.current, t.returned = j, !added
	if t.returned {
		p.warn("column %v returns after other columns: its entries are merged", text.Quoted(name))
	}
	return nil
}

// close ends the current column, if any, and sorts it.
func (t *columnTable) close() {
	if t.unsorted {
		t.sortEntries(t.idx[t.ptr[t.current]:], t.val[t.ptr[t.current]:])
	}
	t.current, t.unsorted = missing, false
}

func (t *columnTable) sortEntries(idx []int32, val []float64) {
	const longestInsertionSort = 24
	if len(idx) <= longestInsertionSort {
		for next := range idx {
			for k := next; k > 0 && idx[k-1] > idx[k]; k-- {
				idx[k-1], idx[k], val[k-1], val[k] = idx[k], idx[k-1], val[k], val[k-1]
			}
		}
		return
	}
	t.byRow = run.Resize(t.byRow, int(slices.Max(idx))+1)
	for k, i := range idx {
		t.byRow[i] = val[k]
	}
	slices.Sort(idx)
	for k, i := range idx {
		val[k] = t.byRow[i]
	}
}

func (p *parser) addEntry(id int32, v float64) error {
	t, row := &p.columns, &p.rows.rows[id]
	j, i := t.current, row.index
	switch {
	case i == droppedRow:
		return nil
	case row.lastColumn == j, i == objectiveRow && t.Flags[j]&hasCost != 0, t.returned && t.holds(i, j):
		return fmt.Errorf("column %v has a second entry in row %v; programs disagree on what that means", t.Quoted(j), p.rows.quoted(id))
	case i == objectiveRow:
		t.Cost[j] = v
		t.Flags[j] |= hasCost
		return nil
	case len(t.idx)+len(t.late) >= p.options.MaxNonzeros:
		return text.LimitError(p.options.MaxNonzeros, "nonzeros", "MaxNonzeros")
	case t.returned:
		t.late[place{i, j}] = v
	default:
		if n := len(t.idx); n > int(t.ptr[j]) && t.idx[n-1] > i {
			t.unsorted = true
		}
		t.idx, t.val = text.Push(t.idx, i), text.Push(t.val, v)
		t.ptr[j+1]++
		if len(t.idx) == sampleEntries {
			p.reserveColumns()
		}
	}
	row.lastColumn = j
	t.hasZeros = t.hasZeros || v == 0
	return nil
}

// sampleEntries is the number of entries from which the rest is extrapolated.
const sampleEntries = 1 << 13

// reserveColumns sizes the arrays of COLUMNS as if the section went on to the
// end of the input the way it began. Growing them step by step would touch twice
// the memory, and page faults are much of the time of reading.
func (p *parser) reserveColumns() {
	t, remaining := &p.columns, p.Remaining()
	factor := float64(remaining) / float64(max(t.remaining-remaining, sampleEntries))
	more := func(length, limit int) int { return int(max(0, min(float64(length)*factor, float64(limit)))) }
	// Past this, doubling has few steps left, and a wrong guess would be costly.
	const most = 1 << 25
	entries, columns := more(len(t.idx), most), more(len(t.Cost), most/4)
	t.idx, t.val = text.RoomFor(t.idx, entries), text.RoomFor(t.val, entries)
	t.Cost, t.Flags, t.ptr = text.RoomFor(t.Cost, columns), text.RoomFor(t.Flags, columns), text.RoomFor(t.ptr, columns)
	t.Names.Reserve(columns)
}

// holds reports whether a column that was closed has an entry in row i.
func (t *columnTable) holds(i, j int32) bool {
	_, early := slices.BinarySearch(t.idx[t.ptr[j]:t.ptr[j+1]], i)
	_, late := t.late[place{i, j}]
	return early || late
}

// finishMatrix completes a problem that has its rows and columns.
func (t *columnTable) finishMatrix(problem *ipcg.Problem) error {
	if t.hasZeros {
		t.dropZeros()
	}
	problem.A = new(csc.Matrix)
	if err := problem.A.Reset(len(problem.RowLower), len(t.Cost), t.ptr, t.idx, t.val); err != nil || len(t.late) == 0 {
		return err
	}
	late := make([]ipcg.Coefficient, 0, len(t.late))
	for at, v := range t.late {
		late = append(late, ipcg.Coefficient{Row: int(at.row), Col: int(at.column), Value: v})
	}
	return problem.SetCoefficients(late...)
}

func (t *columnTable) dropZeros() {
	var kept, k int32
	for j := range t.Cost {
		for ; k < t.ptr[j+1]; k++ {
			if t.val[k] != 0 {
				t.idx[kept], t.val[kept] = t.idx[k], t.val[k]
				kept++
			}
		}
		t.ptr[j+1] = kept
	}
	t.idx, t.val = t.idx[:kept], t.val[:kept]
}
