package ipcg_test

import (
	"fmt"
	"log"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
)

func ExampleBuilder() {
	var b ipcg.Builder
	chairs := b.Var("chairs", 0, ipcg.Infinity)
	tables := b.Var("tables", 0, 15)
	b.Maximize(chairs.Times(30), tables.Times(80))
	b.AtMost("wood", 200, chairs.Times(4), tables.Times(10))
	labour := b.AtMost("labour", 120, chairs.Times(3), tables.Times(4))

	p, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	rows, cols := p.A.Dims()
	fmt.Println(rows, "rows,", cols, "columns")
	fmt.Println(p.RowName(labour), "≤", p.RowUpper[labour])
	fmt.Println("profit on", p.ColName(tables.Index()), "is", p.Cost[tables.Index()])
	// Output:
	// 2 rows, 2 columns
	// labour ≤ 120
	// profit on tables is 80
}

func TestBuilderBuilds(t *testing.T) {
	inf := math.Inf(1)
	var b ipcg.Builder
	x, y := b.Var("x", -inf, 4), b.Var("", 1, inf)
	b.Maximize(x.Times(9))
	b.Minimize(y.Times(2), y.Times(3))
	b.AtMost("x", 1, y.Times(2), x.Times(1))
	b.AtLeast("", 2, x.Times(3), x.Times(4), y.Times(0))
	b.Equal("", 3)
	if i := b.Between("range", 4, 5, y.Times(-1)); i != 3 {
		t.Errorf("the fourth row has index %d", i)
	}
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	ptr, idx, val := p.A.Raw()
	got := fmt.Sprintf("%v %v %v %v %v %v %v %v %v %q %q",
		p.Maximize, p.Cost, p.ColLower, p.ColUpper, p.RowLower, p.RowUpper, ptr, idx, val, p.RowNames, p.ColNames)
	want := `false [0 5] [-Inf 1] [4 +Inf] [-Inf 2 3 4] [1 +Inf 3 5] [0 2 4] [0 1 0 3] [1 7 2 -1] ["x" "" "" "range"] ["x" ""]`
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}

	p.ColUpper[0] = 99
	b.Maximize(x.Times(1), b.Var("z", 0, 1).Times(2))
	next, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(p.Cost, []float64{0, 5}) || !slices.Equal(next.Cost, []float64{1, 0, 2}) || next.ColUpper[0] != 4 || !next.Maximize {
		t.Errorf("after building on: the first is %+v, the second %+v", p, next)
	}
}

func TestBuilderEmpty(t *testing.T) {
	p, err := new(ipcg.Builder).Problem()
	if err != nil || p.Validate() != nil {
		t.Errorf("got %v, %v", p, err)
	}
}

func TestBuilderMistakes(t *testing.T) {
	nan, huge := math.NaN(), math.MaxFloat64
	foreign := new(ipcg.Builder).Var("other", 0, 1)
	for want, build := range map[string]func(b *ipcg.Builder, x ipcg.Var){
		"column name x is used twice":                        func(b *ipcg.Builder, x ipcg.Var) { b.Var("x", 0, 1) },
		"row name r is used twice":                           func(b *ipcg.Builder, x ipcg.Var) { b.Equal("r", 0); b.Equal("r", 1) },
		"column y has the bounds [NaN, 1]":                   func(b *ipcg.Builder, x ipcg.Var) { b.Var("y", nan, 1) },
		"row R0 has the bounds [+Inf, +Inf]":                 func(b *ipcg.Builder, x ipcg.Var) { b.AtLeast("", math.Inf(1)) },
		"row r, term 1: column x has the coefficient NaN":    func(b *ipcg.Builder, x ipcg.Var) { b.Equal("r", 0, x.Times(nan)) },
		"row r, term 2: the variable is a zero Var":          func(b *ipcg.Builder, x ipcg.Var) { b.Equal("r", 0, x.Times(1), ipcg.Term{}) },
		"objective, term 1: column other belongs to another": func(b *ipcg.Builder, x ipcg.Var) { b.Minimize(foreign.Times(1)) },
		"row r: the terms in column x overflow":              func(b *ipcg.Builder, x ipcg.Var) { b.Equal("r", 0, x.Times(huge), x.Times(huge)) },
		"column x has the cost +Inf":                         func(b *ipcg.Builder, x ipcg.Var) { b.Minimize(x.Times(huge), x.Times(huge)) },
		"used twice\nipcg: and 90 more": func(b *ipcg.Builder, x ipcg.Var) {
			for range 100 {
				b.Var("x", 0, 1)
			}
		},
	} {
		var b ipcg.Builder
		build(&b, b.Var("x", 0, 1))
		if p, err := b.Problem(); p != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}
