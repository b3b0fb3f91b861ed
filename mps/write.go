package mps

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"unicode/utf8"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
	"github.com/ipcg/ipcg/mps/internal/draft"
)

// Write writes p so that [Read] returns the same model, every number to the
// last bit. Only forms that mean the same are not told apart: the sign of a
// zero, a stored zero entry and none, and the ways to give no bound. Rows and
// columns without names get those of [ipcg.Problem.RowName] and ColName.
//
// What MPS cannot hold is an error, returned before anything is written: a row
// with crossed bounds or a range of 1e20 or more, a repeated name, a name with
// control characters, and spaces outside single quotes in names, unless all fit the
// 8 columns of fixed format.
func Write(w io.Writer, p *ipcg.Problem) error {
	if err := p.Validate(); err != nil {
		return err
	}
	out := writer{out: bufio.NewWriterSize(w, text.ChunkSize), p: p}
	var err error
	out.names, err = namesOf(p)
	if err == nil {
		out.rows, err = rowFormsOf(p)
	}
	if err != nil {
		return fmt.Errorf("mps: %w", err)
	}
	out.writeRows()
	out.writeColumns()
	out.writeRowValues()
	out.writeBounds()
	out.out.WriteString("ENDATA\n")
	return out.out.Flush()
}

// A rowForm is a pair of row bounds as MPS gives it.
type rowForm struct {
	kind  string
	rhs   float64
	width string // the range, if any
}

// noBound is the usual spelling of an infinite right-hand side.
const noBound = 1e30

func rowFormsOf(p *ipcg.Problem) ([]rowForm, error) {
	forms := make([]rowForm, len(p.RowLower))
	for i := range forms {
		switch lower, upper := draft.AsBound(p.RowLower[i]), draft.AsBound(p.RowUpper[i]); {
		case lower == upper:
			forms[i] = rowForm{kind: "E", rhs: lower}
		case math.IsInf(lower, -1):
			// A free row is written so too, because readers drop further N rows.
			forms[i] = rowForm{kind: "L", rhs: min(upper, noBound)}
		case math.IsInf(upper, 1):
			forms[i] = rowForm{kind: "G", rhs: lower}
		case lower > upper || upper-lower >= ipcg.Infinity:
			return nil, fmt.Errorf("row %q has the bounds [%v, %v], which no MPS range expresses", p.RowName(i), lower, upper)
		default:
			forms[i] = rangeForm(lower, upper)
		}
	}
	return forms, nil
}

// rangeForm finds a right-hand side and a range that give both bounds exactly.
func rangeForm(lower, upper float64) rowForm {
	// Starting from the smaller bound, the sum is rounded on the coarser grid.
	form, end, direction := rowForm{kind: "G", rhs: lower}, upper, 1.0
	if math.Abs(upper) < math.Abs(lower) {
		form, end, direction = rowForm{kind: "L", rhs: upper}, lower, -1
	}
	width := upper - lower
	short, _ := strconv.ParseFloat(strconv.FormatFloat(width, 'g', 11, 64), 64)
	for _, v := range [...]float64{short, width, math.Nextafter(width, 0), math.Nextafter(width, noBound)} {
		if (rowRange{value: draft.AsBound(v)}).otherEnd(form.rhs, direction) == end {
			form.width = string(appendNumber(nil, v))
			return form
		}
	}
	precise := new(big.Float).SetPrec(preciseBits).Sub(big.NewFloat(upper), big.NewFloat(lower))
	form.width = precise.Text('e', preciseDigits)
	return form
}

// valueWidth is the room for a value in fixed format. A longer one runs over it.
const valueWidth = 12

// appendNumber appends the fewest digits that give v back.
func appendNumber(dst []byte, v float64) []byte {
	if v == math.Trunc(v) && math.Abs(v) < 1e11 {
		return strconv.AppendInt(dst, int64(v), 10)
	}
	start := len(dst)
	dst = strconv.AppendFloat(dst, v, 'g', -1, 64)
	if len(dst)-start > valueWidth && math.Abs(v) >= 1 && math.Abs(v) < 1e11 {
		dst = strconv.AppendFloat(dst[:start], v, 'f', -1, 64)
	}
	// The zero before a point may be all that keeps a value from fitting.
	if len(dst)-start == valueWidth+1 {
		if text := bytes.TrimPrefix(dst[start:], []byte{'-'}); text[0] == '0' {
			dst = append(dst[:len(dst)-len(text)], text[1:]...)
		}
	}
	return dst
}

// A writer leaves errors to its bufio.Writer, which keeps the first.
type writer struct {
	out    *bufio.Writer
	p      *ipcg.Problem
	names  modelNames
	rows   []rowForm
	header string // written before the next record, so that no section is empty
	number []byte
}

// record writes the fields in the columns of fixed format, and moves those
// after a long name to the right.
func (w *writer) record(kind, first, second string, value []byte) {
	line := append(w.out.AvailableBuffer(), w.header...)
	w.header = ""
	line = appendPadded(append(line, ' '), kind, 2)
	line = append(line, ' ')
	switch {
	case second == "":
		line = append(line, first...)
	case value == nil:
		line = append(append(appendPadded(line, first, nameWidth), "  "...), second...)
	default:
		line = append(appendPadded(line, first, nameWidth), "  "...)
		line = append(append(appendPadded(line, second, nameWidth), "  "...), value...)
	}
	w.out.Write(append(line, '\n'))
}

func appendPadded(dst []byte, text string, width int) []byte {
	const blanks = "        "
	return append(append(dst, text...), blanks[:max(0, width-utf8.RuneCountInString(text))]...)
}

func (w *writer) value(kind, first, second string, v float64) {
	w.number = appendNumber(w.number[:0], v)
	w.record(kind, first, second, w.number)
}

func (w *writer) writeName() {
	if w.p.Name == "" {
		w.out.WriteString("NAME\n")
	} else {
		w.out.WriteString("NAME          " + w.p.Name + "\n")
	}
}

func (w *writer) writeRows() {
	w.writeName()
	if w.p.Maximize {
		w.out.WriteString("OBJSENSE\n    MAX\n")
	}
	w.header = "ROWS\n"
	w.record("N", w.names.objective, "", nil)
	for i, form := range w.rows {
		w.record(form.kind, w.names.rows[i], "", nil)
	}
}

func (w *writer) writeColumns() {
	w.out.WriteString("COLUMNS\n")
	for j, name := range w.names.columns {
		idx, val := w.p.A.Col(j)
		if w.p.Cost[j] != 0 || len(idx) == 0 {
			w.value("", name, w.names.objective, w.p.Cost[j])
		}
		for k, i := range idx {
			w.value("", name, w.names.rows[i], val[k])
		}
	}
}

func (w *writer) writeRowValues() {
	w.out.WriteString("RHS\n")
	if w.p.Constant != 0 {
		w.value("", "RHS", w.names.objective, -w.p.Constant)
	}
	for i, form := range w.rows {
		if form.rhs != 0 {
			w.value("", "RHS", w.names.rows[i], form.rhs)
		}
	}
	w.header = "RANGES\n"
	for i, form := range w.rows {
		if form.width != "" {
			w.record("", "RNG", w.names.rows[i], []byte(form.width))
		}
	}
}

func (w *writer) writeBounds() {
	w.header = "BOUNDS\n"
	for j, name := range w.names.columns {
		lower, upper := draft.AsBound(w.p.ColLower[j]), draft.AsBound(w.p.ColUpper[j])
		switch {
		case lower == upper:
			w.value("FX", "BND", name, lower)
			continue
		case math.IsInf(lower, -1) && math.IsInf(upper, 1):
			w.record("FR", "BND", name, nil)
		case math.IsInf(lower, -1):
			w.record("MI", "BND", name, nil)
		case lower != 0 || upper < 0:
			w.value("LO", "BND", name, lower)
		}
		if !math.IsInf(upper, 1) {
			w.value("UP", "BND", name, upper)
		}
	}
}
