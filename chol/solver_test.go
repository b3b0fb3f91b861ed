package chol

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/corpus"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/internal/testing/runtest"
)

// An automatic is a Solver or a LeastSquares.
type automatic interface {
	Reset(context.Context, *csc.Matrix) error
	Solve(ctx context.Context, x, b []float64, opt cg.Options) (cg.Result, error)
	Used() Choice
}

// A task is a system for one of them.
type task struct {
	name         string
	a            *csc.Matrix
	b            []float64
	leastSquares bool
	want         Kind
}

func (k task) solver(limit int64, workers *csc.Workers) automatic {
	if k.leastSquares {
		return &LeastSquares{MemoryLimit: limit, Workers: workers}
	}
	return &Solver{MemoryLimit: limit, Workers: workers}
}

func (k task) zeros() []float64 {
	_, n := k.a.Dims()
	return make([]float64, n)
}

// solve resets s, solves from 0, and checks the residual itself.
func (k task) solve(t *testing.T, s automatic) ([]float64, cg.Result) {
	t.Helper()
	x := k.zeros()
	must(t, s.Reset(t.Context(), k.a))
	res, err := s.Solve(t.Context(), x, k.b, cg.Options{})
	r, rhs := make([]float64, len(k.b)), k.b
	k.a.MulVec(r, x)
	asm.Axpy(r, -1, k.b)
	if k.leastSquares {
		gradient := k.zeros()
		rhs = k.zeros()
		k.a.MulTransVec(gradient, r)
		k.a.MulTransVec(rhs, k.b)
		r = gradient
	}
	if err != nil || res.Status != cg.Converged || !(asm.Dot(r, r) <= 1.001e-16*asm.Dot(rhs, rhs)) {
		t.Fatalf("%s: %+v and %v under the %v leave %g", k.name, res, err, s.Used(), math.Sqrt(asm.Dot(r, r)/asm.Dot(rhs, rhs)))
	}
	return x, res
}

func noise(n int) []float64 {
	v, rng := make([]float64, n), seeded()
	for i := range v {
		v[i] = rng.Float64()
	}
	return v
}

func definiteTask(name string, a *csc.Matrix, want Kind) task {
	n, _ := a.Dims()
	return task{name, a, noise(n), false, want}
}

// fittingTask is least squares with the transpose of a shape's matrix.
func fittingTask(t *testing.T, name string, s shape, want Kind) task {
	g := new(csc.Matrix)
	g.Transpose(s.system(t, 1).a)
	rows, _ := g.Dims()
	return task{name, g, noise(rows), true, want}
}

func tasks(t *testing.T) []task {
	dependent := shape{rows: 1500, cols: 1400, perColumn: 4, reach: 30}
	singular := dependent.system(t, 1)
	scaled := fittingTask(t, "scaled columns", shape{rows: 1000, cols: 20000, perColumn: 4, reach: 1000}, DiagonalOnly)
	for j := range 1000 {
		_, val := scaled.a.Col(j)
		asm.Axpy(val, math.Pow(10, float64(j%5-2))-1, val)
	}
	return []task{
		definiteTask("well conditioned", shape{rows: 2000, cols: 20000, perColumn: 3, reach: 2000}.system(t, 1).formed, DiagonalOnly),
		definiteTask("diffusion", gen.Poisson(2, 130, gen.Uniform), ControlledFactor),
		definiteTask("jumps", gen.Poisson(2, 70, gen.Jumping), CompleteFactor),
		definiteTask("band", shape{rows: 1000, cols: 2000, perColumn: 8, reach: 20, slack: true}.system(t, 1).formed, CompleteFactor),
		{"singular", singular.formed, singular.b, false, CompleteFactor},
		scaled,
		fittingTask(t, "hard fit", shape{rows: 2000, cols: 2300, perColumn: 5, reach: 30}, CompleteFactor),
		fittingTask(t, "dense rows", shape{rows: 2000, cols: 2300, perColumn: 5, reach: 30, border: 2, borderRows: 3000}, CompleteFactor),
		fittingTask(t, "deficient rank", dependent, CompleteFactor),
	}
}

func TestSolversChooseAndRepeat(t *testing.T) {
	workers, used := (*csc.Workers)(runtest.Team(t, 3)), map[bool]automatic{false: new(Solver), true: new(LeastSquares)}
	for _, k := range tasks(t) {
		s := k.solver(0, nil)
		x, res := k.solve(t, s)
		if s.Used().Kind != k.want {
			t.Errorf("%s: %d iterations, ending under the %v", k.name, res.Iterations, s.Used())
		}
		shared, _ := k.solve(t, k.solver(0, workers))
		if again, _ := k.solve(t, used[k.leastSquares]); !slices.Equal(x, shared) || !slices.Equal(x, again) {
			t.Errorf("%s: threads or the matrix before change the solution", k.name)
		}
	}
}

func TestLaterSolvesPayForAFactorAndThenAllocateNothing(t *testing.T) {
	grid := definiteTask("grid", gen.Poisson(2, 30, gen.Uniform), CompleteFactor)
	for _, k := range append(tasks(t)[1:], grid) {
		s := k.solver(0, nil)
		x, _ := k.solve(t, s)
		solve := func() {
			clear(x)
			if res, err := s.Solve(t.Context(), x, k.b, cg.Options{}); err != nil || res.Status != cg.Converged {
				t.Fatal(k.name, res, err)
			}
		}
		for range 12 {
			solve()
		}
		if allocs := testing.AllocsPerRun(2, solve); allocs > 0 || k.want != DiagonalOnly && s.Used().Kind != CompleteFactor {
			t.Errorf("%s: %v allocations under the %v", k.name, allocs, s.Used())
		}
	}
}

func TestSolversStayWithinTheirMemory(t *testing.T) {
	live := func() int64 {
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		return int64(m.HeapAlloc)
	}
	for _, k := range tasks(t) {
		if err := k.solver(1000, nil).Reset(t.Context(), k.a); err == nil || !strings.Contains(err.Error(), "MemoryLimit") {
			t.Errorf("%s: %v", k.name, err)
		}
		x := k.zeros()
		for limit := int64(2 << 20); limit < 32<<20; limit += limit / 2 {
			before, s := live(), k.solver(limit, nil)
			clear(x)
			must(t, s.Reset(t.Context(), k.a))
			_, err := s.Solve(t.Context(), x, k.b, cg.Options{MaxIter: 300})
			if held := live() - before; err != nil || held > limit {
				t.Errorf("%s: %d bytes of %d under the %v; %v", k.name, held, limit, s.Used(), err)
			}
			runtime.KeepAlive(s)
		}
	}
}

func TestEtaRisesWhereTheCompleteFactorDoesNotFit(t *testing.T) {
	k, s := definiteTask("cube", gen.Poisson(3, 22, gen.Uniform), ControlledFactor), new(Solver)
	x, first := k.solve(t, s)
	s.ladder.noComplete = true
	var res cg.Result
	for range 40 {
		clear(x)
		res, _ = s.Solve(t.Context(), x, k.b, cg.Options{})
	}
	if res.Status != cg.Converged || s.Used().Kind != ControlledFactor || res.Iterations > first.Iterations/3 {
		t.Errorf("%+v under the %v, after %+v", res, s.Used(), first)
	}
}

func TestSolversStopAndGoOn(t *testing.T) {
	for _, k := range tasks(t) {
		for looks, done := 0, false; !done; looks += 1 + looks {
			ctx, s, x := runtest.CancelAfter(t, looks), k.solver(0, nil), k.zeros()
			if err := s.Reset(ctx, k.a); err != nil {
				if _, after := s.Solve(t.Context(), x, k.b, cg.Options{}); !errors.Is(err, context.Canceled) || after == nil {
					t.Fatal(k.name, err, after)
				}
				continue
			}
			res, err := s.Solve(ctx, x, k.b, cg.Options{})
			done = res.Status == cg.Converged
			if again, _ := s.Solve(t.Context(), x, k.b, cg.Options{}); err != nil || !done && res.Status != cg.Cancelled || again.Status != cg.Converged {
				t.Fatalf("%s, after %d looks: %+v and %v, then %+v", k.name, looks, res, err, again)
			}
		}
	}
}

func TestIterationsAreCountedAcrossPreconditioners(t *testing.T) {
	k, s := tasks(t)[1], new(Solver)
	_, whole := k.solve(t, s)
	for limit := 1; limit < whole.Iterations; limit += 1 + limit/4 {
		calls := 0
		must(t, s.Reset(t.Context(), k.a))
		res, err := s.Solve(t.Context(), k.zeros(), k.b, cg.Options{MaxIter: limit, Monitor: cg.MonitorFunc(func(res cg.Result) bool {
			calls++
			return res.Iterations == calls
		})})
		if err != nil || res.Status != cg.IterationLimit || res.Iterations != limit || calls != limit {
			t.Errorf("limit %d: %+v and %v after %d calls", limit, res, err, calls)
		}
	}
}

func TestSolversIgnoreScale(t *testing.T) {
	for _, k := range tasks(t) {
		want, _ := k.solve(t, k.solver(0, nil))
		for _, factor := range []float64{0x1p-600, 0x1p600, 0x1p600} {
			_, _, val := k.a.Raw()
			for _, v := range [][]float64{val, k.b} {
				asm.Mul(v, v, slices.Repeat([]float64{factor}, len(v)))
			}
			s, x := k.solver(0, nil), k.zeros()
			must(t, s.Reset(t.Context(), k.a))
			if res, err := s.Solve(t.Context(), x, k.b, cg.Options{}); err != nil || !slices.Equal(x, want) {
				t.Errorf("%s, with entries near %g: %+v, %v", k.name, asm.MaxAbs(val), res, err)
			}
		}
	}
}

func TestSmallSystemsOfEveryShape(t *testing.T) {
	for seed := range uint64(200) {
		shape := small(seed)
		shape.border, shape.slack = 0, seed%2 == 0
		s := shape.system(t, seed)
		task{name: "definite", a: s.formed, b: s.b}.solve(t, new(Solver))
		task{name: "wide", a: s.a, b: noise(shape.rows), leastSquares: true}.solve(t, new(LeastSquares))
		fittingTask(t, "tall", shape, 0).solve(t, new(LeastSquares))
	}
	task{name: "empty", a: new(csc.Matrix)}.solve(t, new(Solver))
	task{name: "empty", a: new(csc.Matrix), leastSquares: true}.solve(t, new(LeastSquares))
}

func TestSolverReportsWhatItCannotSolve(t *testing.T) {
	var s Solver
	for want, a := range map[string]*csc.Matrix{
		"nil": nil, "2×3": new(triplets).matrix(t, 2, 3), "no mirror": square(t, 2, 2, 0, 1, 2),
		"not symmetric": square(t, 2, 2, 3, 4, 2), "diagonal -2": square(t, 2, 2, 1, 1, -2),
	} {
		if err := s.Reset(t.Context(), a); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	grid := func(side int, diagonal func(neighbours int) float64) *csc.Matrix {
		a := gen.Poisson(2, side, gen.Uniform)
		for j := range side * side {
			idx, val := a.Col(j)
			val[slices.Index(idx, int32(j))] = diagonal(len(idx) - 1)
		}
		return a
	}
	floating, indefinite := func(n int) float64 { return float64(n) }, func(int) float64 { return 3 }
	for k, a := range []*csc.Matrix{
		square(t, 2, 1, 0, 0, 0), square(t, 2, 1, 1, 1, 1), square(t, 2, 1, 2, 2, 1),
		grid(7, floating), grid(20, floating), grid(60, floating), grid(7, indefinite), grid(60, indefinite),
	} {
		n, _ := a.Dims()
		must(t, s.Reset(t.Context(), a))
		if res, err := s.Solve(t.Context(), make([]float64, n), noise(n), cg.Options{}); err != nil || res.Status != cg.Breakdown {
			t.Errorf("matrix %d: %+v and %v under the %v", k, res, err, s.Used())
		}
	}
	must(t, s.Reset(t.Context(), square(t, 1, 1)))
	one := []float64{1}
	for _, opt := range []cg.Options{{Precond: new(cg.Diagonal)}, {MaxIter: -1}, {Tol: -1}} {
		if res, err := s.Solve(t.Context(), one, one, opt); err == nil || res.Status != cg.Invalid {
			t.Errorf("%+v: %+v and %v", opt, res, err)
		}
	}
	if _, err := s.Solve(t.Context(), nil, nil, cg.Options{}); err == nil {
		t.Error("vectors of the wrong length are accepted")
	}
}

func TestSolversOnRealMatrices(t *testing.T) {
	if testing.Short() {
		t.Skip("reads large files")
	}
	for _, m := range slices.Concat(corpus.Matrices(t, corpus.Definite), corpus.Matrices(t, corpus.LeastSquares)) {
		k := task{name: m.Name, leastSquares: m.Kind == corpus.LeastSquares}
		k.a, k.b = m.System(t)
		if _, res := k.solve(t, k.solver(0, nil)); res.Iterations > 500 {
			t.Errorf("%s: %d iterations", m.Name, res.Iterations)
		}
	}
}
