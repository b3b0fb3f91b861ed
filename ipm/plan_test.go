package ipm_test

import (
	"slices"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/ipm"
)

// course solves p, and returns the preconditioners and values of η that it went through.
func course(t *testing.T, p *ipcg.Problem, opt ipm.Options) (preconds []ipm.Precond, etas []int) {
	t.Helper()
	opt.Callback = func(it ipm.Iteration) bool {
		if preconds = append(preconds, it.Precond); it.Precond == ipm.CCF {
			etas = append(etas, it.Eta)
		}
		return true
	}
	if res := solve(t, p, opt); res.Status != ipm.Optimal {
		t.Fatalf("status %v", res.Status)
	}
	return slices.Compact(preconds), slices.Compact(etas)
}

func TestHybridEndsInSplitting(t *testing.T) {
	got, _ := course(t, gen.Multicommodity(150, 4, 1), ipm.Options{Precond: ipm.Hybrid})
	if want := []ipm.Precond{ipm.Diagonal, ipm.CCF, ipm.Splitting}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestScheduleRaisesEtaThenChangesPhase(t *testing.T) {
	opt := ipm.Paper()
	opt.Eta = &ipm.EtaSchedule{Start: -6, Step: 2, Max: 2, Threshold: 1e-9} // both solves of each iteration are slow
	preconds, etas := course(t, gen.QAP(6, 1), opt)
	if !slices.Equal(preconds, []ipm.Precond{ipm.CCF, ipm.Splitting}) || !slices.Equal(etas, []int{-6, -2, 2}) {
		t.Errorf("went through %v with η = %v", preconds, etas)
	}
}

func TestEtaStaysWithinMemory(t *testing.T) {
	p := gen.QAP(6, 1)
	m, _ := p.A.Dims()
	opt := ipm.Options{Precond: ipm.CCF, MemoryLimit: 1 << 20, Eta: &ipm.EtaSchedule{Start: m, Step: 1, Max: m, Threshold: 1}}
	if _, etas := course(t, p, opt); len(etas) == 0 || int64(slices.Max(etas)*m*12) > opt.MemoryLimit {
		t.Errorf("η = %v on %d rows", etas, m)
	}
}

// A·Aᵀ of a two-stage program is dense, and would take many times this limit.
func TestDenseColumnsStayOutOfTheFactor(t *testing.T) {
	got, _ := course(t, gen.Stochastic(1000, 1), ipm.Options{Precond: ipm.Cholesky, MemoryLimit: 32 << 20})
	if !slices.Equal(got, []ipm.Precond{ipm.Cholesky}) {
		t.Errorf("went through %v", got)
	}
}

// The polygon of tangents to the parabola y = x² has its lowest point near (1, 1) under the cost y − 2x.
func TestTallModelIsDualised(t *testing.T) {
	const tangents = 401
	p := &ipcg.Problem{Cost: []float64{-2, 1}, ColLower: []float64{-5, -1e30}, ColUpper: []float64{5, 1e30}}
	var rows, cols []int
	var val []float64
	for i := range tangents {
		at := float64(i)/100 - 2
		rows, cols, val = append(rows, i, i), append(cols, 0, 1), append(val, -2*at, 1)
		p.RowLower, p.RowUpper = append(p.RowLower, -at*at), append(p.RowUpper, 1e30)
	}
	var err error
	if p.A, err = csc.FromTriplets(tangents, 2, rows, cols, val); err != nil {
		t.Fatal(err)
	}
	res := solve(t, p, ipm.Options{Algorithm: ipm.Interior, NoPresolve: true})
	if err := verify(p, res, "optimal", -1); err != nil || res.Stats.Rows != 2 {
		t.Errorf("iterated on %d rows: %v", res.Stats.Rows, err)
	}
}
