package ipcg

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ipcg/ipcg/csc"
)

// The methods that edit a Problem give it new slices and a new matrix, so a copy
// that shares the old ones stays as it was. Each call takes time in proportion to
// the model: make many changes in one. After an error the Problem is unchanged.

// An Entry is a coefficient of a new column, with the index of its row; or of a new
// row, with the index of its column.
type Entry struct {
	Index int
	Value float64
}

// A Column is a new variable. A bound that is left out is 0, so give Upper
// math.Inf(1) for none.
type Column struct {
	Name               string
	Cost, Lower, Upper float64
	Entries            []Entry
}

// A Row is a new constraint, Lower ≤ Σ entries ≤ Upper. A bound that is left out is 0.
type Row struct {
	Name         string
	Lower, Upper float64
	Entries      []Entry
}

// A Coefficient is the entry of the matrix in one place.
type Coefficient struct {
	Row, Col int
	Value    float64
}

// AddColumns appends columns to p. A basis from before remains a good start.
func (p *Problem) AddColumns(columns ...Column) error {
	if err := p.validateShape(); err != nil {
		return err
	}
	q, n := *p, len(p.Cost)
	var changes []Coefficient
	names := make([]string, len(columns))
	q.Cost, q.ColLower, q.ColUpper = slices.Clip(q.Cost), slices.Clip(q.ColLower), slices.Clip(q.ColUpper)
	for k, c := range columns {
		q.Cost, q.ColLower, q.ColUpper = append(q.Cost, c.Cost), append(q.ColLower, c.Lower), append(q.ColUpper, c.Upper)
		names[k] = c.Name
		for _, e := range c.Entries {
			changes = append(changes, Coefficient{e.Index, n + k, e.Value})
		}
	}
	var err error
	q.ColNames, err = withNames("column", p.ColNames, n, names)
	if err != nil {
		return err
	}
	return p.become(&q, changes)
}

// AddRows appends rows to p. A basis from before remains a good start.
func (p *Problem) AddRows(rows ...Row) error {
	if err := p.validateShape(); err != nil {
		return err
	}
	q, m := *p, len(p.RowLower)
	var changes []Coefficient
	names := make([]string, len(rows))
	q.RowLower, q.RowUpper = slices.Clip(q.RowLower), slices.Clip(q.RowUpper)
	for k, r := range rows {
		q.RowLower, q.RowUpper, names[k] = append(q.RowLower, r.Lower), append(q.RowUpper, r.Upper), r.Name
		for _, e := range r.Entries {
			changes = append(changes, Coefficient{m + k, e.Index, e.Value})
		}
	}
	var err error
	q.RowNames, err = withNames("row", p.RowNames, m, names)
	if err != nil {
		return err
	}
	return p.become(&q, changes)
}

// SetCoefficients changes entries of the matrix. A value of 0 removes one.
// To change a cost or a bound, assign to the slice that holds it.
func (p *Problem) SetCoefficients(changes ...Coefficient) error {
	if err := p.validateShape(); err != nil {
		return err
	}
	q := *p
	return p.become(&q, slices.Clone(changes))
}

// FindCol returns the index of the first column with this name, or −1. It looks at each in turn.
func (p *Problem) FindCol(name string) int { return find(name, len(p.Cost), p.ColName) }

// FindRow returns the index of the first row with this name, or −1.
func (p *Problem) FindRow(name string) int { return find(name, len(p.RowLower), p.RowName) }

func find(name string, count int, nameOf func(int) string) int {
	for k := range count {
		if nameOf(k) == name {
			return k
		}
	}
	return -1
}

// withNames returns the names of count old lines, if they have any, and then the added ones.
func withNames(kind string, old []string, count int, added []string) ([]string, error) {
	var fresh map[string]int
	for k, name := range added {
		if !claim(&fresh, name, k) {
			return nil, fmt.Errorf("ipcg: the %s name %s is used twice", kind, name)
		}
	}
	for _, name := range old {
		if _, taken := fresh[name]; taken {
			return nil, fmt.Errorf("ipcg: the %s name %s is used twice", kind, name)
		}
	}
	if len(old)+len(fresh) == 0 {
		return nil, nil
	}
	names := make([]string, count, count+len(added))
	copy(names, old)
	return append(names, added...), nil
}

// become makes p into q, whose matrix is still the old one, with the changes to that.
func (p *Problem) become(q *Problem, changes []Coefficient) error {
	m, n := len(q.RowLower), len(q.Cost)
	slices.SortFunc(changes, func(a, b Coefficient) int { return cmp.Or(cmp.Compare(a.Col, b.Col), cmp.Compare(a.Row, b.Row)) })
	for k, c := range changes {
		switch {
		case c.Row < 0 || c.Row >= m || c.Col < 0 || c.Col >= n:
			return fmt.Errorf("ipcg: row %d, column %d is outside the %d×%d matrix", c.Row, c.Col, m, n)
		case !finite(c.Value):
			return fmt.Errorf("ipcg: row %s, column %s has the entry %v", q.RowName(c.Row), q.ColName(c.Col), c.Value)
		case k > 0 && c.Row == changes[k-1].Row && c.Col == changes[k-1].Col:
			return fmt.Errorf("ipcg: row %s, column %s is given twice", q.RowName(c.Row), q.ColName(c.Col))
		}
	}
	var err error
	q.A, err = merge(p.A, m, n, changes)
	if err == nil {
		err = q.Validate()
	}
	if err == nil {
		*p = *q
	}
	return err
}

// merge returns a, extended to m×n, with the changes, which are in the order of its entries.
func merge(a *csc.Matrix, m, n int, changes []Coefficient) (*csc.Matrix, error) {
	_, known := a.Dims()
	size := a.Nonzeros() + len(changes)
	ptr, idx, val := make([]int32, n+1), make([]int32, 0, size), make([]float64, 0, size)
	for j := range n {
		var oldIdx []int32
		var oldVal []float64
		if j < known {
			oldIdx, oldVal = a.Col(j)
		}
		for ; len(changes) > 0 && changes[0].Col == j; changes = changes[1:] {
			c := changes[0]
			before, found := slices.BinarySearch(oldIdx, int32(c.Row))
			idx, val = append(idx, oldIdx[:before]...), append(val, oldVal[:before]...)
			if c.Value != 0 {
				idx, val = append(idx, int32(c.Row)), append(val, c.Value)
			}
			if found {
				before++
			}
			oldIdx, oldVal = oldIdx[before:], oldVal[before:]
		}
		idx, val = append(idx, oldIdx...), append(val, oldVal...)
		ptr[j+1] = int32(len(idx))
	}
	merged := new(csc.Matrix)
	return merged, merged.Reset(m, n, ptr, idx, val)
}
