package ipcg

import (
	"cmp"
	"errors"
	"fmt"
)

// A Verdict is the outcome of a check.
type Verdict struct {
	OK bool // the claim holds

	// The largest relative violations of the rows and bounds, of the signs of
	// the duals and reduced costs, and of the equality of the two objectives.
	// They are divided by 1 + the magnitudes of their terms, and the last by
	// the objective if that exceeds 1. Small values alone do not make a claim
	// hold. A check leaves at 0 those that it does not measure.
	Primal, Dual, Gap float64
	// Miss is the largest violation of a row or a bound in the model's own units,
	// and DualMiss that of the sign of a dual or a reduced cost. Where one exceeds
	// 1e-6 in a claim that holds, it was forgiven as the rounding of large terms.
	Miss, DualMiss float64

	problem *Problem
	flaw    flaw    // the gravest
	gravity float64 // its amount over what is allowed
}

type flaw struct {
	kind   *flawKind // nil for a vector or a problem of the wrong shape
	index  int
	amount float64
}

// A flawKind has the words for a flaw. Its format takes the amount, and then any name.
type flawKind struct {
	name   func(*Problem, int) string // of the row or column; nil if there is none
	format string
}

var (
	rowViolated      = &flawKind{(*Problem).RowName, "row %[2]s is violated by %.3[1]g"}
	boundViolated    = &flawKind{(*Problem).ColName, "column %[2]s is outside its bounds by %.3[1]g"}
	dualSign         = &flawKind{(*Problem).RowName, "the dual of row %[2]s has the wrong sign by %.3[1]g"}
	reducedCostSign  = &flawKind{(*Problem).ColName, "the reduced cost of column %[2]s has the wrong sign by %.3[1]g"}
	objectivesDiffer = &flawKind{nil, "the primal and dual objectives differ by %.3g"}
	farkasRowSign    = &flawKind{(*Problem).RowName, "the Farkas multiplier %.3g of row %s needs a bound that the row lacks"}
	farkasColumnSign = &flawKind{(*Problem).ColName, "the Farkas combination leaves %.3g of column %s, which has no bound on that side"}
	farkasMargin     = &flawKind{nil, "the Farkas combination is no clear contradiction: its margin is %.3g"}
	rayLeavesBound   = &flawKind{(*Problem).ColName, "the ray moves column %[2]s by %.3[1]g, towards a bound"}
	rayLeavesRow     = &flawKind{(*Problem).RowName, "the ray moves row %[2]s by %.3[1]g, towards a bound"}
	rayMargin        = &flawKind{nil, "the ray does not clearly improve the objective: it gains %.3g"}
)

// Err returns nil if the claim holds, and otherwise says what is wrong and where.
func (v Verdict) Err() error {
	switch f := v.flaw; {
	case v.OK:
		return nil
	case f.kind == nil:
		return cmp.Or(v.problem.validateShape(), errors.New("ipcg: a vector's length does not match the problem"))
	case f.kind.name == nil:
		return fmt.Errorf("ipcg: "+f.kind.format, f.amount)
	default:
		return fmt.Errorf("ipcg: "+f.kind.format, f.amount, f.kind.name(v.problem, f.index))
	}
}

// note records a violation, in measure relative to size. One above what is
// allowed refutes the claim. A NaN counts as infinite.
func (v *Verdict) note(measure *float64, f flaw, size, allowed float64) {
	if f.amount <= 0 {
		return
	}
	if !finite(f.amount) || !finite(size) {
		f.amount, size, allowed = inf, 1, 0
	}
	*measure = max(*measure, f.amount/size)
	switch f.kind {
	case rowViolated, boundViolated:
		v.Miss = max(v.Miss, f.amount)
	case dualSign, reducedCostSign:
		v.DualMiss = max(v.DualMiss, f.amount)
	}
	if f.amount <= allowed {
		return
	}
	if gravity := f.amount / allowed; v.OK || gravity > v.gravity {
		v.OK, v.flaw, v.gravity = false, f, gravity
	}
}

// reject returns v with a flaw that settles the matter.
func (v Verdict) reject(kind *flawKind, index int, amount float64) Verdict {
	v.OK, v.flaw = false, flaw{kind, index, amount}
	return v
}
