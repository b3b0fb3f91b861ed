package kkt

import (
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

// A Method is a back end, or a rule for choosing among them.
type Method uint8

// Package ipm exports these values, so they never change.
const (
	Auto Method = iota
	Hybrid
	Controlled
	Splitting
	Complete
	Diagonal
	Custom
	LDL
)

// Phases returns the back ends that m may come to use,
// Diagonal first.
func (m Method) Phases() []Method { return phases[m] }

var phases = [...][]Method{
	Auto:       {Diagonal, Complete, LDL, Splitting},
	Hybrid:     {Diagonal, Controlled, Splitting},
	Controlled: {Diagonal, Controlled},
	Splitting:  {Diagonal, Splitting},
	Complete:   {Diagonal, Complete},
	Diagonal:   {Diagonal},
	Custom:     {Diagonal},
	LDL:        {Diagonal, LDL},
}

// A Variant is a form of conjugate gradients.
type Variant uint8

// Package ipm exports these values too.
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
	BasisMemory       int64   // and for the factors of a basis, or 0 for no limit

	Team  *run.Team
	Clock *run.Clock
	Once  bool // no other solve will reuse the workspaces
}
