package bench

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Reference holds published figures: by model, the columns of a table such
// as pcg_cg, pcg_ipm and pcg_seconds.
type Reference map[string]map[string]string

// ReadReference merges tab-separated tables. Where two give a figure, the first counts.
func ReadReference(paths []string) (Reference, error) {
	ref := Reference{}
	for _, path := range paths {
		records, err := readTSV(path, "model")
		if err != nil {
			return nil, err
		}
		given := 0
		for _, r := range records {
			n, err := ref.add(r)
			if err != nil {
				return nil, err
			}
			given += n
		}
		if given == 0 {
			return nil, fmt.Errorf("%s gives no figure in a column such as pcg_cg, cgne_ipm or cgnr_seconds", path)
		}
	}
	return ref, nil
}

// add takes from r the figures that ref lacks, and returns how many r gives.
func (ref Reference) add(r record) (given int, err error) {
	model := r.fields["model"]
	if ref[model] == nil {
		ref[model] = map[string]string{}
	}
	for _, column := range slices.Sorted(maps.Keys(r.fields)) {
		text := r.word(column)
		if !isFigure(column) || text == "" || text == "-" {
			continue
		}
		if text != "failed" && math.IsNaN(finite(text)) {
			return 0, fmt.Errorf(`%s: %s is %q, which is none of a number, "failed" and "-"`, r.place, column, r.fields[column])
		}
		if model == "" {
			return 0, fmt.Errorf("%s: the line has figures, but names no model", r.place)
		}
		ref[model][column] = cmp.Or(ref[model][column], text)
		given++
	}
	return given, nil
}

// A quantity is one of the three columns that a study gives each variant.
type quantity struct {
	name, suffix string // in the table, and in a Reference
	of           func(cell) measure
	text         func(float64) string
}

var quantities = [...]quantity{
	{"CG", "_cg", func(x cell) measure { return x.ifSolved(float64(x.CGIterations)) }, countText},
	{"outer", "_ipm", func(x cell) measure { return x.ifSolved(float64(x.Iterations)) }, countText},
	{"s", "_seconds", func(x cell) measure { return x.ifSolved(x.Seconds) }, func(v float64) string { return exact(v).String() }},
}

func isFigure(column string) bool {
	for _, q := range quantities {
		if strings.HasSuffix(column, q.suffix) {
			return true
		}
	}
	return false
}

// lookup returns a column of the reference for the given models, as written and as numbers.
func (ref Reference) lookup(rows []row, column string) (texts []string, figures series) {
	texts, figures = make([]string, len(rows)), make(series, len(rows))
	for i, w := range rows {
		texts[i] = ref[w.runs[0].Model][column]
		if texts[i] == "" {
			texts[i] = "-"
		}
		if v := finite(texts[i]); v > 0 {
			figures[i] = exact(v)
		}
	}
	return texts, figures
}

// Study returns the table of CG iterations, outer iterations, time and
// failures, with the reference's figures for each method's CG variant beside them.
func (c *Comparison) Study(ref Reference) *Table {
	base := &c.columns[c.base]
	t := c.newTable("failures", "ratio to "+base.label, "models in that ratio")
	if len(ref) > 0 {
		t.columns[0].cells = append(t.columns[0].cells, "ratio to the paper", "models in that ratio")
	}
	for k := range c.columns {
		c.addVariant(t, k, ref)
		c.addPublished(t, c.columns[k].variant, ref)
	}
	t.notes = append([]string{c.timingNote(), "Each ratio is a geometric mean over the models that both sides solved."}, c.faultNotes()...)
	return t
}

func meanOf(ratios series) []string {
	return []string{ratios.geometricMean().String(), strconv.Itoa(ratios.count())}
}

func (c *Comparison) addVariant(t *Table, k int, ref Reference) {
	col := &c.columns[k]
	for n, q := range quantities {
		figures, failures := col.series(q.of), ""
		cells := make([]string, len(figures))
		for i, m := range figures {
			cells[i] = q.text(m.value)
		}
		if n == len(quantities)-1 {
			cells = col.timeTexts()
			failures = strconv.Itoa(col.count(func(o outcome) bool { return o >= timedOut }))
		}
		cells = append(append(cells, failures), meanOf(figures.over(c.columns[c.base].series(q.of)))...)
		if len(ref) > 0 {
			_, published := ref.lookup(c.rows, col.variant+q.suffix)
			cells = append(cells, meanOf(figures.over(published))...)
		}
		t.add(col.label, q.name, cells)
	}
}

func (c *Comparison) addPublished(t *Table, variant string, ref Reference) {
	counts, figures := ref.lookup(c.rows, variant+quantities[0].suffix)
	failures := 0
	for _, text := range counts {
		if text == "failed" {
			failures++
		}
	}
	if figures.count()+failures == 0 {
		return
	}
	for n, q := range quantities {
		cells, _ := ref.lookup(c.rows, variant+q.suffix)
		cells = append(cells, make([]string, len(t.columns[0].cells)-t.body)...)
		if n == len(quantities)-1 {
			cells[t.body] = strconv.Itoa(failures)
		}
		t.add("paper "+variant, q.name, cells)
	}
}
