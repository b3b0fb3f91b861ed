// Package oracle solves small linear programs in rational arithmetic, for tests
// to compare with. It shares no code with the solver, and takes each float64 as
// the fraction that it is.
package oracle

import (
	"math"
	"math/big"

	"github.com/ipcg/ipcg"
)

// A tableau holds A·x − r = 0 solved for its basic variables, with the rows r
// numbered after the columns. An absent bound is nil.
type tableau struct {
	rows                  [][]*big.Rat // Σ rows[i][j]·x[j] = 0, where the basic entry is −1
	head                  []int
	lower, upper, cost, x []*big.Rat
}

// Solve returns "optimal" and the objective, "infeasible" or "unbounded". The
// bounds of p must not cross.
func Solve(p *ipcg.Problem) (status string, objective float64) {
	return newTableau(p).solve(p)
}

// Answer is Solve that also returns the point that it ends at, rounded. It starts
// from 0, so it goes to a huge bound only where that gains.
func Answer(p *ipcg.Problem) (status string, objective float64, x []float64) {
	t := newTableau(p)
	status, objective = t.solve(p)
	x = make([]float64, len(p.Cost))
	for j := range x {
		x[j], _ = t.x[j].Float64()
	}
	return status, objective, x
}

func (t *tableau) solve(p *ipcg.Problem) (status string, objective float64) {
	for {
		cost, feasible := t.phaseCosts()
		q, direction := t.entering(cost)
		switch {
		case q >= 0 && t.step(q, direction):
		case q >= 0:
			return "unbounded", 0
		case !feasible:
			return "infeasible", 0
		default:
			sum := exactly(p.Constant)
			for j, c := range p.Cost {
				sum.Add(sum, product(exactly(c), t.x[j]))
			}
			objective, _ = sum.Float64()
			return "optimal", objective
		}
	}
}

func exactly(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }

// boundOf returns nil for an absent bound.
func boundOf(v float64) *big.Rat {
	if math.Abs(v) >= ipcg.Infinity {
		return nil
	}
	return exactly(v)
}

func product(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

func zeros(n int) []*big.Rat {
	v := make([]*big.Rat, n)
	for k := range v {
		v[k] = new(big.Rat)
	}
	return v
}

func newTableau(p *ipcg.Problem) *tableau {
	m, n := p.A.Dims()
	t := &tableau{cost: zeros(n + m), x: zeros(n + m)}
	for i := range m {
		t.rows, t.head = append(t.rows, zeros(n+m)), append(t.head, n+i)
		t.rows[i][n+i].SetInt64(-1)
	}
	for j, cost := range p.Cost {
		if p.Maximize {
			cost = -cost
		}
		t.cost[j].SetFloat64(cost)
		t.x[j].SetFloat64(min(max(0, p.ColLower[j]), p.ColUpper[j]))
		t.lower, t.upper = append(t.lower, boundOf(p.ColLower[j])), append(t.upper, boundOf(p.ColUpper[j]))
		idx, val := p.A.Col(j)
		for k, i := range idx {
			row := t.x[n+int(i)]
			row.Add(row, product(t.rows[i][j].SetFloat64(val[k]), t.x[j]))
		}
	}
	for i := range m {
		t.lower, t.upper = append(t.lower, boundOf(p.RowLower[i])), append(t.upper, boundOf(p.RowUpper[i]))
	}
	return t
}

// side returns −1 if variable j is below its bounds, 1 if above, and else 0.
func (t *tableau) side(j int) int {
	switch {
	case t.lower[j] != nil && t.x[j].Cmp(t.lower[j]) < 0:
		return -1
	case t.upper[j] != nil && t.x[j].Cmp(t.upper[j]) > 0:
		return 1
	}
	return 0
}

// phaseCosts returns the costs of the total violation, or the true ones once that is 0.
func (t *tableau) phaseCosts() (cost []*big.Rat, feasible bool) {
	cost, feasible = zeros(len(t.x)), true
	for _, j := range t.head {
		if side := t.side(j); side != 0 {
			cost[j].SetInt64(int64(side))
			feasible = false
		}
	}
	if feasible {
		return t.cost, true
	}
	return cost, false
}

// limit returns the bound that variable j meets next in a direction, or nil.
func (t *tableau) limit(j, direction int) *big.Rat {
	side := t.side(j)
	switch {
	case side == direction:
		return nil
	case side < 0 || side == 0 && direction < 0:
		return t.lower[j]
	}
	return t.upper[j]
}

// entering returns the first variable that can lower the cost, by Bland's rule, or −1.
func (t *tableau) entering(cost []*big.Rat) (q, direction int) {
	for q := range t.x {
		z := new(big.Rat).Set(cost[q])
		for i, j := range t.head {
			if cost[j].Sign() != 0 && t.rows[i][q].Sign() != 0 {
				z.Add(z, product(cost[j], t.rows[i][q]))
			}
		}
		if direction := -z.Sign(); direction != 0 {
			if bound := t.limit(q, direction); bound == nil || bound.Cmp(t.x[q]) != 0 {
				return q, direction
			}
		}
	}
	return -1, 0
}

// step moves q until a variable meets a bound, and reports whether one does.
func (t *tableau) step(q, direction int) bool {
	var change *big.Rat
	leaving := -1
	if bound := t.limit(q, direction); bound != nil {
		change = new(big.Rat).Sub(bound, t.x[q])
	}
	for i, j := range t.head {
		rate := t.rows[i][q]
		bound := t.limit(j, direction*rate.Sign())
		if rate.Sign() == 0 || bound == nil {
			continue
		}
		reach := new(big.Rat).Sub(bound, t.x[j])
		reach.Quo(reach, rate)
		if change == nil || direction*reach.Cmp(change) < 0 || reach.Cmp(change) == 0 && leaving >= 0 && j < t.head[leaving] {
			change, leaving = reach, i
		}
	}
	if change == nil {
		return false
	}
	t.x[q].Add(t.x[q], change)
	for i, j := range t.head {
		t.x[j].Add(t.x[j], product(change, t.rows[i][q]))
	}
	if leaving >= 0 {
		t.pivot(leaving, q)
	}
	return true
}

func (t *tableau) pivot(leaving, q int) {
	own := t.rows[leaving]
	factor := new(big.Rat).Inv(own[q])
	factor.Neg(factor)
	for _, v := range own {
		v.Mul(v, factor)
	}
	for i, row := range t.rows {
		if times := new(big.Rat).Set(row[q]); i != leaving && times.Sign() != 0 {
			for j, v := range own {
				if v.Sign() != 0 {
					row[j].Add(row[j], product(times, v))
				}
			}
		}
	}
	t.head[leaving] = q
}

func rowSums(p *ipcg.Problem, x []float64) (sums []*big.Rat, terms []float64) {
	sums, terms = zeros(len(p.RowLower)), make([]float64, len(p.RowLower))
	for j, xj := range x {
		idx, val := p.A.Col(j)
		for k, i := range idx {
			sums[i].Add(sums[i], product(exactly(val[k]), exactly(xj)))
			terms[i] += math.Abs(val[k] * xj)
		}
	}
	return sums, terms
}

// Activity returns A·x, rounded once, and each row's Σ|aᵢⱼxⱼ|.
func Activity(p *ipcg.Problem, x []float64) (activity, terms []float64) {
	sums, terms := rowSums(p, x)
	for _, sum := range sums {
		v, _ := sum.Float64()
		activity = append(activity, v)
	}
	return activity, terms
}

// Violation returns the largest share of its tolerance by which a row is violated
// at x. That is 1e-6 + 1e-13·Σ|aᵢⱼxⱼ|, where the sum counts only up to mostTerms.
func Violation(p *ipcg.Problem, x []float64, mostTerms float64) (worst float64) {
	sums, terms := rowSums(p, x)
	for i, sum := range sums {
		for sign, bound := range map[float64]*big.Rat{-1: boundOf(p.RowLower[i]), 1: boundOf(p.RowUpper[i])} {
			if bound != nil {
				excess, _ := new(big.Rat).Sub(sum, bound).Float64()
				worst = max(worst, sign*excess/(1e-6+1e-13*min(terms[i], mostTerms)))
			}
		}
	}
	return worst
}
