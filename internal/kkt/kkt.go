// Package kkt solves the Newton systems of the interior point method,
//
//	A·dx = rp,  dx = D·(Aᵀ·dy − h).
//
// A back end is one way to do that, and has a file of its own. The policy chooses
// among them from counted work, and changes course when one fails or proves dear.
// A reused [Solver] allocates nothing.
package kkt

import (
	"context"

	"github.com/ipcg/ipcg/internal/run"
)

// A backEnd solves the Newton systems of one matrix.
type backEnd interface {
	// factorize readies it for D = diag(d), with d > 0.
	factorize(ctx context.Context, d []float64) error
	// solve finds the direction for h and rp. It reports false if it fell short
	// of the accuracy; dir is then the best that it has.
	solve(ctx context.Context, dir *Direction, h, rp []float64, want accuracy) (ok bool, err error)
	// cost returns the work of the last factorize, and of a CG iteration after it.
	cost() (factorize, iteration float64)
}

// A Direction is a solution. T is Aᵀ·DY − h.
//
// An inexact solve leaves its error in one of two places: A·DX misses rp by up
// to State.Tolerance, or DX misses D·T by a fraction of √(μ·D). A caller that takes
// the change in its duals from T keeps the dual equations exact either way. Only
// the augmented system lets T itself miss, by up to State.DualTolerance.
type Direction struct {
	DX, DY, T []float64
}

// Resize makes room for m rows and n columns.
func (d *Direction) Resize(m, n int) {
	d.DX, d.DY, d.T = run.Resize(d.DX, n), run.Resize(d.DY, m), run.Resize(d.T, n)
}

// A State is what the accuracy of a solve depends on.
type State struct {
	Mu  float64 // the mean complementarity product
	Gap float64 // the relative duality gap
	// Tolerance is the error in A·dx = rp, in each row, that does not hold up
	// the fall of the primal residual.
	Tolerance float64
	// DualTolerance is the same for the dual equations.
	DualTolerance float64
	X             []float64
}

// A Role says which of an iteration's systems is being solved.
type Role uint8

const (
	Start     Role = iota // for the starting point, with D = I
	Predictor             // the first after Factorize
	Corrector             // close to the one before it
)

// An accuracy is what a solve is asked for.
type accuracy struct {
	role                         Role
	mu, tolerance, dualTolerance float64 // as in State
	relative                     float64 // if not 0, CG's tolerance in place of the one above
	maxIter                      int     // of CG
	warm                         bool    // the last solve is a guess at this one
	optional                     bool    // an iterative solve that falls short will do
}
