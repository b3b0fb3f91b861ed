package plot

import (
	"encoding/xml"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ipcg/ipcg/ipm"
)

const awkward = "<a href=\"x\">&\x00\xff\uffff"

// parse checks that svg is well formed and that its lines stay on the canvas, and returns its texts.
func parse(t *testing.T, svg string) []string {
	t.Helper()
	var picture struct {
		Height float64  `xml:"height,attr"`
		Texts  []string `xml:"text"`
		Lines  []struct {
			Points string `xml:"points,attr"`
		} `xml:"polyline"`
	}
	if err := xml.Unmarshal([]byte(svg), &picture); err != nil || strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
		t.Fatalf("%v in:\n%s", err, svg)
	}
	for _, line := range picture.Lines {
		for k, text := range strings.Fields(strings.ReplaceAll(line.Points, ",", " ")) {
			if v, err := strconv.ParseFloat(text, 64); err != nil || v < 0 || v > []float64{width, picture.Height}[k%2] {
				t.Fatalf("a line leaves the canvas: %s", line.Points)
			}
		}
	}
	return picture.Texts
}

func TestSolve(t *testing.T) {
	var hybrid []Step
	for k := range 12 {
		s := Step{Number: k, PrimalResidual: math.Pow10(-k), DualResidual: 1e-300, Gap: 1, CGIterations: k * k, Precond: ipm.Splitting, Stage: "main"}
		if k < 8 {
			s.Precond, s.Eta = ipm.CCF, k/4*10-33
		}
		hybrid = append(hybrid, s)
	}
	for name, c := range map[string]struct {
		steps []Step
		texts []string
	}{
		"none":      {nil, []string{"The solve ended before its first iteration."}},
		"zeros":     {[]Step{{Precond: ipm.Cholesky, Stage: "retry"}}, []string{"cholesky [retry]", "gap"}},
		"nonfinite": {[]Step{{Gap: math.NaN(), PrimalResidual: math.Inf(1), DualResidual: -1}, {Number: 1, Gap: 1e300, Precond: ipm.CCF, Eta: 1 << 30}}, []string{"η"}},
		"hybrid":    {hybrid, []string{"ccf", "splitting", "-33", "-23", "η", "CG iterations"}},
	} {
		var b strings.Builder
		if err := Solve(&b, awkward, c.steps); err != nil {
			t.Fatal(err)
		}
		texts := parse(t, b.String())
		for _, want := range append(c.texts, `<a href="x">&���`) {
			if !slices.Contains(texts, want) {
				t.Errorf("%s: no %q among %q", name, want, texts)
			}
		}
	}
}

func TestProfile(t *testing.T) {
	inf := math.Inf(1)
	methods := []Method{{"a", []float64{1, 8, inf, inf}}, {strings.Repeat(awkward, 50), []float64{2, 1, 4, inf}}}
	ratios, worst := logRatios(methods)
	if want := [][]float64{{0, 3}, {0, 0, 1}}; !reflect.DeepEqual(ratios, want) || worst != 3 {
		t.Errorf("got %v and %v, want %v and 3", ratios, worst, want)
	}
	for want, methods := range map[string][]Method{
		"a (2 of 4 solved)": methods, "b (0 of 1 solved)": {{"b", []float64{inf}}}, "c (0 of 0 solved)": {{"c", nil}}, "100%": nil,
	} {
		var b strings.Builder
		if err := Profile(&b, "title", methods); err != nil {
			t.Fatal(err)
		}
		texts := parse(t, b.String())
		if !slices.Contains(texts, want) || slices.ContainsFunc(texts, func(s string) bool { return textWidth(s) > rightEdge-leftEdge }) {
			t.Errorf("want %q, and no text wider than the picture, in %q", want, texts)
		}
	}
}
