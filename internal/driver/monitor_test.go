package driver

import "testing"

func TestAFallingMuIsProgressOnlyWhileTheGapBinds(t *testing.T) {
	for gap, wantStall := range map[float64]bool{2e-10: true, 5e-9: false} {
		var w monitor
		m := Measures{Mu: 1e-6, PrimalResidual: 5e-9, Gap: gap}
		for k := range stallEndgame + 1 {
			w.observe(&m, k == 0)
			m.Mu /= 2
		}
		if w.stalled(false) != wantStall {
			t.Errorf("with a stuck residual and a gap of %g, stalled is %v", gap, !wantStall)
		}
	}
}
