package newton

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/csc"
)

// A Method is a preconditioner, or a rule for choosing among them.
type Method uint8

// The values match those of ipm.Precond.
const (
	Auto Method = iota
	Hybrid
	Controlled
	Splitting
	Complete
	Diagonal
	Custom
)

// Phases returns the preconditioners of this package that m may come to use,
// Diagonal first.
func (m Method) Phases() []Method { return phases[m] }

var phases = [...][]Method{
	Auto:       {Diagonal, Complete, Splitting},
	Hybrid:     {Diagonal, Controlled, Splitting},
	Controlled: {Diagonal, Controlled},
	Splitting:  {Diagonal, Splitting},
	Complete:   {Diagonal, Complete},
	Diagonal:   {Diagonal},
	Custom:     {Diagonal},
}

// A Variant is a form of conjugate gradients.
type Variant uint8

// The values match those of ipm.Variant.
const (
	PCG Variant = iota + 1
	CGNE
	CGNR
)

// AutoEta, as Schedule.Start, derives η from the density of A·D·Aᵀ.
const AutoEta = math.MinInt32

// A Schedule is the paper's rule for η: it grows by Step whenever a solve takes
// more than Threshold·m iterations, and past Max the phase changes.
type Schedule struct {
	Start, Step, Max int
	Threshold        float64
}

// A Preconditioner is one that the user supplies.
type Preconditioner interface {
	Prepare(ctx context.Context, a *csc.Matrix, d []float64) error
	cg.Preconditioner
}

// A Config holds the options of package ipm that concern the linear algebra.
type Config struct {
	Method            Method
	Variant           Variant
	Custom            Preconditioner
	Schedule          *Schedule // nil: by counted work
	CGTol, FinalCGTol float64   // 0: tied to μ
	FreshBasis        bool
	RecoverRHS        bool
	Memory            float64 // bytes for the formed matrix and its factor
}
