package gen

import (
	"fmt"

	"github.com/ipcg/ipcg"
)

// Stochastic returns a two-stage program. The first stage builds plants within
// a budget; each scenario then ships their uncertain yield to markets of
// uncertain demand, and pays for any shortfall. The column of a plant has an
// entry in every scenario, so A·Aᵀ is dense. It has 14·scenarios + 1 rows.
func Stochastic(scenarios int, seed uint64) *ipcg.Problem {
	const plants, markets, shortfallCost = 6, 8, 100
	b := builder{Problem: ipcg.Problem{Name: fmt.Sprint("stochastic", scenarios)}}
	r := newSource(seed)
	budget := b.addRow(-inf, 60*markets)
	var shipping [plants][markets]float64
	for plant := range plants {
		b.set(budget, b.addColumn(r.between(5, 15), 0, inf), r.between(1, 3))
		for market := range markets {
			shipping[plant][market] = r.between(1, 30)
		}
	}
	probability := 1 / float64(scenarios)
	for range scenarios {
		var demand [markets]int
		for market := range markets {
			demand[market] = b.addRow(r.between(5, 40), inf)
			b.set(demand[market], b.addColumn(probability*shortfallCost, 0, inf), 1)
		}
		for plant := range plants {
			output := b.addRow(-inf, 0)
			b.set(output, plant, -r.between(8, 16)/16)
			for market, row := range demand {
				j := b.addColumn(probability*shipping[plant][market], 0, inf)
				b.set(output, j, 1)
				b.set(row, j, 1)
			}
		}
	}
	return b.finish()
}
