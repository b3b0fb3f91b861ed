package ipcg

import (
	"math"

	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/dd"
)

const (
	// checkTol is the violation that a row or the sign of a multiplier may have,
	// and the relative difference that the two objectives may have.
	checkTol = 1e-6
	// sumRounding is the share of its terms by which a row or a reduced cost may
	// miss on top of that. Below 1e13 it hides no whole unit.
	sumRounding = 1e-13
	// termRounding is the share of its terms by which a sum changes when the data
	// and the answer are rounded to float64, with a margin.
	termRounding = 4 * dd.Epsilon
	// strictTerms is the most that the terms of a reduced cost count for, beyond
	// its cost, when a Strict check asks whether it is 0.
	strictTerms = 1e4
)

var inf = math.Inf(1)

// A Checker verifies claims about a Problem from the data alone. Its sums keep
// 32 digits, so it adds no error of its own. It keeps scratch space; the zero
// Checker is ready for use by one goroutine at a time.
//
// It forgives a sum the rounding of its terms, since an optimum may have to be
// huge. It cannot tell whether it has to: at x = 1e15, rows that contradict each
// other by 1 pass. A Verdict's Miss shows what was forgiven.
type Checker struct {
	// Strict makes the tolerances ones that the answer cannot widen. Beyond 1e-6, a
	// row is forgiven only 2e-15 of its bound, a reduced cost that of its cost, and
	// the objectives nothing. A true optimum with large terms may then fail.
	Strict bool

	rows []total // of aᵢⱼxⱼ
}

// A total is a sum, and the sum of the magnitudes of its terms.
type total struct {
	dd.Sum
	size float64
}

func (t *total) add(a, b float64) {
	t.Sum = t.PlusProduct(a, b)
	t.size += math.Abs(a * b)
}

// allowance returns by how much a sum may miss the datum, a bound or a cost.
func (c *Checker) allowance(terms, datum float64) float64 {
	if c.Strict {
		return checkTol + 2*termRounding*math.Abs(datum)
	}
	return checkTol + sumRounding*terms
}

// Feasible checks that x violates no bound, and each row by at most
// 1e-6 + 1e-13·Σ|aᵢⱼxⱼ|.
func (c *Checker) Feasible(p *Problem, x []float64) Verdict {
	if p.validateShape() != nil || len(x) != len(p.Cost) {
		return Verdict{problem: p}
	}
	v := Verdict{OK: true, problem: p}
	for j, xj := range x {
		lower, upper := p.ColLower[j], p.ColUpper[j]
		switch {
		case !finite(xj):
			v.note(&v.Primal, flaw{boundViolated, j, inf}, 1, 0)
		case xj < lower && lower > -Infinity:
			v.note(&v.Primal, flaw{boundViolated, j, lower - xj}, 1+math.Abs(lower), 0)
		case xj > upper && upper < Infinity:
			v.note(&v.Primal, flaw{boundViolated, j, xj - upper}, 1+math.Abs(upper), 0)
		}
	}
	c.multiply(p, x)
	for i, row := range c.rows {
		lower, upper := side(1, p.RowLower[i], p.RowUpper[i]), side(-1, p.RowLower[i], p.RowUpper[i])
		excess, bound := row.Minus(upper), upper
		if shortfall := -row.Minus(lower); shortfall > excess {
			excess, bound = shortfall, lower
		}
		v.note(&v.Primal, flaw{rowViolated, i, excess}, 1+row.size, c.allowance(row.size, bound))
	}
	return v
}

// Optimal checks that x is Feasible; that each dual has a sign that its row's
// bounds allow, to 1e-6, and so has each reduced cost c − Aᵀ·dual, to
// 1e-6 + 1e-13·(|cⱼ| + Σ|aᵢⱼyᵢ|); and that the primal and dual objectives agree to
// 1e-6 relative, with the constant and without it, but for the rounding of their
// terms. A dual is ∂objective/∂bound, when minimising or maximising.
func (c *Checker) Optimal(p *Problem, x, dual []float64) Verdict {
	if p.validateShape() != nil || len(x) != len(p.Cost) || len(dual) != len(p.RowLower) {
		return Verdict{problem: p}
	}
	v, sense := c.Feasible(p, x), p.sense()
	var g dualityGap
	for i, y := range dual {
		row := c.rows[i]
		if g.price(sense*y, row.Sum, p.RowLower[i], p.RowUpper[i]) {
			g.rounding += dd.Epsilon * math.Abs(y) * row.size
		} else {
			v.note(&v.Dual, flaw{dualSign, i, math.Abs(y)}, 1, checkTol)
		}
	}
	var objective dd.Sum
	for j, cost := range p.Cost {
		objective = objective.PlusProduct(cost, x[j])
		column := p.columnSum(j, dual)
		z, size := -sense*column.Minus(cost), math.Abs(cost)+column.size
		if !finite(side(z, p.ColLower[j], p.ColUpper[j])) {
			v.note(&v.Dual, flaw{reducedCostSign, j, math.Abs(z)}, 1+size, c.allowance(size, cost))
		}
		// At a distant bound, the rounding of a reduced cost of 0 would swamp the gap.
		switch {
		case math.Abs(z) > sumRounding*size, c.Strict && math.Abs(z) > sumRounding*strictTerms+2*termRounding*math.Abs(cost):
			g.price(z, dd.Sum{Hi: x[j]}, p.ColLower[j], p.ColUpper[j])
		case c.Strict:
			g.unpriced = g.unpriced.PlusProduct(z, x[j])
		}
	}
	if c.Strict {
		g.rounding = 0
	}
	with, without := math.Abs(objective.Minus(-p.Constant)), math.Abs(objective.Value())
	gap := max(math.Abs(g.priced.Value()), math.Abs(g.priced.Value()+g.unpriced.Value()))
	v.note(&v.Gap, flaw{objectivesDiffer, 0, gap}, max(1, with), checkTol*max(1, min(with, without))+g.rounding)
	return v
}

// A dualityGap is the primal objective less the dual, as the sum of each
// multiplier times the distance from its bound. A multiplier that lacks its
// bound is unpriced, and the gap must close both with and without those.
type dualityGap struct {
	priced, unpriced dd.Sum
	rounding         float64 // what rounding x can change
}

// price adds the multiplier z of a value with these bounds, and reports whether
// it has the bound that its sign calls for.
func (g *dualityGap) price(z float64, value dd.Sum, lower, upper float64) bool {
	bound := side(z, lower, upper)
	if !finite(bound) {
		g.unpriced = g.unpriced.PlusProduct(z, value.Value())
		return false
	}
	g.priced = g.priced.PlusProduct(z, value.Minus(bound))
	return true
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
	c.rows = run.Zeroed(c.rows, len(p.RowLower))
	for j, xj := range x {
		if xj == 0 {
			continue
		}
		idx, val := p.A.Col(j)
		for k, i := range idx {
			c.rows[i].add(val[k], xj)
		}
	}
}

// columnSum returns the total of aᵢⱼyᵢ.
func (p *Problem) columnSum(j int, y []float64) (t total) {
	idx, val := p.A.Col(j)
	for k, i := range idx {
		if y[i] != 0 {
			t.add(val[k], y[i])
		}
	}
	return t
}

// sense is the factor that turns the objective into one to minimise.
func (p *Problem) sense() float64 {
	if p.Maximize {
		return -1
	}
	return 1
}
