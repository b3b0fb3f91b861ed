package ipcg_test

import (
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"path"
	"strconv"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/chol"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/corpus"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/ipm"
	"github.com/ipcg/ipcg/mps"
)

// eachModel runs f on the generated models, and on the named ones of the corpus if it is present.
func eachModel(b *testing.B, f func(*testing.B, *ipcg.Problem), names ...string) {
	b.Run("gen-qap", func(b *testing.B) { f(b, gen.QAP(*size+7, 1)) })
	b.Run("gen-flow", func(b *testing.B) { f(b, gen.Multicommodity(150**size, 8, 1)) })
	b.Run("gen-stochastic", func(b *testing.B) { f(b, gen.Stochastic(200**size, 1)) })
	for _, name := range names {
		b.Run(path.Base(name), func(b *testing.B) {
			p, err := mps.ReadFile(corpus.Find(b, name).Path)
			check(b, err)
			f(b, p)
		})
	}
}

var size = flag.Int("size", 1, "the scale of the generated models in benchmarks")

// eachKernel runs f with each instruction set.
func eachKernel(b *testing.B, f func(*testing.B)) {
	defer asm.Use(asm.Kernels())
	for _, name := range asm.Available() {
		check(b, asm.Use(name))
		b.Run(name, f)
	}
}

func check(b *testing.B, errs ...error) {
	if err := errors.Join(errs...); err != nil {
		b.Fatal(err)
	}
}

// logNormal returns a positive vector, like D some way into a solve.
func logNormal(n int) []float64 {
	rng, v := rand.New(rand.NewPCG(1, 1)), make([]float64, n)
	for i := range v {
		v[i] = math.Exp(rng.NormFloat64())
	}
	return v
}

func BenchmarkVector(b *testing.B) {
	for _, kernel := range []struct {
		name string
		run  func(x, y []float64)
	}{
		{"Dot", func(x, y []float64) { asm.Dot(x, y) }},
		{"Axpy", func(x, y []float64) { asm.Axpy(y, 1e-9, x) }},
		{"AxpyDot", func(x, y []float64) { asm.AxpyDot(y, 1e-9, x) }},
	} {
		for _, n := range []int{1000, 30000, 1000000} {
			x, y := logNormal(n), logNormal(n)
			b.Run(kernel.name+"/"+strconv.Itoa(n), func(b *testing.B) {
				eachKernel(b, func(b *testing.B) {
					b.SetBytes(int64(16 * n))
					for b.Loop() {
						kernel.run(x, y)
					}
				})
			})
		}
	}
}

// BenchmarkNormal times A·D·Aᵀ·p: "plain" is one fused Go loop over the columns.
func BenchmarkNormal(b *testing.B) {
	eachModel(b, func(b *testing.B, model *ipcg.Problem) {
		m, n := model.A.Dims()
		d, p, y := logNormal(n), logNormal(m), make([]float64, m)
		b.Run("plain", func(b *testing.B) {
			for b.Loop() {
				plainNormal(y, model.A, d, p)
			}
		})
		var normal csc.Normal
		check(b, normal.Reset(b.Context(), model.A))
		normal.SetDiagonal(d)
		eachKernel(b, func(b *testing.B) {
			for b.Loop() {
				normal.Apply(y, p)
			}
		})
	}, "netlib/25fv47", "qap/qap15", "qap/rou20", "pds/pds-10", "pds/pds-100")
}

func plainNormal(y []float64, a *csc.Matrix, d, p []float64) {
	clear(y)
	for j, dj := range d {
		idx, val := a.Col(j)
		sum := 0.0
		for k, i := range idx {
			sum += val[k] * p[i]
		}
		sum *= dj
		for k, i := range idx {
			y[i] += val[k] * sum
		}
	}
}

func formed(b *testing.B, a *csc.Matrix, d []float64) *csc.Matrix {
	var f csc.Formed
	check(b, f.Reset(b.Context(), a))
	check(b, f.Fill(b.Context(), d))
	return f.Matrix()
}

// transposed turns the matrix of CGNE into that of CGNR.
type transposed struct{ g cg.Matrix }

func (t transposed) Dims() (rows, cols int)     { cols, rows = t.g.Dims(); return rows, cols }
func (t transposed) MulVec(y, x []float64)      { t.g.MulTransVec(y, x) }
func (t transposed) MulTransVec(y, x []float64) { t.g.MulVec(y, x) }

// BenchmarkCG solves one system of normal equations under controlled Cholesky with η = 0.
func BenchmarkCG(b *testing.B) {
	eachModel(b, func(b *testing.B, model *ipcg.Problem) {
		ctx := b.Context()
		m, n := model.A.Dims()
		d, f, rhs, x := logNormal(n), logNormal(n), make([]float64, m), make([]float64, m)
		var normal csc.Normal
		var factor chol.Controlled
		product := formed(b, model.A, d)
		check(b, normal.Reset(ctx, model.A), factor.Analyze(ctx, product), factor.Factor(ctx, product, 0))
		normal.SetDiagonal(d)
		normal.Root().MulVec(rhs, f)
		var s cg.Solver
		opt := cg.Options{Precond: &factor, Tol: 1e-6}
		run := func(name string, solve func() (cg.Result, error)) {
			b.Run(name, func(b *testing.B) {
				_, err := solve() // sizes the workspaces
				check(b, err)
				b.ReportAllocs()
				iterations := 0
				for b.Loop() {
					clear(x)
					res, err := solve()
					if err != nil || res.Status != cg.Converged {
						b.Fatal(res.Status, err)
					}
					iterations += res.Iterations
				}
				b.ReportMetric(float64(iterations)/float64(b.N), "iterations")
				b.ReportMetric(float64(b.Elapsed())/float64(iterations)/float64(model.A.Nonzeros()), "ns/iteration/nonzero")
			})
		}
		run("pcg", func() (cg.Result, error) { return s.PCG(ctx, x, &normal, rhs, opt) })
		run("cgne", func() (cg.Result, error) { return s.CGNE(ctx, x, normal.Root(), rhs, opt) })
		var tall cg.Matrix = transposed{normal.Root()}
		run("cgnr", func() (cg.Result, error) { return s.CGNR(ctx, x, tall, f, nil, opt) })
	}, "qap/qap12", "pds/pds-10", "pds/pds-100")
}

func BenchmarkFactor(b *testing.B) {
	eachModel(b, func(b *testing.B, model *ipcg.Problem) {
		_, n := model.A.Dims()
		ctx, product := b.Context(), formed(b, model.A, logNormal(n))
		b.Run("controlled", func(b *testing.B) {
			var f chol.Controlled
			check(b, f.Analyze(ctx, product))
			for b.Loop() {
				check(b, f.Factor(ctx, product, 10))
			}
		})
		b.Run("complete", func(b *testing.B) {
			var f chol.Complete
			check(b, f.Analyze(ctx, product), f.Factor(ctx, product))
			for b.Loop() {
				check(b, f.Factor(ctx, product))
			}
			b.ReportMetric(f.Cost().Flops*float64(b.N)/float64(b.Elapsed()), "GFlop/s")
		})
	}, "netlib/25fv47", "qap/qap12", "pds/pds-10")
}

// BenchmarkSolve times whole solves, on as many threads as -cpu gives.
func BenchmarkSolve(b *testing.B) {
	eachModel(b, func(b *testing.B, model *ipcg.Problem) {
		for _, precond := range []ipm.Precond{ipm.Auto, ipm.Hybrid} {
			b.Run(precond.String(), func(b *testing.B) {
				var s ipm.Solver
				solve := func() *ipm.Result {
					res, err := s.Solve(b.Context(), model, ipm.Options{Precond: precond})
					if err != nil || res.Status != ipm.Optimal {
						b.Fatal(res, err)
					}
					return res
				}
				solve() // sizes the workspaces
				b.ReportAllocs()
				for b.Loop() {
					b.ReportMetric(float64(solve().Stats.CGIterations), "cg-iterations")
				}
			})
		}
	}, "netlib/25fv47", "qap/qap12", "pds/pds-10")
}
