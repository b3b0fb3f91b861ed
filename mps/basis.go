package mps

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
)

// A basis file lists the departures from the basis of all rows, with each column at
// its lower bound. XL and XU make a column basic in place of a row, whose activity
// is then at its lower or upper bound. LL and UL put a column at a bound.

// WriteBasis writes a basis of p in the MPS basis format. A basis of another size, or
// with the wrong number of basic columns and rows, is an error; so are names that
// [Write] refuses.
func WriteBasis(w io.Writer, p *ipcg.Problem, b *ipcg.Basis) error {
	if err := p.Validate(); err != nil {
		return err
	}
	if err := checkWhole(p, b); err != nil {
		return err
	}
	names, err := namesOf(p)
	if err != nil {
		return fmt.Errorf("mps: %w", err)
	}
	out := writer{out: bufio.NewWriterSize(w, text.ChunkSize), p: p}
	out.writeName()
	i := 0
	for j, status := range b.Cols {
		switch status {
		case ipcg.Basic:
			for b.Rows[i] == ipcg.Basic {
				i++
			}
			kind := "XL"
			if b.Rows[i] == ipcg.AtUpper {
				kind = "XU"
			}
			out.record(kind, names.columns[j], names.rows[i], nil)
			i++
		case ipcg.AtUpper:
			out.record("UL", names.columns[j], noRow, nil)
		}
	}
	out.out.WriteString("ENDATA\n")
	return out.out.Flush()
}

// noRow fills the field that UL does not use, without which Clp misreads a long name.
const noRow = "_dummy_"

func checkWhole(p *ipcg.Problem, b *ipcg.Basis) error {
	m, n := p.A.Dims()
	if b == nil {
		return errors.New("mps: the basis is nil")
	}
	if len(b.Cols) != n || len(b.Rows) != m {
		return fmt.Errorf("mps: the basis has %d columns and %d rows, but the model has %d and %d", len(b.Cols), len(b.Rows), n, m)
	}
	basic := 0
	for _, status := range slices.Concat(b.Cols, b.Rows) {
		if status > ipcg.AtZero {
			return fmt.Errorf("mps: the basis has the status %v", status)
		}
		if status == ipcg.Basic {
			basic++
		}
	}
	if basic != m {
		return fmt.Errorf("mps: %d columns and rows are basic, but the model has %d rows", basic, m)
	}
	return nil
}

// ReadBasis reads a basis of p in the MPS basis format, with the compression and
// encodings of [Read]. A fault in the input is an [*Error].
func ReadBasis(r io.Reader, p *ipcg.Problem) (*ipcg.Basis, error) { return readBasis(r, "", p) }

// ReadBasisFile is [ReadBasis] for the file at path.
func ReadBasisFile(path string, p *ipcg.Problem) (*ipcg.Basis, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readBasis(file, path, p)
}

func readBasis(r io.Reader, file string, p *ipcg.Problem) (*ipcg.Basis, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	parser := basisParser{
		columns: newSide("column", p.ColName, p.ColLower, p.ColUpper, ipcg.AtLower),
		rows:    newSide("row", p.RowName, p.RowLower, p.RowUpper, ipcg.Basic),
	}
	err := parser.Open(r, text.Fixed("a basis"))
	if err == nil {
		defer parser.Close()
		err = parser.parse()
	}
	if err != nil {
		return nil, &Error{File: file, Line: parser.Line, Err: err}
	}
	return &ipcg.Basis{Cols: parser.columns.status, Rows: parser.rows.status}, nil
}

// A side is the columns of a basis, or its rows.
type side struct {
	kind         string
	numbers      map[string]int
	lower, upper []float64
	status       []ipcg.BasisStatus
	line         []int // where each was given, or 0
}

func newSide(kind string, name func(int) string, lower, upper []float64, usual ipcg.BasisStatus) *side {
	n := len(lower)
	s := &side{kind, make(map[string]int, n), lower, upper, make([]ipcg.BasisStatus, n), make([]int, n)}
	for k := n - 1; k >= 0; k-- {
		s.numbers[name(k)] = k
		s.place(k, usual)
	}
	s.addSqueezedNames(name)
	return s
}

// addSqueezedNames lets a name be given without its spaces, as Clp writes it, where that leaves no doubt.
func (s *side) addSqueezedNames(name func(int) string) {
	owners := map[string][]int{}
	for k := range s.status {
		if squeezed := strings.ReplaceAll(name(k), " ", ""); !s.has([]byte(squeezed)) {
			owners[squeezed] = append(owners[squeezed], k)
		}
	}
	for squeezed, all := range owners {
		if len(all) == 1 {
			s.numbers[squeezed] = all[0]
		}
	}
}

// place takes the other bound where the one that is named is absent.
func (s *side) place(k int, status ipcg.BasisStatus) {
	switch hasLower, hasUpper := s.lower[k] > -ipcg.Infinity, s.upper[k] < ipcg.Infinity; {
	case status == ipcg.Basic || hasLower && hasUpper:
	case hasLower:
		status = ipcg.AtLower
	case hasUpper:
		status = ipcg.AtUpper
	default:
		status = ipcg.AtZero
	}
	s.status[k] = status
}

func (s *side) has(name []byte) bool {
	_, ok := s.numbers[string(name)]
	return ok
}

func (s *side) set(name []byte, status ipcg.BasisStatus, line int) error {
	k, ok := s.numbers[string(name)]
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
		case word != "NAME" || started:
			if err := p.readRecord(word); err != nil {
				return err
			}
		}
		started = true
	}
}

// readRecord passes over a value at the end of the line, which Clp may write.
func (p *basisParser) readRecord(kind string) error {
	r := &p.words
	if p.joined.join(r, characterInk(r.text)) && p.joined.fields() > 1 && p.columns.has(p.joined.field(1)) {
		r = &p.joined
	} else if p.joined.joinQuoted(r) && p.joined.fields() > 1 && !(p.columns.has(r.field(1)) && p.rows.has(r.field(2))) {
		r = &p.joined
	}
	status := ipcg.AtLower
	if kind == "XU" || kind == "UL" {
		status = ipcg.AtUpper
	}
	switch exchange := kind == "XL" || kind == "XU"; {
	case kind == "BS":
		status = ipcg.Basic
	case !exchange && kind != "LL" && kind != "UL":
		return fmt.Errorf("%v starts no record of a basis, want XU, XL, UL or LL", text.Quoted(r.field(0)))
	case exchange && (r.fields() < 3 || r.fields() > 4):
		return shapeError(r, "a type, a column name and a row name")
	case exchange:
		return cmp.Or(p.columns.set(r.field(1), ipcg.Basic, p.Line), p.rows.set(r.field(2), status, p.Line))
	}
	if r.fields() < 2 || r.fields() > 4 {
		return shapeError(r, "a type and a column name")
	}
	return p.columns.set(r.field(1), status, p.Line)
}
