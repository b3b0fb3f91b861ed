package presolve_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/corpus"
	"github.com/ipcg/ipcg/internal/gen"
	"github.com/ipcg/ipcg/internal/presolve"
	"github.com/ipcg/ipcg/ipm"
	"github.com/ipcg/ipcg/mps"
)

// minimisation returns p as a minimisation, and the factor of its objective.
func minimisation(p *ipcg.Problem) (*ipcg.Problem, float64) {
	if !p.Maximize {
		return p, 1
	}
	q := *p
	q.Maximize, q.Constant, q.Cost = false, -p.Constant, nil
	for _, c := range p.Cost {
		q.Cost = append(q.Cost, -c)
	}
	return &q, -1
}

// roundTrip presolves p, solves what is left without presolve, and checks the
// answer that the undo makes of it.
func roundTrip(ctx context.Context, s *presolve.Presolver, p *ipcg.Problem, status string, objective float64) error {
	p, sense := minimisation(p)
	var check ipcg.Checker
	x, y, ray := make([]float64, len(p.Cost)), make([]float64, len(p.RowLower)), make([]float64, len(p.Cost))
	outcome, err := s.Run(ctx, p)
	res := &ipm.Result{Status: ipm.Infeasible}
	switch {
	case err != nil:
		return err
	case outcome == presolve.DualInfeasible:
		s.Ray(ray, nil)
		return check.Ray(p, ray).Err()
	case outcome == presolve.Reduced:
		if res, err = ipm.Solve(ctx, s.Problem(), ipm.Options{NoPresolve: true, Threads: 1}); err != nil {
			return err
		}
	}
	if res.Status.String() != status {
		return fmt.Errorf("the reduced model is %v, want %s", res.Status, status)
	}
	switch res.Status {
	case ipm.Infeasible:
		s.Farkas(y, res.Farkas)
		return check.Infeasible(p, y).Err()
	case ipm.Unbounded:
		s.Postsolve(x, y, res.X, make([]float64, len(s.Problem().RowLower)))
		s.Ray(ray, res.Ray)
		return check.Unbounded(p, x, ray).Err()
	}
	s.Postsolve(x, y, res.X, res.Dual)
	for _, got := range []float64{p.Objective(x), res.Objective} {
		if math.Abs(sense*got-objective) > 1e-6*(1+math.Abs(objective)) {
			return fmt.Errorf("objective %v, want %v", sense*got, objective)
		}
	}
	return check.Optimal(p, x, y).Err()
}

func TestRandomRoundTrip(t *testing.T) {
	cases := uint64(600)
	if testing.Short() {
		cases = 100
	}
	var s presolve.Presolver
	for seed := range cases {
		c := gen.Random(seed)
		if err := roundTrip(t.Context(), &s, c.Problem, c.Kind.String(), c.Objective); err != nil {
			t.Errorf("seed %d, %v: %v", seed, c.Kind, err)
		}
	}
}

func TestCorpusRoundTrip(t *testing.T) {
	maxNonzeros := 6000
	if testing.Short() {
		maxNonzeros = 1000
	}
	var s presolve.Presolver
	for _, m := range corpus.Models(t, "netlib/") {
		if m.Nonzeros > maxNonzeros {
			continue
		}
		p, err := mps.ReadFile(m.Path)
		if err == nil {
			err = roundTrip(t.Context(), &s, p, m.Status, m.Objective)
		}
		if err != nil {
			t.Errorf("%s: %v", m.Name, err)
		}
	}
}
