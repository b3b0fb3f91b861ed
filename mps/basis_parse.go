package mps

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
)

// A side is the columns of a basis, or its rows.
type side struct {
	kind         string
	index        *nameIndex
	lower, upper []float64
	status       []ipcg.BasisStatus
	line         []int // where each was given, or 0
}

func newSide(kind string, index *nameIndex, lower, upper []float64, usual ipcg.BasisStatus) *side {
	n := len(lower)
	s := &side{kind, index, lower, upper, make([]ipcg.BasisStatus, n), make([]int, n)}
	for k := range n {
		s.place(k, usual)
	}
	return s
}

// place takes another status where the bounds do not allow the one that is named.
func (s *side) place(k int, status ipcg.BasisStatus) {
	switch hasLower, hasUpper := s.lower[k] > -ipcg.Infinity, s.upper[k] < ipcg.Infinity; {
	case status == ipcg.Basic:
	case status == ipcg.AtZero && s.lower[k] < 0 && 0 < s.upper[k]:
	case status == ipcg.AtUpper && hasUpper:
	case hasLower:
		status = ipcg.AtLower
	case hasUpper:
		status = ipcg.AtUpper
	default:
		status = ipcg.AtZero
	}
	s.status[k] = status
}

// has reports whether field k of r is one of the side's names.
func (s *side) has(r *record, k int) bool {
	if k >= r.fields() {
		return false
	}
	_, ok := s.index.find(r.field(k))
	return ok
}

func (s *side) set(name []byte, status ipcg.BasisStatus, line int) error {
	k, ok := s.index.find(name)
	switch {
	case !ok:
		return fmt.Errorf("the model has no %s %v", s.kind, text.Quoted(name))
	case s.line[k] > 0:
		return fmt.Errorf("%s %v is in line %d already", s.kind, text.Quoted(name), s.line[k])
	}
	s.place(k, status)
	s.line[k] = line
	return nil
}

type basisParser struct {
	text.Scanner
	columns, rows *side
	words, joined record
}

func (p *basisParser) parse() error {
	for started, ended := false, false; ; {
		line, err := p.Next()
		switch {
		case err == io.EOF && ended:
			return nil
		case err == io.EOF && p.Line == 0:
			return errors.New("the input is empty")
		case err == io.EOF:
			return errors.New("the input ends without ENDATA: it may be cut short")
		case err != nil:
			return err
		}
		r := &p.words
		r.split(line)
		if r.fields() == 0 || r.field(0)[0] == '*' {
			continue
		}
		switch word := keyword(r.field(0)); {
		case ended:
			return fmt.Errorf("%v follows ENDATA", text.Quoted(r.from(0)))
		case word == "ENDATA":
			ended = true
		case !started && basisFormat(r) != "":
			return fmt.Errorf("the input looks like %s, not an MPS basis file", basisFormat(r))
		case word != "NAME" || started:
			if err := p.readRecord(word); err != nil {
				return err
			}
		}
		started = true
	}
}

// readRecord passes over the fields after the names, where Clp puts values.
func (p *basisParser) readRecord(kind string) error {
	var status ipcg.BasisStatus
	switch kind {
	case "XL", "LL":
		status = ipcg.AtLower
	case "XU", "UL":
		status = ipcg.AtUpper
	case "BS":
		status = ipcg.AtZero
	default:
		return fmt.Errorf("%v starts no record of a basis, want XU, XL, UL, LL or BS", text.Quoted(p.words.field(0)))
	}
	exchange := kind[0] == 'X'
	switch r := p.reading(exchange); {
	case exchange && r.fields() < 3:
		return shapeError(r, "a type, a column name and a row name")
	case exchange:
		return cmp.Or(p.columns.set(r.field(1), ipcg.Basic, p.Line), p.rows.set(r.field(2), status, p.Line))
	case r.fields() < 2:
		return shapeError(r, "a type and a column name")
	default:
		return p.columns.set(r.field(1), status, p.Line)
	}
}

// reading cuts the line into fields so that the model has its names: by the columns
// of fixed format, at blanks, or at the blanks outside quotes.
func (p *basisParser) reading(withRow bool) *record {
	known := func(r *record) bool { return p.columns.has(r, 1) && (!withRow || p.rows.has(r, 2)) }
	words, joined := &p.words, &p.joined
	switch {
	case joined.join(words, characterInk(words.text)) && p.columns.has(joined, 1) && (known(joined) || !known(words)):
		return joined
	case !known(words) && joined.joinQuoted(words):
		return joined
	}
	return words
}
