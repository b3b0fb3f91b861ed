package ipm

import (
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/gen"
)

// The starting point, the centring, the correctors and the step lengths all show in
// the number of iterations.
func TestFewIterationsReachTheOptimum(t *testing.T) {
	for name, c := range map[string]struct {
		p    *ipcg.Problem
		most int
	}{
		"multicommodity": {gen.Multicommodity(150, 4, 1), 13},
		"stochastic":     {gen.Stochastic(100, 1), 14},
		"assignment":     {gen.QAP(6, 1), 7},
	} {
		iterations := func(opt Options) int {
			res, err := Solve(t.Context(), c.p, opt)
			if err != nil || res.Status != Optimal || res.Stats.Pivots > 0 {
				t.Fatalf("%s: %+v, %v", name, res, err)
			}
			return res.Stats.Iterations
		}
		corrected, plain := iterations(Options{NoCrossover: true}), iterations(Options{NoCrossover: true, NoCorrectors: true})
		if corrected > c.most || corrected > plain || plain > 2*c.most {
			t.Errorf("%s: %d iterations, and %d by Mehrotra's rules alone; want at most %d", name, corrected, plain, c.most)
		}
	}
}
