package driver

import (
	"context"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/kkt"
)

// An Algorithm is a method, or the choice among them.
type Algorithm uint8

const (
	Auto Algorithm = iota
	Interior
	Simplex
)

// Options are those of package ipm, with their defaults filled in but for those
// that depend on the machine.
type Options struct {
	Algorithm          Algorithm
	Start              *ipcg.Basis
	Tol                float64
	MaxIter, MaxPivots int
	TimeLimit          time.Duration
	Threads            int
	MemoryLimit        int64

	NoPresolve, NoCrossover, NoCorrectors bool
	// Linear has the options that concern the linear algebra. The driver adds the rest.
	Linear kkt.Config
	Custom Preconditioner

	// NewIterate makes the workspaces of the interior point method.
	NewIterate func() Iterate
	// Listener, if not nil, hears of the progress.
	Listener Listener
}

// A Preconditioner is the user's own.
type Preconditioner interface {
	Prepare(ctx context.Context, a *csc.Matrix, d []float64) error
	Precondition(z, r []float64)
}

// A Listener hears of each iteration, and now and then of the pivots. It reports
// whether to go on.
type Listener interface {
	Hear(Progress) bool
}

// SimplexStage is the Stage of the simplex method.
const SimplexStage = "simplex"

// Progress is in the terms of the model as given.
type Progress struct {
	Measures
	Stage                            string
	Iterations, CGIterations, Pivots int
	Method                           kkt.Method
	Eta                              int
	Elapsed                          time.Duration
}
