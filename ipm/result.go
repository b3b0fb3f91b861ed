package ipm

import (
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/driver"
)

// A Status says how a solve ended. The zero Status is none of these.
type Status uint8

const (
	// Optimal: X and Dual pass [ipcg.Checker.Optimal], and its Strict form unless
	// they are a vertex whose size the model forces.
	Optimal = Status(driver.Optimal)
	// Infeasible: Farkas passes [ipcg.Checker.Infeasible], or bounds cross.
	Infeasible = Status(driver.Infeasible)
	// Unbounded: X and Ray pass [ipcg.Checker.Unbounded].
	Unbounded = Status(driver.Unbounded)
	// IterationLimit: Options.MaxIter or Options.MaxPivots was reached.
	IterationLimit = Status(driver.IterationLimit)
	// TimeLimit: Options.TimeLimit or the context's deadline passed.
	TimeLimit = Status(driver.TimeLimit)
	// Interrupted: the context was cancelled, or the callback asked to stop.
	Interrupted = Status(driver.Interrupted)
	// NumericalFailure: no attempt gave an answer that passes its check.
	NumericalFailure = Status(driver.NumericalFailure)
)

var statusNames = []string{"unknown", "optimal", "infeasible", "unbounded",
	"iteration_limit", "time_limit", "interrupted", "numerical_failure"}

func (s Status) String() string { return nameOf(statusNames, s) }

// MarshalText returns the name that the command prints.
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText parses a name, in any case.
func (s *Status) UnmarshalText(text []byte) error { return parseName(statusNames, s, text) }

// A Result is the outcome of a solve, in the terms of the model as given.
type Result struct {
	Status Status
	// Algorithm is the method that gave the answer, or that a limit stopped.
	Algorithm Algorithm

	// These describe the best point found, whatever the status. Dual is
	// ∂objective/∂bound and ReducedCost is c − Aᵀ·Dual, for min and max alike.
	Objective      float64
	X, ReducedCost []float64 // by column
	Activity, Dual []float64 // by row; Activity is A·X
	// Quality says how far that point is from optimal.
	Quality ipcg.Verdict
	// Basis is that of X if it is an optimal vertex, and else nil. The values of a
	// vertex are exact, but for their rounding to float64.
	Basis *ipcg.Basis
	// BasisTooLarge says that there is no Basis because its factors would exceed Options.MemoryLimit.
	BasisTooLarge bool `json:",omitempty"`
	// Resume is the basis at which a limit stopped the simplex method, and else nil.
	// Give it as Options.Start to go on.
	Resume *ipcg.Basis `json:",omitempty"`
	// Bound is a value that no feasible point does better than. It is Objective if
	// that is optimal. After a limit in the simplex method, Dual proves it. It is
	// infinite if none is known, or no point is feasible; so JSON leaves it out.
	Bound float64 `json:"-"`

	Farkas []float64 // by row, if Infeasible and no bounds cross; else nil
	Ray    []float64 // by column, if Unbounded; else nil
	// CrossedRow or CrossedCol is the index of a row or column whose lower
	// bound exceeds its upper, which makes the model Infeasible; else −1.
	CrossedRow, CrossedCol int

	Stats Stats

	names *names
}

// Stats count the work of a solve, over all its attempts.
type Stats struct {
	Iterations   int // of the interior point method
	CGIterations int // a solve with the complete factor counts as one
	Pivots       int // changes of basis, in crossover and the simplex method
	// The size of the first model that was iterated on: presolved, perhaps
	// dualised, and with its slack columns. After a warm start there may be none.
	Rows, Columns, Nonzeros int

	Time time.Duration
	// The parts of Time. Each is also a value of the pprof label "ipcg".
	Presolve, Order, Factor, Solve, Check, Other, Crossover, Simplex time.Duration
}

// An Iteration reports progress to Options.Callback and Options.Watch.
type Iteration struct {
	Number int // iterations so far; a starting point repeats the last number
	Pivots int // so far
	// Stage is "main"; "feasibility" or "ray" for the programs that decide
	// whether the model is infeasible or unbounded; "retry"; or "simplex", where both
	// objectives and the primal residual are those of the basis, and NaN in phase 1.
	Stage string

	PrimalObjective, DualObjective    float64
	PrimalResidual, DualResidual, Gap float64 // relative, on the scaled model

	CGIterations int     // in this iteration
	Precond      Precond // never Auto or Hybrid
	Eta          int     // η, if Precond is CCF
	Elapsed      time.Duration
}
