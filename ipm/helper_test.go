package ipm_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/corpus"
	"github.com/ipcg/ipcg/ipm"
	"github.com/ipcg/ipcg/mps"
)

// verify returns an error unless res has the status and objective, and the proof of them.
func verify(p *ipcg.Problem, res *ipm.Result, status string, objective float64) error {
	if res.Status.String() != status {
		return fmt.Errorf("status %v, want %v", res.Status, status)
	}
	var c ipcg.Checker
	switch res.Status {
	case ipm.Infeasible:
		if res.CrossedRow >= 0 || res.CrossedCol >= 0 {
			return nil
		}
		return c.Infeasible(p, res.Farkas).Err()
	case ipm.Unbounded:
		return c.Unbounded(p, res.X, res.Ray).Err()
	}
	if math.Abs(res.Objective-objective) > 1e-6*max(1, math.Abs(objective)) {
		return fmt.Errorf("objective %v, want %v", res.Objective, objective)
	}
	return c.Optimal(p, res.X, res.Dual).Err()
}

func solve(t *testing.T, p *ipcg.Problem, opt ipm.Options) *ipm.Result {
	t.Helper()
	res, err := ipm.Solve(t.Context(), p, opt)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func read(t *testing.T, m corpus.Model) *ipcg.Problem {
	t.Helper()
	p, err := mps.ReadFile(m.Path)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// algorithms are the values of Options.Algorithm.
var algorithms = [...]ipm.Algorithm{0, ipm.Interior, ipm.Simplex}

// paths are each algorithm, with presolve and without.
func paths() (all []ipm.Options) {
	for _, algorithm := range algorithms {
		all = append(all, ipm.Options{Algorithm: algorithm}, ipm.Options{Algorithm: algorithm, NoPresolve: true})
	}
	return all
}

func describe(path ipm.Options) string {
	return fmt.Sprintf("%v, presolve %v", path.Algorithm, !path.NoPresolve)
}

// methods are the combinations of options that must each solve any small model.
func methods() map[string]ipm.Options {
	all := map[string]ipm.Options{"default": {}}
	for _, presolve := range []bool{true, false} {
		all[fmt.Sprintf("simplex,presolve=%v", presolve)] = ipm.Options{Algorithm: ipm.Simplex, NoPresolve: !presolve}
		all[fmt.Sprintf("ldl,presolve=%v", presolve)] = ipm.Options{Precond: ipm.LDL, NoPresolve: !presolve}
		for _, precond := range []ipm.Precond{ipm.Auto, ipm.Hybrid, ipm.CCF, ipm.Splitting, ipm.Cholesky} {
			for _, variant := range []ipm.Variant{ipm.PCG, ipm.CGNE, ipm.CGNR} {
				all[fmt.Sprintf("%v,%v,presolve=%v", precond, variant, presolve)] = ipm.Options{Algorithm: ipm.Interior, Precond: precond, CG: variant, NoPresolve: !presolve}
			}
		}
	}
	return all
}
