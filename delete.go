package ipcg

import (
	"fmt"
	"slices"

	"github.com/ipcg/ipcg/csc"
)

// DeleteColumns removes the columns with these indices, given in any order, from p and
// from basis, which may be nil. The others keep their order, so later ones move down.
// The basis remains a good start, the better the fewer basic columns go.
func (p *Problem) DeleteColumns(basis *Basis, columns ...int) error {
	if err := p.validateWith(basis); err != nil {
		return err
	}
	places, err := renumber("column", len(p.Cost), columns)
	if err != nil {
		return err
	}
	rows, _ := renumber("row", len(p.RowLower), nil)
	if err := p.keepEntries(rows, places); err != nil {
		return err
	}
	p.Cost, p.ColLower, p.ColUpper = kept(p.Cost, places), kept(p.ColLower, places), kept(p.ColUpper, places)
	p.ColNames, p.vars = kept(p.ColNames, places), kept(p.vars, places)
	var integer []int
	for _, j := range p.Integer {
		if j >= 0 && j < len(places) && places[j] != deleted {
			integer = append(integer, int(places[j]))
		}
	}
	p.Integer, p.room = integer, nil
	if basis != nil {
		basis.Cols = kept(basis.Cols, places)
	}
	return nil
}

// DeleteRows is DeleteColumns for rows. If all of them are basic, as a cut with slack
// is, an optimal basis stays optimal.
func (p *Problem) DeleteRows(basis *Basis, rows ...int) error {
	if err := p.validateWith(basis); err != nil {
		return err
	}
	places, err := renumber("row", len(p.RowLower), rows)
	if err != nil {
		return err
	}
	columns, _ := renumber("column", len(p.Cost), nil)
	if err := p.keepEntries(places, columns); err != nil {
		return err
	}
	p.RowLower, p.RowUpper, p.RowNames = kept(p.RowLower, places), kept(p.RowUpper, places), kept(p.RowNames, places)
	if basis != nil {
		basis.Rows = kept(basis.Rows, places)
	}
	return nil
}

// deleted is the new index of a row or column that goes.
const deleted = -1

// renumber returns the new index of each of count rows or columns.
func renumber(kind string, count int, gone []int) ([]int32, error) {
	places := make([]int32, count)
	for _, k := range gone {
		if k < 0 || k >= count {
			return nil, fmt.Errorf("ipcg: there is no %s %d to delete: the model has %d", kind, k, count)
		}
		places[k] = deleted
	}
	next := int32(0)
	for k := range places {
		if places[k] != deleted {
			places[k] = next
			next++
		}
	}
	return places, nil
}

// kept returns a copy of s without what is deleted. It is nil if s is.
func kept[T any](s []T, places []int32) []T {
	rest := slices.Grow(s[:0:0], len(s))
	for k, v := range s[:min(len(s), len(places))] {
		if places[k] != deleted {
			rest = append(rest, v)
		}
	}
	return slices.Clip(rest)
}

// keepEntries gives p a matrix with its rows and columns at their new indices.
func (p *Problem) keepEntries(rows, columns []int32) error {
	ptr, idx, val := make([]int32, 1, len(columns)+1), make([]int32, 0, p.A.Nonzeros()), make([]float64, 0, p.A.Nonzeros())
	for j, place := range columns {
		if place == deleted {
			continue
		}
		oldIdx, oldVal := p.A.Col(j)
		for k, i := range oldIdx {
			if rows[i] != deleted {
				idx, val = append(idx, rows[i]), append(val, oldVal[k])
			}
		}
		ptr = append(ptr, int32(len(idx)))
	}
	a := new(csc.Matrix)
	err := a.Reset(len(kept(rows, rows)), len(ptr)-1, ptr, idx, val)
	if err == nil {
		p.A = a
	}
	return err
}
