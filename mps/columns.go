package mps

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/buf"
)

// A columnTable builds the matrix in compressed form as its entries arrive.
type columnTable struct {
	names    nameTable
	cost     []float64
	flags    []columnFlags
	ptr, idx []int32
	val      []float64
	hasZeros bool

	current  int32       // the column of the last record, or missing
	unsorted bool        // the rows of the last column are out of order
	byRow    []float64   // scratch for sorting a column
	returned bool        // the current column was left before, so its entries go to late
	late     []lateEntry // entries that come after their column was closed

	inMarkers        bool // between INTORG and INTEND
	integers         int
	firstIntegerLine int

	bounds
}

type columnFlags uint8

const (
	hasCost columnFlags = 1 << iota
	hasLower
	hasUpper
	integer
)

type lateEntry struct {
	column, row int32
	line        int
	value       float64
}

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
	case !t.names.is(t.current, r.field(0)):
		if err := p.openColumn(r.field(0)); err != nil {
			return err
		}
	}
	if t.inMarkers {
		if err := p.markInteger(t.current); err != nil {
			return err
		}
	}
	for k := first; k < r.fields(); k += 2 {
		id, v, err := p.pair(r, k)
		if err != nil {
			return err
		}
		if math.IsInf(v, 0) {
			return fmt.Errorf("the coefficient %v is infinite", quoted(r.field(k+1)))
		}
		if err := p.addEntry(id, v); err != nil {
			return err
		}
	}
	return nil
}

// isMarker reports whether r is a name, 'MARKER' and a type. The name may be
// missing, and an SOS has its own type before it.
func isMarker(r *record) bool {
	n := r.fields()
	if n < 2 || n > 4 {
		return false
	}
	// The last byte tells nearly every number from a type.
	kind := r.field(n - 1)
	if last := kind[len(kind)-1]; isDigit(last) || last == '.' {
		return false
	}
	return keyword(r.field(n-2)) == "MARKER"
}

func (p *parser) readMarker(r *record) error {
	switch kind := r.field(r.fields() - 1); keyword(kind) {
	case "INTORG":
		p.columns.inMarkers = true
	case "INTEND":
		p.columns.inMarkers = false
	case "SOSORG", "SOSEND":
		return unsupported("this marker is of a special ordered set (SOS)")
	default:
		return fmt.Errorf("unknown marker %v, want 'INTORG' or 'INTEND'", quoted(kind))
	}
	return nil
}

func (p *parser) markInteger(j int32) error {
	t := &p.columns
	if !p.options.Relax {
		return fmt.Errorf("column %v is integer: only linear programs are supported; -relax (Reader.Relax) reads the continuous relaxation",
			quoted(t.names.name(j)))
	}
	if t.flags[j]&integer == 0 {
		t.flags[j] |= integer
		t.integers++
		t.firstIntegerLine = cmp.Or(t.firstIntegerLine, p.line)
	}
	return nil
}

// declareColumn returns the number of a column, and whether it is new.
func (p *parser) declareColumn(name []byte) (j int32, added bool, err error) {
	t := &p.columns
	if j, added, err = t.names.add(name); !added {
		return j, false, err
	}
	if int(j) >= p.options.MaxColumns {
		return missing, false, limitError(p.options.MaxColumns, "columns", "MaxColumns")
	}
	t.cost, t.flags, t.ptr = push(t.cost, 0), push(t.flags, 0), push(t.ptr, int32(len(t.idx)))
	return j, true, nil
}

func (p *parser) openColumn(name []byte) error {
	t := &p.columns
	t.close()
	j, added, err := p.declareColumn(name)
	if err != nil {
		return err
	}
	if t.current, t.returned = j, !added; t.returned {
		p.warn("column %v returns after other columns: its entries are merged", quoted(name))
	}
	return nil
}

// close ends the current column, if any, and sorts it.
func (t *columnTable) close() {
	if t.unsorted {
		idx, val := t.idx[t.ptr[t.current]:], t.val[t.ptr[t.current]:]
		t.byRow = buf.Resize(t.byRow, int(slices.Max(idx))+1)
		for k, i := range idx {
			t.byRow[i] = val[k]
		}
		slices.Sort(idx)
		for k, i := range idx {
			val[k] = t.byRow[i]
		}
	}
	t.current, t.unsorted = missing, false
}

func (p *parser) addEntry(id int32, v float64) error {
	t, row := &p.columns, &p.rows.rows[id]
	j, i := t.current, row.index
	switch {
	case i == droppedRow:
		return nil
	case row.lastColumn == j, i == objectiveRow && t.flags[j]&hasCost != 0:
		return duplicateError(t.names.name(j), p.rows.names.name(id))
	case i == objectiveRow:
		t.cost[j] = v
		t.flags[j] |= hasCost
		return nil
	case len(t.idx)+len(t.late) >= p.options.MaxNonzeros:
		return limitError(p.options.MaxNonzeros, "nonzeros", "MaxNonzeros")
	case t.returned:
		t.late = push(t.late, lateEntry{j, i, p.line, v})
	default:
		if n := len(t.idx); n > int(t.ptr[j]) && t.idx[n-1] > i {
			t.unsorted = true
		}
		t.idx, t.val = push(t.idx, i), push(t.val, v)
		t.ptr[j+1]++
	}
	row.lastColumn = j
	t.hasZeros = t.hasZeros || v == 0
	return nil
}

func duplicateError(column, row quoted) error {
	return fmt.Errorf("column %v has a second entry in row %v; programs disagree on what that means", column, row)
}

func (p *parser) finishColumns(problem *ipcg.Problem) error {
	t := &p.columns
	if len(t.late) > 0 {
		if twice := t.mergeLate(); twice != nil {
			p.line = twice.line
			return duplicateError(t.names.name(twice.column), quoted(problem.RowNames[twice.row]))
		}
	}
	if t.hasZeros {
		t.dropZeros()
	}
	problem.A, problem.Cost, problem.ColNames = new(csc.Matrix), t.cost, t.names.strings()
	return problem.A.Reset(len(problem.RowLower), len(t.cost), t.ptr, t.idx, t.val)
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
	t.idx, t.val = buf.Extend(t.idx, len(late)), buf.Extend(t.val, len(late))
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

func (t *columnTable) dropZeros() {
	var kept, k int32
	for j := range t.cost {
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
