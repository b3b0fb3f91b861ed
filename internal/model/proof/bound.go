package proof

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/sparse/dd"
)

// A reduced cost that cancels to boundRounding of its terms needs no bound: that is
// what rounding y to float64 leaves of the 0 of a basic column.
const boundRounding = 1e-13

// LowerBound returns the bound that the multipliers y prove for the minimisation p: the
// least of its Lagrangian over the bounds. It is −∞ if a multiplier lacks its bound.
func LowerBound(p *ipcg.Problem, y []float64) float64 {
	bound, size := dd.Sum{Hi: p.Constant}, 0.0
	price := func(multiplier, lower, upper float64) {
		if multiplier < 0 {
			lower = upper
		}
		if multiplier != 0 {
			bound, size = bound.PlusProduct(multiplier, lower), size+math.Abs(multiplier*lower)
		}
	}
	for i, dual := range y {
		price(dual, p.RowLower[i], p.RowUpper[i])
	}
	for j, cost := range p.Cost {
		sum, terms := dd.Sum{Hi: cost}, math.Abs(cost)
		idx, val := p.A.Col(j)
		for k, i := range idx {
			sum, terms = sum.PlusProduct(-val[k], y[i]), terms+math.Abs(val[k]*y[i])
		}
		if z := sum.Value(); math.Abs(z) > boundRounding*terms {
			price(z, p.ColLower[j], p.ColUpper[j])
		}
	}
	if !(size <= math.MaxFloat64) {
		return math.Inf(-1)
	}
	return bound.Value()
}
