package driver

import (
	"context"

	"github.com/ipcg/ipcg/internal/kkt"
	"github.com/ipcg/ipcg/internal/model/standard"
)

const (
	// DefaultTol is the relative accuracy that an interior point usually aims at.
	DefaultTol = 1e-8
	// NearlyOptimal is the worst measure below which a failed attempt is put
	// down to rounding, and not to the model lacking an optimum.
	NearlyOptimal = 1e-3
	// RoundingLevel is the measure below which a fall is no progress.
	RoundingLevel = 1e-15
	// LeastMu keeps a run that has passed all tolerances clear of underflow.
	LeastMu = 1e-30
)

// An Iterate is the state of an interior point method on a standard form.
type Iterate interface {
	// Reset takes a form, and the part of its objective that the user has fixed.
	Reset(ctx context.Context, form *standard.Form, constant float64, config kkt.Config) error
	// Start finds the starting point.
	Start(ctx context.Context, p Pace) error
	// Run takes steps until the Observer says to stop. It can be called again.
	Run(ctx context.Context, p Pace, watch Observer) error
	Snapshot() Snapshot
}

// An Observer sees each iterate.
type Observer interface {
	Observe(Snapshot) (stop bool, err error)
}

// A Pace says how boldly to step.
type Pace struct {
	Tol        float64 // the relative accuracy that the run aims at
	Correctors bool    // centrality correctors may follow Mehrotra's
	// Cautious centres more and solves more accurately, so that the residuals
	// are gone before D is too wide for them to be removed.
	Cautious bool
}

// Bold reports whether to leave Mehrotra's safe choices for those that are usually faster.
func (p Pace) Bold() bool { return p.Correctors && !p.Cautious }

// Measures say how good an iterate is.
type Measures struct {
	Mu                                float64
	PrimalObjective, DualObjective    float64
	PrimalResidual, DualResidual, Gap float64 // relative
	Size                              float64 // the largest x or y, relative to the data
	// ResidualGap is the share of the products s·z that the residuals take off the
	// difference of the objectives. It is 0 at a feasible point.
	ResidualGap float64
}

// Worst is the measure that must reach the tolerance. It is NaN if any is.
func (m *Measures) Worst() float64 { return max(m.PrimalResidual, m.DualResidual, m.Gap) }

// A Snapshot is all that the driver sees of an iterate. It changes none of it.
type Snapshot struct {
	Measures
	X, Y, DX, DY []float64 // the point and the last step, in the terms of the form
	CGIterations int       // since Reset
	Enlargements int       // likewise
	// Work is that since Reset, and StepWork what an iteration is expected to take.
	Work, StepWork float64
	Method         kkt.Method
	Eta            int
}
