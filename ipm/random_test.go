package ipm_test

import (
	"flag"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/ipm"
)

var randomCases = flag.Uint64("random", 300, "how many random models each method solves")

func eachCase(f func(seed uint64, c gen.Case)) {
	n := *randomCases
	if testing.Short() {
		n /= 10
	}
	for seed := range n {
		f(seed, gen.Random(seed))
	}
}

// One Solver takes every model, so that stale workspace would show.
func TestRandomModels(t *testing.T) {
	for name, opt := range methods() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var s ipm.Solver
			eachCase(func(seed uint64, c gen.Case) {
				res, err := s.Solve(t.Context(), c.Problem, opt)
				if err == nil {
					err = verify(c.Problem, res, c.Kind.String(), c.Objective)
				}
				if err != nil {
					t.Errorf("seed %d: %v", seed, err)
				}
			})
		})
	}
}

// The diagonal alone and the paper's fixed tolerances may give up, but not err.
func TestWeakMethodsClaimNothingFalse(t *testing.T) {
	paperCGNR := ipm.Paper()
	paperCGNR.CG = ipm.CGNR
	for name, opt := range map[string]ipm.Options{"diagonal": {Precond: ipm.Diagonal}, "paper": ipm.Paper(), "paper,cgnr": paperCGNR} {
		decided, total := 0, 0
		eachCase(func(seed uint64, c gen.Case) {
			total++
			if res := solve(t, c.Problem, opt); res.Status <= ipm.Unbounded {
				decided++
				if err := verify(c.Problem, res, c.Kind.String(), c.Objective); err != nil {
					t.Errorf("%s, seed %d: %v", name, seed, err)
				}
			}
		})
		if decided < total*9/10 {
			t.Errorf("%s decides only %d of %d models", name, decided, total)
		}
	}
}

func TestPermutingAndRescalingKeepTheAnswer(t *testing.T) {
	eachCase(func(seed uint64, c gen.Case) {
		for name, p := range map[string]*ipcg.Problem{"permuted": gen.Permute(c.Problem, seed), "rescaled": gen.Rescale(c.Problem, seed)} {
			for _, opt := range paths() {
				if err := verify(p, solve(t, p, opt), c.Kind.String(), c.Objective); err != nil {
					t.Errorf("seed %d, %s, %s: %v", seed, name, describe(opt), err)
				}
			}
		}
	})
}

func TestMethodsAgreeOnStructuredModels(t *testing.T) {
	for model, p := range map[string]*ipcg.Problem{
		"qap": gen.QAP(5, 1), "flow": gen.Multicommodity(30, 3, 1), "stochastic": gen.Stochastic(60, 1),
	} {
		want := solve(t, p, ipm.Options{}).Objective
		for name, opt := range methods() {
			if err := verify(p, solve(t, p, opt), "optimal", want); err != nil {
				t.Errorf("%s, %s: %v", model, name, err)
			}
		}
	}
}
