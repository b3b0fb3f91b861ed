package derive_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/model/derive"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/ipm"
)

var inf = math.Inf(1)

func equal(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func must(p *ipcg.Problem, err error) *ipcg.Problem {
	if err != nil {
		panic(err)
	}
	return p
}

func solve(t *testing.T, p *ipcg.Problem) *ipm.Result {
	t.Helper()
	res, err := ipm.Solve(t.Context(), p, ipm.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return res
}

// small has the optimum 12 at x = (4, 2, 1), with the duals (3, 0).
func small() *ipcg.Problem {
	var b ipcg.Builder
	x, y, z := b.Var("x", 1, 4), b.Var("y", -inf, inf), b.Var("z", 1, 1)
	b.AtLeast("", 7, x.Times(1), y.Times(1), z.Times(1))
	b.Between("", -2, 9, x.Times(2), y.Times(-1))
	b.Minimize(x.Times(1), y.Times(3), z.Times(2))
	return must(b.Problem())
}

func TestDualOfASmallProgram(t *testing.T) {
	var d derive.Dual
	q := must(d.Build(small()))
	// The columns: the bound of the first row, both of the second, and x ≤ 4.
	equal(t, "costs", q.Cost, -5, 4, -7, 3)
	equal(t, "lower bounds", q.ColLower, 0, 0, -inf, 0)
	equal(t, "upper bounds", q.ColUpper, inf, inf, 0, inf)
	equal(t, "row lower bounds", q.RowLower, -inf, 3, -inf)
	equal(t, "row upper bounds", q.RowUpper, 1, 3, inf)
	_, _, entries := q.A.Raw()
	equal(t, "entries", entries, 1, 1, 1, 2, -1, 2, -1, -1)

	point, duals := []float64{3, 0, 0, 2}, []float64{-3, -2, 0}
	if err := new(ipcg.Checker).Optimal(q, point, duals).Err(); err != nil || q.Objective(point) != -12 {
		t.Errorf("objective %v, want -12: %v", q.Objective(point), err)
	}
	x, y := make([]float64, 3), []float64{9, 9}
	d.Point(x, duals)
	d.Multipliers(y, point)
	equal(t, "x", x, 4, 2, 1)
	equal(t, "y", y, 3, 0)
}

// minimisations yields the random cases that are such, with their seeds.
func minimisations(yield func(uint64, gen.Case) bool) {
	for seed := range uint64(150) {
		if c := gen.Random(seed); !c.Problem.Maximize && !yield(seed, c) {
			return
		}
	}
}

func TestAnswersOfTheDualMapBack(t *testing.T) {
	var d derive.Dual
	var check ipcg.Checker
	seen := map[ipm.Status]int{}
	for seed, c := range minimisations {
		p := c.Problem
		q := must(d.Build(p))
		if slices.ContainsFunc(q.Cost, func(c float64) bool { return math.Mod(c, 0x1p-20) != 0 }) {
			continue // a cost that is only rounding gives the dual a ray that proves nothing
		}
		res := solve(t, q)
		seen[res.Status]++
		x, y := make([]float64, len(p.Cost)), make([]float64, len(p.RowLower))
		var verdict ipcg.Verdict
		switch res.Status {
		case ipm.Optimal:
			d.Point(x, res.Dual)
			d.Multipliers(y, res.X)
			verdict = check.Optimal(p, x, y)
			if math.Abs(res.Objective+c.Objective) > 1e-6*(1+math.Abs(c.Objective)) {
				t.Errorf("seed %d: objective %v, want %v", seed, res.Objective, -c.Objective)
			}
		case ipm.Infeasible:
			d.Ray(x, res.Farkas)
			verdict = check.Ray(p, x)
		case ipm.Unbounded:
			d.Multipliers(y, res.Ray)
			verdict = check.Infeasible(p, y)
		}
		if !verdict.OK {
			t.Errorf("seed %d, %v with a dual that is %v: %v", seed, c.Kind, res.Status, verdict.Err())
		}
	}
	if min(seen[ipm.Optimal], seen[ipm.Infeasible], seen[ipm.Unbounded]) < 5 {
		t.Errorf("duals by status: %v", seen)
	}
}

func TestAuxiliaryProgramsTellTheKind(t *testing.T) {
	var a derive.Auxiliary
	for seed, c := range minimisations {
		res := solve(t, must(a.Elastic(c.Problem)))
		if res.Status != ipm.Optimal || (res.Objective > 1e-5) != (c.Kind == gen.Infeasible) {
			t.Errorf("seed %d, %v: the elastic program is %v at %v", seed, c.Kind, res.Status, res.Objective)
		}
		if c.Kind == gen.Infeasible {
			continue // it may or may not have a ray
		}
		res = solve(t, must(a.Recession(c.Problem)))
		if res.Status != ipm.Optimal || (res.Objective < -1e-5) != (c.Kind == gen.Unbounded) {
			t.Errorf("seed %d, %v: the recession program is %v at %v", seed, c.Kind, res.Status, res.Objective)
		}
	}
}

func TestElasticMeasuresRowsByTheirLargestEntry(t *testing.T) {
	q := must(new(derive.Auxiliary).Elastic(small()))
	_, _, entries := q.A.Raw()
	equal(t, "costs", q.Cost, 0, 0, 0, 1, 1, 1)
	equal(t, "added entries", entries[5:], 1, 2, -2)
}

func TestRelaxedDropsOnlyHugeBounds(t *testing.T) {
	var r derive.Relaxed
	p := small()
	p.ColUpper[0] = 9e6
	if r.Build(p) != nil {
		t.Error("9e6 is huge")
	}
	p.RowLower[1], p.ColUpper[1] = -1e7, 1e9
	q := r.Build(p)
	equal(t, "row lower bounds", q.RowLower, 7, -inf)
	equal(t, "upper bounds", q.ColUpper, 9e6, inf, 1)
	equal(t, "upper bounds of the input", p.ColUpper, 9e6, 1e9, 1)

	p.RowLower[0] = 1e5 // excludes zero, and moves the limit to 1e8
	q = r.Build(p)
	equal(t, "row lower bounds", q.RowLower, 1e5, -1e7)
	equal(t, "upper bounds", q.ColUpper, 9e6, inf, 1)
}
