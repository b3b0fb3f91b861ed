package bench

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ipcg/ipcg/cmd/ipcg/internal/plot"
)

// A Comparison holds one result for each model and method.
type Comparison struct {
	rows    []row
	columns []column
	base    int // the column that ratios divide by
	repeats int // the most runs behind one cell
	median  bool
}

type row struct {
	name string // unique, unlike the runs' Model
	runs []Run
}

type column struct {
	label, method, variant string
	threads                int
	part                   bool // a member of a race
	cells                  []cell
}

func (col *column) lacksHiPO() bool {
	return slices.ContainsFunc(col.cells, func(x cell) bool { return x.NoHiPO })
}

// A cell is the run that stands for a method on a model.
type cell struct {
	Run
	outcome outcome
}

// Compare judges the runs. Of repeated ones it takes the fastest or the median.
func Compare(runs []Run, median bool) *Comparison {
	c := &Comparison{median: median}
	for _, r := range runs {
		k := slices.IndexFunc(c.rows, func(w row) bool { return w.runs[0].Model == r.Model && w.runs[0].Digest == r.Digest })
		if k < 0 {
			k, c.rows = len(c.rows), append(c.rows, row{name: r.Model})
		}
		c.rows[k].runs = append(c.rows[k].runs, r)
		if c.find(r.Method, r.Threads) < 0 {
			c.columns = append(c.columns, column{label: r.Label, method: r.Method, variant: r.Variant, threads: r.Threads})
		}
	}
	for k := range c.columns {
		for _, w := range c.rows {
			c.columns[k].cells = append(c.columns[k].cells, c.choose(&c.columns[k], w.runs))
		}
	}
	for _, r := range races {
		c.addWinners(r)
	}
	c.disambiguate()
	c.base = slices.IndexFunc(c.columns, func(col column) bool { return raceOf(col.method).members != nil })
	if c.base < 0 {
		c.base = max(0, slices.IndexFunc(c.columns, func(col column) bool { return !isOwn(col.method) }))
	}
	return c
}

// SetBase makes the method with the given label the divisor of all ratios. By
// default that is "highs" or "vertex", or else the first peer, or else the first method.
func (c *Comparison) SetBase(label string) error {
	var labels []string
	for k, col := range c.columns {
		if col.label == label {
			c.base = k
			return nil
		}
		labels = append(labels, col.label)
	}
	return fmt.Errorf("%q is none of the methods: %s", label, strings.Join(labels, ", "))
}

func (c *Comparison) find(method string, threads int) int {
	return slices.IndexFunc(c.columns, func(col column) bool { return col.method == method && col.threads == threads })
}

// choose makes col's cell from the runs on one model. Only its runs with the
// most generous limit count, and among those only the worst outcome.
func (c *Comparison) choose(col *column, runs []Run) cell {
	var cells []cell
	limit := func(r *Run) float64 { return cmp.Or(r.Limit, math.Inf(1)) }
	longest := 0.0
	for k := range runs {
		if r := &runs[k]; r.Method == col.method && r.Threads == col.threads {
			cells, longest = append(cells, cell{*r, judge(r, runs)}), max(longest, limit(r))
		}
	}
	if len(cells) == 0 {
		return cell{}
	}
	cells = slices.DeleteFunc(cells, func(x cell) bool { return limit(&x.Run) < longest && x.outcome != wrong })
	c.repeats = max(c.repeats, len(cells))
	worst := slices.MaxFunc(cells, func(a, b cell) int { return cmp.Compare(a.outcome, b.outcome) })
	if worst.outcome > timedOut {
		worst.Want = indexed(runs) // what it was judged by, which a later run may have brought
		return worst
	}
	// Runs that were stopped rank last: their true times are longer than any that finished.
	slices.SortStableFunc(cells, func(a, b cell) int { return cmp.Compare(a.cost(), b.cost()) })
	if c.median {
		return cells[len(cells)/2]
	}
	return cells[0]
}

// cost is the time to a right answer.
func (x cell) cost() float64 {
	if x.outcome.solved() {
		return x.Seconds
	}
	return math.Inf(1)
}

// addWinners adds a column for each race whose members have all run, or all that HiGHS had.
func (c *Comparison) addWinners(r race) {
	for _, first := range c.columns {
		absent := func(member string) bool { return c.find(member, first.threads) < 0 }
		if first.method != r.members[0] || slices.ContainsFunc(r.required(first.lacksHiPO()), absent) {
			continue
		}
		best := column{label: r.name, method: r.name, threads: first.threads, cells: slices.Clone(first.cells)}
		for _, member := range slices.DeleteFunc(slices.Clone(r.members), absent) {
			k := c.find(member, first.threads)
			c.columns[k].part = true
			for i, x := range c.columns[k].cells {
				if b := &best.cells[i]; x.cost() < b.cost() || !b.outcome.solved() && x.outcome == timedOut {
					*b = x
				}
			}
		}
		c.columns = append(c.columns, best)
	}
}

// disambiguate lengthens the names that several models or methods share.
func (c *Comparison) disambiguate() {
	lengthen(c.rows, func(w *row) *string { return &w.name },
		func(w *row) string { return w.runs[0].File },
		func(w *row) string { return w.name + " " + w.runs[0].Digest })
	lengthen(c.columns, func(col *column) *string { return &col.label },
		func(col *column) string { return fmt.Sprintf("%s/%dt", col.label, col.threads) },
		func(col *column) string { return fmt.Sprintf("%s/%dt", col.method, col.threads) })
}

// lengthen applies each of the longer forms in turn to the items whose names still clash.
func lengthen[T any](items []T, name func(*T) *string, longer ...func(*T) string) {
	for _, form := range longer {
		count := map[string]int{}
		for k := range items {
			count[*name(&items[k])]++
		}
		for k := range items {
			if n := name(&items[k]); count[*n] > 1 {
				*n = form(&items[k])
			}
		}
	}
}

// compared reports whether column k is set against the base. The members
// of a race are not while their winner is, since one may have been cut off.
func (c *Comparison) compared(k int) bool { return k != c.base && !c.columns[k].part }

// Profile returns the curves of a performance profile.
func (c *Comparison) Profile() (curves []plot.Method) {
	for k, col := range c.columns {
		if k == c.base || c.compared(k) {
			m := plot.Method{Name: col.label}
			for _, x := range col.cells {
				m.Times = append(m.Times, x.cost())
			}
			curves = append(curves, m)
		}
	}
	return curves
}
