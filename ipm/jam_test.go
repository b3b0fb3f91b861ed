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
