package simplex

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/sparse/dd"
)

const (
	// mostTableau is the most entries at which a dense pivot costs less than the
	// bookkeeping of a sparse one.
	mostTableau = 1 << 12
	// tableauTol is the share of the largest value, or cost, that counts as a violation.
	tableauTol = 1e-12
	// tableauShift is the share of the largest cost by which ties are broken.
	tableauShift = 1e-6
	// tableauPivots is the most pivots for each variable.
	tableauPivots = 5
)

// A Tableau is the simplex method for a model so small that to set up a Solver
// would take far longer than to solve it. It neither scales nor guards against
// cycling, and claims only an optimum that is beyond doubt. In every other case a
// Solver goes on from its basis.
//
// Variable n + i is the activity of row i. The zero Tableau is ready for use.
type Tableau struct {
	Pivots int

	source *ipcg.Problem
	m, n   int
	sense  float64 // makes the objective one to minimise
	// hugeBound is the least bound that stands for "no limit".
	hugeBound float64
	// The first m rows give the basic variables in terms of the nonbasic ones. Two
	// more hold the reduced costs, and those of the dual method, which are shifted.
	entries         []float64
	basic, nonbasic []int32   // the variable of each row, and of each column
	lower, upper, x []float64 // by variable

	z, size     []float64 // by variable: of the refined solution
	change      []float64 // by column
	value, dual []dd.Sum  // by variable, and by row of the model
	residual    []dd.Sum

	floats  []float64 // all of the above is cut from these
	sums    []dd.Sum
	numbers []int32
}

// FitsTableau reports whether p is small enough for one.
func FitsTableau(p *ipcg.Problem) bool {
	m, n := p.A.Dims()
	return int64(m+2)*int64(n+1) <= mostTableau
}

// Solve takes a valid Problem and a basis that fits it, or nil. It reports whether
// it has found an exact optimal vertex.
func (t *Tableau) Solve(p *ipcg.Problem, start *ipcg.Basis) bool {
	t.load(p)
	if start != nil {
		t.install(start)
	}
	for k, j := range t.basic {
		t.x[j] = 0
		for c, v := range t.row(k) {
			t.x[j] += v * t.x[t.nonbasic[c]]
		}
	}
	t.Pivots = 0
	return t.dualPhase() && t.primalPhase() && t.findValues() && t.findDuals()
}

// cut takes n elements off the front of an arena.
func cut[T any](arena *[]T, n int) []T {
	front := (*arena)[:n:n]
	*arena = (*arena)[n:]
	return front
}

func (t *Tableau) resize(m, n int) {
	t.m, t.n = m, n
	count := (m+3)*n + 5*(m+n)
	t.floats, t.sums = slices.Grow(t.floats[:0], count)[:count], slices.Grow(t.sums[:0], 3*m+n)[:3*m+n]
	t.numbers = slices.Grow(t.numbers[:0], m+n)[:m+n]
	clear(t.floats)
	floats, sums := t.floats, t.sums
	t.entries, t.change = cut(&floats, (m+2)*n), cut(&floats, n)
	for _, v := range [...]*[]float64{&t.lower, &t.upper, &t.x, &t.z, &t.size} {
		*v = cut(&floats, m+n)
	}
	t.value, t.dual, t.residual = cut(&sums, m+n), cut(&sums, m), cut(&sums, m)
	t.nonbasic, t.basic = t.numbers[:n], t.numbers[n:]
}

func (t *Tableau) row(k int) []float64 { return t.entries[k*t.n:][:t.n] }

// load starts from the basis of the rows. A column is at the bound that its cost favours.
func (t *Tableau) load(p *ipcg.Problem) {
	t.source, t.sense = p, 1
	if p.Maximize {
		t.sense = -1
	}
	t.resize(p.A.Dims())
	t.hugeBound = HugeBound(p)
	copy(t.lower[copy(t.lower, p.ColLower):], p.RowLower)
	copy(t.upper[copy(t.upper, p.ColUpper):], p.RowUpper)
	for j := range t.numbers {
		t.numbers[j] = int32(j)
		if t.lower[j] <= -ipcg.Infinity {
			t.lower[j] = -inf
		}
		if t.upper[j] >= ipcg.Infinity {
			t.upper[j] = inf
		}
	}
	for j, cost := range p.Cost {
		idx, val := p.A.Col(j)
		for k, i := range idx {
			t.entries[int(i)*t.n+j] = val[k]
		}
		t.row(t.m)[j] = t.sense * cost
		t.rest(int32(j), t.sense*cost < 0 || cost == 0 && t.upper[j] < -t.lower[j])
	}
}

// rest puts variable j at its upper bound, or else at its lower. It takes the other
// if that one is huge or absent, and 0 if both are.
func (t *Tableau) rest(j int32, preferUpper bool) {
	switch kindOf(t.lower[j], t.upper[j], t.hugeBound).restingState(preferUpper) {
	case atUpper:
		t.x[j] = t.upper[j]
	case between:
		t.x[j] = 0
	default:
		t.x[j] = t.lower[j]
	}
}

// install pivots in the basic columns of start, as far as they are independent.
func (t *Tableau) install(start *ipcg.Basis) {
	status := func(j int32) ipcg.BasisStatus {
		return statusIn(start, j, int32(t.n))
	}
	for c, q := range t.nonbasic {
		if status(q) != ipcg.Basic {
			continue
		}
		best, largest, column := none, 0.0, 0.0
		for k, p := range t.basic {
			size := math.Abs(t.row(k)[c])
			column = max(column, size)
			if size > largest && status(p) != ipcg.Basic {
				best, largest = k, size
			}
		}
		if largest > pivotTol*column {
			t.pivot(best, c)
		}
	}
	for _, j := range t.nonbasic {
		switch {
		case status(j) == ipcg.AtLower && t.lower[j] > -inf:
			t.x[j] = t.lower[j]
		case status(j) == ipcg.AtUpper && t.upper[j] < inf:
			t.x[j] = t.upper[j]
		default:
			t.rest(j, t.upper[j] < -t.lower[j])
		}
	}
}

// pivot exchanges the variables of row k and column c.
func (t *Tableau) pivot(k, c int) {
	own := t.row(k)
	inverse := 1 / own[c]
	for l := range own {
		own[l] *= -inverse
	}
	own[c] = inverse
	for i := range t.m + 2 {
		if other := t.row(i); i != k && other[c] != 0 {
			times := other[c]
			other[c] = 0
			asm.Axpy(other, times, own)
		}
	}
	t.basic[k], t.nonbasic[c] = t.nonbasic[c], t.basic[k]
	t.Pivots++
}

// move changes the variable of column c by step, and the basic ones with it.
func (t *Tableau) move(c int, step float64) {
	t.x[t.nonbasic[c]] += step
	for k, j := range t.basic {
		t.x[j] += t.entries[k*t.n+c] * step
	}
}

// leave takes the variable of row k to a bound by means of that of column c, and exchanges them.
func (t *Tableau) leave(k, c int, bound float64) {
	p := t.basic[k]
	t.move(c, (bound-t.x[p])/t.row(k)[c])
	t.x[p] = bound
	t.pivot(k, c)
}

// towards returns the bound that variable j meets if it moves by the sign of change.
func (t *Tableau) towards(j int32, change float64) float64 {
	if change > 0 {
		return t.upper[j]
	}
	return t.lower[j]
}

func (t *Tableau) canMove(j int32, change float64) bool { return t.x[j] != t.towards(j, change) }

// dualPhase reaches a feasible basis, under costs for which the present one is optimal.
func (t *Tableau) dualPhase() bool {
	shifted, unit := t.row(t.m+1), asm.MaxAbs(t.row(t.m))
	if unit == 0 {
		unit = 1
	}
	for c, j := range t.nonbasic {
		shifted[c] = math.Abs(t.row(t.m)[c]) + tableauShift*unit*(1+float64(c)/float64(t.n))
		if t.x[j] == t.upper[j] {
			shifted[c] = -shifted[c]
		} else if t.x[j] != t.lower[j] {
			shifted[c] = 0
		}
	}
	for t.Pivots <= tableauPivots*(t.m+t.n) {
		k, bound := t.chooseLeaving()
		if k == none {
			return true
		}
		c := t.dualRatioTest(t.row(k), math.Copysign(1, bound-t.x[t.basic[k]]), tableauTol*unit)
		if c == none {
			break
		}
		t.leave(k, c, bound)
	}
	return false
}

// chooseLeaving returns the row that is most violated for its length, or none.
func (t *Tableau) chooseLeaving() (best int, bound float64) {
	best, most, tol := none, 0.0, tableauTol*asm.MaxAbs(t.x)
	for k, j := range t.basic {
		nearest := min(max(t.x[j], t.lower[j]), t.upper[j])
		if violation := math.Abs(nearest - t.x[j]); violation > tol {
			if score := violation / math.Sqrt(1+asm.Dot(t.row(k), t.row(k))); score > most {
				best, most, bound = k, score, nearest
			}
		}
	}
	return best, bound
}

// dualRatioTest is Harris's, for a row whose variable must move by sign.
func (t *Tableau) dualRatioTest(row []float64, sign, tol float64) (best int) {
	shifted, least, bound := t.row(t.m+1), pivotTol*asm.MaxAbs(row), inf
	for c, j := range t.nonbasic {
		if size := math.Abs(row[c]); size > least && t.canMove(j, sign*row[c]) && math.Abs(shifted[c])+tol < bound*size {
			bound = (math.Abs(shifted[c]) + tol) / size
		}
	}
	best = none
	for c, j := range t.nonbasic {
		if size := math.Abs(row[c]); size > least && t.canMove(j, sign*row[c]) && math.Abs(shifted[c]) <= bound*size {
			best, least = c, size
		}
	}
	return best
}

// primalPhase goes from a feasible basis to an optimal one.
func (t *Tableau) primalPhase() bool {
	z, tol := t.row(t.m), tableauTol*asm.MaxAbs(t.source.Cost)
	for range tableauPivots*(t.m+t.n) + 1 {
		c, gain := none, tol
		for l, j := range t.nonbasic {
			if math.Abs(z[l]) > gain && t.canMove(j, -z[l]) {
				c, gain = l, math.Abs(z[l])
			}
		}
		if c == none {
			return true
		}
		q, sign := t.nonbasic[c], math.Copysign(1, -z[c])
		width := math.Abs(t.towards(q, sign) - t.x[q])
		switch k := t.primalRatioTest(c, sign, width); {
		case k != none:
			t.leave(k, c, t.towards(t.basic[k], sign*t.row(k)[c]))
		case width < inf:
			t.move(c, sign*width)
			t.x[q] = t.towards(q, sign)
		default:
			return false
		}
	}
	return false
}

// primalRatioTest is Harris's. It returns the row that ends a move of column c by
// sign within limit, or none.
func (t *Tableau) primalRatioTest(c int, sign, limit float64) (best int) {
	least, tol, bound := 0.0, tableauTol*asm.MaxAbs(t.x), limit
	for k := range t.m {
		least = max(least, pivotTol*math.Abs(t.entries[k*t.n+c]))
	}
	room := func(j int32, change float64) float64 {
		return max((t.towards(j, change)-t.x[j])*math.Copysign(1, change), 0)
	}
	for k, j := range t.basic {
		if change := sign * t.entries[k*t.n+c]; math.Abs(change) > least {
			bound = min(bound, (room(j, change)+tol)/math.Abs(change))
		}
	}
	best = none
	for k := 0; k < t.m && bound < limit; k++ {
		if change := sign * t.entries[k*t.n+c]; math.Abs(change) > least && room(t.basic[k], change)/math.Abs(change) <= bound {
			best, least = k, math.Abs(change)
		}
	}
	return best
}
