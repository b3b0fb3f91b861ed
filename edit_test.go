package ipcg_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/internal/testing/listing"
)

const shopListing = "max 3 x 2 y; a: 1 x 1 y in [-Inf,4]; b: 3 y in [-Inf,9]; x in [0,3]"

func shop(t *testing.T) *ipcg.Problem {
	var b ipcg.Builder
	x, y := b.Var("x", 0, 3), b.Var("y", 0, math.Inf(1))
	b.AtMost("a", 4, x.Times(1), y.Times(1))
	b.AtMost("b", 9, y.Times(3))
	b.Maximize(x.Times(3), y.Times(2))
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestEditsLeaveCopiesAlone(t *testing.T) {
	p := shop(t)
	p.Cost = append(p.Cost, 99)[:2] // room that two copies must not both take
	q, other := *p, *p
	err := errors.Join(
		q.AddColumns(ipcg.Column{Name: "z", Cost: 5, Upper: 1, Entries: []ipcg.Entry{{Index: 1, Value: 7}, {Index: 0, Value: 6}}}),
		other.AddColumns(ipcg.Column{Cost: 8}),
		q.AddRows(ipcg.Row{Name: "c", Lower: 1, Upper: 2, Entries: []ipcg.Entry{{Index: q.FindCol("z"), Value: 4}}}),
		q.SetCoefficients(ipcg.Coefficient{Row: 1, Col: 0, Value: 2}, ipcg.Coefficient{Row: 0, Col: 1}, ipcg.Coefficient{Row: q.FindRow("b"), Col: 1, Value: -1}),
	)
	want := "max 3 x 2 y 5 z; a: 1 x 6 z in [-Inf,4]; b: 2 x -1 y 7 z in [-Inf,9]; c: 4 z in [1,2]; x in [0,3]; z in [0,1]"
	if got := listing.Describe(&q); err != nil || got != want || listing.Describe(p) != shopListing || q.FindCol("w") != -1 {
		t.Errorf("got %s, %v, from %s", got, err, listing.Describe(p))
	}
}

func TestAWrongEditChangesNothing(t *testing.T) {
	p := shop(t)
	for want, err := range map[string]error{
		"column name x is used twice":     p.AddColumns(ipcg.Column{Name: "x"}),
		"row name c is used twice":        p.AddRows(ipcg.Row{Name: "c"}, ipcg.Row{Name: "c"}),
		"row 2, column 2 is outside":      p.AddColumns(ipcg.Column{Entries: []ipcg.Entry{{Index: 2, Value: 1}}}),
		"row c, column x is given twice":  p.AddRows(ipcg.Row{Name: "c", Entries: []ipcg.Entry{{Value: 1}, {Value: 2}}}),
		"row a, column x has the entry":   p.SetCoefficients(ipcg.Coefficient{Value: math.NaN()}),
		"column z has the cost NaN":       p.AddColumns(ipcg.Column{Name: "z", Cost: math.NaN()}),
		"no column 2 to delete":           p.DeleteColumns(nil, 0, 2),
		"no row -1 to delete":             p.DeleteRows(nil, -1),
		"the basis has 3 columns":         p.DeleteRows(&ipcg.Basis{Cols: make([]ipcg.BasisStatus, 3)}, 0),
		"column z has the bounds [+Inf, ": p.AddColumns(ipcg.Column{Name: "z", Lower: math.Inf(1)}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) || listing.Describe(p) != shopListing {
			t.Errorf("got %v, want %q; the model is %s", err, want, listing.Describe(p))
		}
	}
}

func TestDeleting(t *testing.T) {
	p := shop(t)
	p.Integer = []int{0, 1}
	q, basis := *p, &ipcg.Basis{Cols: []ipcg.BasisStatus{ipcg.AtUpper, ipcg.Basic}, Rows: []ipcg.BasisStatus{ipcg.AtUpper}}
	err := errors.Join(q.DeleteColumns(basis, 0, 0), q.DeleteRows(basis, 0))
	if got := fmt.Sprint(listing.Describe(&q), q.Integer, basis); err != nil || got != "max 2 y; b: 3 y in [-Inf,9][0] &{[basic] []}" {
		t.Errorf("got %s, %v", got, err)
	}
	if listing.Describe(p) != shopListing || len(p.Integer) != 2 {
		t.Errorf("the copy has become %s", listing.Describe(p))
	}
}

// Copies from between two calls share the room that is left. Each must get its own columns.
func TestCopiesGrowApart(t *testing.T) {
	rng, models, want := rand.New(rand.NewPCG(1, 1)), []*ipcg.Problem{shop(t)}, []string{shopListing}
	for step := range 300 {
		k := max(len(models)-1-rng.IntN(3), 0)
		p, saved := models[k], *models[k]
		c := ipcg.Column{Name: fmt.Sprint("c", step), Cost: float64(step), Upper: float64(step), Entries: []ipcg.Entry{{Index: step % 2, Value: float64(step % 5)}}}
		alone := saved
		if err := errors.Join(p.AddColumns(c), alone.AddColumns(c)); err != nil || p.AddColumns(c) == nil {
			t.Fatal("a name is refused or accepted twice:", err)
		}
		want[k] = listing.Describe(&alone)
		if rng.IntN(10) == 0 { // go back, and keep what p had become
			grown := *p
			*p, models, want = saved, append(models, &grown), append(want, want[k])
			want[k] = listing.Describe(p)
		}
	}
	for k, p := range models {
		if got := listing.Describe(p); got != want[k] {
			t.Errorf("got %s, want %s", got, want[k])
		}
	}
}

func TestAddingColumnsCostsWhatIsAdded(t *testing.T) {
	const rounds, mostBytes = 30000, 2000
	p := shop(t)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for round := range rounds {
		if err := p.AddColumns(ipcg.Column{Name: strconv.Itoa(round), Entries: []ipcg.Entry{{Index: 1, Value: 1}}}); err != nil {
			t.Fatal(err)
		}
	}
	runtime.ReadMemStats(&after)
	if bytes := (after.TotalAlloc - before.TotalAlloc) / rounds; bytes > mostBytes {
		t.Errorf("a column takes %d bytes", bytes)
	}
}

func TestBackToABuilder(t *testing.T) {
	p := shop(t)
	p.Constant = 1
	b, err := p.Builder()
	if err != nil {
		t.Fatal(err)
	}
	y, found := b.Find("y")
	b.AtLeast("c", 1, b.Vars()[0].Times(2), y.Times(5))
	q, err := b.Problem()
	want := "max 3 x 2 y +1; a: 1 x 1 y in [-Inf,4]; b: 3 y in [-Inf,9]; c: 2 x 5 y in [1,+Inf]; x in [0,3]"
	if err != nil || !found || listing.Describe(q) != want {
		t.Errorf("got %v, %v", q, err)
	}
	p.ColNames[1] = "x"
	if _, err := p.Builder(); err == nil {
		t.Error("a repeated name is accepted")
	}
}

func TestJSONRoundTrip(t *testing.T) {
	models := []*ipcg.Problem{shop(t)}
	models[0].Integer = []int{1}
	for seed := range uint64(50) {
		models = append(models, gen.Random(seed).Problem)
	}
	for _, p := range models {
		var back ipcg.Problem
		text, err := json.Marshal(*p)
		if err = errors.Join(err, json.Unmarshal(text, &back), back.Validate()); err != nil {
			t.Fatal(err)
		}
		if part := listing.Difference(p, &back); part != "" || !slices.Equal(p.Integer, back.Integer) {
			t.Fatalf("the %s differ after %s", part, text)
		}
	}
}

func TestJSONThatWouldLoseSomethingFails(t *testing.T) {
	name, nan := shop(t), shop(t)
	name.RowNames[0], nan.ColUpper[0] = "\xff", math.NaN()
	for _, p := range []*ipcg.Problem{name, nan} {
		if text, err := json.Marshal(p); err == nil {
			t.Errorf("wrote %s", text)
		}
	}
	for _, text := range []string{`{"ColUpper":[null]}`, `{"A":{"Rows":1,"Cols":1,"Ptr":[0,1],"Idx":[1],"Val":[2]}}`} {
		if json.Unmarshal([]byte(text), new(ipcg.Problem)) == nil {
			t.Errorf("read %s", text)
		}
	}
}
