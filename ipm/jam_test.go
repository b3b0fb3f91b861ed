package ipm

import (
	"math"
	"slices"
	"testing"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/driver"
	"github.com/ipcg/ipcg/internal/kkt"
	"github.com/ipcg/ipcg/internal/model/standard"
	"github.com/ipcg/ipcg/internal/testing/gen"
)

func TestOnlyShortStepsOutwardsAreAJam(t *testing.T) {
	for name, c := range map[string]struct {
		step, muFactor, growth, gap float64
		enlargements                int
		want                        int // the step that reports a jam, or 0
	}{
		"creeping outwards":     {0.05, 0.99, 1.5, 1, 0, jammedRun},
		"long steps":            {0.5, 0.99, 1.5, 1, 0, 0},
		"μ still falls":         {0.1, 0.85, 1.5, 1, 0, 0},
		"the size stays":        {0.05, 0.99, 1, 1, 0, 0},
		"near the optimum":      {0.05, 0.99, 1.5, driver.NearlyOptimal / 2, 0, 0},
		"enlarged often enough": {0.05, 0.99, 1.5, 1, mostEnlargements, 0},
	} {
		j, m, got := jam{mu: 1, size: 1, enlargements: c.enlargements}, driver.Measures{Mu: 1, Size: 1, Gap: c.gap}, 0
		for k := 1; k < 10 && got == 0; k++ {
			m.Mu, m.Size = m.Mu*c.muFactor, m.Size*c.growth
			if j.observe(&m, c.step) {
				got = k
			}
		}
		if got != c.want {
			t.Errorf("%s: jammed at step %d, want %d", name, got, c.want)
		}
	}
}

func TestEnlargingRaisesEveryProductAndLowersNothing(t *testing.T) {
	var form standard.Form
	var it iterate
	ctx := t.Context()
	if err := form.Reset(ctx, gen.Multicommodity(20, 3, 1)); err != nil {
		t.Fatal(err)
	}
	if err := it.Reset(ctx, &form, 0, kkt.Config{Variant: kkt.PCG, Memory: 1 << 30}); err != nil {
		t.Fatal(err)
	}
	if err := it.Start(ctx, driver.Pace{Correctors: true}); err != nil {
		t.Fatal(err)
	}
	least, s, z := enlargement*it.Mu, slices.Clone(it.s), slices.Clone(it.z)
	it.enlarge()
	for k := range s {
		if want := max(least, s[k]*z[k]); it.s[k] < s[k] || it.z[k] < z[k] || math.Abs(it.s[k]*it.z[k]-want) > 1e-12*want {
			t.Fatalf("term %d went from %g·%g to %g·%g, want the product %g", k, s[k], z[k], it.s[k], it.z[k], want)
		}
	}
	if got := it.Snapshot().Enlargements; got != 1 {
		t.Errorf("%d enlargements are reported", got)
	}
	// The errors that a solve may leave follow these, and must not grow with μ alone.
	primal, dual := it.residualPerMu*it.Mu, it.dualResidualPerMu*it.Mu
	if primal > 1.001*asm.MaxAbs(it.rp) || dual > 1.001*it.DualResidual {
		t.Errorf("the residuals are taken for %g and %g, but are %g and %g", primal, dual, asm.MaxAbs(it.rp), it.DualResidual)
	}
}
