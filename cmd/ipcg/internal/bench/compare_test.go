package bench

import (
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func run(model, method string, seconds, objective float64) Run {
	return Run{Model: model, Method: method, Label: method, Threads: 1, Limit: 8, Answer: Answer{optimal, objective}, Seconds: seconds}
}

func (r Run) with(status string) Run {
	r.Answer = Answer{Status: status}
	return r
}

func (r Run) wanting(objective float64) Run {
	r.Want = Answer{optimal, objective}
	return r
}

func TestJudge(t *testing.T) {
	a, b, c := run("m", "a", 1, 1000), run("m", "b", 1, 1000.0005), run("m", "c", 1, 1000.002)
	for name, test := range map[string]struct {
		runs []Run
		want []outcome
	}{
		"alone":    {[]Run{a, a}, []outcome{unchecked, unchecked}},
		"majority": {[]Run{a, b, c, c, c}, []outcome{right, right, wrong, wrong, wrong}},
		"tie":      {[]Run{a, c}, []outcome{disputed, disputed}},
		"index":    {[]Run{a, b, c.wanting(1000.002)}, []outcome{wrong, wrong, right}},
		"statuses": {[]Run{a.with(infeasible), b.with(noOptimum), c}, []outcome{right, right, wrong}},
		"stopped":  {[]Run{a.with(timeLimit), b.with(cutOff), c.with("iteration_limit"), run("m", "d", 9, 1)}, []outcome{timedOut, slower, failed, timedOut}},
	} {
		for k := range test.runs {
			if got := judge(&test.runs[k], test.runs); got != test.want[k] {
				t.Errorf("%s: run %d is %v, want %v", name, k, got, test.want[k])
			}
		}
	}
}

// cellsOf returns a column's cells, joined by spaces.
func cellsOf(t *testing.T, table *Table, group, name string) string {
	t.Helper()
	k := slices.IndexFunc(table.columns, func(c tableColumn) bool { return c.group == group && c.name == name })
	if k < 0 {
		t.Fatalf("no column %s %s", group, name)
	}
	return strings.Join(strings.Fields(strings.Join(table.columns[k].cells, " ")), " ")
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestTimes(t *testing.T) {
	c := Compare([]Run{
		run("a", "ipcg", 1, 5), run("a", highsIPX, 4, 5), run("a", highsHiPO, 4, 0).with(cutOff),
		run("b", "ipcg", 1, 5).wanting(5), run("b", highsIPX, 1, 6), run("b", highsHiPO, 2, 5),
		run("c", "ipcg", 9, 0).with(timeLimit), run("c", highsIPX, 2, 5), run("c", highsHiPO, 1, 5),
		run("d", "ipcg", 1, 6).wanting(5), run("d", highsIPX, 3, 5), run("d", highsHiPO, 1, 0).with(crashed),
	}, false)
	table := c.Times()
	expect(t, cellsOf(t, table, "highs", "s"), "4.00 2.00 1.00 3.00 2.21 4.00 10.0 4 4 of 4")
	expect(t, cellsOf(t, table, "ipcg", "s"), "1.00 1.00 limit wrong >2.00 >8.00 >10.0 3 2 of 4")
	expect(t, cellsOf(t, table, "ipcg", "×s"), "0.250 0.500 >8.00 - >1.00 >8.00 >1.43 3")
	expect(t, cellsOf(t, table, highsHiPO, "s"), ">4.00 2.00 1.00 failed >2.00 >4.00 >7.00 3 2 of 3")
	if curves := c.Profile(); len(curves) != 2 || !slices.Equal(curves[1].Times, []float64{4, 2, 1, 3}) {
		t.Errorf("the profile has %v", curves)
	}
	must(t, c.SetBase("ipcg"))
	expect(t, cellsOf(t, c.Times(), "highs", "×s"), "4.00 2.00 <0.125 - <1.00 4.00 <0.700 3")
}

func TestRepeats(t *testing.T) {
	shorter := run("a", "x", 1, 0).with(timeLimit)
	shorter.Limit = 1
	runs := []Run{shorter, run("a", "x", 3, 5), run("a", "x", 2, 5), run("a", "x", 9, 0).with(timeLimit)}
	for median, want := range map[bool]float64{false: 2, true: 3} {
		if got := Compare(runs, median).columns[0].cells[0]; got.Seconds != want {
			t.Errorf("median %v: got %+v, want %v s", median, got, want)
		}
	}
	if got := Compare(append(runs, run("a", "x", 4, 6).wanting(5)), false).columns[0].cells[0]; got.outcome != wrong {
		t.Errorf("one wrong run among right ones made %v", got.outcome)
	}
}

func TestNoteCitesTheAnswerJudgedBy(t *testing.T) {
	for _, old := range []Run{run("a", "x", 1, 6), run("a", "x", 1, 6).wanting(6)} {
		notes := Compare([]Run{old, run("a", "y", 1, 5).wanting(5)}, false).faultNotes()
		expect(t, strings.Join(notes, "; "), "x on a: wrong: optimal 6, but the index has optimal 5")
	}
}

func TestStudy(t *testing.T) {
	var runs []Run
	for k, model := range []string{"a", "b", "c"} {
		r := run(model, "cgne", 1, 5)
		r.Variant, r.CGIterations, r.Iterations = "cgne", 100*(k+1), 10
		runs = append(runs, r)
	}
	dir, header := t.TempDir(), "model\tcgne_cg\tcgne_ipm\tcgne_seconds\r\n"
	ref, err := ReadReference([]string{
		write(t, filepath.Join(dir, "1"), header+"a\t50\t10\t1\r\nc\tfailed\tfailed\t-\r\n"),
		write(t, filepath.Join(dir, "2"), header+"a\t1\t1\t1\nb\t25\t10\t1\n"),
	})
	must(t, err)
	table := Compare(runs, false).Study(ref)
	expect(t, cellsOf(t, table, "cgne", "CG"), "100 200 300 1.00 3 4.00 2")
	expect(t, cellsOf(t, table, "paper cgne", "CG"), "50 25 failed")
	expect(t, cellsOf(t, table, "paper cgne", "s"), "1 1 - 1")
	if _, err := ReadReference([]string{write(t, filepath.Join(dir, "3"), header+"a\t4,5\n")}); err == nil || !strings.Contains(err.Error(), "3:2") {
		t.Errorf("a bad figure gave %v", err)
	}
}

func TestForms(t *testing.T) {
	table := &Table{body: 2, notes: []string{"note"}, columns: []tableColumn{
		{name: "model", text: true, cells: []string{"=a|\"é\"", "1e5", "sum"}},
		{group: "long label", name: "s", cells: []string{"-1", "-", "7"}},
	}}
	for want, render := range map[string]func(io.Writer) error{
		"model,long label s\n\"'=a|\"\"é\"\"\",-1\n'1e5,\nsum,7\n":                                       table.WriteCSV,
		"| model | long label s |\n|---|--:|\n| =a\\|\"é\" | -1 |\n| 1e5 | - |\n| sum | 7 |\n\n- note\n": table.WriteMarkdown,
		`       | long label
model  |          s
-------------------
=a|"é" |         -1
1e5    |          -
-------------------
sum    |          7

note
`: table.WriteText,
	} {
		var b strings.Builder
		must(t, render(&b))
		expect(t, b.String(), want)
	}
}
