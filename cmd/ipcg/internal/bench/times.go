package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
)

// newTable starts a table with the models' names and the names of its summary rows.
func (c *Comparison) newTable(summaries ...string) *Table {
	names := tableColumn{name: "model", text: true}
	for _, w := range c.rows {
		names.cells = append(names.cells, w.name)
	}
	names.cells = append(names.cells, summaries...)
	return &Table{columns: []tableColumn{names}, body: len(c.rows)}
}

func (s series) texts() []string {
	texts := make([]string, len(s))
	for k, m := range s {
		texts[k] = m.String()
	}
	return texts
}

// timeTexts shows each time, or why there is none.
func (col *column) timeTexts() []string {
	texts := col.series(cell.time).texts()
	for k, x := range col.cells {
		if x.outcome == timedOut {
			texts[k] = "limit"
		} else if x.outcome > timedOut {
			texts[k] = x.outcome.String()
		}
	}
	return texts
}

func (col *column) count(is func(outcome) bool) (n int) {
	for _, x := range col.cells {
		if is(x.outcome) {
			n++
		}
	}
	return n
}

func (col *column) solvedText() string {
	return fmt.Sprintf("%d of %d", col.count(outcome.solved), col.count(func(o outcome) bool { return o > slower }))
}

// Times returns the table of seconds and megabytes, with their ratios to the base.
func (c *Comparison) Times() *Table {
	t := c.newTable("geometric mean", "worst", "total", "models counted", "solved")
	add := func(group, name string, cells []string, s series, total, solved string) {
		t.add(group, name, append(cells, s.geometricMean().String(), s.worst().String(), total, strconv.Itoa(s.count()), solved))
	}
	base, anyRatio := &c.columns[c.base], false
	baseTimes := base.series(cell.time)
	for k := range c.columns {
		col := &c.columns[k]
		times, memory := col.series(cell.time), col.series(cell.megabytes)
		add(col.label, "s", col.timeTexts(), times, times.total().String(), col.solvedText())
		add(col.label, "MB", memory.texts(), memory, "", "")
		if c.compared(k) {
			ratios, memoryRatios := times.over(baseTimes), memory.over(base.series(cell.megabytes))
			total := times.where(ratios).total().over(baseTimes.where(ratios).total())
			add(col.label, "×s", ratios.texts(), ratios, total.String(), "")
			add(col.label, "×MB", memoryRatios.texts(), memoryRatios, "", "")
			anyRatio = true
		}
	}
	t.notes = []string{c.timingNote()}
	if anyRatio {
		t.notes = append(t.notes, fmt.Sprintf("×s and ×MB are ratios to %s.", base.label))
	}
	if c.has(timedOut) || c.has(slower) {
		t.notes = append(t.notes, "A run that reached the limit or was cut off counts with the time it was given, so what is marked > or < is a bound",
			"and what is marked ~ mixes both. Two such runs have no ratio.")
	}
	if c.has(failed) || c.has(disputed) || c.has(wrong) {
		t.notes = append(t.notes, "Wrong, disputed and failed runs are left out of all ratios, means and totals.")
	}
	t.notes = append(t.notes, c.faultNotes()...)
	return t
}

func (c *Comparison) has(o outcome) bool {
	return slices.ContainsFunc(c.columns, func(col column) bool {
		return slices.ContainsFunc(col.cells, func(x cell) bool { return x.outcome == o })
	})
}

func (c *Comparison) timingNote() string {
	note := "Times are of the whole process"
	if c.repeats > 1 && c.median {
		note += fmt.Sprintf(", the median of %d runs", c.repeats)
	} else if c.repeats > 1 {
		note += fmt.Sprintf(", the best of %d runs", c.repeats)
	}
	if slices.ContainsFunc(c.columns, func(col column) bool { return col.lacksHiPO() }) {
		note += ". HiGHS was built without HiPO"
	}
	return note + "."
}

// faultNotes says what was amiss with each method's runs, a line for each distinct fault.
func (c *Comparison) faultNotes() (notes []string) {
	for _, col := range c.columns {
		if raceOf(col.method).members != nil {
			continue
		}
		var faults []string
		models := map[string][]string{}
		for i, x := range col.cells {
			if fault := x.fault(); fault != "" {
				if models[fault] == nil {
					faults = append(faults, fault)
				}
				models[fault] = append(models[fault], c.rows[i].name)
			}
		}
		for _, fault := range faults {
			where := models[fault][0]
			if n := len(models[fault]); n > 1 {
				where = fmt.Sprintf("%s and %d more", where, n-1)
			}
			notes = append(notes, fmt.Sprintf("%s on %s: %s", col.label, where, fault))
		}
	}
	return notes
}

func (x cell) fault() string {
	switch {
	case x.outcome == unchecked:
		return "unchecked, with no index entry and no other answer"
	case x.outcome == timedOut:
		return fmt.Sprintf("no answer within the limit of %g s", x.Limit)
	case x.outcome == failed:
		return "failed: " + cmp.Or(x.Message, x.Status)
	case x.outcome == wrong && x.Want.definite():
		return fmt.Sprintf("wrong: %s, but the index has %s", x.describe(), x.Want.describe())
	case x.outcome == wrong:
		return fmt.Sprintf("wrong: %s, but most methods say otherwise", x.describe())
	case x.outcome == disputed:
		return fmt.Sprintf("disputed: %s, but as many methods say otherwise", x.describe())
	}
	return ""
}

func (a Answer) describe() string {
	if a.Status == optimal {
		return fmt.Sprintf("%s %.10g", a.Status, a.Objective)
	}
	return a.Status
}

// Records returns the same results for programs: a row for each model and
// method, with plain numbers, and ratios only between right answers.
func (c *Comparison) Records() *Table {
	const textColumns = 4
	t := new(Table)
	for k, name := range []string{"model", "method", "outcome", "status", "objective", "seconds", "mb",
		"iterations", "cg_iterations", "time_ratio", "memory_ratio"} {
		t.columns = append(t.columns, tableColumn{name: name, text: k < textColumns})
	}
	plain := func(m measure) string {
		if !m.known() || m.bound != 0 {
			return ""
		}
		return strconv.FormatFloat(m.value, 'g', 6, 64)
	}
	for i, w := range c.rows {
		for _, col := range c.columns {
			x, base, objective := col.cells[i], c.columns[c.base].cells[i], ""
			if x.Status == optimal {
				objective = strconv.FormatFloat(x.Objective, 'g', -1, 64)
			}
			for k, text := range []string{w.name, col.label, x.outcome.String(), x.Status, objective,
				plain(exact(x.Seconds)), plain(exact(float64(x.PeakBytes) / megabyte)),
				countText(float64(x.Iterations)), countText(float64(x.CGIterations)),
				plain(x.time().over(base.time())), plain(x.megabytes().over(base.megabytes()))} {
				t.columns[k].cells = append(t.columns[k].cells, text)
			}
			t.body++
		}
	}
	return t
}

func countText(v float64) string {
	if !(v > 0) {
		return "-"
	}
	return strconv.FormatFloat(v, 'f', 0, 64)
}
