package ipm_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/internal/testing/runtest"
	"github.com/ipcg/ipcg/ipm"
)

// mallocs counts the allocations of one call, which testing.AllocsPerRun would
// precede with a call to warm up.
func mallocs(f func()) uint64 {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.Mallocs - before.Mallocs
}

// neverAllocates takes a series of solves that starts from nothing, and returns the
// allocations of each. The runtime now and then allocates for itself, which is counted
// too. The solver repeats exactly, so an allocation of its own shows in every try.
func neverAllocates(t *testing.T, name string, series func() []uint64) {
	t.Helper()
	least := series()
	for try := 1; try < 3 && slices.Max(least[1:]) > 0; try++ {
		for k, n := range series() {
			least[k] = min(least[k], n)
		}
	}
	if slices.Max(least[1:]) > 0 {
		t.Errorf("%s: the solves after the first made %v allocations", name, least[1:])
	}
}

func TestResolveAllocatesNothing(t *testing.T) {
	for model, p := range map[string]*ipcg.Problem{
		"qap": gen.QAP(6, 1), "flow": gen.Multicommodity(60, 4, 1), "stochastic": gen.Stochastic(60, 1),
	} {
		for _, opt := range []ipm.Options{{}, {Algorithm: ipm.Interior}, {Algorithm: ipm.Simplex}, {Algorithm: ipm.Interior, NoPresolve: true, TimeLimit: time.Hour}, {Precond: ipm.Hybrid}} {
			neverAllocates(t, model+", "+describe(opt), func() []uint64 { return resolveWithNewData(t, *p, opt) })
		}
	}
}

func resolveWithNewData(t *testing.T, p ipcg.Problem, opt ipm.Options) (allocations []uint64) {
	p.Cost, p.ColUpper = slices.Clone(p.Cost), slices.Clone(p.ColUpper)
	var s ipm.Solver
	rng := rand.New(rand.NewPCG(1, 1))
	for range 4 {
		var res *ipm.Result
		var err error
		allocations = append(allocations, mallocs(func() { res, err = s.Solve(t.Context(), &p, opt) }))
		if err != nil || res.Status != ipm.Optimal {
			t.Fatal(res, err)
		}
		for j := range p.Cost {
			p.Cost[j] *= 0.5 + rng.Float64()
			p.ColUpper[j] *= 1 + rng.Float64()
		}
	}
	return allocations
}

func TestResolveAllocatesNothingWhateverTheStatus(t *testing.T) {
	for _, algorithm := range algorithms {
		neverAllocates(t, algorithm.String(), func() []uint64 { return resolveWithEachStatus(t, ipm.Options{Algorithm: algorithm}) })
	}
}

func resolveWithEachStatus(t *testing.T, opt ipm.Options) (allocations []uint64) {
	p := gen.Multicommodity(40, 3, 1)
	lower, upper := slices.Clone(p.ColLower), slices.Clone(p.ColUpper)
	var s ipm.Solver
	for round, step := range []struct {
		change func(j int)
		want   ipm.Status
	}{
		{func(j int) { p.ColLower[j], p.ColUpper[j] = 0, 0 }, ipm.Infeasible}, // found by presolve
		{func(j int) { p.ColLower[j], p.ColUpper[j] = lower[j], upper[j] }, ipm.Optimal},
		{func(j int) { p.Cost[j] = -p.Cost[j] }, ipm.Unbounded},
		{func(j int) { p.ColUpper[j] = 0.01 }, ipm.Infeasible},
	} {
		for j := range p.Cost {
			step.change(j)
		}
		var res *ipm.Result
		ctx := t.Context()
		allocations = append(allocations, mallocs(func() { res, _ = s.Solve(ctx, p, opt) }))
		if res.Status != step.want {
			t.Errorf("solve %d: %v, want %v", round+1, res.Status, step.want)
		}
	}
	return allocations
}

func TestResultsDoNotDependOnThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	before := runtime.NumGoroutine()
	type run struct {
		p       *ipcg.Problem
		precond ipm.Precond
	}
	flow := gen.Multicommodity(300, 8, 1)
	runs := []run{{flow, ipm.Cholesky}, {flow, ipm.Hybrid}}
	if !testing.Short() {
		qap := gen.QAP(12, 1)
		runs = append(runs, run{qap, ipm.Hybrid}, run{qap, ipm.LDL}, run{gen.Multicommodity(1800, 8, 1), ipm.Cholesky})
	}
	for _, r := range runs {
		one, three := solve(t, r.p, ipm.Options{Algorithm: ipm.Interior, Precond: r.precond, Threads: 1}), solve(t, r.p, ipm.Options{Algorithm: ipm.Interior, Precond: r.precond, Threads: 3})
		if one.Status != ipm.Optimal || !slices.Equal(one.X, three.X) || !slices.Equal(one.Dual, three.Dual) {
			t.Errorf("%v: %v at %v on one thread, %v on three", r.precond, one.Status, one.Objective, three.Objective)
		}
	}
	// A goroutine is counted for a moment after its last statement.
	for tries := 0; runtime.NumGoroutine() > before; tries++ {
		if tries == 1000 {
			t.Fatal("a goroutine outlives the solve")
		}
		time.Sleep(time.Millisecond)
	}
}

func TestSolversShareAModelConcurrently(t *testing.T) {
	p, untouched := gen.Multicommodity(30, 3, 2), gen.Multicommodity(30, 3, 2)
	want := solve(t, p, ipm.Options{})
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			if res, err := ipm.Solve(t.Context(), p, ipm.Options{}); err != nil || !slices.Equal(res.X, want.X) {
				t.Errorf("a concurrent solve differs: %v", err)
			}
		})
	}
	wg.Wait()
	_, _, got := p.A.Raw()
	_, _, val := untouched.A.Raw()
	if !slices.Equal(got, val) || !slices.Equal(p.Cost, untouched.Cost) || !slices.Equal(p.ColUpper, untouched.ColUpper) {
		t.Error("the model was changed")
	}
}

func TestCancellationAtEveryStage(t *testing.T) {
	p := gen.QAP(6, 1)
	for _, opt := range []ipm.Options{{}, {Algorithm: ipm.Interior}, {Algorithm: ipm.Simplex}, {Precond: ipm.Hybrid}, ipm.Paper()} {
		opt.Threads = 1
		var s ipm.Solver
		want := solve(t, p, opt)
		for polls := 0; ; polls += 1 + polls/4 {
			res, err := s.Solve(runtest.CancelAfter(t, polls), p, opt)
			if err != nil {
				t.Fatal(err)
			}
			if res.Status == ipm.Optimal && res.Basis == nil && !opt.NoCrossover {
				if err := verify(p, res, "optimal", want.Objective); err != nil {
					t.Errorf("%v, cancelled in crossover: %v", opt.Precond, err)
				}
				continue
			}
			if res.Status == ipm.Optimal {
				if polls < want.Stats.Iterations || res.Objective != want.Objective {
					t.Errorf("%v: objective %v after %d polls, want %v", opt.Precond, res.Objective, polls, want.Objective)
				}
				break
			}
			if res.Status != ipm.Interrupted || len(res.X) != len(p.Cost) || math.IsNaN(res.Objective) {
				t.Fatalf("%v, %d polls: %v at %v", opt.Precond, polls, res.Status, res.Objective)
			}
		}
	}
}

func TestLimitsReturnTheBestPoint(t *testing.T) {
	p := gen.Multicommodity(30, 3, 1)
	full := solve(t, p, ipm.Options{Algorithm: ipm.Interior})
	last := full.Stats.Iterations - 2
	for want, opt := range map[ipm.Status]ipm.Options{
		ipm.IterationLimit: {MaxIter: last},
		ipm.Interrupted:    {Callback: func(it ipm.Iteration) bool { return it.Number < last }},
	} {
		res := solve(t, p, opt)
		if res.Status != want || res.Stats.Iterations != last {
			t.Errorf("%v after %d iterations, want %v after %d", res.Status, res.Stats.Iterations, want, last)
		}
		if off := math.Abs(res.Objective/full.Objective - 1); off > 1e-2 || res.Quality.Gap < off/2 {
			t.Errorf("%v: the objective is off by %g, and the gap is given as %g", want, off, res.Quality.Gap)
		}
	}
	expired, cancel := context.WithDeadline(t.Context(), time.Unix(0, 0))
	defer cancel()
	if res, err := ipm.Solve(expired, p, ipm.Options{}); err != nil || res.Status != ipm.TimeLimit {
		t.Errorf("past its deadline: %v, %v", res, err)
	}
	wait := func(ipm.Iteration) bool { time.Sleep(5 * time.Millisecond); return true }
	if res := solve(t, p, ipm.Options{TimeLimit: time.Millisecond, Callback: wait}); res.Status != ipm.TimeLimit {
		t.Errorf("past its time limit: %v", res.Status)
	}
}

func TestMemoryLimitAvoidsTheFactor(t *testing.T) {
	p := gen.QAP(6, 1)
	opt := ipm.Options{MemoryLimit: 1 << 10, Callback: func(it ipm.Iteration) bool { return it.Precond != ipm.Cholesky && it.Precond != ipm.CCF }}
	if res := solve(t, p, opt); res.Status != ipm.Optimal {
		t.Errorf("status %v", res.Status)
	}
	opt.Precond = ipm.Cholesky
	if _, err := ipm.Solve(t.Context(), p, opt); err == nil || !strings.Contains(err.Error(), "memory") {
		t.Errorf("got %v, want an error about memory", err)
	}
}

func TestCrossedBoundsAreNamed(t *testing.T) {
	p := gen.QAP(3, 1)
	p.ColLower[4], p.ColUpper[4] = 2, 1
	if res := solve(t, p, ipm.Options{}); res.Status != ipm.Infeasible || res.CrossedCol != 4 || res.CrossedRow != -1 {
		t.Errorf("%v, column %d, row %d", res.Status, res.CrossedCol, res.CrossedRow)
	}
}

type failing struct{ err error }

func (f failing) Prepare(context.Context, *csc.Matrix, []float64) error { return f.err }
func (f failing) Precondition(z, r []float64)                           { copy(z, r) }

func TestWrongCallsAreErrors(t *testing.T) {
	p := gen.QAP(4, 1)
	for want, opt := range map[string]ipm.Options{
		"unknown method":    {Precond: 99},
		"Custom is nil":     {Precond: ipm.Custom},
		"Custom is set":     {Precond: ipm.Hybrid, Custom: failing{}},
		"tolerance":         {Tol: math.NaN()},
		"iteration limit":   {MaxIter: -1},
		"pivot limit":       {MaxPivots: -1},
		"unknown algorithm": {Algorithm: 9},
		"thread":            {Threads: -1},
		"step":              {Eta: &ipm.EtaSchedule{}},
		"out of paper":      {Custom: failing{errors.New("out of paper")}},
	} {
		if _, err := ipm.Solve(t.Context(), p, opt); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := ipm.Solve(t.Context(), nil, ipm.Options{}); err == nil {
		t.Error("no error for a nil problem")
	}
}

func TestMethodsSideBySideGiveTheResultOfOneThread(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	for _, c := range []struct {
		p      *ipcg.Problem
		winner ipm.Algorithm
	}{{gen.Dense(300, 500, 1), ipm.Simplex}, {gen.Stochastic(800, 1), ipm.Interior}} {
		one, two := solve(t, c.p, ipm.Options{Threads: 1}), solve(t, c.p, ipm.Options{Threads: 2})
		if one.Status != ipm.Optimal || one.Algorithm != c.winner || two.Algorithm != c.winner {
			t.Errorf("%v by %v and by %v, want an optimum by %v", one.Status, one.Algorithm, two.Algorithm, c.winner)
		}
		if !slices.Equal(one.X, two.X) || !slices.Equal(one.Dual, two.Dual) {
			t.Errorf("%v: the answers differ", c.winner)
		}
		if a, b := one.Stats, two.Stats; a.Pivots != b.Pivots || a.Iterations != b.Iterations || a.Nonzeros != b.Nonzeros {
			t.Errorf("%v: the counts differ: %+v and %+v", c.winner, a, b)
		}
	}
}
