package ipm

import "testing"

func TestAFallingMuIsProgressOnlyWhileTheGapBinds(t *testing.T) {
	for gap, wantStall := range map[float64]bool{2e-10: true, 5e-9: false} {
		var w monitor
		m := measures{mu: 1e-6, primalResidual: 5e-9, gap: gap}
		for k := range stallEndgame + 1 {
			w.observe(&m, k == 0)
			m.mu /= 2
		}
		if w.stalled(false) != wantStall {
			t.Errorf("with a stuck residual and a gap of %g, stalled is %v", gap, !wantStall)
		}
	}
}
