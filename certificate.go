package ipcg

import "math"

const (
	// cancelTol is the share of its terms that may be left of a sum which a
	// certificate needs to vanish. The certificate is then exact for a matrix
	// whose entries differ from A's by that share.
	cancelTol = 1e-9
	// remoteCancelTol is the same for a sum that has a bound, but a remote one.
	remoteCancelTol = 1e-13
	// marginTol is the share of its terms by which the deciding inequality
	// must hold, so that the rounding of the data cannot be its cause.
	marginTol = 1e-9
	// leakFactor is how many times the margin must exceed all that is left
	// of those sums: no point of moderate size can then make up for it.
	leakFactor = 1e6
	// sumRounding bounds the relative rounding error of a sum of products.
	sumRounding = 1e-15
)

// Infeasible checks that farkas is a y for which the least yᵀs over the row
// bounds exceeds the greatest (Aᵀy)ᵀx over the column bounds, so that no x has
// A·x within the row bounds. Where a column lacks the bound that the sign of
// (Aᵀy)ⱼ calls for, that sum must cancel to 1e-9 of Σ|aᵢⱼyᵢ|.
func (c *Checker) Infeasible(p *Problem, farkas []float64) Verdict {
	v := Verdict{problem: p}
	if p.validateShape() != nil || len(farkas) != len(p.RowLower) {
		return v
	}
	var margin, doubt float64
	for i, y := range farkas {
		term := y * side(y, p.RowLower[i], p.RowUpper[i])
		if !finite(term) {
			return v.reject(farkasRowSign, i, y)
		}
		margin += term
		doubt += marginTol * math.Abs(term)
	}
	for j := range p.Cost {
		sum, size := p.columnSum(j, farkas)
		switch b := side(-sum, p.ColLower[j], p.ColUpper[j]); {
		case finite(b) && (math.Abs(b) < remoteFactor || math.Abs(sum) > remoteCancelTol*size):
			margin -= sum * b
			doubt += math.Abs(b) * (marginTol*math.Abs(sum) + sumRounding*size)
		case math.Abs(sum) <= cancelTol*size:
			doubt += leakFactor * math.Abs(sum)
		default:
			return v.reject(farkasColumnSign, j, sum)
		}
	}
	if v.OK = margin > doubt; !v.OK {
		return v.reject(farkasMargin, 0, margin)
	}
	return v
}

// Unbounded checks that x is Feasible and that ray is an improving Ray.
func (c *Checker) Unbounded(p *Problem, x, ray []float64) Verdict {
	point := c.Feasible(p, x)
	if !point.OK {
		return point
	}
	v := c.Ray(p, ray)
	v.Primal = point.Primal
	return v
}

// Ray checks that moving along ray improves the objective and approaches no
// bound. A row that has a bound on the side it moves to must cancel to 1e-9 of
// Σ|aᵢⱼ·rayⱼ|. A ray alone leaves open whether p is unbounded or infeasible.
func (c *Checker) Ray(p *Problem, ray []float64) Verdict {
	v := Verdict{problem: p}
	if p.validateShape() != nil || len(ray) != len(p.Cost) {
		return v
	}
	var gain, doubt float64
	for j, d := range ray {
		if d != 0 && (!finite(d) || finite(side(-d, p.ColLower[j], p.ColUpper[j]))) {
			return v.reject(rayLeavesBound, j, d)
		}
		gain -= p.sense() * p.Cost[j] * d
		doubt += marginTol * math.Abs(p.Cost[j]*d)
	}
	c.multiply(p, ray)
	for i, s := range c.sum {
		if finite(s) && !finite(side(-s, p.RowLower[i], p.RowUpper[i])) {
			continue
		}
		if !(math.Abs(s) <= cancelTol*c.size[i]) {
			return v.reject(rayLeavesRow, i, s)
		}
		doubt += leakFactor * math.Abs(s)
	}
	if v.OK = gain > doubt; !v.OK {
		return v.reject(rayMargin, 0, gain)
	}
	return v
}
