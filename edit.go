package ipcg

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ipcg/ipcg/csc"
)

// The methods that edit a Problem overwrite nothing, so a copy that shares its slices
// and its matrix stays as it was. All but AddColumns take time in proportion to the
// model: make many changes in one call. After an error the Problem is unchanged.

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

// AddRows appends rows to p. A basis from before remains a good start.
func (p *Problem) AddRows(rows ...Row) error {
	if err := p.validateShape(); err != nil {
		return err
	}
	q, m := *p, len(p.RowLower)
	var changes []Coefficient
	names, fresh := make([]string, len(rows)), map[string]int{}
	q.RowLower, q.RowUpper = slices.Clip(q.RowLower), slices.Clip(q.RowUpper)
	for k, r := range rows {
		if !claim(&fresh, r.Name, k) {
			return usedTwice("row", r.Name)
		}
		q.RowLower, q.RowUpper, names[k] = append(q.RowLower, r.Lower), append(q.RowUpper, r.Upper), r.Name
		for _, e := range r.Entries {
			changes = append(changes, Coefficient{m + k, e.Index, e.Value})
		}
	}
	for _, name := range p.RowNames {
		if _, taken := fresh[name]; taken {
			return usedTwice("row", name)
		}
	}
	if len(p.RowNames)+len(fresh) > 0 {
		q.RowNames = slices.Concat(padded(p.RowNames, m), names)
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

func usedTwice(kind, name string) error {
	return fmt.Errorf("ipcg: the %s name %s is used twice", kind, name)
}

// padded returns names, or count empty ones if there are none.
func padded(names []string, count int) []string {
	if len(names) == 0 {
		return make([]string, count)
	}
	return names
}

// sortChanges puts changes in the order of the entries of p's matrix, and checks them.
func (p *Problem) sortChanges(changes []Coefficient) error {
	m, n := len(p.RowLower), len(p.Cost)
	slices.SortFunc(changes, func(a, b Coefficient) int { return cmp.Or(cmp.Compare(a.Col, b.Col), cmp.Compare(a.Row, b.Row)) })
	for k, c := range changes {
		switch {
		case c.Row < 0 || c.Row >= m || c.Col < 0 || c.Col >= n:
			return fmt.Errorf("ipcg: row %d, column %d is outside the %d×%d matrix", c.Row, c.Col, m, n)
		case !finite(c.Value):
			return fmt.Errorf("ipcg: row %s, column %s has the entry %v", p.RowName(c.Row), p.ColName(c.Col), c.Value)
		case k > 0 && c.Row == changes[k-1].Row && c.Col == changes[k-1].Col:
			return fmt.Errorf("ipcg: row %s, column %s is given twice", p.RowName(c.Row), p.ColName(c.Col))
		}
	}
	return nil
}

// become makes p into q, whose matrix is still the old one, with the changes to that.
func (p *Problem) become(q *Problem, changes []Coefficient) error {
	if err := q.sortChanges(changes); err != nil {
		return err
	}
	var err error
	q.A, err = merge(p.A, len(q.RowLower), changes)
	if err == nil {
		err = q.Validate()
	}
	if err == nil {
		*p = *q
	}
	return err
}

// merge returns a, extended to m rows, with the changes, which are in the order of its entries.
func merge(a *csc.Matrix, m int, changes []Coefficient) (*csc.Matrix, error) {
	_, n := a.Dims()
	size := a.Nonzeros() + len(changes)
	ptr, idx, val := make([]int32, n+1), make([]int32, 0, size), make([]float64, 0, size)
	for j := range n {
		oldIdx, oldVal := a.Col(j)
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
