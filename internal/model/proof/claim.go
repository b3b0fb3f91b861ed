package proof

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// A claim is that a vector v is a Farkas vector of p, with the sums Aᵀ·v, or a
// ray, with the sums A·v. The bounds of p forbid some signs of both.
type claim struct {
	p     *ipcg.Problem
	isRay bool
}

// towards returns the bound that the sign of v points to, or 0 for 0.
func towards(v, lower, upper float64) float64 {
	switch {
	case v > 0:
		return upper
	case v < 0:
		return lower
	}
	return 0
}

// dropForbidden zeroes the moves towards a bound, or the multipliers that lack one.
func (c claim) dropForbidden(v []float64) {
	p := c.p
	for k, x := range v {
		if c.isRay && !math.IsInf(towards(x, p.ColLower[k], p.ColUpper[k]), 0) ||
			!c.isRay && math.IsInf(towards(-x, p.RowLower[k], p.RowUpper[k]), 0) {
			v[k] = 0
		}
	}
}

// DropUnbacked zeroes the row multipliers whose sign calls for a bound that p lacks.
func DropUnbacked(p *ipcg.Problem, y []float64) { claim{p: p}.dropForbidden(y) }

// forbids reports whether sum k must not have the sign of sum.
func (c claim) forbids(k int, sum float64) bool {
	if c.isRay {
		return sum != 0 && !math.IsInf(towards(sum, c.p.RowLower[k], c.p.RowUpper[k]), 0)
	}
	return math.IsInf(towards(sum, c.p.ColLower[k], c.p.ColUpper[k]), 0)
}

// findSums sets the sums of v, and the sums of their terms' magnitudes.
func (r *Refiner) findSums(c claim, v []float64) {
	count, cols := c.p.A.Dims()
	if !c.isRay {
		count = cols
	}
	r.exact, r.size, r.sum = run.Zeroed(r.exact, count), run.Zeroed(r.size, count), run.Resize(r.sum, count)
	for j := range int32(cols) {
		idx, val := c.p.A.Col(int(j))
		for e, i := range idx {
			from, to := i, j
			if c.isRay {
				from, to = j, i
			}
			r.exact[to] = r.exact[to].PlusProduct(val[e], v[from])
			r.size[to] += math.Abs(val[e] * v[from])
		}
	}
	for k, sum := range r.exact {
		r.sum[k] = sum.Value()
	}
}

// margin is by how much the claim would hold if the forbidden sums vanished.
func (c claim) margin(v, sums []float64) (margin float64) {
	p := c.p
	if c.isRay {
		return -asm.Dot(p.Cost, v)
	}
	for i, y := range v {
		margin += y * towards(-y, p.RowLower[i], p.RowUpper[i])
	}
	for j, sum := range sums {
		if !c.forbids(j, sum) {
			margin -= sum * towards(sum, p.ColLower[j], p.ColUpper[j])
		}
	}
	return margin
}

func (c claim) holds(checker *ipcg.Checker, v []float64) bool {
	if c.isRay {
		return checker.Ray(c.p, v).OK
	}
	return checker.Infeasible(c.p, v).OK
}
