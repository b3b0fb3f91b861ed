package presolve_test

import (
	"context"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/model/presolve"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/ipm"
)

// postsolvedBasis returns the basis of p that the undo makes of an optimal one of the reduced model.
func postsolvedBasis(ctx context.Context, s reducer, p *ipcg.Problem) *ipcg.Basis {
	if outcome, err := s.Run(ctx, p); err != nil || outcome != presolve.Reduced {
		return nil
	}
	res, err := ipm.Solve(ctx, s.Problem(), ipm.Options{NoPresolve: true, Threads: 1})
	if err != nil || res.Basis == nil {
		return nil
	}
	var b ipcg.Basis
	s.PostsolveBasis(make([]float64, len(p.Cost)), make([]float64, len(p.RowLower)), &b, res.X, res.Dual, res.Basis)
	return &b
}

func countBasic(statuses []ipcg.BasisStatus) (count int) {
	for _, s := range statuses {
		if s == ipcg.Basic {
			count++
		}
	}
	return count
}

// checkBases asks that each basis has the right size, and that all but a few are optimal.
func checkBases(t *testing.T, s reducer, cases uint64, mostNotOptimal int) {
	var notOptimal []uint64
	for seed := range cases {
		c := gen.Random(seed)
		if c.Kind != gen.Optimal {
			continue
		}
		p, _ := minimisation(c.Problem)
		b := postsolvedBasis(t.Context(), s, p)
		if b == nil {
			t.Fatalf("seed %d: the reduced model has no optimal basis", seed)
		}
		if got := countBasic(b.Cols) + countBasic(b.Rows); got != len(b.Rows) {
			t.Errorf("seed %d: %d basic variables for %d rows", seed, got, len(b.Rows))
		}
		if _, err := ipm.Sensitivity(t.Context(), p, b); err != nil {
			notOptimal = append(notOptimal, seed)
		}
	}
	if len(notOptimal) > mostNotOptimal {
		t.Errorf("the basis is not optimal for the seeds %v", notOptimal)
	}
}

func TestBasisThroughEachRule(t *testing.T) {
	for name := range presolve.Rules {
		// A basic equation can come back with a dual, and a free nonbasic column as two with bounds.
		most := map[string]int{"sparsify": 3, "parallel columns": 1}[name]
		t.Run(name, func(t *testing.T) { checkBases(t, &presolve.OneRule{Name: name}, 150, most) })
	}
}

func TestBasisThroughAllRules(t *testing.T) {
	checkBases(t, new(presolve.Presolver), 600, 3)
}

func TestImpliedBoundsHideNoReduction(t *testing.T) {
	// Two flows meet a demand, and each pays a fixed charge: x ≤ 4·y, with y in [0, 1].
	fixedCharge := table{{1, 2, 8, 2}, {0, 0, 0, 0}, {inf, inf, 1, 1}, {-inf, 1, 0, -4, 0, 0}, {-inf, 0, 1, 0, -4, 0}, {5, 1, 1, 0, 0, inf}}
	// The first three columns differ only in cost, and the rows keep each within 1.
	partition := table{{3, 2, 4, 2, 2}, {0, 0, 0, 0, 0}, {1, 1, 1, 1, 1}, {1, 1, 1, 1, 1, 0, 1}, {1, 1, 1, 1, 0, 1, 1}}
	for _, c := range []struct {
		model     table
		objective float64
	}{{fixedCharge, 13}, {partition, 2}} {
		s, p := new(presolve.Presolver), c.model.problem(t)
		if err := roundTrip(t.Context(), s, p, "optimal", c.objective); err != nil {
			t.Error(err)
		}
		if left := shapeOf(s.Problem()); left[0] > 1 || left[1] > 2 {
			t.Errorf("left %v", left)
		}
		if _, err := ipm.Sensitivity(t.Context(), p, postsolvedBasis(t.Context(), s, p)); err != nil {
			t.Error(err)
		}
	}
}

func TestImpliedBoundsGoOnlyOnRequest(t *testing.T) {
	// Each column is in [0, 9], and the rows keep it below that.
	model := table{{-1, -1, -1}, {0, 0, 0}, {9, 9, 9}, {-inf, 1, 2, 3, 6}, {-inf, 3, 1, 2, 6}, {-inf, 2, 3, 1, 6}}
	for drop, want := range map[bool]float64{false: 9, true: inf} {
		s := &presolve.Presolver{DropBounds: drop}
		if err := roundTrip(t.Context(), s, model.problem(t), "optimal", -3); err != nil {
			t.Error(err)
		}
		if got := s.Problem().ColUpper; len(got) != 3 || got[0] != want {
			t.Errorf("DropBounds %v leaves the upper bounds %v", drop, got)
		}
	}
	checkBases(t, &presolve.Presolver{DropBounds: true}, 600, 3)
}
