package peers

import (
	"context"
	"math"
	"path"
	"slices"
	"testing"
	"time"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/chol"
	"github.com/ipcg/ipcg/csc"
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

// fastestOfEigen returns the least time of the methods. One that is sure to be
// slower than the best before it is cut short.
func fastestOfEigen(tb testing.TB, a *csc.Matrix, x, rhs []float64, methods ...EigenMethod) float64 {
	eigen := NewEigen(a, make([]float64, len(x)))
	defer eigen.Free()
	best := math.Inf(1)
	for k, method := range methods {
		limit, converged := mostIterations, false
		if k > 0 {
			setUp := fastest(func() { eigen.Solve(method, x, rhs, 0, 0) })
			probe := fastest(func() { eigen.Solve(method, x, rhs, 0, probeIterations) })
			iteration := max(probe-setUp, probe/100) / probeIterations
			limit = int(min(max(patience*best-setUp, 0)/iteration, mostIterations))
		}
		if t := fastest(func() { _, converged = eigen.Solve(method, x, rhs, cgTol, limit) }); converged {
			best = min(best, t)
		}
	}
	if math.IsInf(best, 1) {
		tb.Fatal("Eigen does not converge")
	}
	return best
}

const probeIterations, mostIterations, patience = 20, 20000, 1.3

// fastest returns the least time of f, over as many runs as fit in a fifth of a second.
func fastest(f func()) float64 {
	best := math.Inf(1)
	for start := time.Now(); time.Since(start) < time.Second/5; {
		best = min(best, seconds(f))
	}
	return best
}

// reportShares reports the time of ours, with each vector instruction set, as a share of the peer's.
func reportShares(b *testing.B, name string, peer float64, ours func() (cg.Result, error)) {
	defer asm.Use(asm.Kernels())
	for _, kernels := range asm.Available()[1:] {
		must(b, asm.Use(kernels))
		b.ReportMetric(fastest(func() {
			if res, err := ours(); err != nil || res.Status != cg.Converged {
				b.Fatal(res.Status, err)
			}
		})/peer, name+kernels+"/eigen")
	}
	b.ReportMetric(0, "ns/op")
}

// BenchmarkPCG times a whole solve under the default controlled factor, set-up included,
// and on small grids without a factor too.
func BenchmarkPCG(b *testing.B) {
	race := func(name string, matrix func(*testing.B) *csc.Matrix, consistent, plain bool) {
		b.Run(name, func(b *testing.B) {
			a := matrix(b)
			n, _ := a.Dims()
			x, rhs := make([]float64, n), vector(n)
			if consistent {
				a.MulVec(rhs, vector(n))
			}
			peer := fastestOfEigen(b, a, x, rhs, IncompleteNatural, Diagonal, Plain, IncompleteAMD)
			reportShares(b, "", peer, func() (cg.Result, error) {
				var f chol.Controlled
				must(b, f.Compute(b.Context(), a))
				clear(x)
				return new(cg.Solver).PCG(b.Context(), x, a, rhs, cg.Options{Precond: &f, Tol: cgTol})
			})
			if plain {
				reportShares(b, "plain-", peer, func() (cg.Result, error) {
					clear(x)
					return new(cg.Solver).PCG(b.Context(), x, a, rhs, cg.Options{Tol: cgTol})
				})
			}
		})
	}
	for _, grid := range []struct {
		name             string
		dimensions, side int
		medium           gen.Medium
		plain            bool // CG without a factor can compete
	}{
		{"2d-150", 2, 150, gen.Uniform, false}, {"2d-500", 2, 500, gen.Uniform, false}, {"2d-1000", 2, 1000, gen.Uniform, false},
		{"3d-28", 3, 28, gen.Uniform, true}, {"3d-64", 3, 64, gen.Uniform, true}, {"3d-100", 3, 100, gen.Uniform, false},
		{"2d-300-anisotropic", 2, 300, gen.Anisotropic, false}, {"3d-40-anisotropic", 3, 40, gen.Anisotropic, true},
		{"2d-300-jumping", 2, 300, gen.Jumping, false}, {"3d-40-jumping", 3, 40, gen.Jumping, false},
	} {
		race(grid.name, func(*testing.B) *csc.Matrix { return gen.Poisson(grid.dimensions, grid.side, grid.medium) }, false, grid.plain)
	}
	for _, name := range []string{"netlib/25fv47", "kennington/ken-13", "pds/pds-10", "qap/qap12"} {
		race(path.Base(name), func(b *testing.B) *csc.Matrix { return midRun(b, name) }, true, false)
	}
}

// A columnScaling is the preconditioner that Eigen's least squares solver has by default.
type columnScaling []float64

func (s columnScaling) Precondition(z, r []float64) { asm.Mul(z, s, r) }

// BenchmarkCGNR times least squares with the transpose of a model's matrix, set-up included.
func BenchmarkCGNR(b *testing.B) {
	eachMatrix(b, func(b *testing.B, a *csc.Matrix) {
		var g csc.Matrix
		g.Transpose(a)
		rows, cols := g.Dims()
		x, rhs := make([]float64, cols), vector(rows)
		reportShares(b, "", fastestOfEigen(b, &g, x, rhs, LeastSquares), func() (cg.Result, error) {
			scaling := make(columnScaling, cols)
			for j := range scaling {
				if _, val := g.Col(j); len(val) > 0 {
					scaling[j] = 1 / asm.Dot(val, val)
				}
			}
			clear(x)
			return new(cg.Solver).CGNR(b.Context(), x, &g, rhs, nil, cg.Options{Precond: scaling, Tol: cgTol})
		})
	}, "netlib/25fv47", "netlib/dfl001", "kennington/ken-13", "pds/pds-20")
}

func TestEigenSolvesTheSameSystems(t *testing.T) {
	a := gen.Poisson(2, 12, gen.Jumping)
	n, _ := a.Dims()
	rhs, ours, theirs := vector(n), make([]float64, n), make([]float64, n)
	_, err := new(cg.Solver).PCG(t.Context(), ours, a, rhs, cg.Options{Tol: 1e-12})
	must(t, err)
	eigen := NewEigen(a, rhs)
	defer eigen.Free()
	for method := Plain; method <= LeastSquares; method++ {
		_, converged := eigen.Solve(method, theirs, rhs, 1e-12, mostIterations)
		asm.Axpy(theirs, -1, ours)
		if miss := asm.MaxAbs(theirs) / asm.MaxAbs(ours); !converged || miss > 1e-5 {
			t.Errorf("method %d: converged %v, and differs by %g", method, converged, miss)
		}
	}
}
