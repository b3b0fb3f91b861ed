package mps

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
)

// missing is the number of a name that was not declared.
const missing = text.Missing

// A parser builds a model from the lines of its scanner. An error belongs to
// the scanner's line, which is set back where the cause lies earlier.
type parser struct {
	text.Scanner
	options  text.Settings
	warnings text.Warnings

	words, joined record // the current line in free and in fixed format
	section       section
	sawRows       bool
	sawTrailer    bool  // text after ENDATA
	refusal       error // for a record in the current, unsupported section
	refusalLine   int

	name               string
	maximize, sawSense bool
	hints              hints
	objectiveName      string
	objectiveNameLine  int // the line of OBJNAME
	constant           float64

	rows                       rowTable
	columns                    columnTable
	rhsSet, rangeSet, boundSet setChoice
}

func newParser(o text.Settings) *parser {
	p := &parser{options: o, rows: rowTable{objective: missing}}
	p.columns = columnTable{current: missing, ptr: []int32{0}, late: map[place]float64{}}
	p.columns.Settings, p.columns.Warnings = o, &p.warnings
	return p
}

func (p *parser) warn(format string, args ...any) { p.warnings.Add(p.Line, format, args...) }

// parse reads past ENDATA to the end of the input, so that checksums are
// verified and no quadratic part is overlooked there.
func (p *parser) parse() (*ipcg.Problem, error) {
	for {
		text, err := p.Next()
		if err == io.EOF {
			return p.finish()
		}
		if err != nil {
			return nil, err
		}
		err = p.readLine(text)
		if !p.Plain && p.section != afterEnd && bytes.IndexByte(text, 0) >= 0 {
			err = errors.New("a NUL byte: the file is binary or damaged, not MPS text")
		}
		if err != nil {
			return nil, err
		}
	}
}

func (p *parser) readLine(text []byte) error {
	if len(text) > 0 && text[0] == '*' {
		p.readComment(text)
		return nil
	}
	r := &p.words
	r.split(text)
	if r.fields() == 0 {
		return nil
	}
	if p.section < inRows {
		return p.readOutsideRecords(r)
	}
	r = p.chooseFields()
	// A header or a comment out of its usual place is told from a record by not
	// being a valid one.
	if (r.edges[0] == 0 || r.fields() == 1 || isCommentMark(r.field(0))) && !p.fits(r) {
		if isHeader, err := p.enter(r); isHeader || isCommentMark(r.field(0)) {
			return err
		}
		if r.fields() == 1 && r.edges[0] == 0 {
			return p.unknownSection(r)
		}
	}
	switch p.section {
	case inColumns:
		return p.readColumn(r)
	case inBounds:
		return p.readBound(r)
	case inRHS, inRanges:
		return p.readRowValues(r)
	}
	return p.readRow(r)
}

func isCommentMark(field []byte) bool {
	return len(field) == 1 && (field[0] == '*' || field[0] == '$' || field[0] == '#')
}

func (p *parser) unknownSection(r *record) error {
	if p.AtEnd() {
		return fmt.Errorf("the input ends with %v instead of ENDATA: it may be cut short", text.Quoted(r.field(0)))
	}
	return fmt.Errorf("unknown section %v", text.Quoted(r.field(0)))
}

// readOutsideRecords reads a line in a section without rows or columns.
func (p *parser) readOutsideRecords(r *record) error {
	indented := r.edges[0] > 0
	if indented && p.section == inObjectiveName && p.objectiveNameLine == 0 {
		return p.readObjectiveName(r.from(0))
	}
	if !indented || r.fields() == 1 || !p.sawRows {
		if isHeader, err := p.enter(r); isHeader {
			return err
		}
	}
	switch {
	case r.field(0)[0] == '*' && p.section != inUnsupported || isCommentMark(r.field(0)):
		p.readComment(r.from(0))
	case p.section == inSense:
		return p.readSense(r.field(0))
	case p.section == inObjectiveName:
		return p.readObjectiveName(r.from(0))
	case p.section == inUnsupported:
		p.Line = p.refusalLine
		return p.refusal
	case p.section == inPreamble:
		return refuseText(r)
	case !p.sawTrailer:
		p.sawTrailer = true
		p.warn("the text after ENDATA is ignored")
	}
	return nil
}

// pair reads a row and a number.
func (p *parser) pair(name, number []byte) (row int32, v float64, err error) {
	t := &p.rows
	row = t.objective
	if row == missing || string(name) != p.objectiveName {
		row = t.names.FindNext(&t.recent[t.place%uint(len(t.recent))], name)
		t.place++
	}
	if row == missing {
		return missing, 0, fmt.Errorf("row %v is not declared in ROWS", text.Quoted(name))
	}
	if len(number) == 1 && text.IsDigit(number[0]) {
		return row, float64(number[0] - '0'), nil
	}
	v, ok := text.ParseNumber(number)
	if !ok {
		return missing, 0, text.NumberError(number)
	}
	return row, v, nil
}

func (p *parser) finish() (*ipcg.Problem, error) {
	switch {
	case p.Line == 0:
		return nil, errors.New("the input is empty")
	case p.section != afterEnd:
		return nil, errors.New("the input ends without ENDATA: it may be cut short")
	case !p.sawRows:
		return nil, errors.New("there is no ROWS section")
	case p.objectiveName != "" && p.rows.objective == missing:
		p.Line = p.objectiveNameLine
		return nil, fmt.Errorf("OBJNAME is %v, but ROWS has no such N row", text.Quoted(p.objectiveName))
	}
	problem := &ipcg.Problem{Name: p.name, Maximize: p.maximize, Constant: p.constant, ObjectiveName: p.objectiveName}
	if err := p.finishRows(problem); err != nil {
		return nil, err
	}
	p.finishBounds(problem)
	p.followHints(problem)
	return problem, p.columns.finishMatrix(problem)
}
