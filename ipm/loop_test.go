package ipm

import (
	"testing"

	"github.com/ipcg/ipcg/internal/driver"
)

func TestCentringWaitsForLaggingResiduals(t *testing.T) {
	for _, c := range []struct{ muAffine, residualGap, want float64 }{
		{1, 0, mostSigma},
		{1, -3, mostSigma},
		{1, 0.75, 0.5625},
		{1, 40, 1},
		{0.5, 0.75, 0.125}, // Mehrotra's rule asks for no more
	} {
		if got := centring(c.muAffine, &driver.Measures{Mu: 1, ResidualGap: c.residualGap}, 0, driver.Pace{}, true); got != c.want {
			t.Errorf("%+v: σ = %g", c, got)
		}
	}
}
