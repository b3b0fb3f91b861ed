package mps

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/listing"
)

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
	if got := listing.Describe(p); got != want.model {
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
	if part := listing.Difference(p, back); part != "" {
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
