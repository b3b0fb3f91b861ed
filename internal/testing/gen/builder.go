package gen

import (
	"math"
	"math/rand/v2"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
)

var inf = math.Inf(1)

// A source draws the numbers of one model.
type source struct{ *rand.Rand }

func newSource(seed uint64) source { return source{rand.New(rand.NewPCG(seed, 0x69706367))} }

// between returns a whole number from lo to hi, inclusive.
func (r source) between(lo, hi int) float64 { return float64(lo + r.IntN(hi-lo+1)) }

func (r source) chance(p float64) bool { return r.Float64() < p }

func (r source) sign() float64 { return 2*r.between(0, 1) - 1 }

// A builder collects a Problem, its entries in any order.
type builder struct {
	ipcg.Problem
	rows, cols []int
	values     []float64
}

func (b *builder) addRow(lower, upper float64) int {
	b.RowLower, b.RowUpper = append(b.RowLower, lower), append(b.RowUpper, upper)
	return len(b.RowLower) - 1
}

func (b *builder) addColumn(cost, lower, upper float64) int {
	b.Cost, b.ColLower, b.ColUpper = append(b.Cost, cost), append(b.ColLower, lower), append(b.ColUpper, upper)
	return len(b.Cost) - 1
}

func (b *builder) set(row, col int, value float64) {
	if value != 0 {
		b.rows, b.cols, b.values = append(b.rows, row), append(b.cols, col), append(b.values, value)
	}
}

func (b *builder) finish() *ipcg.Problem {
	a, err := csc.FromTriplets(len(b.RowLower), len(b.Cost), b.rows, b.cols, b.values)
	if err != nil {
		panic("gen: " + err.Error())
	}
	p := b.Problem
	p.A = a
	return &p
}
