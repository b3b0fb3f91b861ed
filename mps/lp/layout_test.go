package lp

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
)

// A layout is how one writer sets out a file.
type layout struct {
	header, min, max, rows, bounds, generals, binaries, end string
	rowIndent, boundIndent, listIndent                      string

	termPerLine, namePerLine bool
	unitCoefficients         bool // 1 x
	firstPlus                bool // + x
	typed                    bool // with no labels, but with ranges and a constant
}

var layouts = map[string]layout{
	"PuLP": {header: `\* plan *\`, min: "Minimize", max: "Maximize", rows: "Subject To", bounds: "Bounds", generals: "Generals", binaries: "Binaries", end: "End",
		boundIndent: " ", namePerLine: true},
	"Pyomo": {header: `\* Source Pyomo model name=plan *\`, min: "min", max: "max", rows: "s.t.", bounds: "bounds", generals: "general", binaries: "binary", end: "end",
		boundIndent: "   ", listIndent: "  ", termPerLine: true, namePerLine: true, unitCoefficients: true, firstPlus: true},
	"Gurobi": {header: `\ LP format - for model browsing.`, min: "Minimize", max: "Maximize", rows: "Subject To", bounds: "Bounds", generals: "Generals", binaries: "Binaries", end: "End",
		rowIndent: " ", boundIndent: " ", listIndent: " "},
	"glpsol": {header: `\* Problem: plan *\`, min: "Minimize", max: "Maximize", rows: "Subject To", bounds: "Bounds", generals: "Generals", binaries: "Binaries", end: "End",
		rowIndent: " ", boundIndent: " ", listIndent: " ", namePerLine: true, firstPlus: true},
	"HiGHS": {header: `\ File written by HiGHS`, min: "min", max: "max", rows: "st", bounds: "bounds", generals: "gen", binaries: "bin", end: "end",
		rowIndent: " ", boundIndent: " ", listIndent: " ", namePerLine: true, unitCoefficients: true, firstPlus: true},
	"JuMP": {min: "minimize", max: "maximize", rows: "subject to", bounds: "Bounds", generals: "General", binaries: "Binary", end: "End",
		namePerLine: true, unitCoefficients: true},
	"typed": {min: "min", max: "max", rows: "st", bounds: "bounds", generals: "general", binaries: "binary", end: "end",
		rowIndent: "  ", boundIndent: "  ", listIndent: "  ", typed: true},
}

// facts describe a model whatever the order of its columns. Zeros and default bounds are left out.
type facts map[string]float64

func (f facts) set(v, usual float64, key ...any) {
	if v != usual {
		f[fmt.Sprintln(key...)] = v
	}
}

func (f facts) setBounds(name any, b, usual interval) {
	f.set(b.lower, usual.lower, "lower", name)
	f.set(b.upper, usual.upper, "upper", name)
}

var nonnegative = interval{0, math.Inf(1)}

func factsOf(p *ipcg.Problem, labelled bool) facts {
	f := facts{fmt.Sprint("maximize ", p.Maximize): 1}
	f.set(p.Constant, 0, "constant")
	for i, name := range p.RowNames {
		f.setBounds(i, interval{p.RowLower[i], p.RowUpper[i]}, unlimited)
		if labelled {
			f.set(1, 0, "label", i, name)
		}
	}
	for j, name := range p.ColNames {
		f.set(1, 0, "column", name)
		f.set(p.Cost[j], 0, "entry", objectiveRow, name)
		f.setBounds(name, interval{p.ColLower[j], p.ColUpper[j]}, nonnegative)
		idx, val := p.A.Col(j)
		for k, i := range idx {
			f.set(val[k], 0, "entry", i, name)
		}
	}
	return f
}

const objectiveRow = -1

// An author makes up a model while it writes the file.
type author struct {
	layout
	*rand.Rand
	breaks   float64 // the chance of a line break in place of a blank
	file     strings.Builder
	facts    facts
	used     []string
	integers int
}

// keywordNames are the words of all keywords, and a few others with a meaning.
var keywordNames = func() []string {
	names := []string{"free", "e1", "x", "y"}
	for spelling := range keywords {
		names = append(names, strings.Fields(strings.ReplaceAll(spelling, "-", " "))...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}()

func (a *author) names(n int) (names []string) {
	for len(names) < n {
		name := keywordNames[a.IntN(len(keywordNames))]
		switch a.IntN(8) {
		case 0:
			name = strings.ToUpper(name)
		case 1:
			name = strings.ToUpper(name[:1]) + name[1:]
		case 2:
			name = []string{a.min, a.bounds, a.generals, a.binaries, a.end, strings.Fields(a.rows)[0], "free"}[a.IntN(7)]
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func (a *author) heading(keyword string) { a.file.WriteString(keyword + "\n") }

func (a *author) line(indent, text string) {
	a.file.WriteString(indent)
	for k, token := range strings.Split(text, " ") {
		if k > 0 && a.Float64() < a.breaks {
			a.file.WriteString("\n" + strings.Repeat(" ", a.IntN(3)))
		} else if k > 0 {
			a.file.WriteString(" ")
		}
		a.file.WriteString(token)
	}
	a.file.WriteString("\n")
}

func (a *author) separator() string {
	if a.termPerLine {
		return "\n"
	}
	return " "
}

func (a *author) label(name string) string {
	if a.typed {
		return ""
	}
	return name + ":" + a.separator()
}

func (a *author) sum(row int, columns []string, terms int) string {
	var sum []string
	for k, j := range a.Perm(len(columns))[:terms] {
		v, term := []float64{1, 1, -1, 2, -3}[a.IntN(5)], columns[j]
		if math.Abs(v) != 1 || a.unitCoefficients {
			term = fmt.Sprint(math.Abs(v), " ", term)
		}
		if v < 0 {
			term = "- " + term
		} else if k > 0 || a.firstPlus {
			term = "+ " + term
		}
		sum = append(sum, term)
		a.facts.set(v, 0, "entry", row, columns[j])
		if !slices.Contains(a.used, columns[j]) {
			a.used = append(a.used, columns[j])
		}
	}
	return strings.Join(sum, a.separator())
}

func (a *author) objective(columns []string) {
	maximize := a.IntN(2) == 0
	a.facts[fmt.Sprint("maximize ", maximize)] = 1
	a.heading(a.header)
	a.heading(map[bool]string{false: a.min, true: a.max}[maximize])
	text := a.label(a.names(1)[0]) + a.sum(objectiveRow, columns, a.IntN(3))
	if a.typed && a.IntN(3) == 0 {
		text += " + 7"
		a.facts.set(7, 0, "constant")
	}
	a.line(a.rowIndent, text)
}

func (a *author) row(i int, label string, columns []string) {
	sum, r, v := a.sum(i, columns, 1+a.IntN(3)), relation(a.IntN(3)-1), float64(a.IntN(9)-4)
	b := unlimited
	b.narrow(r, v)
	if a.typed && r == atMost && a.IntN(3) == 0 {
		sum, b.lower = "-5 <= "+sum, -5
	}
	a.line(a.rowIndent, fmt.Sprint(a.label(label), sum, a.separator(), []string{"<= ", "= ", ">= "}[r+1], v))
	a.facts.setBounds(i, b, unlimited)
	if !a.typed {
		a.facts.set(1, 0, "label", i, label)
	}
}

func (a *author) columns() {
	forms := []struct {
		text string
		interval
	}{
		{"%s free", unlimited}, {"0 <= %s", nonnegative}, {"-2 <= %s", interval{-2, math.Inf(1)}},
		{"%s <= 4", interval{0, 4}}, {"-inf <= %s <= 4", interval{math.Inf(-1), 4}}, {"%s = 3", interval{3, 3}},
	}
	var generals, binaries []string
	a.heading(a.bounds)
	for _, name := range a.used {
		a.facts.set(1, 0, "column", name)
		k := a.IntN(len(forms) + 3)
		if k > len(forms) {
			binaries = append(binaries, name)
			a.facts.setBounds(name, interval{0, 1}, nonnegative)
			continue
		}
		if k < len(forms) {
			a.line(a.boundIndent, fmt.Sprintf(forms[k].text, name))
			a.facts.setBounds(name, forms[k].interval, nonnegative)
		}
		if a.IntN(2) == 0 {
			generals = append(generals, name)
		}
	}
	a.list(a.generals, generals)
	a.list(a.binaries, binaries)
}

func (a *author) list(keyword string, names []string) {
	if len(names) == 0 {
		return
	}
	a.integers += len(names)
	a.heading(keyword)
	if !a.namePerLine {
		names = []string{strings.Join(names, " ")}
	}
	for _, line := range names {
		a.line(a.listIndent, line)
	}
}

func (a *author) write() string {
	columns := a.names(3 + a.IntN(3))
	a.objective(columns)
	a.heading(a.rows)
	for i, label := range a.names(1 + a.IntN(3)) {
		a.row(i, label, columns)
	}
	a.columns()
	a.heading(a.end)
	return a.file.String()
}

func countIntegers(warnings []Warning) (n int) {
	for _, w := range warnings {
		fmt.Sscanf(w.Message, "integer columns are read as continuous: %d", &n)
	}
	return n
}

func TestKeywordsAsNamesNeverGiveAnotherModel(t *testing.T) {
	const files = 2000
	for writer, l := range layouts {
		t.Run(writer, func(t *testing.T) {
			refused := 0
			for seed := range uint64(files) {
				a := author{layout: l, Rand: rand.New(rand.NewPCG(seed, 2)), breaks: []float64{0, 0.1, 0.5}[seed%3], facts: facts{}}
				file := a.write()
				p, warnings, err := Reader{Relax: true}.Read(strings.NewReader(file))
				if place := new(Error); errors.As(err, &place) && place.Line > 0 {
					refused++
					if a.breaks == 0 && !a.typed && !strings.Contains(err.Error(), either) {
						t.Fatalf("seed %d: %v\n%s", seed, err, file)
					}
				} else if err != nil {
					t.Fatalf("seed %d: %v names no line", seed, err)
				} else if got := factsOf(p, !a.typed); !maps.Equal(got, a.facts) || countIntegers(warnings) != a.integers {
					t.Fatalf("seed %d:\n%s\ngot  %v\nwant %v\n%v", seed, file, got, a.facts, warnings)
				}
			}
			t.Logf("%d of %d files are refused", refused, files)
			if refused > files/5 {
				t.Errorf("%d of %d files are refused", refused, files)
			}
		})
	}
}
