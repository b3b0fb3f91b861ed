package asm

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func newPanel(rng *rand.Rand, rows, cols int) (Panel, fenced) {
	f := newFenced(rng, stripsOf(rows)*StripRows*cols, rng.IntN(StripRows))
	return Panel{cols, f.v}, f
}

func (p Panel) at(i, j int) float64 { return p.Val[p.Index(i, j)] }

// rowDot multiplies the first depth entries of two rows.
func (p Panel) rowDot(i, j, depth int) (sum float64) {
	for k := range depth {
		sum += p.at(i, k) * p.at(j, k)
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

func TestPanelUpdate(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		rng, w := rand.New(rand.NewPCG(3, 3)), new(PanelWork)
		for n := range 400 {
			height, width := n%100*(1+n/100)+1, 1+rng.IntN(40)
			rows, cols := choose(rng, n%100, height), choose(rng, rng.IntN(width+1), width)
			row, col := rng.IntN(50), rng.IntN(20)
			a, _ := newPanel(rng, max(row+len(rows), col+len(cols)), 1+rng.IntN(99))
			c, f := newPanel(rng, height, width)
			want := slices.Clone(c.Val)
			w.Update(c, rows, cols, a, row, col)
			for i, r := range rows {
				for j, s := range cols {
					at := c.Index(int(r), int(s))
					if gap := col + j - row - i; gap <= 0 || gap < 32 && c.Val[at] != want[at] {
						want[at] -= a.rowDot(row+i, col+j, a.Cols)
					}
				}
			}
			f.check(t, want)
		}
	})
}

func TestPanelReduceAndEliminate(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		rng, w := rand.New(rand.NewPCG(4, 4)), new(PanelWork)
		for cols := 1; cols < 100; cols++ {
			top := stripsOf(cols) * StripRows
			rows := top + rng.IntN(8)*StripRows
			p, f := newPanel(rng, rows, cols)
			for k := range top * cols {
				p.Val[k] /= 4
			}
			want := Panel{cols, slices.Clone(p.Val)}
			last := top - StripRows
			for j := range cols {
				for i := last; i < top && j >= last; i++ {
					want.Val[p.Index(i, j)] -= want.rowDot(i, j, last)
				}
				for i := top; i < rows; i++ {
					want.Val[p.Index(i, j)] = (want.at(i, j) - want.rowDot(i, j, j)) * want.at(j, j)
				}
			}
			w.Reduce(p, last)
			w.Eliminate(p, top, rows, 0, last)
			w.Eliminate(p, top, rows, last, cols)
			for k := range p.Val {
				// Compare in proportion to the growth that a random triangle causes.
				if d := p.Val[k] - want.Val[k]; near(1+d/1e3, 1) {
					want.Val[k] = p.Val[k]
				}
			}
			f.check(t, want.Val)
		}
	})
}

func TestEliminateFlushesTinyEntries(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		p := Panel{1, []float64{0: 1, 8: 1e-100, 9: -1e-200, 15: 1e-60}}
		new(PanelWork).Eliminate(p, 8, 16, 0, 1)
		if want := []float64{7: 1e-60}; !slices.Equal(p.Val[8:], want) {
			t.Errorf("got %v, want %v", p.Val[8:], want)
		}
	})
}

func TestPanelTimesVector(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(5, 5))
		for cols := range 100 {
			row, rows := rng.IntN(3)*StripRows, rng.IntN(20)*StripRows
			p, _ := newPanel(rng, row+rows, cols+1+rng.IntN(2))
			x, y := newFenced(rng, cols, cols%5), newFenced(rng, rows, cols%7)
			wantX, wantY := slices.Clone(x.v), slices.Clone(y.v)
			for k := range rows * cols {
				wantY[k%rows] -= p.at(row+k%rows, k/rows) * x.v[k/rows]
			}
			p.MulVecSub(y.v, row, x.v)
			y.check(t, wantY)
			for k := range rows * cols {
				wantX[k/rows] -= p.at(row+k%rows, k/rows) * y.v[k%rows]
			}
			p.MulTransVecSub(x.v, row, y.v)
			x.check(t, wantX)
		}
	})
}
