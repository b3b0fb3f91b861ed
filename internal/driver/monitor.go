package driver

const (
	// A measure has made progress when it falls to progressFactor of its record.
	progressFactor = 0.8
	// An attempt ends after this many iterations without progress: few once only
	// rounding is left to gain or crossover can take over, and more when there is
	// nothing else to try.
	stallEndgame, stallNear, stallUsual, stallPatient = 4, 7, 15, 40
	// A fall is no progress below RoundingLevel, nor below negligibleShare of the worst measure or, far from the
	// optimum, below negligibleLevel.
	negligibleShare, negligibleLevel = 1e-6, 1e-10
	// At the end of a run a residual leaves its trace in the gap, which μ cannot remove.
	// So a fall of μ is progress only while the gap is bindingShare of the worst measure.
	bindingShare = 0.1
	// μ grows without limit when there is no optimum. At suspectGrowth times
	// its record each step is tried as a certificate, and at hopelessGrowth
	// the attempt ends.
	suspectGrowth, hopelessGrowth = 10, 1e12
	// So does x or y; these are the like limits on their size.
	suspectSize, hopelessSize = 1e6, 1e40
)

// A monitor watches an attempt for stalling and divergence.
type monitor struct {
	primal, dual, mu float64 // records
	best             float64 // of the worst measure
	idle             int     // iterations since the last record
	growth, size     float64
}

func (w *monitor) observe(m *Measures, first bool) {
	if first {
		*w = monitor{primal: m.PrimalResidual, dual: m.DualResidual, mu: m.Mu, best: m.Worst()}
		return
	}
	w.idle++
	// μ may fall for ever while a residual is stuck, so a record counts only
	// if its measure is large enough to hold the attempt back.
	floor := max(RoundingLevel, negligibleShare*m.Worst()*min(1, w.best/NearlyOptimal))
	if m.Worst() > NearlyOptimal {
		floor = min(floor, negligibleLevel)
	}
	record := func(record *float64, value, measure float64) {
		if value < progressFactor**record {
			*record = value
			if measure > floor {
				w.idle = 0
			}
		}
	}
	record(&w.primal, m.PrimalResidual, m.PrimalResidual)
	record(&w.dual, m.DualResidual, m.DualResidual)
	gap := m.Gap
	if w.best <= acceptableTol && gap < bindingShare*m.Worst() {
		gap = 0
	}
	record(&w.mu, m.Mu, gap)
	record(&w.best, m.Worst(), 1)
	w.growth, w.size = m.Mu/max(w.mu, LeastMu), m.Size
}

// suspect reports whether the iterates look as if there were no optimum.
func (w *monitor) suspect() bool {
	return w.best > acceptableTol && (w.growth > suspectGrowth || w.size > suspectSize || w.idle >= 2)
}

func (w *monitor) stalled(patient bool) bool {
	switch {
	case w.size > hopelessSize:
		return true
	case w.best <= acceptableTol:
		return w.idle >= stallEndgame
	case patient:
		return w.idle >= stallPatient
	case w.best <= NearlyOptimal:
		return w.idle >= stallNear
	}
	return w.idle >= stallUsual || w.growth > hopelessGrowth
}
