package cg

import (
	"context"
	"fmt"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

// An Operator is a symmetric positive definite or semidefinite matrix A.
type Operator interface {
	// Apply sets y = A·x.
	Apply(y, x []float64)
}

// A Matrix is a rectangular matrix G.
type Matrix interface {
	Dims() (rows, cols int)
	// MulVec sets y = G·x.
	MulVec(y, x []float64)
	// MulTransVec sets y = Gᵀ·x.
	MulTransVec(y, x []float64)
}

// A Preconditioner is a symmetric positive definite M, close to the matrix of
// the system (A, Gᵀ·G or G·Gᵀ) and easier to solve with.
type Preconditioner interface {
	// Precondition sets z = M⁻¹·r. It must not change r.
	Precondition(z, r []float64)
}

// A Monitor watches a solve.
type Monitor interface {
	// Observe is called after each iteration, with the residual that CG has updated
	// and no Status yet. If it returns false, the solve ends as Cancelled.
	Observe(Result) bool
}

// A MonitorFunc is a function that serves as a Monitor.
type MonitorFunc func(Result) bool

// Observe calls f.
func (f MonitorFunc) Observe(res Result) bool { return f(res) }

// defaultTol is the relative tolerance when Options names none.
const defaultTol = 1e-8

// Options say how to solve and when to stop. The tolerances apply to the
// residual r of the symmetric system, and meeting either is enough. If both
// are 0, Tol is 1e-8.
type Options struct {
	Precond Preconditioner // nil for none
	Tol     float64        // ‖r‖₂ ≤ Tol·‖right-hand side‖₂
	AbsTol  float64        // every |r[i]| ≤ AbsTol
	MaxIter int            // 0 for 100 plus ten times the number of unknowns
	Monitor Monitor        // nil for none
	// KeepLayout says that a *csc.Matrix has not changed since the Solver last had it,
	// which saves laying it out again. If it has, the solve is slow or fails, but
	// never claims a wrong solution.
	KeepLayout bool
}

// A Status says why a solve ended.
type Status uint8

const (
	// Converged: the residual, computed afresh from the solution, meets a tolerance.
	Converged Status = iota
	// IterationLimit: MaxIter iterations were not enough.
	IterationLimit
	// Stagnated: rounding keeps the residual above the tolerance.
	Stagnated
	// Breakdown: the matrix or the preconditioner is not positive definite,
	// or the system is singular and has no solution.
	Breakdown
	// NotFinite: a NaN or an infinity appeared.
	NotFinite
	// Cancelled: the context ended, or the Monitor returned false.
	Cancelled
	// Invalid: the call was wrong, and its error says how.
	Invalid
)

func (s Status) String() string {
	names := [...]string{"converged", "iteration limit", "stagnated", "breakdown", "not finite", "cancelled", "invalid"}
	if int(s) < len(names) {
		return names[s]
	}
	return fmt.Sprintf("Status(%d)", s)
}

// failed reports whether the last iterates may be far worse than earlier ones.
func (s Status) failed() bool { return s == Stagnated || s == Breakdown || s == NotFinite }

// A Result describes a solve. The solution vector holds the last iterate or,
// after Stagnated, Breakdown or NotFinite, one with about the least residual.
type Result struct {
	Status     Status
	Iterations int
	Residual   float64 // ‖r‖₂
	// Condition estimates, from below, the condition number of M⁻¹·A. If it is large,
	// a small residual does not imply a small error. It is 0 if there was no iteration.
	Condition float64
}

// A Solver holds the vectors of the iteration. The zero Solver is ready for
// use, by one goroutine at a time.
//
// Each method starts from the vector it is given, and overwrites it with the
// solution. It returns an error, with the status Invalid, only for a nil matrix,
// sizes that do not match, or options that are wrong.
type Solver struct {
	// Workers, if not nil, share the passes over vectors, and the products with a
	// plain *csc.Matrix. Results are the same to the last bit at any count.
	Workers *csc.Workers

	system
	z, p   []float64
	best   []float64 // an iterate whose rᵀr, bestRR, is near the least so far
	bestRR float64

	rhs      float64 // rᵀr at x = 0
	spectrum spectrum
	pacer    run.Pacer // the Monitor, if it is one
}

// PCG solves A·x = b.
func (s *Solver) PCG(ctx context.Context, x []float64, a Operator, b []float64, opt Options) (Result, error) {
	if noOperator(a) {
		return invalid, errNil
	}
	if len(b) != len(x) {
		return invalid, fmt.Errorf("cg: x has length %d and b has %d", len(x), len(b))
	}
	if err := checkOrder(a, len(x)); err != nil {
		return invalid, err
	}
	s.reset(pcg, a, nil, b, nil, len(x), 0)
	return s.solve(ctx, x, &opt)
}

// CGNE solves G·Gᵀ·u = b.
func (s *Solver) CGNE(ctx context.Context, u []float64, g Matrix, b []float64, opt Options) (Result, error) {
	if noMatrix(g) {
		return invalid, errNil
	}
	rows, cols := g.Dims()
	if len(u) != rows || len(b) != rows {
		return invalid, fmt.Errorf("cg: u has length %d and b has %d, but G has %d rows", len(u), len(b), rows)
	}
	s.reset(cgne, nil, g, b, nil, rows, cols)
	return s.solve(ctx, u, &opt)
}

// CGNR solves Gᵀ·G·x = Gᵀ·b + c. With c nil, x minimises ‖b − G·x‖₂.
func (s *Solver) CGNR(ctx context.Context, x []float64, g Matrix, b, c []float64, opt Options) (Result, error) {
	if noMatrix(g) {
		return invalid, errNil
	}
	rows, cols := g.Dims()
	if len(x) != cols || len(b) != rows || (c != nil && len(c) != cols) {
		return invalid, fmt.Errorf("cg: x, b and c have lengths %d, %d and %d, but G is %d×%d", len(x), len(b), len(c), rows, cols)
	}
	s.reset(cgnr, nil, g, b, c, cols, rows)
	return s.solve(ctx, x, &opt)
}
