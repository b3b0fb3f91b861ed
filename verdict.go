package ipcg

import (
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
	kind   flawKind
	index  int
	amount float64
}

type flawKind uint8

const (
	wrongShape flawKind = iota
	rowViolated
	boundViolated
	dualSign
	reducedCostSign
	objectivesDiffer
	farkasRowSign
	farkasColumnSign
	farkasMargin
	rayLeavesBound
	rayLeavesRow
	rayMargin
)

// Err returns nil if the claim holds, and otherwise says what is wrong and where.
func (v Verdict) Err() error {
	if v.OK {
		return nil
	}
	p, k, by := v.problem, v.flaw.index, v.flaw.amount
	switch v.flaw.kind {
	case rowViolated:
		return fmt.Errorf("ipcg: row %s is violated by %.3g", p.RowName(k), by)
	case boundViolated:
		return fmt.Errorf("ipcg: column %s is outside its bounds by %.3g", p.ColName(k), by)
	case dualSign:
		return fmt.Errorf("ipcg: the dual of row %s has the wrong sign by %.3g", p.RowName(k), by)
	case reducedCostSign:
		return fmt.Errorf("ipcg: the reduced cost of column %s has the wrong sign by %.3g", p.ColName(k), by)
	case objectivesDiffer:
		return fmt.Errorf("ipcg: the primal and dual objectives differ by %.3g", by)
	case farkasRowSign:
		return fmt.Errorf("ipcg: the Farkas multiplier %.3g of row %s needs a bound that the row lacks", by, p.RowName(k))
	case farkasColumnSign:
		return fmt.Errorf("ipcg: the Farkas combination leaves %.3g of column %s, which has no bound on that side", by, p.ColName(k))
	case farkasMargin:
		return fmt.Errorf("ipcg: the Farkas combination is no clear contradiction: its margin is %.3g", by)
	case rayLeavesBound:
		return fmt.Errorf("ipcg: the ray moves column %s by %.3g, towards a bound", p.ColName(k), by)
	case rayLeavesRow:
		return fmt.Errorf("ipcg: the ray moves row %s by %.3g, towards a bound", p.RowName(k), by)
	case rayMargin:
		return fmt.Errorf("ipcg: the ray does not clearly improve the objective: it gains %.3g", by)
	}
	if err := p.validateShape(); err != nil {
		return err
	}
	return errors.New("ipcg: a vector's length does not match the problem")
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
func (v Verdict) reject(kind flawKind, index int, amount float64) Verdict {
	v.OK, v.flaw = false, flaw{kind, index, amount}
	return v
}
