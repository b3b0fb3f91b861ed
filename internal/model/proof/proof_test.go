package proof

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/gen"
)

func TestBlurredProofsAreRestored(t *testing.T) {
	var r Refiner
	var c ipcg.Checker
	rng := rand.New(rand.NewPCG(1, 1))
	blur := func(v []float64) []float64 {
		v = slices.Clone(v)
		for i := range v {
			v[i] = v[i]*(1+1e-8*rng.NormFloat64()) + 1e-10*rng.NormFloat64()
		}
		return Denoise(v, v, 1e-7)
	}
	for seed := range uint64(300) {
		test := gen.Random(seed)
		switch p := test.Problem; {
		case test.Kind == gen.Infeasible:
			if y := blur(test.Farkas); !r.Farkas(t.Context(), p, y) || !c.Infeasible(p, y).OK {
				t.Errorf("seed %d: %v", seed, c.Infeasible(p, y).Err())
			}
		case test.Kind == gen.Unbounded && !p.Maximize:
			if ray := blur(test.Ray); !r.Ray(t.Context(), p, ray) || !c.Ray(p, ray).OK {
				t.Errorf("seed %d: %v", seed, c.Ray(p, ray).Err())
			}
		case test.Kind == gen.Optimal:
			if r.Farkas(t.Context(), p, blur(test.Dual)) || r.Ray(t.Context(), p, blur(test.X)) {
				t.Errorf("seed %d: a false proof", seed)
			}
		}
	}
}
