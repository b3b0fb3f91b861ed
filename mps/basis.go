package mps

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
)

// A basis file lists the departures from the basis of all rows, with each column at
// its lower bound. XL and XU make a column basic in place of a row, whose activity
// is then at its lower or upper bound. LL and UL put a column at a bound. BS is
// Clp's mark for a column that is neither basic nor at a bound.

// WriteBasis writes a basis of p in the MPS basis format. A basis of another size, or
// with the wrong number of basic columns and rows, is an error; so are names that
// [Write] refuses. Names of fixed format lose their spaces, as they do in Clp.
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
	squeezeAll(names.columns)
	squeezeAll(names.rows)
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
		case ipcg.AtZero:
			if p.ColLower[j] > -ipcg.Infinity || p.ColUpper[j] < ipcg.Infinity {
				out.record("BS", names.columns[j], noRow, nil)
			}
		}
	}
	out.out.WriteString("ENDATA\n")
	return out.out.Flush()
}

// noRow fills the field that UL and BS do not use, without which Clp misreads a long name.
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
// encodings of [Read]. A fault in the input is an [*Error]. It also knows the names
// that Clp gives to rows and columns, such as cons0 and C0000001.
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
		columns: newSide("column", columnIndex(p), p.ColLower, p.ColUpper, ipcg.AtLower),
		rows:    newSide("row", rowIndex(p), p.RowLower, p.RowUpper, ipcg.Basic),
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
