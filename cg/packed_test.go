package cg_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/internal/testing/runtest"
)

// shifted returns a grid's matrix of several blocks, well enough conditioned for all variants.
func shifted() (a *csc.Matrix, b []float64) {
	a = gen.Poisson(2, 140, gen.Uniform)
	n, _ := a.Dims()
	for j := range n {
		idx, val := a.Col(j)
		val[slices.Index(idx, int32(j))] += 4 + math.Sin(float64(j))
		b = append(b, math.Cos(float64(j)))
	}
	return a, b
}

// eachVariant solves with a symmetric a, and returns the three solutions end to end.
func eachVariant(t *testing.T, s *cg.Solver, all []float64, a *csc.Matrix, b []float64) {
	converged := func(res cg.Result, err error) {
		if err != nil || res.Status != cg.Converged {
			t.Fatal(res, err)
		}
	}
	clear(all)
	n, opt := len(b), cg.Options{Tol: 1e-10}
	converged(s.PCG(t.Context(), all[:n], a, b, opt))
	converged(s.CGNR(t.Context(), all[n:2*n], a, b, nil, opt))
	converged(s.CGNE(t.Context(), all[2*n:], a, b, opt))
}

func TestAChangedMatrixIsNeverStale(t *testing.T) {
	a, b := shifted()
	n := len(b)
	var s cg.Solver
	x, r, shortest := make([]float64, 3*n), make([]float64, n), make([]float64, n)
	for range 2 {
		if allocs := testing.AllocsPerRun(1, func() { eachVariant(t, &s, x, a, b) }); allocs > 0 {
			t.Errorf("%v allocations", allocs)
		}
		a.MulTransVec(shortest, x[2*n:])
		for variant, solution := range [][]float64{x[:n], x[n : 2*n], shortest} {
			a.MulVec(r, solution)
			if asm.Axpy(r, -1, b); !(asm.MaxAbs(r) < 1e-7) {
				t.Errorf("variant %d leaves %g", variant, asm.MaxAbs(r))
			}
		}
		_, val := a.Col(n / 2)
		val[2] *= 3
	}
}

func TestThreadsChangeNoBit(t *testing.T) {
	a, b := shifted()
	alone, shared := make([]float64, 3*len(b)), make([]float64, 3*len(b))
	eachVariant(t, new(cg.Solver), alone, a, b)
	eachVariant(t, &cg.Solver{Workers: (*csc.Workers)(runtest.Team(t, 3))}, shared, a, b)
	if !slices.Equal(alone, shared) {
		t.Error("the solutions differ")
	}
}

func TestAnAsymmetricMatrixIsNotSolvedAsItsTranspose(t *testing.T) {
	a, b := shifted()
	_, val := a.Col(0)
	val[1] = 0
	x, r := make([]float64, len(b)), make([]float64, len(b))
	res, err := new(cg.Solver).PCG(t.Context(), x, a, b, cg.Options{MaxIter: 100})
	a.MulVec(r, x)
	if asm.Axpy(r, -1, b); err != nil || math.Abs(res.Residual/math.Sqrt(asm.Dot(r, r))-1) > 1e-3 {
		t.Errorf("%+v, %v, but the residual is %g", res, err, math.Sqrt(asm.Dot(r, r)))
	}
}

func TestAKeptLayoutNeverGivesAWrongSolution(t *testing.T) {
	a, b := shifted()
	var s cg.Solver
	x, keep := make([]float64, len(b)), cg.Options{KeepLayout: true}
	for name, solve := range map[string]func(cg.Options) (cg.Result, error){
		"PCG":  func(opt cg.Options) (cg.Result, error) { clear(x); return s.PCG(t.Context(), x, a, b, opt) },
		"CGNR": func(opt cg.Options) (cg.Result, error) { clear(x); return s.CGNR(t.Context(), x, a, b, nil, opt) },
	} {
		first, _ := solve(keep)
		if again, _ := solve(keep); again != first || first.Status != cg.Converged {
			t.Errorf("%s: %+v, and then %+v", name, first, again)
		}
		_, _, val := a.Raw()
		copy(val, times(val, 2))
		if stale, _ := solve(keep); stale.Status == cg.Converged {
			t.Errorf("%s: %+v with the layout of another matrix", name, stale)
		}
		if fresh, _ := solve(cg.Options{}); fresh.Status != cg.Converged {
			t.Errorf("%s: %+v with a new layout", name, fresh)
		}
	}
}
