package presolve_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/model/presolve"
	"github.com/ipcg/ipcg/internal/testing/corpus"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/internal/testing/runtest"
	"github.com/ipcg/ipcg/mps"
)

func TestOtherCostsAndBoundsAllocateNothing(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	runtime.GC() // a collection in the background would allocate
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	ctx, rng := context.Background(), rand.New(rand.NewPCG(1, 1))
	models := []*ipcg.Problem{gen.QAP(5, 1), gen.Multicommodity(200, 5, 1), gen.Stochastic(50, 1)}
	for seed := range uint64(200) {
		p, _ := minimisation(gen.Random(seed).Problem)
		models = append(models, p)
	}
	for k, p := range models {
		var s presolve.Presolver
		s.Run(ctx, p)
		x, y := make([]float64, len(p.Cost)), make([]float64, len(p.RowLower))
		zeros := make([]float64, len(x)+len(y))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		for range 3 {
			for j := range p.Cost {
				p.Cost[j] = float64(rng.IntN(5))
				p.ColUpper[j] += float64(rng.IntN(3))
			}
			if outcome, _ := s.Run(ctx, p); outcome == presolve.Reduced {
				s.Postsolve(x, y, zeros[:len(s.Problem().Cost)], zeros[:len(s.Problem().RowLower)])
			}
		}
		if runtime.ReadMemStats(&after); after.Mallocs > before.Mallocs {
			t.Errorf("model %d: %d allocations", k, after.Mallocs-before.Mallocs)
		}
	}
}

func text(p *ipcg.Problem) string {
	return fmt.Sprint(p.Cost, p.Constant, *p.A, p.RowLower, p.RowUpper, p.ColLower, p.ColUpper)
}

func TestRunRepeatsAndLeavesItsInputAlone(t *testing.T) {
	var used presolve.Presolver
	for seed := range uint64(200) {
		p, _ := minimisation(gen.Random(seed).Problem)
		fresh := presolve.Presolver{Once: seed%2 == 0}
		outcome, _ := fresh.Run(t.Context(), p)
		again, _ := used.Run(t.Context(), p)
		if outcome != again || outcome == presolve.Reduced && text(fresh.Problem()) != text(used.Problem()) {
			t.Errorf("seed %d: a used Presolver differs from a fresh one", seed)
		}
		if original, _ := minimisation(gen.Random(seed).Problem); text(p) != text(original) {
			t.Errorf("seed %d: the input changed", seed)
		}
	}
}

func TestCancellation(t *testing.T) {
	p := gen.Multicommodity(1000, 8, 1)
	var s presolve.Presolver
	polls := 0
	for ; ; polls++ {
		ctx := runtest.CancelAfter(t, polls)
		_, err := s.Run(ctx, p)
		if cancelled := ctx.Fired(); cancelled != errors.Is(err, context.Canceled) {
			t.Fatalf("after %d polls: cancelled %v, error %v", polls, cancelled, err)
		}
		if err == nil {
			break
		}
	}
	if polls < 10 {
		t.Errorf("only %d polls", polls)
	}
}

// build returns a model with n columns in [0, 9] of cost 1, and n+1 rows equal to 0.
func build(t *testing.T, n int, fill func(p *ipcg.Problem, set func(i, j int, v float64))) *ipcg.Problem {
	p := &ipcg.Problem{
		Cost: slices.Repeat([]float64{1}, n), ColLower: make([]float64, n), ColUpper: slices.Repeat([]float64{9}, n),
		RowLower: make([]float64, n+1), RowUpper: make([]float64, n+1),
	}
	var rows, cols []int
	var values []float64
	fill(p, func(i, j int, v float64) { rows, cols, values = append(rows, i), append(cols, j), append(values, v) })
	var err error
	if p.A, err = csc.FromTriplets(n+1, n, rows, cols, values); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestLongLinesCostLinearWork(t *testing.T) {
	n := 50_000
	if testing.Short() {
		n /= 10
	}
	for name, fill := range map[string]func(*ipcg.Problem, func(i, j int, v float64)){
		"a chain of doubletons under a dense row": func(p *ipcg.Problem, set func(i, j int, v float64)) {
			for j := range n {
				if set(n, j, 1); j > 0 {
					set(j, j, 1)
					set(j, j-1, -1)
				}
			}
			p.RowLower[n], p.RowUpper[n] = 5, inf
		},
		"a chain of forcing rows under a dense row": func(p *ipcg.Problem, set func(i, j int, v float64)) {
			for j := range n {
				set(n, j, 1)
				if set(j, j, 1); j+1 < n {
					set(j, j+1, -1)
				}
				p.RowLower[j], p.Cost[j] = -inf, -1
			}
			p.RowUpper[n] = 5
		},
		"doubletons with a dense column": func(p *ipcg.Problem, set func(i, j int, v float64)) {
			for j := 1; j < n; j++ {
				set(j, 0, 1+float64(j)/float64(n))
				set(j, j, -1)
				set(n, j, 1)
			}
			p.RowLower[n], p.RowUpper[n] = 5, inf
		},
		"singleton rows of a dense column": func(p *ipcg.Problem, set func(i, j int, v float64)) {
			for i := range n {
				set(i, 0, 1)
				p.RowLower[i], p.RowUpper[i] = float64(i)/float64(n), inf
			}
		},
		"slacks of a dense row": func(p *ipcg.Problem, set func(i, j int, v float64)) {
			for j := range n {
				set(n, j, float64(1+j%7))
			}
			clear(p.Cost[1:])
			p.RowLower[n], p.RowUpper[n] = 1000, 1000
		},
	} {
		p := build(t, n, fill)
		var s presolve.Presolver
		outcome, err := s.Run(t.Context(), p)
		if outcome != presolve.Reduced || err != nil || shapeOf(s.Problem()) != (shape{}) {
			t.Errorf("%s: outcome %v, error %v, left %v", name, outcome, err, shapeOf(s.Problem()))
			continue
		}
		if size := float64(2*n + p.A.Nonzeros()); s.Work > 20*size {
			t.Errorf("%s: work %g for size %g", name, s.Work, size)
		}
		x, y := make([]float64, n), make([]float64, n+1)
		s.Postsolve(x, y, nil, nil)
		if err := new(ipcg.Checker).Optimal(p, x, y).Err(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestCorpusModelsShrink(t *testing.T) {
	for name, limit := range map[string]shape{
		"netlib/greenbea":   {950, 3000, 23000},
		"netlib/stocfor3":   {8200, 7500, 52000},
		"kennington/ken-11": {5500, 12200, 27000},
		"pds/pds-06":        {2700, 19000, 45000},
	} {
		p, err := mps.ReadFile(corpus.Find(t, name).Path)
		if err != nil {
			t.Fatal(err)
		}
		var s presolve.Presolver
		if _, err := s.Run(t.Context(), p); err != nil {
			t.Fatal(err)
		}
		if got := shapeOf(s.Problem()); got[0] > limit[0] || got[1] > limit[1] || got[2] > limit[2] {
			t.Errorf("%s: left %v, want at most %v", name, got, limit)
		}
	}
}
