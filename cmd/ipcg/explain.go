package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/ipm"
)

const (
	// listed is how many rows or columns an explanation names.
	listed = 20
	// negligible is the share of a certificate's largest entry up to which
	// another is taken for the noise that an interior point leaves.
	negligible = 1e-9
)

// An explanation says why a model is infeasible or unbounded.
type explanation struct {
	CrossedRow    *crossing `json:"crossed_row,omitempty"`
	CrossedColumn *crossing `json:"crossed_column,omitempty"`
	Conflict      *ranking  `json:"conflict,omitempty"`
	Ray           *ranking  `json:"ray,omitempty"`
}

type crossing struct {
	Name  string `json:"name"`
	Lower number `json:"lower"`
	Upper number `json:"upper"`
}

// A ranking holds the largest of a vector's Count entries that matter.
type ranking struct {
	Count   int     `json:"count"`
	Largest []entry `json:"largest"`
}

type entry struct {
	Name  string `json:"name"`
	Value number `json:"value"`
}

func explain(p *ipcg.Problem, r *ipm.Result) (e explanation) {
	switch i, j := r.CrossedRow, r.CrossedCol; {
	case r.Status == ipm.Unbounded:
		e.Ray = rank(r.Ray, p.ColName)
	case r.Status != ipm.Infeasible:
	case i >= 0:
		e.CrossedRow = &crossing{p.RowName(i), number(p.RowLower[i]), number(p.RowUpper[i])}
	case j >= 0:
		e.CrossedColumn = &crossing{p.ColName(j), number(p.ColLower[j]), number(p.ColUpper[j])}
	default:
		e.Conflict = rank(r.Farkas, p.RowName)
	}
	return e
}

func rank(v []float64, name func(int) string) *ranking {
	var largest float64
	for _, x := range v {
		largest = max(largest, math.Abs(x))
	}
	var order []int
	for k, x := range v {
		if math.Abs(x) > negligible*largest {
			order = append(order, k)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(math.Abs(v[b]), math.Abs(v[a])), a-b) })
	r := &ranking{Count: len(order), Largest: make([]entry, min(len(order), listed))}
	for k := range r.Largest {
		r.Largest[k] = entry{name(order[k]), number(v[order[k]])}
	}
	return r
}

func (e *explanation) write(w io.Writer) {
	e.CrossedRow.write(w, "row")
	e.CrossedColumn.write(w, "column")
	e.Conflict.write(w, "These rows cannot all hold within the columns' bounds (largest multiplier first):")
	e.Ray.write(w, "The objective improves without end as these columns move together (fastest first):")
}

func (c *crossing) write(w io.Writer, kind string) {
	if c != nil {
		fmt.Fprintf(w, "\nThe lower bound %v of %s %s is above its upper bound %v.\n", c.Lower, kind, printable(c.Name), c.Upper)
	}
}

func (r *ranking) write(w io.Writer, heading string) {
	if r == nil {
		return
	}
	fmt.Fprintf(w, "\n%s\n", heading)
	for _, e := range r.Largest {
		fmt.Fprintf(w, "  %+13.6g  %s\n", float64(e.Value), printable(e.Name))
	}
	if rest := r.Count - len(r.Largest); rest > 0 {
		fmt.Fprintf(w, "  and %d more; -solution FILE.json lists them all\n", rest)
	}
}
