package peers

import (
	"context"
	"fmt"
	"math"
	"path"
	"slices"
	"testing"
	"time"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/chol"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/corpus"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/ipm"
)

const cgTol = 1e-8

// A recorder keeps the matrices A·D·Aᵀ of a run, which it preconditions exactly.
type recorder struct {
	chol.Complete
	formed   csc.Formed
	a        csc.Matrix
	weights  [][]float64
	analysed bool
}

func (r *recorder) Prepare(ctx context.Context, a *csc.Matrix, d []float64) (err error) {
	r.weights = append(r.weights, slices.Clone(d))
	if !r.analysed {
		var transposed csc.Matrix
		transposed.Transpose(a)
		r.a.Transpose(&transposed)
		err = r.formed.Reset(ctx, &r.a)
	}
	if err == nil {
		err = r.formed.Fill(ctx, d)
	}
	if err == nil && !r.analysed {
		err, r.analysed = r.Analyze(ctx, r.formed.Matrix()), true
	}
	if err != nil {
		return err
	}
	return r.Factor(ctx, r.formed.Matrix())
}

// midRun returns A·D·Aᵀ from the middle iteration of a solve.
func midRun(tb testing.TB, name string) *csc.Matrix {
	var r recorder
	_, err := ipm.Solve(tb.Context(), model(tb, name), ipm.Options{Custom: &r, NoCrossover: true, Threads: 1})
	must(tb, err, r.formed.Fill(tb.Context(), r.weights[len(r.weights)/2]))
	return r.formed.Matrix()
}

const probeIterations, mostIterations, patience = 20, 20000, 1.3

// fastestOfEigen returns the method that solves in the least time, and that time, which is infinite if none does.
// One that is sure to be slower than the best before it is cut short.
func fastestOfEigen(eigen Eigen, x, rhs []float64, methods ...EigenMethod) (fastest EigenMethod, best float64) {
	best = math.Inf(1)
	for _, method := range methods {
		limit, converged := mostIterations, false
		if !math.IsInf(best, 1) {
			setUp := leastTime(func() { eigen.Solve(method, x, rhs, 0, 0) })
			probe := leastTime(func() { eigen.Solve(method, x, rhs, 0, probeIterations) })
			iteration := max(probe-setUp, probe/100) / probeIterations
			limit = int(min(max(patience*best-setUp, 0)/iteration, mostIterations))
		}
		if t := leastTime(func() { _, converged = eigen.Solve(method, x, rhs, cgTol, limit) }); converged && t < best {
			best, fastest = t, method
		}
	}
	return fastest, best
}

// leastTime returns that of f, over as many runs as fit in a tenth of a second.
func leastTime(f func()) float64 {
	least := math.Inf(1)
	for start := time.Now(); time.Since(start) < time.Second/10; {
		least = min(least, seconds(f))
	}
	return least
}

// An entrant solves from nothing, set-up included.
type entrant func(ctx context.Context, x []float64, a *csc.Matrix, rhs []float64) (cg.Result, error)

func bySolver(ctx context.Context, x []float64, a *csc.Matrix, rhs []float64) (cg.Result, error) {
	var s chol.Solver
	if err := s.Reset(ctx, a); err != nil {
		return cg.Result{}, err
	}
	return s.Solve(ctx, x, rhs, cg.Options{Tol: cgTol})
}

func byCompute(ctx context.Context, x []float64, a *csc.Matrix, rhs []float64) (cg.Result, error) {
	var f chol.Controlled
	if err := f.Compute(ctx, a); err != nil {
		return cg.Result{}, err
	}
	return new(cg.Solver).PCG(ctx, x, a, rhs, cg.Options{Precond: &f, Tol: cgTol})
}

func byLeastSquares(ctx context.Context, x []float64, g *csc.Matrix, rhs []float64) (cg.Result, error) {
	var s chol.LeastSquares
	if err := s.Reset(ctx, g); err != nil {
		return cg.Result{}, err
	}
	return s.Solve(ctx, x, rhs, cg.Options{Tol: cgTol})
}

func byCGNR(ctx context.Context, x []float64, g *csc.Matrix, rhs []float64) (cg.Result, error) {
	var scaling cg.Diagonal
	if err := scaling.ResetColumns(g); err != nil {
		return cg.Result{}, err
	}
	return new(cg.Solver).CGNR(ctx, x, g, rhs, nil, cg.Options{Precond: &scaling, Tol: cgTol})
}

// A contest sets entrants against whichever of Eigen's methods is fastest on each system.
type contest struct {
	methods  []EigenMethod
	names    []string
	entrants []entrant
	shares   [2]summary
}

func (r *contest) run(b *testing.B, name string, system func(testing.TB) (*csc.Matrix, []float64)) {
	b.Run(name, func(b *testing.B) {
		a, rhs := system(b)
		_, n := a.Dims()
		x := make([]float64, n)
		eigen := NewEigen(a, x)
		defer eigen.Free()
		var field []func()
		for _, solve := range r.entrants {
			field = append(field, func() {
				clear(x)
				if res, err := solve(b.Context(), x, a, rhs); err != nil || res.Status != cg.Converged {
					b.Fatal(res.Status, err)
				}
			})
		}
		method, peer := fastestOfEigen(eigen, x, rhs, r.methods...)
		found := !math.IsInf(peer, 1)
		if found {
			field = append(field, func() { eigen.Solve(method, x, rhs, cgTol, mostIterations) })
		}
		const leastTurns, mostTurns, budget = 2, 15, 2 // seconds
		times := leastTimes(int(min(max(budget/peer, leastTurns), mostTurns)), field...)
		b.ReportMetric(1e9*times[0], "ns/op")
		for k := 0; found && k < len(r.names); k++ {
			r.shares[k].add(times[k] / times[len(r.names)])
			b.ReportMetric(times[k]/times[len(r.names)], r.names[k]+"/eigen")
		}
	})
}

func (r *contest) report() {
	for k, name := range r.names {
		fmt.Printf("%s/eigen: %v\n", name, r.shares[k])
	}
}

func definiteContest(methods ...EigenMethod) *contest {
	return &contest{methods: methods, names: []string{"Solver", "Compute"}, entrants: []entrant{bySolver, byCompute}}
}

// BenchmarkRealSystems times chol.Solver, and PCG under Controlled.Compute, on matrices from applications.
func BenchmarkRealSystems(b *testing.B) {
	r := definiteContest(SimplicialLDLT, Diagonal, IncompleteNatural, IncompleteAMD)
	for _, m := range corpus.Matrices(b, corpus.Definite) {
		r.run(b, m.Name, m.System)
	}
	r.report()
}

// BenchmarkGeneratedSystems does the same on grids and on LPs, against Eigen's iterative solvers.
func BenchmarkGeneratedSystems(b *testing.B) {
	r := definiteContest(Diagonal, IncompleteNatural, Plain, IncompleteAMD)
	for _, grid := range []struct {
		name             string
		dimensions, side int
		medium           gen.Medium
	}{
		{"2d-150", 2, 150, gen.Uniform}, {"2d-500", 2, 500, gen.Uniform}, {"2d-1000", 2, 1000, gen.Uniform},
		{"3d-28", 3, 28, gen.Uniform}, {"3d-64", 3, 64, gen.Uniform}, {"3d-100", 3, 100, gen.Uniform},
		{"2d-300-anisotropic", 2, 300, gen.Anisotropic}, {"3d-40-anisotropic", 3, 40, gen.Anisotropic},
		{"2d-300-jumping", 2, 300, gen.Jumping}, {"3d-40-jumping", 3, 40, gen.Jumping},
	} {
		r.run(b, grid.name, func(testing.TB) (*csc.Matrix, []float64) {
			a := gen.Poisson(grid.dimensions, grid.side, grid.medium)
			n, _ := a.Dims()
			return a, vector(n)
		})
	}
	for _, name := range []string{"netlib/25fv47", "kennington/ken-13", "pds/pds-10", "qap/qap12"} {
		r.run(b, path.Base(name), func(tb testing.TB) (*csc.Matrix, []float64) {
			a := midRun(tb, name)
			n, _ := a.Dims()
			rhs := make([]float64, n)
			a.MulVec(rhs, vector(n))
			return a, rhs
		})
	}
	r.report()
}

// BenchmarkLeastSquares times chol.LeastSquares. Where Eigen does not converge it reports no share.
func BenchmarkLeastSquares(b *testing.B) {
	r := contest{methods: []EigenMethod{LeastSquares, UnscaledLeastSquares}, names: []string{"LeastSquares"}, entrants: []entrant{byLeastSquares}}
	for _, m := range corpus.Matrices(b, corpus.LeastSquares) {
		r.run(b, m.Name, m.System)
	}
	r.report()
}

// BenchmarkLeastSquaresOfModels does the same with the transposes of LP matrices, and times CGNR under the diagonal too.
func BenchmarkLeastSquaresOfModels(b *testing.B) {
	r := contest{methods: []EigenMethod{LeastSquares, UnscaledLeastSquares}, names: []string{"LeastSquares", "CGNR"}, entrants: []entrant{byLeastSquares, byCGNR}}
	for _, name := range []string{"netlib/25fv47", "netlib/dfl001", "kennington/ken-13", "pds/pds-20"} {
		r.run(b, path.Base(name), func(tb testing.TB) (*csc.Matrix, []float64) {
			var g csc.Matrix
			g.Transpose(model(tb, name).A)
			rows, _ := g.Dims()
			return &g, vector(rows)
		})
	}
	r.report()
}

func TestEigenSolvesTheSameSystems(t *testing.T) {
	a := gen.Poisson(2, 12, gen.Jumping)
	n, _ := a.Dims()
	rhs, ours, theirs := vector(n), make([]float64, n), make([]float64, n)
	_, err := new(cg.Solver).PCG(t.Context(), ours, a, rhs, cg.Options{Tol: 1e-12})
	must(t, err)
	eigen := NewEigen(a, rhs)
	defer eigen.Free()
	for method := Plain; method <= UnscaledLeastSquares; method++ {
		_, converged := eigen.Solve(method, theirs, rhs, 1e-12, mostIterations)
		asm.Axpy(theirs, -1, ours)
		if miss := asm.MaxAbs(theirs) / asm.MaxAbs(ours); !converged || miss > 1e-5 {
			t.Errorf("method %d: converged %v, and differs by %g", method, converged, miss)
		}
	}
}
