package ipm

import (
	"math"

	"github.com/ipcg/ipcg/internal/driver"
)

const (
	// A step is jammed if it is shorter than jammedStep and leaves jammedMu of μ,
	// while the point grows to jammedGrowth times its size before such steps.
	jammedStep, jammedMu, jammedGrowth = 0.2, 0.9, 1.2
	// After jammedRun of those in a row, every product s·z is raised to enlargement
	// times μ; but only mostEnlargements times, since a model without an optimum jams too.
	jammedRun, enlargement, mostEnlargements = 2, 100, 3
)

// A jam is the sign of a starting point that was too small for the optimum: the
// iterates creep outwards along the boundary, and μ stays where it is.
type jam struct {
	mu, size     float64 // the last μ, and the greatest size before the short steps
	shortSteps   int
	enlargements int
}

// observe takes the measures after a step, and reports whether to enlarge the point.
func (j *jam) observe(m *driver.Measures, step float64) bool {
	short := step < jammedStep && m.Mu > jammedMu*j.mu
	j.mu = m.Mu
	if !short {
		j.shortSteps, j.size = 0, max(j.size, m.Size)
		return false
	}
	j.shortSteps++
	return j.shortSteps >= jammedRun && m.Size > jammedGrowth*j.size && j.enlargements < mostEnlargements && m.Worst() > driver.NearlyOptimal
}

// enlarge starts again from the iterate, moved further inside. Each term with too
// small a product gets the same amount on s and on z, in units that balance the two.
func (it *iterate) enlarge() {
	logRatio := 0.0
	for k, s := range it.s {
		logRatio += math.Log(s / it.z[k])
	}
	unit, product := math.Exp(logRatio/float64(2*len(it.s))), enlargement*it.Mu
	for k, s := range it.s {
		if lack, sum := product-s*it.z[k], s/unit+it.z[k]*unit; lack > 0 {
			amount := 2 * lack / (sum + math.Sqrt(sum*sum+4*lack))
			it.raise(k, amount*unit, amount/unit)
		}
	}
	it.begin(it.jam.enlargements + 1)
}
