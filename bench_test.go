package ipcg_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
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
	"github.com/ipcg/ipcg/mps/lp"
)

var (
	size       = flag.Int("size", 1, "the scale of the generated models in benchmarks")
	modelPath  = flag.String("model", "", "an MPS or LP file to benchmark, or a folder of them")
	matrixPath = flag.String("matrix", "", "a Matrix Market file to benchmark, or a folder of them")

	modelEnding  = regexp.MustCompile(`(?i)\.(mps|lp)(\.gz|\.bz2)?$`)
	matrixEnding = regexp.MustCompile(`(?i)\.mtx(\.gz|\.bz2)?$`)
)

func onUsersFiles() bool { return *modelPath != "" || *matrixPath != "" }

// unsolved fails, unless the problem is the user's and so may have no solution.
func unsolved(b *testing.B, status fmt.Stringer) {
	b.Logf("the status is %v", status)
	if !onUsersFiles() {
		b.FailNow()
	}
}

// eachFile runs f on the file at root, or on those under it that have the ending.
func eachFile(b *testing.B, root string, ending *regexp.Regexp, f func(b *testing.B, path string)) {
	if root == "" {
		return
	}
	info, err := os.Stat(root)
	check(b, err)
	names := []string{filepath.Base(root)}
	if info.IsDir() {
		names = nil
		check(b, fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() && ending.MatchString(name) {
				names = append(names, name)
			}
			return err
		}))
	} else {
		root = filepath.Dir(root)
	}
	if len(names) == 0 {
		b.Fatalf("no file in %s matches %s", root, ending)
	}
	for _, name := range names {
		b.Run(ending.ReplaceAllString(path.Base(name), ""), func(b *testing.B) { f(b, filepath.Join(root, name)) })
	}
}

func readModel(b *testing.B, path string) *ipcg.Problem {
	read := mps.Reader{Relax: true}.ReadFile
	if strings.HasPrefix(strings.ToLower(modelEnding.FindString(path)), ".lp") {
		read = lp.Reader{Relax: true}.ReadFile
	}
	p, _, err := read(path)
	check(b, err)
	return p
}

// eachModel runs f on the user's models. If the user gave no files, it takes the
// generated models, and the named ones of the corpus if that is present.
func eachModel(b *testing.B, f func(*testing.B, *ipcg.Problem), names ...string) {
	if onUsersFiles() {
		eachFile(b, *modelPath, modelEnding, func(b *testing.B, path string) { f(b, readModel(b, path)) })
		return
	}
	b.Run("gen-qap", func(b *testing.B) { f(b, gen.QAP(*size+7, 1)) })
	b.Run("gen-flow", func(b *testing.B) { f(b, gen.Multicommodity(150**size, 8, 1)) })
	b.Run("gen-stochastic", func(b *testing.B) { f(b, gen.Stochastic(200**size, 1)) })
	for _, name := range names {
		b.Run(path.Base(name), func(b *testing.B) { f(b, readModel(b, corpus.Find(b, name).Path)) })
	}
}

// isSymmetric compares the products of a and of its transpose with a vector.
func isSymmetric(a *csc.Matrix) bool {
	m, n := a.Dims()
	if m != n {
		return false
	}
	x, ax, difference := logNormal(n), make([]float64, n), make([]float64, n)
	a.MulVec(ax, x)
	a.MulTransVec(difference, x)
	asm.Axpy(difference, -1, ax)
	return asm.MaxAbs(difference) <= 1e-10*asm.MaxAbs(ax)
}

// eachMatrix runs wide on the A of each model, and symmetric on each such matrix of
// the user's. Any other goes to wide, transposed if it is tall.
func eachMatrix(b *testing.B, wide, symmetric func(*testing.B, *csc.Matrix), names ...string) {
	eachModel(b, func(b *testing.B, p *ipcg.Problem) { wide(b, p.A) }, names...)
	eachFile(b, *matrixPath, matrixEnding, func(b *testing.B, path string) {
		switch a := (corpus.Matrix{Path: path}).Read(b); {
		case isSymmetric(a):
			symmetric(b, a)
		case isTall(a):
			var t csc.Matrix
			t.Transpose(a)
			wide(b, &t)
		default:
			wide(b, a)
		}
	})
}

func isTall(a *csc.Matrix) bool {
	m, n := a.Dims()
	return m > n
}

// eachKernel runs f with each instruction set.
func eachKernel(b *testing.B, f func(*testing.B)) {
	defer asm.Use(asm.Kernels())
	for _, name := range asm.Available() {
		check(b, asm.Use(name))
		b.Run(name, f)
	}
}

func check(b *testing.B, errs ...error) {
	b.Helper()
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
	run := func(b *testing.B, a *csc.Matrix) {
		m, n := a.Dims()
		d, p, y := logNormal(n), logNormal(m), make([]float64, m)
		b.Run("plain", func(b *testing.B) {
			for b.Loop() {
				plainNormal(y, a, d, p)
			}
		})
		var normal csc.Normal
		check(b, normal.Reset(b.Context(), a))
		normal.SetDiagonal(d)
		eachKernel(b, func(b *testing.B) {
			for b.Loop() {
				normal.Apply(y, p)
			}
		})
	}
	eachMatrix(b, run, run, "netlib/25fv47", "qap/qap15", "qap/rou20", "pds/pds-10", "pds/pds-100")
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

// timeCG times solve, which starts from x = 0, on a matrix of so many nonzeros.
func timeCG(b *testing.B, name string, x []float64, nonzeros int, solve func() (cg.Result, error)) {
	b.Run(name, func(b *testing.B) {
		clear(x)
		res, err := solve() // sizes the workspaces
		check(b, err)
		if res.Status != cg.Converged {
			unsolved(b, res.Status)
		}
		b.ReportAllocs()
		for b.Loop() {
			clear(x)
			res, err = solve()
		}
		check(b, err)
		b.ReportMetric(float64(res.Iterations), "iterations")
		b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(max(res.Iterations, 1))/float64(nonzeros), "ns/iteration/nonzero")
	})
}

// BenchmarkCG solves one system under controlled Cholesky with η = 0: normal
// equations by each variant, and a symmetric matrix by PCG.
func BenchmarkCG(b *testing.B) {
	var s cg.Solver
	options := func(b *testing.B, a *csc.Matrix) cg.Options {
		var factor chol.Controlled
		check(b, factor.Analyze(b.Context(), a))
		check(b, factor.Factor(b.Context(), a, 0))
		return cg.Options{Precond: &factor, Tol: 1e-6}
	}
	eachMatrix(b, func(b *testing.B, a *csc.Matrix) {
		ctx := b.Context()
		m, n := a.Dims()
		d, f, rhs, x := logNormal(n), logNormal(n), make([]float64, m), make([]float64, m)
		var normal csc.Normal
		check(b, normal.Reset(ctx, a))
		normal.SetDiagonal(d)
		normal.Root().MulVec(rhs, f)
		opt, tall := options(b, formed(b, a, d)), cg.Matrix(transposed{normal.Root()})
		timeCG(b, "pcg", x, a.Nonzeros(), func() (cg.Result, error) { return s.PCG(ctx, x, &normal, rhs, opt) })
		timeCG(b, "cgne", x, a.Nonzeros(), func() (cg.Result, error) { return s.CGNE(ctx, x, normal.Root(), rhs, opt) })
		timeCG(b, "cgnr", x, a.Nonzeros(), func() (cg.Result, error) { return s.CGNR(ctx, x, tall, f, nil, opt) })
	}, func(b *testing.B, a *csc.Matrix) {
		n, _ := a.Dims()
		ctx, opt, rhs, x := b.Context(), options(b, a), make([]float64, n), make([]float64, n)
		a.MulVec(rhs, logNormal(n))
		timeCG(b, "pcg", x, a.Nonzeros(), func() (cg.Result, error) { return s.PCG(ctx, x, a, rhs, opt) })
	}, "qap/qap12", "pds/pds-10", "pds/pds-100")
}

// BenchmarkFactor times each factor after its analysis, and the analysis and solves of the complete one.
func BenchmarkFactor(b *testing.B) {
	run := func(b *testing.B, a *csc.Matrix, factorizations int) {
		ctx, complete := b.Context(), chol.Complete{Factorizations: factorizations}
		b.Run("controlled", func(b *testing.B) {
			var f chol.Controlled
			check(b, f.Analyze(ctx, a))
			for b.Loop() {
				check(b, f.Factor(ctx, a, 10))
			}
		})
		b.Run("analysis", func(b *testing.B) {
			for b.Loop() {
				check(b, complete.Analyze(ctx, a))
			}
			b.ReportMetric(complete.Cost().Nonzeros, "factor-entries")
		})
		b.Run("complete", func(b *testing.B) {
			check(b, complete.Analyze(ctx, a))
			check(b, complete.Factor(ctx, a))
			for b.Loop() {
				check(b, complete.Factor(ctx, a))
			}
			b.ReportMetric(complete.Cost().Flops*float64(b.N)/float64(b.Elapsed()), "GFlop/s")
		})
		timeSolves(b, &complete, a)
	}
	eachMatrix(b, func(b *testing.B, a *csc.Matrix) {
		_, n := a.Dims()
		run(b, formed(b, a, logNormal(n)), 30) // as in an interior point run
	}, func(b *testing.B, a *csc.Matrix) {
		run(b, a, 1)
	}, "netlib/25fv47", "qap/qap12", "pds/pds-10")
}

// timeSolves times the solves of 16 right-hand sides, one by one and together.
func timeSolves(b *testing.B, f *chol.Complete, a *csc.Matrix) {
	n, _ := a.Dims()
	x, rhs := make([][]float64, 16), make([][]float64, 16)
	for k := range x {
		x[k], rhs[k] = make([]float64, n), make([]float64, n)
		a.MulVec(rhs[k], logNormal(n))
	}
	for _, together := range []int{1, len(x)} {
		b.Run("solves-by-"+strconv.Itoa(together), func(b *testing.B) {
			check(b, f.Analyze(b.Context(), a), f.Factor(b.Context(), a))
			if err := f.SolveMany(x, rhs); err != nil && onUsersFiles() {
				b.Skip(err) // rounding can make singular normal equations indefinite
			}
			for b.Loop() {
				for k := 0; k < len(x); k += together {
					check(b, f.SolveMany(x[k:k+together], rhs[k:k+together]))
				}
			}
		})
	}
}

// BenchmarkSolve times whole solves, on as many threads as -cpu gives: of models, and
// of the systems that the user's matrices pose.
func BenchmarkSolve(b *testing.B) {
	eachModel(b, func(b *testing.B, model *ipcg.Problem) {
		for _, opt := range []ipm.Options{{}, {Algorithm: ipm.Interior}, {Algorithm: ipm.Simplex}, {Precond: ipm.Hybrid}} {
			name := opt.Algorithm.String()
			if opt.Precond != ipm.Auto {
				name = opt.Precond.String()
			}
			b.Run(name, func(b *testing.B) {
				var s ipm.Solver
				solve := func() *ipm.Result {
					res, err := s.Solve(b.Context(), model, opt)
					check(b, err)
					return res
				}
				if res := solve(); res.Status != ipm.Optimal { // this one sizes the workspaces
					unsolved(b, res.Status)
				}
				b.ReportAllocs()
				for b.Loop() {
					stats := &solve().Stats
					b.ReportMetric(float64(stats.CGIterations), "cg-iterations")
					b.ReportMetric(float64(stats.Pivots), "pivots")
				}
			})
		}
	}, "netlib/25fv47", "qap/qap12", "pds/pds-10")
	eachFile(b, *matrixPath, matrixEnding, func(b *testing.B, path string) { solveSystem(b, corpus.Matrix{Path: path}.Read(b)) })
}

// A systemSolver is a chol.Solver or a chol.LeastSquares.
type systemSolver interface {
	Reset(context.Context, *csc.Matrix) error
	Solve(ctx context.Context, x, b []float64, opt cg.Options) (cg.Result, error)
}

// solveSystem times a solve from a new value, set-up included.
func solveSystem(b *testing.B, a *csc.Matrix) {
	m, n := a.Dims()
	x, rhs, symmetric := make([]float64, n), logNormal(m), isSymmetric(a)
	if symmetric {
		a.MulVec(rhs, logNormal(n))
	}
	b.Run("auto", func(b *testing.B) {
		workers := csc.StartWorkers(0)
		defer workers.Stop()
		var res cg.Result
		for b.Loop() {
			var s systemSolver = &chol.LeastSquares{Workers: workers}
			if symmetric {
				s = &chol.Solver{Workers: workers}
			}
			clear(x)
			err := s.Reset(b.Context(), a)
			if err == nil {
				res, err = s.Solve(b.Context(), x, rhs, cg.Options{})
			}
			check(b, err)
		}
		if res.Status != cg.Converged {
			unsolved(b, res.Status)
		}
		b.ReportMetric(float64(res.Iterations), "iterations")
	})
	if symmetric {
		b.Run("complete", func(b *testing.B) {
			workers := csc.StartWorkers(0)
			defer workers.Stop()
			for b.Loop() {
				f := chol.Complete{Workers: workers}
				check(b, f.Analyze(b.Context(), a), f.Factor(b.Context(), a), f.Solve(x, rhs))
			}
		})
	}
}
