package ipcg

import "math"

// Infeasible checks that farkas is a y for which the least yᵀs over the row
// bounds exceeds the greatest (Aᵀy)ᵀx over the column bounds, so that no x has
// A·x within the row bounds. The margin must exceed the rounding of its terms,
// which is 9e-16 of them. A sum (Aᵀy)ⱼ that cancels to that share of Σ|aᵢⱼyᵢ|
// counts as 0, and needs no bound.
func (c *Checker) Infeasible(p *Problem, farkas []float64) Verdict {
	v := Verdict{problem: p}
	if p.validateShape() != nil || len(farkas) != len(p.RowLower) {
		return v
	}
	var margin total
	for i, y := range farkas {
		bound := side(y, p.RowLower[i], p.RowUpper[i])
		if !finite(y * bound) {
			return v.reject(farkasRowSign, i, y)
		}
		margin.add(y, bound)
	}
	leak := 0.0 // the least that the cancelled sums come to
	for j := range p.Cost {
		column := p.columnSum(j, farkas)
		sum := column.Value()
		switch bound := side(-sum, p.ColLower[j], p.ColUpper[j]); {
		case column.cancels():
			leak += math.Abs(sum) * max(0, p.ColLower[j], -p.ColUpper[j])
		case finite(bound):
			margin.add(-sum, bound)
		default:
			return v.reject(farkasColumnSign, j, sum)
		}
	}
	if !(margin.Value() > termRounding*margin.size+leak) {
		return v.reject(farkasMargin, 0, margin.Value())
	}
	v.OK = true
	return v
}

// cancels reports whether only the rounding of its terms is left of t.
func (t total) cancels() bool { return math.Abs(t.Value()) <= termRounding*t.size && finite(t.size) }

// Unbounded checks that x is Feasible and that ray is an improving Ray.
func (c *Checker) Unbounded(p *Problem, x, ray []float64) Verdict {
	point := c.Feasible(p, x)
	if !point.OK {
		return point
	}
	v := c.Ray(p, ray)
	v.Primal, v.Miss = point.Primal, point.Miss
	return v
}

// Ray checks that moving along ray improves the objective, by more than the
// rounding of its terms, and approaches no bound. A row that has a bound on the
// side it moves to must cancel to 9e-16 of Σ|aᵢⱼ·rayⱼ|. A ray alone leaves open
// whether p is unbounded or infeasible.
func (c *Checker) Ray(p *Problem, ray []float64) Verdict {
	v := Verdict{problem: p}
	if p.validateShape() != nil || len(ray) != len(p.Cost) {
		return v
	}
	var gain total
	for j, d := range ray {
		if d != 0 && (!finite(d) || finite(side(-d, p.ColLower[j], p.ColUpper[j]))) {
			return v.reject(rayLeavesBound, j, d)
		}
		gain.add(-p.sense()*p.Cost[j], d)
	}
	c.multiply(p, ray)
	for i, row := range c.rows {
		sum := row.Value()
		if !row.cancels() && (!finite(sum) || finite(side(-sum, p.RowLower[i], p.RowUpper[i]))) {
			return v.reject(rayLeavesRow, i, sum)
		}
	}
	if !(gain.Value() > termRounding*gain.size) {
		return v.reject(rayMargin, 0, gain.Value())
	}
	v.OK = true
	return v
}
