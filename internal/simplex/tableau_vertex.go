package simplex

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/model/proof"
	"github.com/ipcg/ipcg/internal/sparse/dd"
)

// The values of a Tableau's basis are refined in 32 digits, with the Tableau as the
// inverse. Each must then be at its limit, or clear of it by more than rounding the
// data could account for. What lies in between is a Solver's to judge.

// findValues refines x, and reports whether it is feasible beyond doubt.
func (t *Tableau) findValues() bool {
	clear(t.value)
	for _, j := range t.nonbasic {
		t.value[j].Hi = t.x[j]
	}
	var c convergence
	for more := true; more; {
		t.findResiduals()
		more = c.add(t.correctValues())
	}
	floor, ok := c.floor()
	t.measureRows()
	for k, j := range t.basic {
		noise := t.size[j]
		for l, v := range t.row(k) {
			noise += math.Abs(v) * t.size[t.nonbasic[l]]
		}
		for _, to := range [...]float64{t.lower[j], t.upper[j], 0} {
			if distance := math.Abs(t.value[j].Minus(to)); distance <= floor {
				t.value[j] = dd.Sum{Hi: to}
			} else if distance <= dataRounding*noise {
				return false
			}
		}
		ok = ok && t.value[j].Minus(t.lower[j]) >= 0 && t.value[j].Minus(t.upper[j]) <= 0
	}
	return ok
}

// findResiduals sets each to its row's variable less the sum of its terms.
func (t *Tableau) findResiduals() {
	copy(t.residual, t.value[t.n:])
	for j, x := range t.value[:t.n] {
		if x.Hi == 0 {
			continue
		}
		idx, val := t.source.A.Col(j)
		for k, i := range idx {
			t.residual[i] = t.residual[i].PlusProduct(-val[k], x.Hi)
			t.residual[i].Lo -= val[k] * x.Lo
		}
	}
}

// correctValues moves the basic variables to remove the residuals, and returns the largest move.
func (t *Tableau) correctValues() (largest float64) {
	residualOf := func(j int32) float64 {
		if int(j) < t.n {
			return 0
		}
		return t.residual[int(j)-t.n].Value()
	}
	for c, j := range t.nonbasic {
		t.change[c] = residualOf(j)
	}
	for k, j := range t.basic {
		move := asm.Dot(t.row(k), t.change) - residualOf(j)
		t.value[j], largest = t.value[j].Plus(move).Normal(), max(largest, math.Abs(move))
	}
	return largest
}

// measureRows sets the size of each row's variable to that of its terms, and of the others to 0.
func (t *Tableau) measureRows() {
	clear(t.size)
	for j, x := range t.value[:t.n] {
		idx, val := t.source.A.Col(j)
		for k := 0; k < len(idx) && x.Hi != 0; k++ {
			t.size[t.n+int(idx[k])] += math.Abs(val[k] * x.Hi)
		}
	}
}

// findDuals refines the duals, and reports whether they prove the optimum beyond doubt.
func (t *Tableau) findDuals() bool {
	clear(t.dual)
	var c convergence
	for c.add(t.correctDuals()) {
	}
	floor, ok := c.floor()
	clear(t.z)
	clear(t.change)
	for k, j := range t.basic {
		for l, v := range t.row(k) {
			t.change[l] += math.Abs(v) * t.size[j]
		}
	}
	for l, j := range t.nonbasic {
		z, size, weight := t.reducedCost(j)
		switch {
		case math.Abs(z) <= floor*weight:
			ok = ok && math.Abs(t.x[j]) < t.hugeBound // else it is idle
		case math.Abs(z) > dataRounding*(size+t.change[l]) && !t.canMove(j, -z):
			t.z[j] = z
		default:
			return false
		}
	}
	return ok
}

// correctDuals takes the reduced costs of the basic variables to 0, and returns the
// largest move. It sets their sizes.
func (t *Tableau) correctDuals() (largest float64) {
	clear(t.change)
	for k, j := range t.basic {
		var z float64
		z, t.size[j], _ = t.reducedCost(j)
		asm.Axpy(t.change, z, t.row(k))
	}
	for c, j := range t.nonbasic {
		if i := int(j) - t.n; i >= 0 {
			t.dual[i], largest = t.dual[i].Plus(t.change[c]).Normal(), max(largest, math.Abs(t.change[c]))
		}
	}
	return largest
}

// reducedCost also returns the sum of the magnitudes of its terms, and of the duals' coefficients.
func (t *Tableau) reducedCost(j int32) (z, size, weight float64) {
	if i := int(j) - t.n; i >= 0 {
		return t.dual[i].Hi, 0, 1
	}
	idx, val := t.source.A.Col(int(j))
	z, size = reducedCost(t.sense*t.source.Cost[j], idx, val, t.dual)
	for _, v := range val {
		weight += math.Abs(v)
	}
	return z, size, weight
}

// Solution sets the values of the optimum, in the terms of the Problem.
func (t *Tableau) Solution(x, reducedCost, activity, dual []float64) {
	for j, v := range t.value {
		t.x[j] = v.Hi
	}
	for _, j := range t.basic {
		t.x[j] = min(max(nearInteger(t.x[j]), t.lower[j]), t.upper[j])
	}
	for j := range x {
		x[j], reducedCost[j] = t.x[j]+0, nearInteger(t.sense*t.z[j])+0 // adding 0 turns −0 into 0
	}
	for i := range activity {
		activity[i], dual[i] = t.x[t.n+i]+0, nearInteger(t.sense*t.z[t.n+i])+0
	}
	proof.CorrectActivity(activity, t.source.A, x, t.residual)
}

// Basis sets the status of each variable, whether or not Solve has succeeded.
func (t *Tableau) Basis(status []ipcg.BasisStatus) {
	for _, j := range t.basic {
		status[j] = ipcg.Basic
	}
	for _, j := range t.nonbasic {
		switch x := t.x[j]; {
		case x == t.upper[j] && (x != t.lower[j] || t.z[j] < 0):
			status[j] = ipcg.AtUpper
		case x == t.lower[j]:
			status[j] = ipcg.AtLower
		default:
			status[j] = ipcg.AtZero
		}
	}
}
