package simplex_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/simplex"
	"github.com/ipcg/ipcg/internal/testing/corpus"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/internal/testing/oracle"
	"github.com/ipcg/ipcg/internal/testing/runtest"
	"github.com/ipcg/ipcg/mps"
)

// minimised makes p what Load takes, and returns the factor of its objective.
func minimised(p *ipcg.Problem) (sense float64) {
	for _, bounds := range [...][]float64{p.RowLower, p.RowUpper, p.ColLower, p.ColUpper} {
		for k, b := range bounds {
			if math.Abs(b) >= ipcg.Infinity {
				bounds[k] = b * math.Inf(1)
			}
		}
	}
	if !p.Maximize {
		return 1
	}
	for j := range p.Cost {
		p.Cost[j] = -p.Cost[j]
	}
	p.Maximize, p.Constant = false, -p.Constant
	return -1
}

// solveCold runs the simplex method from the point nearest to 0 and from a crash, and checks its answers.
func solveCold(t *testing.T, s *simplex.Solver, p *ipcg.Problem, status string, objective float64) error {
	objective *= minimised(p)
	x, y := make([]float64, len(p.Cost)), make([]float64, len(p.RowLower))
	for j := range x {
		x[j] = min(max(0, p.ColLower[j]), p.ColUpper[j])
	}
	return errors.Join(
		s.Load(t.Context(), p), s.Cross(x, y, nil), checkOutcome(s, p, s.Finish(simplex.NoLimit), status, objective),
		s.Load(t.Context(), p), s.Crash(), checkOutcome(s, p, optimiseAndFinish(s), status, objective))
}

func optimiseAndFinish(s *simplex.Solver) simplex.Outcome {
	if s.Optimise(simplex.NoLimit) == simplex.Infeasible {
		return simplex.Infeasible
	}
	return s.Finish(simplex.NoLimit)
}

func checkOutcome(s *simplex.Solver, p *ipcg.Problem, outcome simplex.Outcome, status string, objective float64) error {
	if got := [...]string{"undecided", "optimal", "infeasible", "unbounded", "stopped"}[outcome]; got != status {
		return fmt.Errorf("%s after %d pivots, want %s", got, s.Pivots(), status)
	}
	x, y := make([]float64, len(p.Cost)), make([]float64, len(p.RowLower))
	var c ipcg.Checker
	s.Solution(x, y)
	switch {
	case outcome == simplex.Infeasible:
		return c.Infeasible(p, s.Certificate()).Err()
	case outcome == simplex.Unbounded:
		return c.Unbounded(p, x, s.Certificate()).Err()
	case math.Abs(p.Objective(x)-objective) > 1e-8*max(1, math.Abs(objective)):
		return fmt.Errorf("objective %v, want %v", p.Objective(x), objective)
	}
	return c.Optimal(p, x, y).Err()
}

func TestRandomModelsFromNothing(t *testing.T) {
	var s simplex.Solver
	for seed := range uint64(1500) {
		c := gen.Random(seed)
		if err := solveCold(t, &s, c.Problem, c.Kind.String(), c.Objective); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestAwkwardModelsFromNothing(t *testing.T) {
	var s simplex.Solver
	for name, family := range gen.Awkward {
		for seed := range uint64(40) {
			p := family(seed)
			status, objective := oracle.Solve(p)
			if err := solveCold(t, &s, p, status, objective); err != nil {
				t.Errorf("%s, seed %d: %v", name, seed, err)
			}
		}
	}
}

func TestCorpusFromNothing(t *testing.T) {
	var s simplex.Solver
	for _, m := range slices.Concat(corpus.Models(t, "netlib/"), corpus.Models(t, "infeasible/")) {
		if m.Nonzeros > 12000 || testing.Short() && m.Nonzeros > 2000 || m.Name == "infeasible/cplex2" {
			continue
		}
		p, err := mps.ReadFile(m.Path)
		if err == nil {
			err = solveCold(t, &s, p, m.Status, m.Objective)
		}
		if err != nil {
			t.Errorf("%s: %v", m.Name, err)
		}
	}
}

func TestFinishStopsAtItsBudgetAndWhenCancelled(t *testing.T) {
	p := gen.QAP(7, 1)
	x, y := make([]float64, len(p.Cost)), make([]float64, len(p.RowLower))
	var s simplex.Solver
	if err := errors.Join(s.Load(t.Context(), p), s.Cross(x, y, nil)); err != nil {
		t.Fatal(err)
	}
	if outcome, err := s.Finish(simplex.Limit{Work: 1e6, Pivots: math.MaxInt}), s.Err(); outcome != simplex.Stopped || err != nil || s.Work() > 3e6 {
		t.Errorf("outcome %d after %g work: %v", outcome, s.Work(), err)
	}
	ctx := runtest.CancelAfter(t, 20)
	if err := errors.Join(s.Load(ctx, p), s.Cross(x, y, nil)); err != nil {
		t.Fatal(err)
	}
	if outcome, err := s.Finish(simplex.NoLimit), s.Err(); outcome != simplex.Stopped || err != ctx.Err() || err == nil {
		t.Errorf("outcome %d: %v", outcome, err)
	}
}
