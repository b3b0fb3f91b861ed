package csc

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/ipcg/ipcg/internal/text"
)

// marketEmptyLines is by how much a dimension may exceed what the entries
// could fill. It keeps a file of a few bytes from claiming gigabytes.
const marketEmptyLines = 1 << 24

// WriteMarket writes a in the Matrix Market format, as a general real matrix by
// coordinates. [ReadMarket] reads it back exactly.
func WriteMarket(w io.Writer, a *Matrix) error {
	if a == nil {
		return errNil
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n", a.rows, a.cols, a.Nonzeros())
	for j := range a.cols {
		idx, val := a.Col(j)
		for k, i := range idx {
			line := append(strconv.AppendInt(out.AvailableBuffer(), int64(i)+1, 10), ' ')
			line = append(strconv.AppendInt(line, int64(j)+1, 10), ' ')
			out.Write(append(strconv.AppendFloat(line, val[k], 'g', -1, 64), '\n'))
		}
	}
	return out.Flush()
}

// ReadMarket reads a matrix in the Matrix Market format: coordinate or array;
// real, integer or pattern (every entry 1); general, symmetric or skew-symmetric,
// of which both triangles are returned. Entries at the same place are added, and
// the zeros of an array are not stored. The input may be compressed with gzip or
// bzip2, and in any common text encoding. An error names the line.
//
// Memory follows the entries that are present, not the header: a dimension more
// than 2²⁴ beyond their number is refused.
func ReadMarket(r io.Reader) (*Matrix, error) {
	var m marketReader
	options := text.Fixed("Matrix Market")
	options.MaxBytes = math.MaxInt64
	if err := m.Open(r, options); err != nil {
		return nil, fmt.Errorf("csc: %w", err)
	}
	defer m.Close()
	for _, step := range [...]func() error{m.readBanner, m.readSize, m.readEntries} {
		if err := step(); err != nil {
			return nil, fmt.Errorf("csc: Matrix Market line %d: %w", max(m.Line, 1), err)
		}
	}
	return FromTriplets(m.rows, m.cols, m.row, m.col, m.val)
}

type marketReader struct {
	text.Scanner

	array, pattern bool
	mirror         float64 // a[j,i] / a[i,j], or 0 for a general matrix
	rows, cols     int
	entries        int64
	sizeLine       int

	row, col []int32
	val      []float64
	side     int // the sign of i − j in the triangle that a symmetric file gives
}

// next returns the fields of the next line that has any, or none at the end.
// Only the banner may start with %.
func (m *marketReader) next(banner bool) ([]string, error) {
	for {
		line, err := m.Next()
		if err == io.EOF {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		if fields := strings.Fields(string(line)); len(fields) > 0 && (banner || fields[0][0] != '%') {
			return fields, nil
		}
	}
}

func (m *marketReader) readBanner() error {
	fields, err := m.next(true)
	if err != nil {
		return err
	}
	for k := range fields {
		fields[k] = strings.ToLower(fields[k])
	}
	if len(fields) != 5 || strings.TrimLeft(fields[0], "%") != "matrixmarket" || fields[1] != "matrix" {
		return errors.New("want the banner %%MatrixMarket matrix FORMAT FIELD SYMMETRY")
	}
	format, field, symmetry := fields[2], fields[3], fields[4]
	m.array = format == "array"
	if !m.array && format != "coordinate" {
		return fmt.Errorf("the format is %.40q, want coordinate or array", format)
	}
	m.pattern = field == "pattern" && !m.array
	if !m.pattern && field != "real" && field != "double" && field != "integer" {
		return fmt.Errorf("the field is %.40q, want real, integer or, with coordinates, pattern", field)
	}
	switch symmetry {
	case "general":
	case "symmetric", "hermitian":
		m.mirror = 1
	case "skew-symmetric":
		m.mirror = -1
	default:
		return fmt.Errorf("the symmetry is %.40q, want general, symmetric or skew-symmetric", symmetry)
	}
	return nil
}

func (m *marketReader) readSize() error {
	fields, err := m.next(false)
	if err != nil {
		return err
	}
	if m.array && len(fields) != 2 || !m.array && len(fields) != 3 {
		return errors.New("want the numbers of rows, columns and, with coordinates, entries")
	}
	var size [3]int
	for k, field := range fields {
		size[k], err = marketInteger("size", field, 0, maxSize)
		if err != nil {
			return err
		}
	}
	m.rows, m.cols, m.entries, m.sizeLine = size[0], size[1], int64(size[2]), m.Line
	switch rows := int64(m.rows); {
	case m.mirror != 0 && m.rows != m.cols:
		return fmt.Errorf("a %d×%d matrix cannot be symmetric", m.rows, m.cols)
	case m.array && m.mirror == 0:
		m.entries = rows * int64(m.cols)
	case m.array:
		m.entries = rows * (rows + int64(m.mirror)) / 2
	}
	if int64(max(m.rows, m.cols)) > m.entries+marketEmptyLines {
		return fmt.Errorf("%d×%d is too large for %d entries", m.rows, m.cols, m.entries)
	}
	return nil
}

func marketInteger(what, field string, least, most int) (int, error) {
	n, err := strconv.Atoi(field)
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("the %s is %.40q, want an integer from %d to %d", what, field, least, most)
	}
	return n, nil
}

// firstRow returns where column j starts in an array.
func (m *marketReader) firstRow(j int) int {
	switch m.mirror {
	case 1:
		return j
	case -1:
		return j + 1
	}
	return 0
}

func (m *marketReader) readEntries() error {
	i, j := m.firstRow(0), 0 // the next place in an array
	for count := int64(0); ; count++ {
		fields, err := m.next(false)
		switch {
		case err != nil:
			return err
		case fields == nil && count == m.entries:
			return nil
		case fields == nil:
			return fmt.Errorf("the input ends after %d of the %d entries that line %d declares", count, m.entries, m.sizeLine)
		case count == m.entries:
			return fmt.Errorf("more than the %d entries that line %d declares", m.entries, m.sizeLine)
		case !m.array:
			err = m.readCoordinate(fields)
		case len(fields) != 1:
			err = fmt.Errorf("%d fields, want one value", len(fields))
		default:
			err = m.add(i, j, fields[0])
			i++
			if i == m.rows {
				i, j = m.firstRow(j+1), j+1
			}
		}
		if err != nil {
			return err
		}
	}
}

func (m *marketReader) readCoordinate(fields []string) error {
	if m.pattern && len(fields) == 2 {
		fields = append(fields, "1")
	} else if m.pattern || len(fields) != 3 {
		return fmt.Errorf("%d fields, want a row, a column and, unless it is a pattern, a value", len(fields))
	}
	i, err := marketInteger("row", fields[0], 1, m.rows)
	if err != nil {
		return err
	}
	j, err := marketInteger("column", fields[1], 1, m.cols)
	if err != nil {
		return err
	}
	return m.add(i-1, j-1, fields[2])
}

func (m *marketReader) add(i, j int, field string) error {
	v, err := strconv.ParseFloat(field, 64)
	if err != nil { // Fortran writes D for E
		v, err = strconv.ParseFloat(strings.Replace(strings.ToLower(field), "d", "e", 1), 64)
	}
	side := min(max(i-j, -1), 1)
	switch {
	case err != nil || !finite(v):
		return fmt.Errorf("%.40q is not a finite number", field)
	case m.mirror < 0 && i == j && v != 0:
		return errors.New("a skew-symmetric matrix has no diagonal")
	case m.mirror != 0 && side*m.side < 0:
		return errors.New("a symmetric matrix must give one triangle only")
	case m.array && v == 0:
		return nil
	}
	m.row, m.col, m.val = append(m.row, int32(i)), append(m.col, int32(j)), append(m.val, v)
	if m.mirror != 0 && i != j {
		m.row, m.col, m.val = append(m.row, int32(j)), append(m.col, int32(i)), append(m.val, m.mirror*v)
		m.side = side
	}
	return nil
}
