package run_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/testing/runtest"
)

func TestSharedVectorStepsMatchTheKernelsAndAllocateNothing(t *testing.T) {
	rng, m := rand.New(rand.NewPCG(1, 1)), run.Multiplier{Team: runtest.Team(t, 3)}
	for _, n := range []int{0, 7, 30_011, 300_007} {
		x, y, got, want := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
		for i := range x {
			x[i], y[i] = rng.NormFloat64(), rng.NormFloat64()
		}
		asm.Mul(want, x, y)
		asm.Axpy(want, 0.3, x)
		allocations := testing.AllocsPerRun(10, func() {
			m.Map(asm.Mul, got, x, y)
			m.Update(asm.Axpy, got, 0.3, x)
		})
		if allocations > 0 || !slices.Equal(got, want) {
			t.Errorf("length %d: %v allocations, or another result", n, allocations)
		}
	}
}
