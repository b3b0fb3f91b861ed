package kkt

import (
	"math"
	"slices"
	"testing"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/testing/gen"
)

// course solves with an ever wider D, as a run does, and returns the back ends that it went through.
func (f *fixture) course(mostDigits, tolerance float64) []Method {
	methods := []Method{f.method}
	for digits := 0.0; digits <= mostDigits; digits += 0.5 {
		f.iterate(digits, tolerance)
		methods = append(methods, f.method)
	}
	return slices.Compact(methods)
}

// dearFactor returns the first of ever larger networks that does not start with
// its factor. Which one that is depends on the kernels.
func dearFactor(t *testing.T) *fixture {
	for nodes := 300; nodes < 2000; nodes += nodes / 8 {
		if f := newFixture(t, gen.Multicommodity(nodes, 12, 1).A, Config{}); f.method != Complete {
			return f
		}
	}
	t.Fatal("every network starts with its factor")
	return nil
}

func TestChangesOfBackEnd(t *testing.T) {
	if testing.Short() {
		t.Skip("the matrices must be large enough for a factor to be dear")
	}
	flow := gen.Multicommodity(150, 4, 1).A
	for name, c := range map[string]struct {
		f    *fixture
		want []Method
	}{
		"a cheap factor at once":          {newFixture(t, flow, Config{}), []Method{Complete}},
		"dense columns to the LDL factor": {newFixture(t, gen.Stochastic(300, 1).A, Config{}), []Method{LDL}},
		"a dear factor when CG slows":     {dearFactor(t), []Method{Diagonal, Complete}},
		"splitting if no factor fits":     {newFixture(t, flow, Config{Memory: 1 << 10}), []Method{Diagonal, Splitting}},
		"the hybrid, in the paper's way":  {newFixture(t, gen.QAP(8, 1).A, Config{Method: Hybrid}), []Method{Diagonal, Controlled, Splitting}},
	} {
		if got := c.f.course(4, 1e-2); !slices.Equal(got, c.want) {
			t.Errorf("%s: went through %v, want %v", name, got, c.want)
		}
	}
}

func TestNarrowerKernelsAffordASmallerFactor(t *testing.T) {
	f := newFixture(t, gen.QAP(6, 1).A, Config{})
	defer asm.Use(asm.Kernels())
	budget, work := 0.0, math.Inf(1)
	for _, kernels := range asm.Available() {
		f.must(asm.Use(kernels))
		if !(f.flopBudget() > budget && iterationWork(f.factor) < work) {
			t.Errorf("%s: a budget of %g and work %g, after %g and %g", kernels, f.flopBudget(), iterationWork(f.factor), budget, work)
		}
		budget, work = f.flopBudget(), iterationWork(f.factor)
	}
}

func TestFactorGrowsStrongerAndThenGivesWayToSplitting(t *testing.T) {
	f := newFixture(t, gen.Multicommodity(40, 4, 1).A, Config{})
	f.cholesky.Single = true
	f.iterate(0, 1e-2)
	if f.method != Complete || !f.cholesky.IsSingle() {
		t.Fatalf("back end %d, in float32 %v", f.method, f.cholesky.IsSingle())
	}
	f.iterate(7, 1e-3)
	if f.method != Complete || f.cholesky.IsSingle() || f.cholesky.Shift != 0 {
		t.Fatalf("back end %d, in float32 %v, shifted by %g", f.method, f.cholesky.IsSingle(), f.cholesky.Shift)
	}
	f.iterate(12, 1e-14)
	if f.method != Splitting || f.cholesky.Shift != keepingShift || f.fallbackWork > 0 {
		t.Errorf("back end %d, after a shift of %g; may factor again: %v", f.method, f.cholesky.Shift, f.fallbackWork > 0)
	}
}

func TestFailingFactorIsKeptNearTheOptimum(t *testing.T) {
	f := newFixture(t, gen.Multicommodity(40, 4, 1).A, Config{})
	f.gap = finalGap
	f.iterate(12, 1e-30)
	if f.method != Complete || f.failures == 0 {
		t.Errorf("back end %d after %d failures", f.method, f.failures)
	}
}

func TestLDLMovesItsRegularisationAndThenGivesWayToSplitting(t *testing.T) {
	f := newFixture(t, gen.Stochastic(300, 1).A, Config{})
	f.iterate(12, 1e-20)
	if f.method != LDL || f.ldl.delta == firstDelta {
		t.Errorf("back end %d, δ = %g", f.method, f.ldl.delta)
	}
	for k := 0; k < mostFailures && f.method == LDL; k++ {
		f.iterate(12, 1e-20)
	}
	if f.method != Splitting {
		t.Errorf("back end %d after %d failures", f.method, f.failures)
	}
}

func TestDearSplittingGivesWayToTheFactor(t *testing.T) {
	f := newFixture(t, gen.Multicommodity(40, 4, 1).A, Config{})
	f.method = Diagonal // as if the factor had been a little too dear
	f.must(f.useSplitting(t.Context()))
	f.split.basis.MaxWork = 0
	var methods []Method
	for range regretLimit + 1 {
		f.iterate(1, 1e-8)
		methods = append(methods, f.method)
	}
	if methods[0] != Splitting || f.method != Complete {
		t.Errorf("went through %v", methods)
	}
}

func TestDearFirstBasisGivesWayToTheFactor(t *testing.T) {
	f := newFixture(t, gen.QAP(6, 1).A, Config{Once: true})
	want := f.method
	f.method = Diagonal  // as if the factor had been too dear
	f.fallbackWork /= 10 // and the basis were dearer still
	f.must(f.useSplitting(t.Context()))
	f.iterate(1, 1e-8)
	if primal, _, _ := f.errors(); f.method != want || primal > 1e-8 {
		t.Errorf("back end %d with the error %g, want %d", f.method, primal, want)
	}
}

func TestEtaGrowsWhenNoOtherBackEndMayFollow(t *testing.T) {
	f := newFixture(t, gen.QAP(6, 1).A, Config{Method: Controlled})
	f.course(5, 1e-6)
	if method, eta := f.Method(); method != Controlled || eta < etaStep {
		t.Errorf("back end %d, η = %d", method, eta)
	}
}

func TestFactorOverTheMemoryLimitIsAnError(t *testing.T) {
	a := gen.QAP(6, 1).A
	m, _ := a.Dims()
	var s Solver
	if err := s.Reset(t.Context(), a, make([]float64, m), Config{Method: Complete, Memory: 1 << 10}); err != ErrMemory {
		t.Errorf("got %v", err)
	}
}
