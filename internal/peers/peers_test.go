package peers

import (
	"errors"
	"math"
	"math/rand/v2"
	"path"
	"slices"
	"strconv"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/chol"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/corpus"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/mps"
	"gonum.org/v1/gonum/floats"
)

func must(tb testing.TB, errs ...error) {
	if err := errors.Join(errs...); err != nil {
		tb.Fatal(err)
	}
}

func vector(n int) []float64 {
	rng, v := rand.New(rand.NewPCG(1, uint64(n))), make([]float64, n)
	for i := range v {
		v[i] = 0.5 + rng.Float64()
	}
	return v
}

func packed(tb testing.TB, a *csc.Matrix, d []float64) *csc.Normal {
	var normal csc.Normal
	must(tb, normal.Reset(tb.Context(), a))
	normal.SetDiagonal(d)
	return &normal
}

// definite returns A·D·Aᵀ with its diagonal raised, since CHOLMOD stops at a dependent row.
func definite(tb testing.TB, a *csc.Matrix) *csc.Matrix {
	m, n := a.Dims()
	var f csc.Formed
	must(tb, f.Reset(tb.Context(), a), f.Fill(tb.Context(), vector(n)))
	for i := range m {
		idx, val := f.Matrix().Col(i)
		val[slices.Index(idx, int32(i))] += 1e-3
	}
	return f.Matrix()
}

// The peers must do the same work as the kernels that they are timed against.
func TestPeersAgree(t *testing.T) {
	a := gen.QAP(5, 1).A
	m, n := a.Dims()
	d, p, ours, theirs := vector(n), vector(m), make([]float64, m), make([]float64, m)
	eigen := NewEigen(a, d)
	defer eigen.Free()
	packed(t, a, d).Apply(ours, p)
	eigen.Apply(theirs, p)
	asm.Axpy(ours, 2, p)
	Axpy(1, theirs, 2, p)
	if !floats.EqualApprox(ours, theirs, 1e-10) || math.Abs(Dot(1, p, ours)/asm.Dot(p, ours)-1) > 1e-12 {
		t.Error("the products differ")
	}
	cholmod := NewCholmod(definite(t, a))
	defer cholmod.Free()
	cholmod.Analyze(true)
	must(t, cholmod.Factor())
}

// eachKernel times f with each vector instruction set.
func eachKernel(b *testing.B, f func(b *testing.B)) {
	defer asm.Use(asm.Kernels())
	for _, name := range asm.Available()[1:] {
		must(b, asm.Use(name))
		b.Run(name, f)
	}
}

func eachMatrix(b *testing.B, f func(*testing.B, *csc.Matrix), names ...string) {
	for _, name := range names {
		b.Run(path.Base(name), func(b *testing.B) { f(b, model(b, name).A) })
	}
}

func model(tb testing.TB, name string) *ipcg.Problem {
	p, err := mps.ReadFile(corpus.Find(tb, name).Path)
	must(tb, err)
	return p
}

// repeat returns the benchmark that calls f.
func repeat(f func()) func(*testing.B) {
	return func(b *testing.B) {
		for b.Loop() {
			f()
		}
	}
}

// A contender makes so many calls of a kernel, from a plain loop in its own language.
type contender struct {
	name string
	run  func(calls int)
}

// race reports the speed of the others, and of ours with each vector instruction
// set, as multiples of the peer's. They take short turns, so that the noise of a
// shared machine falls on all alike, and the median turn counts.
func race(b *testing.B, calls int, peer contender, ours func(calls int), field ...contender) {
	defer asm.Use(asm.Kernels())
	for _, name := range asm.Available()[1:] {
		field = append(field, contender{name, func(calls int) { must(b, asm.Use(name)); ours(calls) }})
	}
	ratios := make([][]float64, len(field))
	for b.Loop() {
		for k, c := range field {
			ratios[k] = append(ratios[k], seconds(func() { peer.run(calls) })/seconds(func() { c.run(calls) }))
		}
	}
	for k, c := range field {
		slices.Sort(ratios[k])
		b.ReportMetric(ratios[k][len(ratios[k])/2], c.name+"/"+peer.name)
	}
	b.ReportMetric(0, "ns/op")
}

// looped returns a contender's loop of f.
func looped(f func()) func(calls int) {
	return func(calls int) {
		for range calls {
			f()
		}
	}
}

func BenchmarkVector(b *testing.B) {
	b.Log("OpenBLAS kernels:", OpenBLASCore())
	for _, n := range []int{1 << 10, 1 << 15, 1 << 20, 1 << 25} {
		x, y, calls := vector(n), vector(n), max(1<<23/n, 1)
		b.Run("dot/"+strconv.Itoa(n), func(b *testing.B) {
			race(b, calls, contender{"openblas", func(calls int) { Dot(calls, x, y) }},
				looped(func() { asm.Dot(x, y) }), contender{"gonum", looped(func() { floats.Dot(x, y) })})
		})
		b.Run("axpy/"+strconv.Itoa(n), func(b *testing.B) {
			race(b, calls, contender{"openblas", func(calls int) { Axpy(calls, y, 1e-9, x) }},
				looped(func() { asm.Axpy(y, 1e-9, x) }), contender{"gonum", looped(func() { floats.AddScaled(y, 1e-9, x) })})
		})
	}
}

func BenchmarkNormal(b *testing.B) {
	eachMatrix(b, func(b *testing.B, a *csc.Matrix) {
		m, n := a.Dims()
		d, p, y := vector(n), vector(m), make([]float64, m)
		eigen, normal := NewEigen(a, d), packed(b, a, d)
		defer eigen.Free()
		race(b, 4+(1<<21)/a.Nonzeros(), contender{"eigen", looped(func() { eigen.Apply(y, p) })}, looped(func() { normal.Apply(y, p) }))
	}, "netlib/25fv47", "netlib/dfl001", "kennington/ken-18", "qap/qap15", "qap/rou20", "qap/ste36a", "pds/pds-20", "pds/pds-100")
}

// BenchmarkFactor times the numeric factorisation, each side in its own ordering.
func BenchmarkFactor(b *testing.B) {
	eachMatrix(b, func(b *testing.B, a *csc.Matrix) {
		product := definite(b, a)
		cholmod := NewCholmod(product)
		defer cholmod.Free()
		cholmod.Analyze(true)
		ours := chol.Complete{Factorizations: 30} // as in an interior point run
		must(b, cholmod.Factor(), ours.Analyze(b.Context(), product), ours.Factor(b.Context(), product))
		b.Logf("operations: CHOLMOD %.3g, ours %.3g", cholmod.Flops(), ours.Cost().Flops)
		b.Run("cholmod", repeat(func() { must(b, cholmod.Factor()) }))
		eachKernel(b, repeat(func() { must(b, ours.Factor(b.Context(), product)) }))
	}, "qap/qap15", "pds/pds-30")
}
