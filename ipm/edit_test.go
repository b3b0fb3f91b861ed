package ipm_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/listing"
	"github.com/ipcg/ipcg/ipm"
)

// editAtRandom adds or deletes a few columns or rows, and keeps the model near a size.
func editAtRandom(p *ipcg.Problem, basis *ipcg.Basis, rng *rand.Rand, size int, name string) error {
	m, n := p.A.Dims()
	some := func(count, most int) []int { return rng.Perm(count)[:min(count, 1+rng.IntN(most))] }
	entries := func(count int) (list []ipcg.Entry) {
		for _, k := range some(count, 6) {
			list = append(list, ipcg.Entry{Index: k, Value: float64(rng.IntN(12) - 3)})
		}
		return list
	}
	switch columns := rng.IntN(2) == 0; {
	case columns && rng.IntN(3*n+1) > 2*size:
		return p.DeleteColumns(basis, some(n, 3)...)
	case columns:
		return p.AddColumns(ipcg.Column{Name: name, Cost: float64(rng.IntN(20) - 15), Upper: float64(1 + rng.IntN(9)), Entries: entries(m)})
	case rng.IntN(3*m+1) > 2*size:
		return p.DeleteRows(basis, some(m, 3)...)
	}
	lower := math.Inf(-1)
	if rng.IntN(8) == 0 {
		lower = float64(rng.IntN(3) - 1)
	}
	return p.AddRows(ipcg.Row{Name: name, Lower: lower, Upper: float64(1 + rng.IntN(20)), Entries: entries(n)})
}

// Each basis is kept in step with the edits, which must agree with carrying it by name.
func TestChainsOfEdits(t *testing.T) {
	for seed, size := range []int{3, 20, 90} {
		rng, p, basis := rand.New(rand.NewPCG(uint64(seed), 1)), workshop(), new(ipcg.Basis)
		var s ipm.Solver
		warmPivots, coldPivots := 0, 0
		for step := range 500 {
			before, text, old := *p, listing.Describe(p), basis.Clone()
			if err := editAtRandom(p, basis, rng, size, fmt.Sprint("n", step)); err != nil || listing.Describe(&before) != text {
				t.Fatalf("size %d, step %d: the copy has changed, or %v", size, step, err)
			}
			byName, err := old.Remap(&before, p)
			if err != nil || !slices.Equal(byName.Cols[:len(basis.Cols)], basis.Cols) || !slices.Equal(byName.Rows[:len(basis.Rows)], basis.Rows) {
				t.Fatalf("size %d, step %d: the basis is %v, but by name %v: %v", size, step, basis, byName, err)
			}
			cold := solve(t, p, ipm.Options{Algorithm: ipm.Simplex, NoPresolve: true})
			warm, err := s.Solve(t.Context(), p, ipm.Options{Start: basis})
			if err == nil {
				err = verify(p, warm, cold.Status.String(), cold.Objective)
			}
			if err != nil {
				t.Fatalf("size %d, step %d: %v", size, step, err)
			}
			if warm.Basis != nil {
				basis, warmPivots, coldPivots = warm.Basis, warmPivots+warm.Stats.Pivots, coldPivots+cold.Stats.Pivots
			}
		}
		if size > 3 && 3*warmPivots >= coldPivots {
			t.Errorf("size %d: %d pivots warm, and %d cold", size, warmPivots, coldPivots)
		}
	}
}

func TestRemapSparesPivots(t *testing.T) {
	week, next := energyPlan(0, 168, 0), energyPlan(7, 168, 0)
	basis := solve(t, week, ipm.Options{}).Basis
	start, err := basis.Remap(week, next)
	if err != nil {
		t.Fatal(err)
	}
	byName, byPosition := solve(t, next, ipm.Options{Start: start}), solve(t, next, ipm.Options{Start: basis})
	if err := verify(next, byName, "optimal", byPosition.Objective); err != nil || 5*byName.Stats.Pivots > byPosition.Stats.Pivots {
		t.Errorf("%d pivots by name, and %d by position: %v", byName.Stats.Pivots, byPosition.Stats.Pivots, err)
	}
}

func TestAResultGivesNoOtherColumn(t *testing.T) {
	build := func() (*ipcg.Problem, []ipcg.Var) {
		var b ipcg.Builder
		vars := []ipcg.Var{b.Var("x", 1, 1), b.Var("", 2, 2), b.Var("z", 3, 3)}
		p, err := b.Problem()
		if err != nil {
			t.Fatal(err)
		}
		return p, append(vars, b.Var("late", 4, 4), ipcg.Var{})
	}
	expect := func(res *ipm.Result, vars []ipcg.Var, want string) {
		t.Helper()
		var got []float64
		for _, v := range vars {
			got = append(got, res.Value(v)+res.ReducedCostOf(v))
		}
		if fmt.Sprint(got) != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
	p, vars := build()
	_, foreign := build()
	first := solve(t, p, ipm.Options{})
	expect(first, foreign, "[NaN NaN NaN NaN NaN]")

	var read ipcg.Problem
	text, err := json.Marshal(p)
	p.ColNames[0], p.ColNames[2] = "z", "x"
	if err := errors.Join(err, json.Unmarshal(text, &read), p.DeleteColumns(nil, 0), p.AddColumns(ipcg.Column{Lower: 5, Upper: 5})); err != nil {
		t.Fatal(err)
	}
	if z, _, _ := first.Col("z"); z != 3 {
		t.Errorf("after the edits, z was %v", z)
	}
	expect(first, vars, "[1 2 3 NaN NaN]")
	expect(solve(t, &read, ipm.Options{}), vars, "[1 2 3 NaN NaN]")
	expect(solve(t, p, ipm.Options{}), vars, "[NaN 2 3 NaN NaN]")

	b, err := p.Builder()
	if err == nil {
		p, err = b.Problem()
	}
	if err != nil {
		t.Fatal(err)
	}
	expect(solve(t, p, ipm.Options{}), append(b.Vars(), vars...), "[2 3 5 NaN 2 3 NaN NaN]")
}

// A warm solve keeps the scale factors for added columns. A cold one must not inherit them.
func TestGrowthLeavesNoTraceInAColdSolve(t *testing.T) {
	rng, p := rand.New(rand.NewPCG(1, 1)), energyPlan(0, 100, 0)
	var s ipm.Solver
	res, opt := new(ipm.Result), ipm.Options{Algorithm: ipm.Simplex, NoPresolve: true}
	for round := range 60 {
		unit := math.Pow10(rng.IntN(7) - 3)
		entries := []ipcg.Entry{{Index: rng.IntN(50), Value: 30 * unit}, {Index: 50 + rng.IntN(50), Value: unit / 7}}
		if err := p.AddColumns(ipcg.Column{Cost: 50 * unit, Upper: 1 / unit, Entries: entries}); err != nil {
			t.Fatal(err)
		}
		want, warm := solve(t, p, opt), opt
		warm.Start = res.Basis
		var err error
		if res, err = s.Solve(t.Context(), p, warm); err != nil || verify(p, res, "optimal", want.Objective) != nil {
			t.Fatalf("round %d: %v, %v", round, res, err)
		}
		if round%7 == 6 {
			if res, err = s.Solve(t.Context(), p, opt); err != nil || res.Stats.Pivots != want.Stats.Pivots || !slices.Equal(res.X, want.X) {
				t.Fatalf("round %d: the cold solve differs from a new Solver's: %v", round, err)
			}
		}
	}
}
