package asm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// newDense returns a random matrix between fences, with a gap after each column.
func newDense(rng *rand.Rand, rows, cols int) (Dense, fenced) {
	stride := rows + rng.IntN(3)
	f := newFenced(rng, max(0, (cols-1)*stride+rows), rng.IntN(StripRows))
	return Dense{rows, cols, stride, f.v}, f
}

func (a Dense) at(i, j int) float64 { return a.Val[i+j*a.Stride] }

func TestDenseTimesVector(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(1, 1))
		for n := range 200 {
			rows, cols := n/2, rng.IntN(100)
			if n%2 == 1 {
				rows, cols = cols, rows
			}
			a, _ := newDense(rng, rows, cols)
			x, y := newFenced(rng, cols, n%5), newFenced(rng, rows, n%7)
			wantX, wantY := slices.Clone(x.v), slices.Clone(y.v)
			for k := range rows * cols {
				wantY[k%rows] -= a.at(k%rows, k/rows) * x.v[k/rows]
			}
			a.MulVecSub(y.v, x.v)
			y.check(t, wantY)
			x.check(t, wantX)
		}
	})
}

func TestDenseTimesDense(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(2, 2))
		for depth := range 100 {
			rows, cols := rng.IntN(60), rng.IntN(packCols+30)
			a, _ := newDense(rng, rows, depth)
			b, _ := newDense(rng, depth, cols)
			c, f := newDense(rng, rows, cols)
			want := slices.Clone(c.Val)
			for e := range rows * cols {
				for k := range depth {
					want[e%rows+e/rows*c.Stride] -= a.at(e%rows, k) * b.at(k, e/rows)
				}
			}
			c.MulSub(a, b)
			f.check(t, want)
		}
	})
}

func TestBlockKernelsRefuseBadShapes(t *testing.T) {
	v := make([]float64, 64)
	p, w := Panel[float64]{4, v}, new(PanelWork[float64])
	for name, call := range map[string]func(){
		"short matrix":    func() { Dense{8, 9, 8, v}.MulVecSub(v[:8], v[:9]) },
		"huge stride":     func() { Dense{8, 3, math.MaxInt, v}.MulVecSub(v[:8], v[:3]) },
		"inner dimension": func() { Dense{2, 2, 2, v}.MulSub(Dense{2, 3, 2, v}, Dense{2, 2, 2, v}) },
		"part of a strip": func() { p.MulVecSub(v[:7], 0, v[:4]) },
		"too many rows":   func() { p.MulTransVecSub(v[:4], 8, v[:16]) },
		"target row":      func() { w.Update(p, []int32{16}, []int32{0}, p, 0, 0) },
		"target column":   func() { w.Update(p, []int32{0}, []int32{4}, p, 0, 0) },
		"unsorted rows":   func() { w.Update(p, []int32{1, 0}, []int32{0}, p, 0, 0) },
		"source row":      func() { w.Update(p, []int32{0}, []int32{0}, p, 16, 0) },
		"below the block": func() { w.Reduce(p, 8) },
		"past the panel":  func() { w.Eliminate(p, 8, 17, 0, 4) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() != "asm: mismatched lengths" {
					t.Error("not refused")
				}
			}()
			call()
		})
	}
}
