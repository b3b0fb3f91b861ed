package simplex

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/model/derive"
	"github.com/ipcg/ipcg/internal/testing/gen"
)

func crashed(t *testing.T, p *ipcg.Problem) *Solver {
	t.Helper()
	s := new(Solver)
	if err := errors.Join(s.Load(t.Context(), new(derive.Minimisation).Of(p)), s.Crash()); err != nil {
		t.Fatal(err)
	}
	return s
}

func build(t *testing.T, b *ipcg.Builder) *ipcg.Problem {
	t.Helper()
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// optimum returns the objective that Optimise reaches, and asks that Finish needs no pivot.
func optimum(t *testing.T, s *Solver) float64 {
	t.Helper()
	outcome, pivots := s.Optimise(NoLimit), s.Pivots()
	if finished := s.Finish(NoLimit); outcome != Optimal || finished != Optimal || s.Pivots() > pivots {
		t.Fatalf("outcomes %d after %d pivots and %d after %d", outcome, pivots, finished, s.Pivots())
	}
	p := s.model.source
	x, y := make([]float64, len(p.Cost)), make([]float64, len(p.RowLower))
	s.Solution(x, y)
	if err := new(ipcg.Checker).Optimal(p, x, y).Err(); err != nil {
		t.Fatal(err)
	}
	return p.Objective(x)
}

func TestPivotCounts(t *testing.T) {
	for name, c := range map[string]struct {
		p      *ipcg.Problem
		perRow float64
	}{
		"assignment": {gen.Network("assignment", 200, 1), 1.4},
		"transport":  {gen.Network("transport", 200, 1), 1.8},
		"flow":       {gen.Multicommodity(100, 5, 1), 1.5},
		"stochastic": {gen.Stochastic(100, 1), 1.5},
		"dense":      {gen.Dense(40, 100, 1), 1.8},
		"degenerate": {gen.QAP(6, 1), 1.5},
	} {
		s := crashed(t, c.p)
		optimum(t, s)
		if perRow := float64(s.Pivots()) / float64(s.model.m); perRow > c.perRow {
			t.Errorf("%s: %.2f pivots a row, want at most %v", name, perRow, c.perRow)
		}
	}
}

func TestUpdatedWeightsAreTheTrueOnes(t *testing.T) {
	for name, p := range map[string]*ipcg.Problem{"dense": gen.Dense(60, 150, 1), "flow": gen.Multicommodity(60, 4, 1)} {
		var s Solver
		if err := errors.Join(s.Load(t.Context(), new(derive.Minimisation).Of(p)), s.Install(new(ipcg.Basis))); err != nil {
			t.Fatal(err)
		}
		// The weights must outlast each stop, and each refactorisation.
		for pivots := 10; s.Optimise(Limit{inf, pivots}) == Stopped && s.optimiser.stage != primalPhase2; pivots += 10 {
			for position, got := range s.optimiser.dual.weight {
				row := s.basis.lu.SolveRow(int32(position))
				if want := max(asm.Dot(row.Val, row.Val), leastWeight); math.Abs(got-want) > 1e-6*want {
					t.Fatalf("%s: after %d pivots a weight is %v, want %v", name, pivots, got, want)
				}
			}
		}
		if s.Pivots() < 50 || s.basis.factorisations < 2 {
			t.Errorf("%s: only %d pivots on %d factorisations", name, s.Pivots(), s.basis.factorisations)
		}
	}
}

// The cheapest half of the items must be taken, and flips take all but one of them.
func TestBoundFlippingFillsAKnapsackInOnePivot(t *testing.T) {
	var b ipcg.Builder
	var weight, cost []ipcg.Term
	for _, k := range rand.New(rand.NewPCG(1, 1)).Perm(200) {
		item := b.Var("", 0, 1)
		weight, cost = append(weight, item.Times(1)), append(cost, item.Times(float64(k+1)))
	}
	b.AtLeast("", 100.5, weight...)
	b.Minimize(cost...)
	s := crashed(t, build(t, &b))
	if got, want := optimum(t, s), 100*101/2+50.5; got != want || s.Pivots() != 1 {
		t.Errorf("%v after %d pivots, want %v after 1", got, s.Pivots(), want)
	}
}

func TestPhase1EndsDualFeasibleWithoutShifts(t *testing.T) {
	p := gen.Dense(20, 100, 1)
	for j := range p.Cost {
		_, val := p.A.Col(j)
		p.Cost[j] -= val[0] // a multiple of an equation, so the optimum stays
	}
	s, passed := crashed(t, p), false
	for pivots := 0; s.Optimise(Limit{inf, pivots}) == Stopped && s.optimiser.stage == dualPhase1; pivots++ {
		passed = true
	}
	if !passed || s.optimiser.stage != dualPhase2 {
		t.Fatalf("phase 1 was seen: %v; the stage is now %d", passed, s.optimiser.stage)
	}
	for j, cost := range s.d.cost {
		if given := s.model.given.cost[j]; math.Abs(cost-given) > 1e-4*(s.d.costUnit+math.Abs(given)) {
			t.Errorf("cost %d is shifted from %v to %v", j, given, cost)
		}
	}
	optimum(t, s)
}

func TestASingularBasisIsRepaired(t *testing.T) {
	var b ipcg.Builder
	x, twin, y := b.Var("x", 0, 4), b.Var("twin", 0, 4), b.Var("y", 0, 4)
	b.AtLeast("a", 3, x.Times(1), twin.Times(2), y.Times(1))
	b.AtLeast("b", 4, x.Times(2), twin.Times(4), y.Times(1))
	b.Minimize(x.Times(3), twin.Times(7), y.Times(2))
	var s Solver
	singular := &ipcg.Basis{Cols: []ipcg.BasisStatus{ipcg.Basic, ipcg.Basic, ipcg.AtLower}, Rows: []ipcg.BasisStatus{ipcg.AtLower, ipcg.AtLower}}
	if err := s.Load(t.Context(), new(derive.Minimisation).Of(build(t, &b))); err != nil {
		t.Fatal(err)
	}
	if s.d.install(singular) {
		t.Error("the basis is taken for regular")
	}
	if err := s.Install(singular); err != nil {
		t.Fatal(err)
	}
	if got := optimum(t, &s); got != 7 {
		t.Errorf("objective %v, want 7", got)
	}
}

func TestPricingFindsTheGreatestMerit(t *testing.T) {
	rng, s := rand.New(rand.NewPCG(1, 1)), crashed(t, gen.Dense(1, 1, 1))
	var p pricing
	p.reset(500)
	for range 3000 {
		p.set(rng.Int32N(500), max(rng.NormFloat64(), 0))
		best, most := p.best(&s.meter), asm.MaxAbs(p.merit)
		if best == none && most > 0 || best != none && p.merit[best] != most {
			t.Fatalf("candidate %d is taken, where the greatest merit is %v", best, most)
		}
		if best != none && rng.IntN(3) == 0 {
			p.set(best, 0)
		}
	}
}

// At a degenerate vertex the values leave the basis open, and the hint closes it.
func TestCrossoverKeepsAHintedBasis(t *testing.T) {
	p := gen.Network("assignment", 60, 1)
	s := crashed(t, p)
	optimum(t, s)
	var basis ipcg.Basis
	x, y := make([]float64, len(p.Cost)), make([]float64, len(p.RowLower))
	s.Solution(x, y)
	s.Basis(&basis)
	pivots := func(hint *ipcg.Basis) int {
		if err := errors.Join(s.Load(t.Context(), s.model.source), s.Cross(x, y, hint)); err != nil {
			t.Fatal(err)
		}
		optimum(t, s)
		return s.Pivots()
	}
	if with, without := pivots(&basis), pivots(nil); with > 0 || without == 0 {
		t.Errorf("%d pivots with the hint and %d without", with, without)
	}
}
