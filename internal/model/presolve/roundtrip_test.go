package presolve_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/model/presolve"
	"github.com/ipcg/ipcg/internal/testing/corpus"
	"github.com/ipcg/ipcg/internal/testing/gen"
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

// A reducer is a Presolver, with all its rules or with one.
type reducer interface {
	Run(context.Context, *ipcg.Problem) (presolve.Outcome, error)
	Problem() *ipcg.Problem
	Postsolve(x, y, reducedX, reducedY []float64)
	PostsolveBasis(x, y []float64, b *ipcg.Basis, reducedX, reducedY []float64, reduced *ipcg.Basis)
	Farkas(y, reducedY []float64)
	Ray(ray, reducedRay []float64)
}

// errCertificate marks a Farkas vector or a ray that passed its check on the
// reduced model only. One that only just passes there may.
var errCertificate = errors.New("certificate lost in the undo")

func lost(v ipcg.Verdict) error {
	if v.OK {
		return nil
	}
	return fmt.Errorf("%w: %w", errCertificate, v.Err())
}

// roundTrip presolves p, solves what is left without presolve, and checks the
// answer that the undo makes of it.
func roundTrip(ctx context.Context, s reducer, p *ipcg.Problem, status string, objective float64) error {
	p, sense := minimisation(p)
	var check ipcg.Checker
	x, y, ray := make([]float64, len(p.Cost)), make([]float64, len(p.RowLower)), make([]float64, len(p.Cost))
	outcome, err := s.Run(ctx, p)
	switch {
	case err != nil:
		return err
	case outcome == presolve.DualInfeasible:
		s.Ray(ray, nil)
		return check.Ray(p, ray).Err()
	case outcome == presolve.Infeasible:
		s.Farkas(y, nil)
		return check.Infeasible(p, y).Err()
	}
	res, err := ipm.Solve(ctx, s.Problem(), ipm.Options{NoPresolve: true, Threads: 1})
	if err != nil {
		return err
	}
	if res.Status.String() != status {
		return fmt.Errorf("the reduced model is %v, want %s", res.Status, status)
	}
	switch res.Status {
	case ipm.Infeasible:
		s.Farkas(y, res.Farkas)
		return lost(check.Infeasible(p, y))
	case ipm.Unbounded:
		s.Postsolve(x, y, res.X, make([]float64, len(s.Problem().RowLower)))
		s.Ray(ray, res.Ray)
		return lost(check.Unbounded(p, x, ray))
	}
	s.Postsolve(x, y, res.X, res.Dual)
	for _, got := range []float64{p.Objective(x), res.Objective} {
		if math.Abs(sense*got-objective) > 1e-6*(1+math.Abs(objective)) {
			return fmt.Errorf("objective %v, want %v", sense*got, objective)
		}
	}
	for j, v := range x {
		// The undo may round past a bound that it found implied.
		if within := min(max(v, p.ColLower[j]), p.ColUpper[j]); math.Abs(within-v) < 1e-9 {
			x[j] = within
		}
	}
	return check.Optimal(p, x, y).Err()
}

// randomRoundTrips tries so many random cases, fewer with -short.
func randomRoundTrips(t *testing.T, s reducer, cases uint64) {
	if testing.Short() {
		cases /= 5
	}
	var losses []error
	for seed := range cases {
		c := gen.Random(seed)
		if err := roundTrip(t.Context(), s, c.Problem, c.Kind.String(), c.Objective); errors.Is(err, errCertificate) {
			losses = append(losses, fmt.Errorf("seed %d: %w", seed, err))
		} else if err != nil {
			t.Errorf("seed %d, %v: %v", seed, c.Kind, err)
		}
	}
	if uint64(len(losses)) > 1+cases/100 {
		t.Error(errors.Join(losses...))
	}
}

func TestRandomRoundTrip(t *testing.T) { randomRoundTrips(t, new(presolve.Presolver), 1000) }

func TestRandomRoundTripOfEachRule(t *testing.T) {
	for name := range presolve.Rules {
		t.Run(name, func(t *testing.T) { randomRoundTrips(t, &presolve.OneRule{Name: name}, 100) })
	}
}

// released is a Presolver that drops its working storage after each Run.
type released struct{ presolve.Presolver }

func (s *released) Run(ctx context.Context, p *ipcg.Problem) (presolve.Outcome, error) {
	defer s.Release()
	return s.Presolver.Run(ctx, p)
}

func TestReleaseKeepsTheUndo(t *testing.T) { randomRoundTrips(t, new(released), 100) }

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
