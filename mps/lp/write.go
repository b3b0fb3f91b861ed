package lp

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/text"
)

// Write writes p so that [Read] returns the same model, with its names and every
// number to the last bit. Only forms that mean the same are not told apart: the sign of
// a zero, a stored zero entry and none, and the ways to give no bound. Rows and columns
// without names get those of [ipcg.Problem.RowName] and ColName.
//
// The file keeps to what every common solver reads. Names are spelled as by [Name],
// and a comment says so if that changes any. A row with two bounds or none, and
// the objective's constant, each get a variable, and a model without rows gets one
// that is empty. Read takes them out again.
//
// A repeated name is an error, returned before anything is written.
func Write(w io.Writer, p *ipcg.Problem) error {
	if err := p.Validate(); err != nil {
		return err
	}
	out := writer{Writer: bufio.NewWriterSize(w, text.ChunkSize), p: p}
	if err := out.spellNames(); err != nil {
		return err
	}
	out.writeHeader()
	out.writeObjective()
	out.writeRows()
	out.writeBounds()
	out.WriteString("End\n")
	return out.Flush()
}

const (
	// lineWidth is the length from which a sum goes on in the next line.
	lineWidth = 72
	// unit is the helper that is fixed at 1.
	unit = helperPrefix + "one"
	// placeholder is the row of a model without any, since GLPK needs one.
	placeholder = helperPrefix + "row"
)

// A writer leaves errors to its bufio.Writer, which keeps the first.
type writer struct {
	*bufio.Writer
	p             *ipcg.Problem
	objective     string
	rows, columns []string
	escapes       bool
	width         int // of the line so far
}

func (w *writer) spellNames() error {
	m, n := w.p.A.Dims()
	spell := func(kind string, count int, name func(int) string) (spelled []string, seen *text.Names, err error) {
		spelled, seen = make([]string, count), new(text.Names)
		for k := range spelled {
			given := name(k)
			if _, added, err := seen.Add([]byte(given)); !added {
				return nil, seen, cmp.Or(err, fmt.Errorf("lp: the %s name %q is used twice", kind, given))
			}
			spelled[k] = Name(given)
			w.escapes = w.escapes || spelled[k] != given
		}
		return spelled, seen, nil
	}
	rows, rowNames, rowErr := spell("row", m, w.p.RowName)
	columns, _, columnErr := spell("column", n, w.p.ColName)
	objective := w.p.ObjectiveName
	if objective == "" {
		for objective = "obj"; rowNames.Has([]byte(objective)); {
			objective += "_"
		}
	}
	w.rows, w.columns, w.objective = rows, columns, Name(objective)
	w.escapes = w.escapes || w.objective != objective || title(w.p.Name) != w.p.Name
	return cmp.Or(rowErr, columnErr)
}

func (w *writer) writeHeader() {
	fmt.Fprintf(w, "\\%s %s\n", nameComment, title(w.p.Name))
	if w.escapes {
		fmt.Fprintf(w, "\\%s\n", escapeComment)
	}
}

func (w *writer) start(label string) {
	w.width, _ = w.Write(append(append(append(w.AvailableBuffer(), ' '), label...), ':'))
}

func (w *writer) term(v float64, name string) {
	text := w.AvailableBuffer()
	if w.width >= lineWidth {
		text, w.width = append(text, "\n  "...), 0
	}
	sign := " + "
	if v < 0 {
		sign = " - "
	}
	text = append(text, sign...)
	if size := math.Abs(v); size != 1 {
		text = append(appendNumber(text, size), ' ')
	}
	n, _ := w.Write(append(text, name...))
	w.width += n
}

// appendNumber appends the fewest digits that give v back.
func appendNumber(dst []byte, v float64) []byte {
	if v == math.Trunc(v) && math.Abs(v) < 1e15 {
		return strconv.AppendInt(dst, int64(v), 10)
	}
	return strconv.AppendFloat(dst, v, 'g', -1, 64)
}

// needsUnit reports whether there is a constant, or no column to put in an empty sum.
func (w *writer) needsUnit() bool { return w.p.Constant != 0 || len(w.columns) == 0 }

// writeObjective names every column, which fixes their order.
func (w *writer) writeObjective() {
	if w.p.Maximize {
		w.WriteString("Maximize\n")
	} else {
		w.WriteString("Minimize\n")
	}
	w.start(w.objective)
	for j, name := range w.columns {
		w.term(w.p.Cost[j], name)
	}
	if w.needsUnit() {
		w.term(w.p.Constant, unit)
	}
	w.WriteString("\n")
}

func boundsOf(lower, upper float64) (i interval) {
	i.narrow(atLeast, lower)
	i.narrow(atMost, upper)
	return i
}

func (w *writer) rowBounds(i int) interval { return boundsOf(w.p.RowLower[i], w.p.RowUpper[i]) }

// isRange reports whether no one relation gives the bounds: there are two, or none.
func (i interval) isRange() bool { return i.lower != i.upper && finite(i.lower) == finite(i.upper) }

func rangeHelper(i int) string { return helperPrefix + "range" + strconv.Itoa(i) }

func (w *writer) writeRows() {
	var byRow csc.Matrix
	byRow.Transpose(w.p.A)
	w.WriteString("Subject To\n")
	for i, name := range w.rows {
		w.start(name)
		idx, val := byRow.Col(i)
		for k, j := range idx {
			w.term(val[k], w.columns[j])
		}
		if len(idx) == 0 {
			w.zeroTerm()
		}
		switch b := w.rowBounds(i); {
		case b.isRange():
			w.term(-1, rangeHelper(i))
			w.end(" = ", 0)
		case b.lower == b.upper:
			w.end(" = ", b.lower)
		case finite(b.upper):
			w.end(" <= ", b.upper)
		default:
			w.end(" >= ", b.lower)
		}
	}
	if len(w.rows) == 0 {
		w.start(placeholder)
		w.zeroTerm()
		w.end(" >= ", 0)
	}
}

// zeroTerm stands for an empty sum.
func (w *writer) zeroTerm() {
	if len(w.columns) == 0 {
		w.term(0, unit)
	} else {
		w.term(0, w.columns[0])
	}
}

func (w *writer) end(relation string, v float64) {
	w.Write(append(appendNumber(append(w.AvailableBuffer(), relation...), v), '\n'))
}

func (w *writer) writeBounds() {
	w.WriteString("Bounds\n")
	for j, name := range w.columns {
		w.bound(name, boundsOf(w.p.ColLower[j], w.p.ColUpper[j]))
	}
	if w.needsUnit() {
		w.bound(unit, interval{1, 1})
	}
	for i := range w.rows {
		if b := w.rowBounds(i); b.isRange() {
			w.bound(rangeHelper(i), b)
		}
	}
}

func (w *writer) bound(name string, b interval) {
	switch {
	case b == interval{0, math.Inf(1)}:
	case b == unlimited:
		w.WriteString(" " + name + " free\n")
	case b.lower == b.upper:
		w.end(" "+name+" = ", b.lower)
	case !finite(b.upper):
		w.end(" "+name+" >= ", b.lower)
	case !finite(b.lower):
		w.end(" -inf <= "+name+" <= ", b.upper)
	default:
		w.end(" "+string(appendNumber(nil, b.lower))+" <= "+name+" <= ", b.upper)
	}
}
