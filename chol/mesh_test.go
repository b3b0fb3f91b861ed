package chol

import (
	"math"
	"testing"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/gen"
)

// rewritten returns a with row and column i at to[i], and each value changed by f.
func rewritten(tb testing.TB, a *csc.Matrix, to []int, f func(i, j int, v float64) float64) *csc.Matrix {
	var e triplets
	for j := range to {
		idx, val := a.Col(j)
		for k, i := range idx {
			e.add(to[i], to[j], f(int(i), j, val[k]))
		}
	}
	return e.matrix(tb, len(to), len(to))
}

// meshIterations solves a consistent system with a.
func meshIterations(t *testing.T, a *csc.Matrix, f cg.Preconditioner) int {
	n, _ := a.Dims()
	x, b, rng := make([]float64, n), make([]float64, n), seeded()
	for i := range x {
		x[i] = rng.Float64()
	}
	a.MulVec(b, x)
	clear(x)
	res, err := new(cg.Solver).PCG(t.Context(), x, a, b, cg.Options{Precond: f})
	if err != nil || res.Status != cg.Converged {
		t.Fatal(res, err)
	}
	return res.Iterations
}

func TestMeshesAreSwept(t *testing.T) {
	const side = 60
	grid, inOrder := gen.Poisson(2, side, gen.Uniform), make([]int, side*side)
	for i := range inOrder {
		inOrder[i] = i
	}
	plain := meshIterations(t, grid, nil)
	for _, c := range []struct {
		name                 string
		a                    *csc.Matrix
		asGiven, compensates bool
		most                 int
	}{
		{"grid", grid, true, true, plain / 6},
		{"jumping", gen.Poisson(2, side, gen.Jumping), true, true, plain / 3},
		{"cube", gen.Poisson(3, 15, gen.Anisotropic), true, true, plain / 6},
		{"shuffled", rewritten(t, grid, seeded().Perm(side*side), func(_, _ int, v float64) float64 { return v }), false, true, plain / 6},
		{"positive", rewritten(t, grid, inOrder, func(_, _ int, v float64) float64 { return math.Abs(v) }), true, false, plain / 3},
		{"singular", rewritten(t, grid, inOrder, func(i, j int, v float64) float64 {
			if idx, _ := grid.Col(j); i == j {
				return float64(len(idx) - 1)
			}
			return v
		}), true, true, plain / 3},
	} {
		var f Controlled
		must(t, f.Compute(t.Context(), c.a))
		if !f.swept || f.asGiven != c.asGiven || f.sparse.compensates != c.compensates {
			t.Errorf("%s: swept %v, as given %v, compensated %v", c.name, f.swept, f.asGiven, f.sparse.compensates)
		}
		if n := meshIterations(t, c.a, &f); n > c.most {
			t.Errorf("%s: %d iterations, want at most %d", c.name, n, c.most)
		}
		must(t, f.Factor(t.Context(), c.a, 0))
		if n := meshIterations(t, c.a, &f); n > c.most*5/2 {
			t.Errorf("%s: %d iterations at η = 0, want at most %d", c.name, n, c.most*5/2)
		}
		if allocs := testing.AllocsPerRun(1, func() { must(t, f.Compute(t.Context(), c.a)) }); allocs > 0 {
			t.Errorf("%s: %v allocations", c.name, allocs)
		}
	}
}

func TestMuchFillOnAMeshIsKeptSmall(t *testing.T) {
	const side = 50
	a := gen.Poisson(2, side, gen.Uniform)
	var f Controlled
	must(t, f.Analyze(t.Context(), a))
	must(t, f.Factor(t.Context(), a, side*side))
	if n, entries := meshIterations(t, a, &f), f.Cost().Nonzeros; n != 1 || entries > side*side*side/2 {
		t.Errorf("%d iterations under a complete factor of %v entries", n, entries)
	}
	must(t, f.Factor(t.Context(), a, 0))
	if meshIterations(t, a, &f); !f.swept {
		t.Error("η = 0 keeps the order of the complete factor")
	}
}

func TestCompleteSolve(t *testing.T) {
	a, x := square(t, 2, 4, 2, 2, 5), make([]float64, 2)
	var f Complete
	if f.Solve(x, x) == nil {
		t.Error("a Solve before Factor is accepted")
	}
	must(t, factor(t.Context(), &f, a))
	must(t, f.Solve(x, []float64{8, 12}))
	if asm.Axpy(x, -1, []float64{1, 2}); asm.MaxAbs(x) > 1e-15 || f.Solve(x, x[:1]) == nil {
		t.Errorf("the solution is off by %v, or a wrong length is accepted", x)
	}
	must(t, factor(t.Context(), &f, square(t, 2, 1, 2, 2, 1)))
	if f.Solve(x, x) == nil {
		t.Error("an indefinite matrix is solved")
	}
}

// In a band no fill is dropped, so what is first moved to the diagonal must all come back.
func TestFactorOnAFullBandIsExact(t *testing.T) {
	const n, width = 1200, 3
	var e triplets
	for j := range n {
		for i := max(j-width, 0); i <= min(j+width, n-1); i++ {
			e.add(i, j, -1-float64((i+j)%3))
		}
		e.add(j, j, 20+float64(j%7))
	}
	a := e.matrix(t, n, n)
	var f Controlled
	must(t, f.Analyze(t.Context(), a))
	must(t, f.Factor(t.Context(), a, 0))
	if iterations := meshIterations(t, a, &f); iterations != 1 || !f.sparse.compensates {
		t.Errorf("%d iterations; compensated: %v", iterations, f.sparse.compensates)
	}
}
