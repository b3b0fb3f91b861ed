package gen

import (
	"math"

	"github.com/ipcg/ipcg"
)

// Awkward has families of small models whose numbers trouble a solver. Their data
// are exact, so that rational arithmetic gives the answer that was meant. Each
// model may be infeasible or unbounded, and comes in random units.
var Awkward = map[string]func(seed uint64) *ipcg.Problem{
	"mix":      awkward((*family).mix),
	"offset":   awkward((*family).offset),
	"penalty":  awkward((*family).penalty),
	"stray":    awkward((*family).stray),
	"big-M":    awkward((*family).bigM),
	"supply":   awkward((*family).supply),
	"schedule": awkward((*family).schedule),
	"growth":   awkward((*family).growth),
	"flux":     awkward((*family).flux),
	"fit":      awkward((*family).fit),
	"loop":     awkward((*family).loop),
}

// A family is a model under construction.
type family struct {
	source
	builder
}

func awkward(build func(*family)) func(uint64) *ipcg.Problem {
	return func(seed uint64) *ipcg.Problem {
		f := family{source: newSource(seed)}
		build(&f)
		if f.chance(0.2) {
			f.Constant = f.sign() * f.power(3, 12)
		}
		c := Case{Problem: f.finish()}
		if f.chance(0.4) {
			c.scale(func() float64 { return math.Ldexp(1, int(f.between(-10, 10))) })
		}
		if f.chance(0.4) {
			unit := math.Ldexp(1, int(f.between(-36, 24)))
			for j := range c.Problem.Cost {
				c.Problem.Cost[j] *= unit
			}
		}
		return c.Problem
	}
}

// power returns a power of ten with an exponent from lo to hi.
func (r source) power(lo, hi int) float64 { return math.Pow10(int(r.between(lo, hi))) }

// row adds a row from columns and values in turn.
func (f *family) row(lower, upper float64, terms ...float64) int {
	i := f.addRow(lower, upper)
	for k := 0; k < len(terms); k += 2 {
		f.set(i, int(terms[k]), terms[k+1])
	}
	return i
}

// column is addColumn for the terms of a row.
func (f *family) column(cost, lower, upper float64) float64 {
	return float64(f.addColumn(cost, lower, upper))
}

// mix is a product mix with small whole numbers, in large or tiny quantities.
func (f *family) mix() { f.mixAround(0, math.Ldexp(1, int(f.between(-34, 34)))) }

// offset measures some of its quantities from far away.
func (f *family) offset() { f.mixAround(f.between(1, 9)*f.power(6, 11), 1) }

func (f *family) mixAround(origin, unit float64) {
	x := make([]float64, int(f.between(3, 12)))
	for j := range x {
		lower, upper := origin*f.between(0, 1), inf
		x[j] = lower + unit*f.between(0, 9)
		if f.chance(0.6) {
			upper = x[j] + unit*f.between(0, 12)
		}
		f.addColumn(f.between(-9, 12), lower, upper)
	}
	for range int(f.between(2, 9)) {
		var terms []float64
		sum := unit * f.between(-1, 1) * f.between(0, 1)
		for _, j := range f.Perm(len(x))[:int(f.between(2, min(5, len(x))))] {
			v := f.sign() * f.between(1, 9)
			terms, sum = append(terms, float64(j), v), sum+v*x[j]
		}
		gaps := [...]float64{0, 0, unit * f.between(1, 20), inf}
		f.row(sum-gaps[f.IntN(4)], sum+gaps[f.IntN(4)], terms...)
	}
}

// penalty lets the rows of a mix be violated at a huge price.
func (f *family) penalty() {
	f.mixAround(0, 1)
	price := f.power(7, 12)
	for i := range f.RowLower {
		f.set(i, f.addColumn(price, 0, inf), 1)
		f.set(i, f.addColumn(price, 0, inf), -1)
	}
}

// stray adds entries near 1e-20 to a mix, in rows that have room for them.
func (f *family) stray() {
	n := int(f.between(3, 9))
	for range n {
		f.addColumn(-f.between(1, 9), 0, f.between(5, 500))
	}
	for range int(f.between(2, 8)) {
		i := f.addRow(-inf, f.between(10, 900))
		for j := range n {
			if f.chance(0.5) {
				f.set(i, j, f.between(1, 9))
			} else if f.chance(0.4) {
				f.set(i, j, f.sign()*f.power(-24, -17))
			}
		}
	}
}

// bigM is jobs on one machine, in an order that fixed binaries give.
func (f *family) bigM() {
	n, m := int(f.between(2, 6)), f.power(6, 12)
	length := make([]float64, n)
	for j := range length {
		length[j] = f.between(1, 20)
		f.addColumn(f.between(1, 5), 0, f.between(8*n, 14*n))
		for k := range j {
			a, b, order := float64(k), float64(j), f.column(0, 1, 1)
			f.row(-inf, m-length[k], a, 1, b, -1, order, m)
			f.row(-inf, -length[j], b, 1, a, -1, order, -m)
		}
	}
}

// supply is transport of large and small amounts, whose totals differ by a few units.
func (f *family) supply() {
	size, total := f.power(3, 12), f.between(-2, 2)
	sinks, sources := int(f.between(2, 5)), int(f.between(2, 4))
	for range sinks {
		demand := f.between(1, 999) + size*f.between(0, 3)
		f.addRow(demand, demand)
		total += demand
	}
	for k := range sources {
		supply := math.Floor(total / float64(sources-k))
		total -= supply
		i := f.addRow(-inf, supply)
		for sink := range sinks {
			j := f.addColumn(f.between(1, 30), 0, inf)
			f.set(i, j, 1)
			f.set(sink, j, 1)
		}
	}
}

// schedule is a chain of tasks at Unix times, with a deadline that is met or
// missed by a few units.
func (f *family) schedule() {
	origin := f.between(1, 9) * f.power(8, 12)
	first := f.column(-1, origin, inf)
	last, end := first, origin
	for range int(f.between(2, 12)) {
		task, lag := f.column(0, -inf, inf), f.between(1, 600)
		f.row(lag, inf, task, 1, last, -1)
		if f.chance(0.5) {
			due := end + f.between(0, 900)
			f.row(due, due, task, 1, f.column(f.between(1, 5), 0, inf), 1, f.column(f.between(1, 9), 0, inf), -1)
		}
		last, end = task, end+lag
	}
	f.Cost[int(last)], f.ColUpper[int(last)] = 1, end+f.between(-2, 4)
}

// growth is wealth that is spent or grows, by up to 1e14 in all.
func (f *family) growth() {
	rate := [...]float64{1.5, 2, 3, 10}[f.IntN(4)]
	wealth := f.column(0, 0, 100)
	for range int(f.between(3, 14) / math.Log10(rate)) {
		next := f.column(0, 0, inf)
		f.row(0, 0, next, 1, wealth, -rate, f.column(-1, f.between(0, 1), 50), 1)
		wealth = next
	}
	f.Cost[int(wealth)] = -1
}

// flux is a metabolic network with bounds of 999999, whose product needs traces
// of metabolites that it may be unable to make.
func (f *family) flux() {
	const bound = 999999
	m := int(f.between(4, 12))
	product := f.addColumn(-1, 0, bound)
	for i := range m {
		f.addRow(0, 0)
		if f.chance(0.5) {
			f.set(i, product, -math.Ldexp(f.between(1, 99), int(f.between(-26, 4))))
		}
	}
	f.set(0, f.addColumn(0, 0, f.power(0, 5)), 1)
	for range m + f.IntN(m) {
		j := f.addColumn(0, -bound*f.between(0, 1), bound)
		for k, i := range f.Perm(m)[:int(f.between(2, 4))] {
			f.set(i, j, float64(2*(k%2)-1)*f.between(1, 2))
		}
	}
}

// fit is the line or parabola of least absolute error, over abscissae far from 0.
func (f *family) fit() {
	degree := int(f.between(1, 2))
	origin := f.between(1, 9) * f.power(3, 11/degree)
	for range degree + 1 {
		f.addColumn(0, -inf, inf)
	}
	for k := range int(f.between(4, 12)) {
		y := float64(3*k) + f.between(-4, 4)
		i := f.row(y, y, f.column(1, 0, inf), 1, f.column(1, 0, inf), -1)
		for j := range degree + 1 {
			f.set(i, j, math.Pow(origin+float64(k), float64(j)))
		}
	}
}

// loop adds to a mix a cycle of trades that gains or loses a trifle of its turnover.
func (f *family) loop() {
	f.mixAround(0, 1)
	price := f.power(0, 4)
	buy, sell := f.column(price, 0, inf), f.column(-price*(1+f.sign()*math.Ldexp(1, -int(f.between(10, 30)))), 0, inf)
	f.row(f.between(-5, 5), inf, buy, 1, sell, -1, 0, 1)
}

// Network returns a model with about so many rows, whole numbers and many ties,
// whose vertices are all whole: an "assignment", a "transport" or a "flow".
func Network(kind string, rows int, seed uint64) *ipcg.Problem {
	f := family{source: newSource(seed)}
	half := rows / 2
	balance := make([]float64, 2*half)
	arc := func(from, to int, flow, capacity float64) {
		j := f.addColumn(f.between(1, 3), 0, capacity)
		f.set(from, j, 1)
		f.set(to, j, -1)
		balance[from], balance[to] = balance[from]+flow, balance[to]-flow
	}
	for from, partner := range f.Perm(half) {
		for k := range min(half, 6) {
			to := half + (partner+k*k)%half
			switch kind {
			case "assignment":
				arc(from, to, float64(1-min(k, 1)), inf)
			case "transport":
				arc(from, to, f.between(0, 9), inf)
			default:
				start := f.IntN(2 * half)
				arc(start, (start+1+f.IntN(min(40, 2*half-1)))%(2*half), f.between(0, 4), f.between(4, 9))
			}
		}
	}
	for _, b := range balance {
		f.addRow(b, b)
	}
	return f.finish()
}
