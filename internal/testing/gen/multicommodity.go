package gen

import (
	"fmt"

	"github.com/ipcg/ipcg"
)

// Multicommodity returns a least-cost flow of several commodities that share
// the arcs of one network. The nodes lie on a ring of dear arcs without
// capacity, which keeps the model feasible; three cheap arcs of limited
// capacity leave each node, mostly for nearby ones. It has about
// nodes·(commodities + 3) rows and 4·nodes·commodities columns.
func Multicommodity(nodes, commodities int, seed uint64) *ipcg.Problem {
	b := builder{Problem: ipcg.Problem{Name: fmt.Sprintf("multicommodity%dx%d", nodes, commodities)}}
	r := newSource(seed)
	for range commodities {
		supply := make([]float64, nodes)
		for range (nodes + 3) / 4 {
			amount := r.between(1, 10)
			supply[r.IntN(nodes)] += amount
			supply[r.IntN(nodes)] -= amount
		}
		for _, s := range supply {
			b.addRow(s, s)
		}
	}
	if nodes < 2 {
		return b.finish()
	}
	// addArc returns the column of the first commodity; the others follow it.
	addArc := func(from, hop int, cost float64) int {
		first := len(b.Cost)
		for k := range commodities {
			j := b.addColumn(cost+r.between(0, 5), 0, inf)
			b.set(k*nodes+from, j, 1)
			b.set(k*nodes+(from+hop)%nodes, j, -1)
		}
		return first
	}
	for from := range nodes {
		addArc(from, 1, 100)
		for range 3 {
			hop := 1 + r.IntN(min(nodes-1, 20))
			if r.chance(0.05) {
				hop = 1 + r.IntN(nodes-1)
			}
			if r.chance(0.5) {
				hop = nodes - hop
			}
			first := addArc(from, hop, r.between(1, 20))
			capacity := b.addRow(-inf, r.between(2, 4+3*commodities))
			for k := range commodities {
				b.set(capacity, first+k, 1)
			}
		}
	}
	return b.finish()
}
