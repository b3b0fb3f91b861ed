package asm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// eachPrecision runs a test for both element types at every level.
func eachPrecision(t *testing.T, double, single func(t *testing.T)) {
	t.Run("float64", func(t *testing.T) { eachLevel(t, double) })
	t.Run("float32", func(t *testing.T) { eachLevel(t, single) })
}

// A fencedPanel is a random panel between NaNs, and the values expected of it.
type fencedPanel[T Float] struct {
	Panel[T]
	all  []T
	want Panel[float64]
}

// newPanel draws multiples of 1/256, which float32 holds exactly.
func newPanel[T Float](rng *rand.Rand, rows, cols int) fencedPanel[T] {
	n, start := stripsOf(rows)*StripRows*cols, fenceWidth+rng.IntN(StripRows)
	all, want := slices.Repeat([]T{T(math.NaN())}, start+n+fenceWidth), make([]float64, n)
	for k := range want {
		want[k] = float64(rng.IntN(129)-64) / 256
		all[start+k] = T(want[k])
	}
	return fencedPanel[T]{Panel[T]{cols, all[start:][:n]}, all, Panel[float64]{cols, want}}
}

func (p fencedPanel[T]) check(t *testing.T) {
	t.Helper()
	numbers := slices.DeleteFunc(slices.Clone(p.all), func(v T) bool { return math.IsNaN(float64(v)) })
	if len(numbers) != len(p.Val) {
		t.Fatalf("%d columns: the fence is broken or has leaked", p.Cols)
	}
	for k, v := range p.Val {
		if want := p.want.Val[k]; !near(float64(v), want) && !(isSingle[T]() && math.Abs(float64(v)-want) < 1e-5) {
			t.Fatalf("%d columns: value %d is %v, want %v", p.Cols, k, v, want)
		}
	}
}

func (p fencedPanel[T]) entry(i, j int) *float64 { return &p.want.Val[p.Index(i, j)] }

// rowDot multiplies the first depth entries of two rows.
func (p fencedPanel[T]) rowDot(i, j, depth int) (sum float64) {
	for k := range depth {
		sum += *p.entry(i, k) * *p.entry(j, k)
	}
	return sum
}

// choose returns n increasing numbers below limit.
func choose(rng *rand.Rand, n, limit int) []int32 {
	chosen := make([]int32, n)
	for k, i := range rng.Perm(limit)[:n] {
		chosen[k] = int32(i)
	}
	slices.Sort(chosen)
	return chosen
}

func TestPanelUpdate(t *testing.T) { eachPrecision(t, testUpdate[float64], testUpdate[float32]) }

func testUpdate[T Float](t *testing.T) {
	rng, w := rand.New(rand.NewPCG(3, 3)), new(PanelWork[T])
	for n := range 300 {
		height, width := n%100*(1+n/100)+1, 1+rng.IntN(40)
		rows, cols := choose(rng, n%100, height), choose(rng, rng.IntN(width+1), width)
		row, col := rng.IntN(50), rng.IntN(20)
		a, c := newPanel[T](rng, max(row+len(rows), col+len(cols)), 1+n%99), newPanel[T](rng, height, width)
		w.Update(c.Panel, rows, cols, a.Panel, row, col)
		for i, r := range rows {
			for j, s := range cols {
				want, got := c.entry(int(r), int(s)), float64(c.Val[c.Index(int(r), int(s))])
				if gap := col + j - row - i; gap <= 0 || gap < 32 && got != *want {
					*want -= a.rowDot(row+i, col+j, a.Cols)
				}
			}
		}
		a.check(t)
		c.check(t)
	}
}

// Threads cut an update between any two rows.
func TestCuttingAnUpdateChangesNoBit(t *testing.T) {
	eachPrecision(t, testCutUpdate[float64], testCutUpdate[float32])
}

func testCutUpdate[T Float](t *testing.T) {
	const n = 40
	rng, w := rand.New(rand.NewPCG(7, 7)), new(PanelWork[T])
	a, all := Panel[T]{n, make([]T, n*n)}, choose(rng, n, n)
	for k := range a.Val {
		a.Val[k] = T(rng.NormFloat64())
	}
	whole := Panel[T]{n, make([]T, n*n)}
	w.Update(whole, all, all, a, 0, 0)
	for cut := 1; cut < n; cut++ {
		c := Panel[T]{n, make([]T, n*n)}
		w.Update(c, all[:cut], all, a, 0, 0)
		w.Update(c, all[cut:], all, a, cut, 0)
		for k := range n * n {
			if i, j := k/n, k%n; i >= j && c.Val[c.Index(i, j)] != whole.Val[c.Index(i, j)] {
				t.Fatalf("a cut at row %d changes entry (%d, %d)", cut, i, j)
			}
		}
	}
}

func TestPanelReduceAndEliminate(t *testing.T) {
	eachPrecision(t, testEliminate[float64], testEliminate[float32])
}

func testEliminate[T Float](t *testing.T) {
	rng, w := rand.New(rand.NewPCG(4, 4)), new(PanelWork[T])
	for cols := 1; cols < 100; cols++ {
		top := stripsOf(cols) * StripRows
		rows, last := top+rng.IntN(8)*StripRows, top-StripRows
		p := newPanel[T](rng, rows, cols)
		for j := range cols {
			for i := last; i < top && j >= last; i++ {
				*p.entry(i, j) -= p.rowDot(i, j, last)
			}
			for i := top; i < rows; i++ {
				*p.entry(i, j) = (*p.entry(i, j) - p.rowDot(i, j, j)) * *p.entry(j, j)
			}
		}
		w.Reduce(p.Panel, last)
		w.Eliminate(p.Panel, top, rows, 0, last)
		w.Eliminate(p.Panel, top, rows, last, cols)
		p.check(t)
	}
}

func TestEliminateFlushesTinyEntries(t *testing.T) {
	eachPrecision(t, testFlush[float64](1e-100, 0x1p-200), testFlush[float32](1e-19, 0x1p-30))
}

func testFlush[T Float](tiny, small T) func(t *testing.T) {
	return func(t *testing.T) {
		p := Panel[T]{1, []T{0: 1, 8: tiny, 9: -tiny, 15: small}}
		new(PanelWork[T]).Eliminate(p, 8, 16, 0, 1)
		if p.Val[8] != 0 || p.Val[9] != 0 || math.Abs(float64(p.Val[15]/small)-1) > 1e-6 {
			t.Errorf("got %v", p.Val[8:])
		}
	}
}

func TestPanelTimesVector(t *testing.T) { eachPrecision(t, testMulVec[float64], testMulVec[float32]) }

func testMulVec[T Float](t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for cols := range 100 {
		row, rows := rng.IntN(3)*StripRows, rng.IntN(20)*StripRows
		p := newPanel[T](rng, row+rows, cols+1+rng.IntN(2))
		x, y := newFenced(rng, cols, cols%5), newFenced(rng, rows, cols%7)
		wantX, wantY := slices.Clone(x.v), slices.Clone(y.v)
		for k := range rows * cols {
			wantY[k%rows] -= *p.entry(row+k%rows, k/rows) * x.v[k/rows]
		}
		p.MulVecSub(y.v, row, x.v)
		y.check(t, wantY)
		for k := range rows * cols {
			wantX[k/rows] -= *p.entry(row+k%rows, k/rows) * y.v[k%rows]
		}
		p.MulTransVecSub(x.v, row, y.v)
		x.check(t, wantX)
	}
}

func TestPanelSolves(t *testing.T) { eachPrecision(t, testSolves[float64], testSolves[float32]) }

func testSolves[T Float](t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for cols := 1; cols < 100; cols++ {
		rows := (stripsOf(cols) + rng.IntN(3)) * StripRows
		p, x := newPanel[T](rng, rows, cols), newFenced(rng, rows, cols%7)
		want := slices.Clone(x.v)
		for j := range cols {
			want[j] *= *p.entry(j, j)
			for i := j + 1; i < rows; i++ {
				want[i] -= *p.entry(i, j) * want[j]
			}
		}
		p.Solve(x.v)
		x.check(t, want)
		for j := cols - 1; j >= 0; j-- {
			for i := j + 1; i < rows; i++ {
				want[j] -= *p.entry(i, j) * want[i]
			}
			want[j] *= *p.entry(j, j)
		}
		p.SolveTrans(x.v)
		x.check(t, want)
	}
}
