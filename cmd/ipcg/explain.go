package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/conflict"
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
	Columns       *ranking  `json:"conflict_columns,omitempty"`
	Irreducible   *bool     `json:"irreducible,omitempty"`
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
	bound string // that follows the name in the text
}

func explain(out *outcome) (e explanation) {
	p, r := out.problem.Problem, out.Result
	if out.conflict != nil {
		e.Irreducible = &out.conflict.Irreducible
	}
	switch i, j := r.CrossedRow, r.CrossedCol; {
	case r.Status == ipm.Unbounded:
		e.Ray = rank(r.Ray, p.ColName)
	case r.Status != ipm.Infeasible:
	case i >= 0:
		e.CrossedRow = &crossing{p.RowName(i), number(p.RowLower[i]), number(p.RowUpper[i])}
	case j >= 0:
		e.CrossedColumn = &crossing{p.ColName(j), number(p.ColLower[j]), number(p.ColUpper[j])}
	default:
		e.Conflict, e.Columns = rank(r.Farkas, p.RowName), rankColumns(p, r.Farkas)
	}
	return e
}

func rank(v []float64, name func(int) string) *ranking {
	return newRanking(bySize(v), func(k int) entry { return entry{Name: name(k), Value: number(v[k])} })
}

// rankColumns lists the column bounds that a Farkas vector relies on. The default bound
// x ≥ 0 is seldom the fault, so those come last.
func rankColumns(p *ipcg.Problem, farkas []float64) *ranking {
	_, cols := conflict.Support(p, farkas).Split()
	multipliers := make([]float64, len(cols))
	for k, m := range cols {
		multipliers[k] = m.Multiplier
	}
	var given, defaults []int
	for _, k := range bySize(multipliers) {
		if cols[k].Side() == ipcg.AtLower && cols[k].Bound == 0 {
			defaults = append(defaults, k)
		} else {
			given = append(given, k)
		}
	}
	return newRanking(append(given, defaults...), func(k int) entry {
		return entry{p.ColName(cols[k].Index), number(multipliers[k]), cols[k].Relation()}
	})
}

// bySize returns the indices of the entries that are not negligible, largest first.
func bySize(v []float64) (order []int) {
	largest := asm.MaxAbs(v)
	for k, x := range v {
		if math.Abs(x) > negligible*largest {
			order = append(order, k)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(math.Abs(v[b]), math.Abs(v[a])), a-b) })
	return order
}

func newRanking(order []int, entryOf func(int) entry) *ranking {
	r := &ranking{Count: len(order), Largest: make([]entry, min(len(order), listed))}
	for k := range r.Largest {
		r.Largest[k] = entryOf(order[k])
	}
	return r
}

// writeConflict prints all of it, since a part would not be a conflict.
func writeConflict(w io.Writer, c ipm.ConflictSet) {
	c.Rows, c.Cols = slices.Clone(c.Rows), slices.Clone(c.Cols)
	for _, bounds := range [...][]ipm.ConflictBound{c.Rows, c.Cols} {
		for k := range bounds {
			bounds[k].Text = printable(bounds[k].Text)
		}
	}
	fmt.Fprintf(w, "\n%v", &c)
}

func (e *explanation) write(w io.Writer) {
	e.CrossedRow.write(w, "row")
	e.CrossedColumn.write(w, "column")
	const inSolution = "; -solution FILE.json lists them all"
	e.Conflict.write(w, "These rows cannot all hold within the columns' bounds (largest multiplier first):", inSolution)
	e.Columns.write(w, "The bounds of these columns take part:", "")
	if e.Conflict != nil {
		fmt.Fprint(w, "\n-conflict narrows this down to a set in which every bound matters.\n")
	}
	e.Ray.write(w, "The objective improves without end as these columns move together (fastest first):", inSolution)
}

func (c *crossing) write(w io.Writer, kind string) {
	if c != nil {
		fmt.Fprintf(w, "\nThe lower bound %v of %s %s is above its upper bound %v.\n", c.Lower, kind, printable(c.Name), c.Upper)
	}
}

func (r *ranking) write(w io.Writer, heading, more string) {
	if r == nil || r.Count == 0 {
		return
	}
	fmt.Fprintf(w, "\n%s\n", heading)
	for _, e := range r.Largest {
		fmt.Fprintf(w, "  %+13.6g  %s%s\n", float64(e.Value), printable(e.Name), e.bound)
	}
	if rest := r.Count - len(r.Largest); rest > 0 {
		fmt.Fprintf(w, "  and %d more%s\n", rest, more)
	}
}
