package mps

import (
	"fmt"
	"math"
	"math/big"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
	"github.com/ipcg/ipcg/mps/internal/draft"
)

// A rowTable holds every declared row, the objective and dropped ones included.
type rowTable struct {
	names       text.Names
	rows        []row
	constraints int
	rhs         []float64 // by constraint, from the first record that needs them
	ranges      []rowRange
	objective   int32 // its number among the names, or missing

	// In a structured model the first entries of successive columns step evenly
	// through the rows, and so do the second entries, and so on.
	recent [16]text.Cursor
	place  uint
}

func (t *rowTable) quoted(id int32) text.Quoted { return text.Quoted(t.names.Name(id)) }

type row struct {
	index      int32 // among the constraints, or objectiveRow or droppedRow
	lastColumn int32 // the last with an entry here
	kind       byte  // N, E, L or G
	hasRHS     bool
	hasRange   bool
}

const (
	objectiveRow = -1
	droppedRow   = -2
)

// A rowRange is a record of RANGES, which waits for the right-hand sides.
type rowRange struct {
	row     int32
	line    int
	value   float64
	precise *big.Float // value before rounding, if it has that many digits
}

// rowKindOf reads a row's type, after which Gurobi may put a level of laziness.
func rowKindOf(field []byte) (kind byte, ok bool) {
	kind = field[0] &^ 0x20
	return kind, (kind == 'N' || kind == 'E' || kind == 'L' || kind == 'G') &&
		(len(field) == 1 || len(field) == 2 && text.IsDigit(field[1]))
}

func (p *parser) readRow(r *record) error {
	t := &p.rows
	kind, ok := rowKindOf(r.field(0))
	switch {
	case !ok:
		return fmt.Errorf("unknown row type %v, want N, E, L or G", text.Quoted(r.field(0)))
	case kind == 'N' && r.fields() == 6 && text.IsNumber(r.field(2)):
		return draft.Unsupported("a priority and weight make this one of multiple objectives")
	case r.fields() != 2:
		return shapeError(r, "a type and a row name")
	}
	name := r.field(1)
	if _, added, err := t.names.Add(name); err != nil {
		return err
	} else if !added {
		return fmt.Errorf("row %v is declared twice", text.Quoted(name))
	}
	index := int32(droppedRow)
	switch {
	case p.section == inCuts:
		p.warn("the user cut %v is dropped: it is no part of the linear program", text.Quoted(name))
	case kind != 'N':
		index = int32(t.constraints)
		t.constraints++
	case p.objectiveName == "" || p.objectiveName == string(name):
		index, p.objectiveName, t.objective = objectiveRow, string(name), int32(len(t.rows))
	default:
		p.warn("the free row %v is dropped: the objective is %v", text.Quoted(name), text.Quoted(p.objectiveName))
	}
	t.rows = text.Push(t.rows, row{index: index, lastColumn: missing, kind: kind})
	if len(t.rows) > p.options.MaxRows {
		return text.LimitError(p.options.MaxRows, "rows", "MaxRows")
	}
	return nil
}

func shapeError(r *record, want string) error {
	return fmt.Errorf("want %s, found %v (a name may hold spaces only within the 8 columns of fixed format)",
		want, text.Quoted(r.from(0)))
}

// readRowValues reads a record of RHS or RANGES.
func (p *parser) readRowValues(r *record) error {
	first := r.fields() % 2
	if r.fields() == 1 || first == 0 && !p.rows.names.Has(r.field(0)) && !text.IsNumber(r.field(1)) {
		return shapeError(r, "a set name and pairs of a row and a value")
	}
	var set []byte
	if first == 1 {
		set = r.field(0)
	}
	choice, header, store := &p.rhsSet, "RHS", (*parser).setRHS
	if p.section == inRanges {
		choice, header, store = &p.rangeSet, "RANGES", (*parser).setRange
	}
	counts := p.inFirstSet(choice, header, set)
	for k := first; k < r.fields(); k += 2 {
		id, v, err := p.pair(r.field(k), r.field(k+1))
		if err == nil && counts {
			err = store(p, id, v, r.field(k+1))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) setRHS(id int32, v float64, field []byte) error {
	row, bound := &p.rows.rows[id], draft.AsBound(v)
	switch {
	case row.index == droppedRow:
	case row.hasRHS:
		return fmt.Errorf("row %v has a second right-hand side", p.rows.quoted(id))
	case row.index == objectiveRow && !math.IsInf(v, 0):
		p.constant = 0 - v
	case math.IsInf(bound, 1) && row.kind != 'L', math.IsInf(bound, -1) && row.kind != 'G':
		return fmt.Errorf("the %c row %v cannot have the infinite right-hand side %v", row.kind, p.rows.quoted(id), text.Quoted(field))
	default:
		p.rows.rhs = text.Extended(p.rows.rhs, p.rows.constraints, 0)
		p.rows.rhs[row.index] = bound
	}
	row.hasRHS = true
	return nil
}

// Some pairs of bounds differ by no float64, so a range written with more digits
// than a float64 needs is added to the right-hand side before it is rounded.
const (
	preciseDigits = 30
	preciseBits   = 128
)

func (p *parser) setRange(id int32, v float64, field []byte) error {
	row := &p.rows.rows[id]
	switch {
	case row.kind == 'N':
		p.warn("the range on the N row %v is ignored", p.rows.quoted(id))
	case row.hasRange:
		return fmt.Errorf("row %v has a second range", p.rows.quoted(id))
	case row.index != droppedRow:
		entry := rowRange{row: id, line: p.Line, value: draft.AsBound(v)}
		if len(field) >= preciseDigits && len(field) <= 2*preciseDigits && v != 0 && !math.IsInf(entry.value, 0) {
			// A spelling that big does not know leaves the rounded value.
			entry.precise, _, _ = big.ParseFloat(string(field), 10, preciseBits, big.ToNearestEven)
		}
		p.rows.ranges, row.hasRange = append(p.rows.ranges, entry), true
	}
	return nil
}

// otherEnd returns rhs + direction·|range|, for a direction of ±1.
func (r rowRange) otherEnd(rhs, direction float64) float64 {
	if r.precise == nil {
		return draft.AsBound(rhs + math.Copysign(r.value, direction))
	}
	var step big.Float
	step.Abs(r.precise)
	if direction < 0 {
		step.Neg(&step)
	}
	end, _ := step.Add(&step, big.NewFloat(rhs)).Float64()
	return draft.AsBound(end)
}

func (p *parser) finishRows(problem *ipcg.Problem) error {
	t := &p.rows
	lower := text.Extended(t.rhs, t.constraints, 0)
	upper := append([]float64{}, lower...)
	for _, r := range t.ranges {
		row := t.rows[r.row]
		switch rhs := lower[row.index]; {
		case math.IsInf(rhs, 0):
			p.Line = r.line
			return fmt.Errorf("row %v has a range, but its right-hand side is infinite", t.quoted(r.row))
		case row.kind == 'G' || row.kind == 'E' && r.value > 0:
			upper[row.index] = r.otherEnd(rhs, 1)
		default:
			lower[row.index] = r.otherEnd(rhs, -1)
		}
	}
	names := t.names.Strings()
	for id, row := range t.rows {
		if row.index < 0 {
			continue
		}
		names[row.index] = names[id]
		if !row.hasRange && row.kind == 'L' {
			lower[row.index] = math.Inf(-1)
		} else if !row.hasRange && row.kind == 'G' {
			upper[row.index] = math.Inf(1)
		}
	}
	problem.RowLower, problem.RowUpper, problem.RowNames = lower, upper, names[:len(lower)]
	return nil
}
