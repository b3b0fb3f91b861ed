package kkt

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/internal/testing/runtest"
)

// A fixture is a Solver with a consistent system.
type fixture struct {
	Solver
	t     *testing.T
	a     *csc.Matrix
	rng   *rand.Rand
	gap   float64
	d     []float64
	h, rp []float64
	dir   Direction
}

func newFixture(t *testing.T, a *csc.Matrix, config Config) *fixture {
	m, n := a.Dims()
	f := &fixture{t: t, gap: 1, a: a, rng: rand.New(rand.NewPCG(1, 1)), d: make([]float64, n), h: make([]float64, n), rp: make([]float64, m)}
	f.dir.Resize(m, n)
	if config.Memory == 0 {
		config.Memory = 1 << 30
	}
	f.must(f.Reset(t.Context(), a, make([]float64, m), config))
	return f
}

func (f *fixture) must(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

// iterate factorizes for a D that spreads over so many digits each way, and solves
// to a tolerance, which is also √μ.
func (f *fixture) iterate(digits, tolerance float64) {
	for j := range f.d {
		f.d[j], f.h[j] = math.Pow(10, digits*(2*f.rng.Float64()-1)), f.rng.NormFloat64()
	}
	f.a.MulVec(f.rp, f.h)
	f.must(f.Factorize(f.t.Context(), f.d, State{Mu: tolerance * tolerance, Gap: f.gap, Tolerance: tolerance, DualTolerance: 1e-9}))
	f.must(f.Solve(f.t.Context(), &f.dir, f.h, f.rp, Predictor))
	f.must(f.Solve(f.t.Context(), &f.dir, f.h, f.rp, Corrector))
}

// errors returns how far the direction misses each of the equations that define it.
func (f *fixture) errors() (primal, dual, complementary float64) {
	r, w := make([]float64, len(f.rp)), make([]float64, len(f.h))
	f.a.MulVec(r, f.dir.DX)
	asm.Axpy(r, -1, f.rp)
	f.a.MulTransVec(w, f.dir.DY)
	for j, d := range f.d {
		dual = max(dual, math.Abs(w[j]-f.h[j]-f.dir.T[j]))
		complementary = max(complementary, math.Abs(f.dir.DX[j]-d*f.dir.T[j])/math.Sqrt(d))
	}
	return asm.MaxAbs(r), dual, complementary
}

type identity struct{}

func (identity) Prepare(*csc.Matrix, []float64) error { return nil }
func (identity) Precondition(z, r []float64)          { copy(z, r) }

// Each back end must solve to the tolerance, state its cost, give the same bits on
// any team, and allocate nothing once it has been used.
func TestBackEndsConform(t *testing.T) {
	const tolerance = 1e-5
	matrices := map[string]*csc.Matrix{
		"dependent rows": gen.QAP(5, 1).A, "network": gen.Multicommodity(150, 4, 1).A, "dense columns": gen.Stochastic(60, 1).A,
	}
	for name, a := range matrices {
		for _, method := range []Method{Diagonal, Controlled, Complete, LDL, Splitting, Custom} {
			for _, variant := range []Variant{PCG, CGNE, CGNR} {
				t.Run(fmt.Sprint(name, "/", method, "/", variant), func(t *testing.T) {
					config := Config{Method: method, Variant: variant, Custom: identity{}}
					f := newFixture(t, a, config)
					config.Team = runtest.Team(t, 3)
					shared := newFixture(t, a, config)
					for range 2 {
						f.iterate(0.5, tolerance)
						shared.iterate(0.5, tolerance)
						if primal, dual, complementary := f.errors(); !(primal <= tolerance && dual <= 1e-9 && complementary <= tolerance) {
							t.Errorf("the errors are %g, %g and %g", primal, dual, complementary)
						}
					}
					if !slices.Equal(f.dir.DX, shared.dir.DX) || !slices.Equal(f.dir.DY, shared.dir.DY) {
						t.Error("the direction depends on the team")
					}
					if factorize, iteration := f.backEnd.cost(); !(factorize >= 0 && iteration > 0) || f.method != method || f.Iterations() == 0 {
						t.Errorf("back end %d costs %g and %g, after %d iterations", f.method, factorize, iteration, f.Iterations())
					}
					if n := testing.AllocsPerRun(2, func() { f.iterate(0.5, tolerance) }); n > 0 {
						t.Errorf("%v allocations", n)
					}
				})
			}
		}
	}
}

func TestCancellationStopsEachBackEnd(t *testing.T) {
	a := gen.Multicommodity(150, 4, 1).A
	for _, method := range []Method{Diagonal, Controlled, Complete, LDL, Splitting} {
		f := newFixture(t, a, Config{Method: method})
		f.iterate(1, 1e-6)
		ctx := runtest.CancelAfter(t, 0)
		err := f.Factorize(ctx, run.Filled(f.d, len(f.d), 1), State{Mu: 1, Tolerance: 1e-6, DualTolerance: 1e-6})
		if err == nil {
			err = f.Solve(ctx, &f.dir, f.h, f.rp, Predictor)
		}
		if err != ctx.Err() {
			t.Errorf("back end %d: %v", method, err)
		}
	}
}
