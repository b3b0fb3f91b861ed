package ipcg

import (
	"math"

	"github.com/ipcg/ipcg/internal/buf"
)

const (
	// checkTol is the relative violation that an optimal or feasible point may have.
	checkTol = 1e-6
	// A multiplier below noiseTol of its terms is not priced at a bound that
	// is remoteFactor times the variable: its rounding would swamp the gap.
	noiseTol     = 1e-10
	remoteFactor = 1e7
)

var inf = math.Inf(1)

// A Checker verifies claims about a Problem from the data alone. It keeps
// scratch space; the zero Checker is ready for use by one goroutine at a time.
type Checker struct {
	sum, size []float64 // Σ aᵢⱼxⱼ and Σ|aᵢⱼxⱼ| by row
}

// Feasible checks that x violates each row by at most 1e-6·(1 + Σ|aᵢⱼxⱼ|) and
// each bound by at most 1e-6·(1 + |bound|).
func (c *Checker) Feasible(p *Problem, x []float64) Verdict {
	v := Verdict{problem: p}
	if p.validateShape() != nil || len(x) != len(p.Cost) {
		return v
	}
	for j, xj := range x {
		lower, upper := p.ColLower[j], p.ColUpper[j]
		switch {
		case !finite(xj):
			v.note(&v.Primal, boundViolated, j, inf)
		case xj < lower && lower > -Infinity:
			v.note(&v.Primal, boundViolated, j, (lower-xj)/(1+math.Abs(lower)))
		case xj > upper && upper < Infinity:
			v.note(&v.Primal, boundViolated, j, (xj-upper)/(1+math.Abs(upper)))
		}
	}
	c.multiply(p, x)
	for i, s := range c.sum {
		excess := max(side(1, p.RowLower[i], p.RowUpper[i])-s, s-side(-1, p.RowLower[i], p.RowUpper[i]))
		v.note(&v.Primal, rowViolated, i, max(excess, 0)/(1+c.size[i]))
	}
	v.OK = v.Primal <= checkTol
	return v
}

// Optimal checks that x is Feasible; that each dual has a sign that its row's
// bounds allow, to 1e-6, and so has each reduced cost c − Aᵀ·dual, to
// 1e-6·(1 + |cⱼ| + Σ|aᵢⱼyᵢ|); and that the primal and dual objectives agree to
// 1e-6 relative. A dual is ∂objective/∂bound, when minimising or maximising.
func (c *Checker) Optimal(p *Problem, x, dual []float64) Verdict {
	if p.validateShape() != nil || len(x) != len(p.Cost) || len(dual) != len(p.RowLower) {
		return Verdict{problem: p}
	}
	v, sense := c.Feasible(p, x), p.sense()
	// bound is the dual objective. A multiplier without a bound adds nothing
	// to it; unpriced is what those come to at x, and the gap must close
	// with or without them.
	bound, unpriced := sense*p.Constant, 0.0
	price := func(z, size, at, lower, upper float64) (violation float64) {
		b := side(z, lower, upper)
		if finite(b) && (math.Abs(z) > noiseTol*size || math.Abs(b) < remoteFactor*(1+math.Abs(at))) {
			bound += z * b
			return 0
		}
		unpriced += z * at
		return math.Abs(z) / size
	}
	for i, y := range dual {
		v.note(&v.Dual, dualSign, i, price(sense*y, 1, c.sum[i], p.RowLower[i], p.RowUpper[i]))
	}
	for j, cost := range p.Cost {
		sum, size := p.columnSum(j, dual)
		v.note(&v.Dual, reducedCostSign, j, price(sense*(cost-sum), 1+math.Abs(cost)+size, x[j], p.ColLower[j], p.ColUpper[j]))
	}
	objective := sense * p.Objective(x)
	gap := max(math.Abs(objective-bound), math.Abs(objective-bound-unpriced))
	v.note(&v.Gap, objectivesDiffer, 0, gap/max(1, math.Abs(objective)))
	v.OK = max(v.Primal, v.Dual, v.Gap) <= checkTol
	return v
}

// side returns the bound at which z·x is least, as an infinity if it is absent.
func side(z, lower, upper float64) float64 {
	switch {
	case z > 0 && lower > -Infinity:
		return lower
	case z > 0:
		return -inf
	case z < 0 && upper < Infinity:
		return upper
	case z == 0:
		return 0
	}
	return inf
}

func (c *Checker) multiply(p *Problem, x []float64) {
	c.sum, c.size = buf.Zeroed(c.sum, len(p.RowLower)), buf.Zeroed(c.size, len(p.RowLower))
	for j, xj := range x {
		idx, val := p.A.Col(j)
		for k, i := range idx {
			t := val[k] * xj
			c.sum[i] += t
			c.size[i] += math.Abs(t)
		}
	}
}

// columnSum returns Σᵢ aᵢⱼyᵢ and Σᵢ|aᵢⱼyᵢ|.
func (p *Problem) columnSum(j int, y []float64) (sum, size float64) {
	idx, val := p.A.Col(j)
	for k, i := range idx {
		t := val[k] * y[i]
		sum += t
		size += math.Abs(t)
	}
	return sum, size
}

// sense is the factor that turns the objective into one to minimise.
func (p *Problem) sense() float64 {
	if p.Maximize {
		return -1
	}
	return 1
}
