package ipm_test

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/internal/testing/runtest"
	"github.com/ipcg/ipcg/ipm"
)

func TestOptionsChooseTheMethodButDefaultsDoNot(t *testing.T) {
	p := gen.Multicommodity(40, 3, 1)
	usual := solve(t, p, ipm.Options{})
	typed := solve(t, p, ipm.Options{Tol: 1e-8, MaxIter: 1000, CG: ipm.PCG, Watch: func(ipm.Iteration) {}})
	if typed.Algorithm != usual.Algorithm || typed.Stats.Pivots != usual.Stats.Pivots || !slices.Equal(typed.X, usual.X) {
		t.Errorf("typing the defaults leads to %v with %d pivots, from %v with %d", typed.Algorithm, typed.Stats.Pivots, usual.Algorithm, usual.Stats.Pivots)
	}
	for _, c := range []struct {
		opt  ipm.Options
		want ipm.Algorithm
	}{
		{ipm.Options{Tol: 1e-9}, ipm.Interior},
		{ipm.Options{CG: ipm.CGNE}, ipm.Interior},
		{ipm.Options{Callback: func(ipm.Iteration) bool { return true }}, ipm.Interior},
		{ipm.Options{Algorithm: ipm.Interior, Start: usual.Basis}, ipm.Interior},
		{ipm.Options{Algorithm: ipm.Simplex, Precond: ipm.Hybrid}, ipm.Simplex},
		{ipm.Options{MaxPivots: 1e6}, ipm.Simplex},
	} {
		res := solve(t, p, c.opt)
		iterated, pivoted := res.Stats.Iterations > 0, res.Stats.Simplex > 0
		if res.Algorithm != c.want || iterated != (c.want == ipm.Interior) || pivoted == iterated {
			t.Errorf("%+v: %v with %+v, want %v", c.opt, res.Algorithm, res.Stats, c.want)
		}
	}
}

func TestTheDefaultTakesTheLightMethod(t *testing.T) {
	if res := solve(t, gen.Network("flow", 2000, 1), ipm.Options{}); res.Algorithm != ipm.Simplex || res.Stats.Iterations > 0 {
		t.Errorf("a network is solved by %v after %d iterations", res.Algorithm, res.Stats.Iterations)
	}
	if res := solve(t, gen.QAP(9, 1), ipm.Options{}); res.Algorithm != ipm.Interior || res.Basis == nil {
		t.Errorf("a quadratic assignment is solved by %v after %d pivots", res.Algorithm, res.Stats.Pivots)
	}
}

// solveInSteps goes on from each stop, on a new Solver, and checks the bounds on the way.
func solveInSteps(t *testing.T, p *ipcg.Problem, pivots int, optimum float64) (res *ipm.Result, finiteBounds int) {
	t.Helper()
	opt, sense := ipm.Options{MaxPivots: pivots}, 1.0
	if p.Maximize {
		sense = -1
	}
	for range 1000 {
		res = solve(t, p, opt)
		if res.Status != ipm.IterationLimit {
			break
		}
		if res.Stats.Pivots != pivots || res.Basis != nil || res.Resume == nil {
			t.Fatalf("stopped after %d pivots with the bases %v and %v", res.Stats.Pivots, res.Basis, res.Resume)
		}
		if !(sense*res.Bound <= sense*optimum+1e-9*(1+math.Abs(optimum))) {
			t.Fatalf("the bound %v is beyond the optimum %v", res.Bound, optimum)
		}
		if _, err := json.Marshal(res); err != nil {
			t.Fatal(err)
		}
		if !math.IsInf(res.Bound, 0) {
			finiteBounds++
		}
		opt.Start = res.Resume
	}
	return res, finiteBounds
}

func TestAStoppedSolveGoesOnAndItsBoundHolds(t *testing.T) {
	eachCase(func(seed uint64, c gen.Case) {
		optimum := c.Objective
		if c.Kind != gen.Optimal {
			optimum = math.MaxFloat64 / 2
			if c.Problem.Maximize == (c.Kind == gen.Infeasible) {
				optimum = -optimum
			}
		}
		res, _ := solveInSteps(t, c.Problem, 1+int(seed%4), optimum)
		if err := verify(c.Problem, res, c.Kind.String(), c.Objective); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	})
	p := gen.Multicommodity(60, 4, 1)
	want := solve(t, p, ipm.Options{Algorithm: ipm.Interior}).Objective
	res, finite := solveInSteps(t, p, 25, want)
	if err := verify(p, res, "optimal", want); err != nil || finite == 0 || res.Bound != res.Objective {
		t.Errorf("%v, with %d finite bounds and at last %v", err, finite, res.Bound)
	}
}

// A few pivots on a child must raise the bound of its parent, and stay below its own optimum.
func TestStrongBranching(t *testing.T) {
	p := gen.Dense(60, 200, 1)
	for j := range p.ColUpper {
		p.ColUpper[j] = 1
	}
	parent, raised := solve(t, p, ipm.Options{}), 0
	var s ipm.Solver
	for j, x := range parent.X[:49] {
		if x < 0.1 {
			continue
		}
		p.ColUpper[j] = 0
		optimum := solve(t, p, ipm.Options{Start: parent.Basis}).Objective
		res, err := s.Solve(t.Context(), p, ipm.Options{Start: parent.Basis, MaxPivots: 3})
		if err != nil || res.Bound < parent.Objective*(1-1e-12) || res.Bound > optimum*(1+1e-12) {
			t.Errorf("column %d: %v, the bound %v is not from %v to %v", j, err, res.Bound, parent.Objective, optimum)
		}
		if res.Status == ipm.IterationLimit && res.Bound > parent.Objective {
			raised++
		}
		p.ColUpper[j] = 1
	}
	if raised == 0 {
		t.Error("no stopped child has a better bound than its parent")
	}
}

func TestACancelledSimplexSolveCanGoOn(t *testing.T) {
	p := gen.QAP(7, 1)
	want, resumed := solve(t, p, ipm.Options{Algorithm: ipm.Simplex}), 0
	for polls := 0; ; polls += 1 + polls/2 {
		res, err := ipm.Solve(runtest.CancelAfter(t, polls), p, ipm.Options{Algorithm: ipm.Simplex})
		if err != nil || res.Status == ipm.Optimal {
			break
		}
		if res.Resume != nil {
			resumed++
			if err := verify(p, solve(t, p, ipm.Options{Algorithm: ipm.Simplex, Start: res.Resume}), "optimal", want.Objective); err != nil {
				t.Errorf("after %d polls: %v", polls, err)
			}
		}
	}
	if resumed < 3 {
		t.Errorf("only %d stops had a basis", resumed)
	}
}

// scattered returns equations with a few entries a column in random rows, and their
// optimum. All columns have a price of 0, so the optimum is easy and its bases fill in.
func scattered(t *testing.T, rows int) (p *ipcg.Problem, optimum float64) {
	rng := rand.New(rand.NewPCG(1, 1))
	p = &ipcg.Problem{RowLower: make([]float64, rows)}
	var inRow, inCol []int
	var val []float64
	for j := range 2 * rows {
		cost := 0.0
		for range 8 {
			i, v := rng.IntN(rows), float64(1+rng.IntN(9))
			inRow, inCol, val = append(inRow, i), append(inCol, j), append(val, v)
			p.RowLower[i] += v
			cost += v
		}
		p.Cost, p.ColLower, p.ColUpper = append(p.Cost, cost), append(p.ColLower, 0), append(p.ColUpper, math.Inf(1))
		optimum += cost
	}
	a, err := csc.FromTriplets(rows, 2*rows, inRow, inCol, val)
	if err != nil {
		t.Fatal(err)
	}
	p.A, p.RowUpper = a, p.RowLower
	return p, optimum
}

func TestABasisThatDoesNotFitLeavesTheInteriorPoint(t *testing.T) {
	if testing.Short() {
		t.Skip("the model is large")
	}
	p, optimum := scattered(t, 2500)
	res := solve(t, p, ipm.Options{MemoryLimit: 1 << 20})
	if err := verify(p, res, "optimal", optimum); err != nil || res.Basis != nil || !res.BasisTooLarge {
		t.Errorf("%v, with a basis: %v, too large: %v", err, res.Basis != nil, res.BasisTooLarge)
	}
	if _, err := ipm.Solve(t.Context(), p, ipm.Options{MemoryLimit: 1 << 20, Precond: ipm.Cholesky}); !errors.Is(err, ipm.ErrMemoryLimit) {
		t.Errorf("a complete factor over the limit gives %v", err)
	}
	var last ipm.Precond
	res = solve(t, p, ipm.Options{MemoryLimit: 1 << 20, Precond: ipm.Splitting, Watch: func(it ipm.Iteration) { last = it.Precond }})
	if err := verify(p, res, "optimal", optimum); err != nil || last != ipm.Diagonal {
		t.Errorf("splitting over the limit ends under %v: %v", last, err)
	}
}
