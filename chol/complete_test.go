package chol

import (
	"math"
	"slices"
	"testing"

	"github.com/ipcg/ipcg/asm"
)

func TestCompleteSolves(t *testing.T) {
	defer func(name string) { must(t, asm.Use(name)) }(asm.Kernels())
	all := testShapes()
	for seed := range uint64(150) {
		all = append(all, small(seed))
	}
	for k, shape := range all {
		s := shape.system(t, uint64(k))
		for _, kernels := range asm.Available() {
			must(t, asm.Use(kernels))
			f := s.complete(t.Context(), t)
			if r := s.residual(f); !(r < 1e-11) || f.Pivots() != (Pivots{}) {
				t.Fatalf("%s, %+v: residual %g, pivots %+v", kernels, shape, r, f.Pivots())
			}
		}
	}
}

// Any order gives the same solution: a band, a greedy one, one that a low Ceiling has cut short, or a dissection.
func TestEveryEffortSolves(t *testing.T) {
	all := append(testShapes(), shape{rows: 900, cols: 900, perColumn: 4, reach: 400, slack: true})
	for seed := range uint64(100) {
		all = append(all, small(seed))
	}
	for k, shape := range all {
		s := shape.system(t, uint64(k))
		for _, f := range []*Complete{{}, {Ceiling: 1}, {Ceiling: 1, Factorizations: manyUses}, {Factorizations: 1000}} {
			if f.Ceiling > 0 && shape.rows > 1000 {
				continue // a careless order of so many rows is slow to factor
			}
			f.Border = s.border
			must(t, factor(t.Context(), f, s.formed))
			if r := s.residual(f); !(r < 1e-11) {
				t.Fatalf("%+v, ceiling %g, %d factorizations: residual %g", shape, f.Ceiling, f.Factorizations, r)
			}
		}
	}
}

func TestCompleteDropsDependentRows(t *testing.T) {
	// The incidence matrix of a connected network has one dependent row. Two more are empty.
	const nodes = 900
	var e triplets
	for j := range 3 * nodes {
		e.add(j%nodes, j, 1)
		e.add((j+1+j/nodes*j*j%(nodes-1))%nodes, j, -1)
	}
	s := newSystem(t, seeded(), e.matrix(t, nodes+2, 3*nodes), nil)
	f := s.complete(t.Context(), t)
	if r, p := s.residual(f), f.Pivots(); !(r < 1e-11) || p.Replaced < 2 || p.Replaced > 3 || p.Negative > 0 {
		t.Errorf("residual %g, pivots %+v", r, p)
	}
}

func TestCompleteWithSingularInnerBlock(t *testing.T) {
	s := shape{rows: 300, cols: 280, perColumn: 3, reach: 300, border: 60, borderRows: 200}.system(t, 1)
	f := s.complete(t.Context(), t)
	if n := s.iterations(t, f); n > 5 || f.Pivots().Replaced < 20 {
		t.Errorf("%d iterations, pivots %+v", n, f.Pivots())
	}
}

func TestCompleteIgnoresScale(t *testing.T) {
	a := square(t, 2, 4e-300, 2, 2, 2e300)
	var f Complete
	must(t, f.Analyze(t.Context(), a))
	must(t, f.Factor(t.Context(), a))
	x := []float64{6e-150, 4e150}
	f.Precondition(x, x)
	if math.Abs(x[0]/1e150-1) > 1e-14 || math.Abs(x[1]/1e-150-1) > 1e-14 {
		t.Errorf("x = %v, want [1e150 1e-150]", x)
	}
}

func TestCompleteCountsNegativePivotsUnlessShifted(t *testing.T) {
	a := square(t, 2, 1, 2, 2, 1)
	var f Complete
	must(t, f.Analyze(t.Context(), a))
	must(t, f.Factor(t.Context(), a))
	if p := f.Pivots(); p != (Pivots{Replaced: 1, Negative: 1}) {
		t.Errorf("pivots %+v", p)
	}
	f.Shift = 2
	must(t, f.Factor(t.Context(), a))
	x := []float64{5, 5}
	f.Precondition(x, x)
	if math.Abs(x[0]-1)+math.Abs(x[1]-1) > 1e-14 || f.Pivots() != (Pivots{}) {
		t.Errorf("shifted: x = %v, pivots %+v", x, f.Pivots())
	}
}

func TestCompletePredictsItsSize(t *testing.T) {
	for _, shape := range testShapes() {
		s, f := shape.system(t, 1), Complete{Border: shape.border}
		must(t, f.Analyze(t.Context(), s.formed))
		if f.panels.store != nil {
			t.Fatal("Analyze allocated the factor")
		}
		cost := f.Cost()
		must(t, f.Factor(t.Context(), s.formed))
		held := float64(8*len(f.panels.store) + 4*len(f.panels.rows) + 4*len(f.thin.targets) + 8*len(f.layout.entries))
		if cost.Bytes < held || cost.Bytes > 2*held+bytesPerRow*float64(shape.rows) || 8*cost.Nonzeros > held {
			t.Errorf("%+v: predicted %+v, holds %g bytes", shape, cost, held)
		}
	}
}

func TestABandIsStoredWithFewZeros(t *testing.T) {
	const n, width = 2000, 100
	var e triplets
	for i := range n {
		e.add(i, i, 2*width)
		for j := max(i-width, 0); j < i; j++ {
			e.add(i, j, -1)
			e.add(j, i, -1)
		}
	}
	var f Complete
	must(t, factor(t.Context(), &f, e.matrix(t, n, n)))
	if stored := float64(len(f.panels.store)) / f.Cost().Nonzeros; stored > 2 {
		t.Errorf("%.2f values are stored for each entry", stored)
	}
}

// TestThreadsChangeNoBit relies on these cuts.
func TestTheTopIsCutWithinPanelsAndTheirDiagonals(t *testing.T) {
	ps := &filled.system(t, 1).complete(t.Context(), t).panels
	inDiagonal, below := false, false
	for k, at := range ps.pieces[:len(ps.pieces)-1] {
		p, next := &ps.list[at.panel], ps.pieces[k+1]
		if at.row%asm.StripRows != 0 || at.row >= p.height || next.panel < at.panel || ps.rowsBetween(at, next) <= 0 {
			t.Errorf("a piece from %v to %v, in a panel of %d rows", at, next, p.height)
		}
		inDiagonal, below = inDiagonal || 0 < at.row && at.row < p.cols, below || at.row >= p.cols
	}
	if !inDiagonal || !below {
		t.Errorf("cuts within a diagonal: %v; below one: %v", inDiagonal, below)
	}
}

func TestSingleCanBeSwitched(t *testing.T) {
	defer func(name string) { must(t, asm.Use(name)) }(asm.Kernels())
	for k, shape := range testShapes() {
		s := shape.system(t, uint64(k))
		for _, kernels := range asm.Available() {
			must(t, asm.Use(kernels))
			f := s.complete(t.Context(), t)
			want := s.solve(f)
			f.Single = true
			must(t, f.Factor(t.Context(), s.formed))
			if r, n := s.residual(f), s.iterations(t, f); !(r < 1e-5) || n > 3 || f.IsSingle() != (s.border == 0) {
				t.Errorf("%s, %+v: residual %g, %d iterations, single %v", kernels, shape, r, n, f.IsSingle())
			}
			f.Single = false
			must(t, f.Factor(t.Context(), s.formed))
			if !slices.Equal(s.solve(f), want) {
				t.Errorf("%s, %+v: float32 left a trace", kernels, shape)
			}
		}
	}
}

func TestSingleGivesWayAfterAFailedPivot(t *testing.T) {
	a, f := square(t, 2, 1, 2, 2, 1), Complete{Single: true}
	must(t, factor(t.Context(), &f, a))
	if f.IsSingle() || f.Pivots() != (Pivots{Replaced: 1, Negative: 1}) {
		t.Errorf("single %v, pivots %+v", f.IsSingle(), f.Pivots())
	}
}
