package gen

import (
	"math"

	"github.com/ipcg/ipcg"
)

// StandIn has families of small models that let a solver wander far out: their
// variables are free, or "no bound" was typed as a number. In many the rows
// contradict each other by a few units. Their data are exact, as in Awkward.
var StandIn = map[string]func(seed uint64) *ipcg.Problem{
	"power flow":  awkward((*family).powerFlow),
	"position":    awkward((*family).position),
	"circulation": awkward((*family).circulation),
	"dependent":   awkward((*family).dependent),
	"conversion":  awkward((*family).conversion),
	"exchange":    awkward((*family).exchange),
}

// standIn returns what people type for "no bound".
func (f *family) standIn() float64 {
	typed := [...]float64{inf, inf, 1e4, 1e6, 1e8, 1e9, math.MaxInt32, 9999999999, 1e12, 1e15, 1 << 53, 1e18, 1 << 63}
	return typed[f.IntN(len(typed))]
}

// shortfall returns 0, or a few units that are to make a model infeasible.
func (f *family) shortfall() float64 {
	if f.chance(0.6) {
		return 0
	}
	return math.Floor(math.Pow(1000, f.Float64()))
}

// links returns a ring of n nodes, and as many random pairs as extra.
func (f *family) links(n, extra int) (pairs [][2]int) {
	for a := range n {
		pairs = append(pairs, [2]int{a, (a + 1) % n})
	}
	for range extra {
		pairs = append(pairs, [2]int(f.Perm(n)))
	}
	return pairs
}

// powerFlow is a dispatch whose angles matter only by their differences, which
// susceptances of up to 1e8 turn into flows.
func (f *family) powerFlow() {
	n, big, explicit, shed := int(f.between(3, 7)), f.standIn(), f.chance(0.5), f.chance(0.6)
	for range n {
		load := f.between(0, 640) / 8
		f.addRow(load, load)
		f.addColumn(0, -big, big)
	}
	if f.chance(0.3) {
		f.ColLower[0], f.ColUpper[0] = 0, 0
	}
	for _, link := range f.links(n, n/2) {
		a, b := link[0], link[1]
		susceptance, capacity := f.between(100, 999)*f.power(0, 5), f.between(2, 40)*25
		if explicit {
			flow := f.addColumn(0, -capacity, capacity)
			f.row(0, 0, float64(flow), 1, float64(a), -susceptance, float64(b), susceptance)
			f.set(a, flow, -1)
			f.set(b, flow, 1)
			continue
		}
		f.row(-capacity, capacity, float64(a), susceptance, float64(b), -susceptance)
		for _, ends := range [...][2]int{{a, b}, {b, a}} {
			f.set(ends[0], ends[0], -susceptance)
			f.set(ends[0], ends[1], susceptance)
		}
	}
	for bus := range n {
		if f.chance(0.4) {
			f.set(bus, f.addColumn(f.between(0, 720)/8, 0, f.between(50, 400)), 1)
		}
		if shed {
			f.set(bus, f.addColumn(10000, 0, f.RowLower[bus]), 1)
		}
	}
}

// position is a product mix with net positions, each split into bought and sold.
// Their limits are bounds or rows. Some models have a product that nothing limits.
func (f *family) position() {
	n, big := int(f.between(2, 6)), f.standIn()
	budget := f.addRow(-big, f.between(20, 200))
	for range n {
		f.set(budget, f.addColumn(f.between(-20, 20), 0, big), f.between(1, 9))
	}
	for range int(f.between(1, 3)) {
		bought, sold, pair := f.column(0, -big, big), f.column(0, -big, big), f.Perm(n)
		if f.chance(0.3) {
			f.ColLower[int(bought)], f.ColUpper[int(bought)] = -inf, inf
			f.row(-big, big, bought, 3)
		}
		net := f.between(-72, 72) / 8
		f.row(net, net, float64(pair[0]), 0.375, float64(pair[1]), -1.125, bought, 3, sold, -7)
		if f.chance(0.4) {
			f.row(f.shortfall()-net, inf, float64(pair[0]), -0.375, float64(pair[1]), 1.125, bought, -3, sold, 7)
		}
	}
	if f.chance(0.2) {
		f.row(1, inf, f.column(-1, 0, inf), 1, 0, 1)
	}
}

// circulation is a flow with cycles that cost nothing, and at times one that gains.
func (f *family) circulation() {
	n, big, total := int(f.between(3, 10)), f.standIn(), f.shortfall()
	for range n - 1 {
		supply := f.between(-400, 400) / 8
		f.addRow(supply, supply)
		total -= supply
	}
	f.addRow(total, total)
	for _, link := range f.links(n, n) {
		cost, lower := 0.0, 0.0
		if f.chance(0.3) {
			cost = f.between(-1, 9) / 8
		} else if f.chance(0.5) {
			lower = -big
		}
		arc := f.addColumn(cost, lower, big)
		f.set(link[0], arc, 1)
		f.set(link[1], arc, -1)
	}
}

// dependent has fewer equations than columns, and one more that is their sum, or
// misses it. Its costs are constant on them, or pull the point to the bounds.
func (f *family) dependent() {
	m, big, pulled := int(f.between(1, 4)), f.standIn(), f.chance(0.4)
	total, duals := f.shortfall(), make([]float64, m)
	for i := range m {
		rhs := f.between(-99, 99)
		f.addRow(rhs, rhs)
		total, duals[i] = total+rhs, f.between(-3, 3)
	}
	last := f.addRow(total, total)
	for range m + int(f.between(1, 3)) {
		j, sum := f.addColumn(0, -big, big), 0.0
		for i, dual := range duals {
			entry := f.between(-9, 9)
			f.set(i, j, entry)
			sum += entry
			f.Cost[j] += dual * entry
		}
		f.set(last, j, sum)
		if pulled {
			f.Cost[j] += f.between(-2, 2)
		}
	}
}

// conversion carries a quantity that no cost asks for through ever smaller units, so
// that a modest bound on it makes huge terms.
func (f *family) conversion() {
	big := f.power(2, 6)
	last := f.column(0, -big, big)
	for range int(f.between(2, 4)) {
		next := f.column(0, -inf, inf)
		f.row(0, 0, next, 3, last, -f.between(11, 99)*f.power(1, 3))
		last = next
	}
	fee := f.between(1, 99) / 8
	f.row(fee, fee, f.column(0, -inf, inf), 7, last, -3, f.column(1, 1, 9), 1)
}

// exchange trades among currencies of very different values, at a spread that may
// leave a thin arbitrage.
func (f *family) exchange() {
	n, big := int(f.between(3, 5)), f.standIn()
	values := make([]float64, n)
	for a := range values {
		values[a] = math.Ldexp(1, int(f.between(-16, 16)))
		holding := f.between(-200, 1000) / values[a]
		f.addRow(holding, holding)
	}
	for _, link := range f.links(n, 2*n) {
		a, b := link[0], link[1]
		trade := f.addColumn(0, 0, big)
		f.set(a, trade, 1)
		f.set(b, trade, -values[a]/values[b]*(1-f.between(-1, 8)/1024))
	}
	f.set(0, f.addColumn(-1, 0, inf), 1)
}
