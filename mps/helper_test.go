package mps

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
)

// describe puts a model on one line: "min 2 x; r: 1 x in [1,+Inf]; x in [0,4]".
// Default bounds are left out.
func describe(p *ipcg.Problem) string {
	objective := map[bool]string{false: "min", true: "max"}[p.Maximize]
	rows := make([]string, len(p.RowLower))
	var bounds []string
	for j, name := range p.ColNames {
		objective += fmt.Sprintf(" %v %s", p.Cost[j], name)
		idx, val := p.A.Col(j)
		for k, i := range idx {
			rows[i] += fmt.Sprintf(" %v %s", val[k], name)
		}
		if p.ColLower[j] != 0 || !math.IsInf(p.ColUpper[j], 1) {
			bounds = append(bounds, fmt.Sprintf("%s in [%v,%v]", name, p.ColLower[j], p.ColUpper[j]))
		}
	}
	if p.Constant != 0 {
		objective += fmt.Sprintf(" %+g", p.Constant)
	}
	for i, name := range p.RowNames {
		rows[i] = fmt.Sprintf("%s:%s in [%v,%v]", name, rows[i], p.RowLower[i], p.RowUpper[i])
	}
	return strings.Join(slices.Concat([]string{objective}, rows, bounds), "; ")
}

// An outcome is what reading should give: a model, with a warning that starts
// as each of those listed, or an error that contains some text.
type outcome struct {
	model    string
	warnings []string
	err      string
}

func reads(model string, warnings ...string) outcome {
	return outcome{model: model, warnings: warnings}
}

func fails(err string) outcome { return outcome{err: err} }

func (want outcome) check(t *testing.T, p *ipcg.Problem, warnings []Warning, err error) {
	t.Helper()
	if err != nil || want.err != "" {
		if err == nil || want.err == "" || !strings.Contains(err.Error(), want.err) {
			t.Errorf("got the error %v, want %q", err, want.err)
		}
		return
	}
	if got := describe(p); got != want.model {
		t.Errorf("got  %s\nwant %s", got, want.model)
	}
	if !slices.EqualFunc(warnings, want.warnings, func(w Warning, start string) bool { return strings.HasPrefix(w.String(), start) }) {
		t.Errorf("got the warnings %v, want %q", warnings, want.warnings)
	}
}

func (want outcome) checkText(t *testing.T, o Reader, text string) {
	t.Helper()
	p, warnings, err := o.Read(strings.NewReader(text))
	want.check(t, p, warnings, err)
}

// difference names the first part in which two models differ by as much as a bit.
func difference(a, b *ipcg.Problem) string {
	same := func(x, y []float64) bool {
		return slices.EqualFunc(x, y, func(u, v float64) bool { return math.Float64bits(u) == math.Float64bits(v) })
	}
	aPtr, aIdx, aVal := a.A.Raw()
	bPtr, bIdx, bVal := b.A.Raw()
	switch {
	case a.Name != b.Name || a.ObjectiveName != "" && a.ObjectiveName != b.ObjectiveName:
		return "titles"
	case a.RowNames != nil && !slices.Equal(a.RowNames, b.RowNames) || a.ColNames != nil && !slices.Equal(a.ColNames, b.ColNames):
		return "names"
	case a.Maximize != b.Maximize || !same(a.Cost, b.Cost) || !same([]float64{a.Constant}, []float64{b.Constant}):
		return "objectives"
	case !slices.Equal(aPtr, bPtr) || !slices.Equal(aIdx, bIdx) || !same(aVal, bVal):
		return "matrices"
	case !same(a.RowLower, b.RowLower) || !same(a.RowUpper, b.RowUpper):
		return "row bounds"
	case !same(a.ColLower, b.ColLower) || !same(a.ColUpper, b.ColUpper):
		return "column bounds"
	}
	return ""
}

func written(tb testing.TB, p *ipcg.Problem) string {
	tb.Helper()
	var file strings.Builder
	if err := Write(&file, p); err != nil {
		tb.Fatal(err)
	}
	return file.String()
}

func checkRoundTrip(t *testing.T, p *ipcg.Problem) {
	t.Helper()
	text := written(t, p)
	back, warnings, err := Reader{}.Read(strings.NewReader(text))
	if err != nil || len(warnings) > 0 {
		t.Fatalf("reading back: %v %v\n%.2000s", err, warnings, text)
	}
	if part := difference(p, back); part != "" {
		t.Fatalf("the %s differ after reading back\n%.2000s", part, text)
	}
}

func zipped(text string) string {
	var file bytes.Buffer
	w, _ := gzip.NewWriterLevel(&file, gzip.BestSpeed)
	w.Write([]byte(text))
	w.Close()
	return file.String()
}

// chain returns a file with n rows and columns, whose names are not in order.
func chain(n int) string {
	var rows, columns strings.Builder
	for k := n; k > 0; k-- {
		fmt.Fprintf(&rows, " G r%d\n", k)
		fmt.Fprintf(&columns, " x%d obj %d.5 r%d 1\n x%d r%d -1\n", k, k, k, k, k%n+1)
	}
	return "ROWS\n N obj\n" + rows.String() + "COLUMNS\n" + columns.String() + "ENDATA\n"
}
