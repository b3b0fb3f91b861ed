package sweep

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomColumns(rng *rand.Rand, n int) Columns {
	c := Columns{N: n, Ptr: []int32{0}}
	perm := rng.Perm(n)
	for k := range n - n/8 {
		c.Pivot = append(c.Pivot, int32(perm[k]))
		for _, later := range rng.Perm(n - k - 1)[:min(rng.IntN(4), n-k-1)] {
			c.Idx, c.Val = append(c.Idx, int32(perm[k+1+later])), append(c.Val, rng.Float64()-0.5)
		}
		c.Ptr = append(c.Ptr, int32(len(c.Idx)))
	}
	return c
}

func TestSolvesInvertTheTriangle(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var p Planner
	var tri Triangle
	for _, n := range []int{0, 1, 2, 9, 40, 300, 1500} {
		c := randomColumns(rng, n)
		x := make([]float64, n)
		for i := range x {
			x[i] = rng.NormFloat64()
		}
		b, bTrans := slices.Clone(x), slices.Clone(x)
		for k, j := range c.Pivot {
			for e := c.Ptr[k]; e < c.Ptr[k+1]; e++ {
				b[c.Idx[e]] += c.Val[e] * x[j]
				bTrans[j] += c.Val[e] * x[c.Idx[e]]
			}
		}
		if err := p.Plan(t.Context(), &tri, c, nil); err != nil {
			t.Fatal(err)
		}
		tri.Solve(b)
		tri.SolveTrans(bTrans)
		for i := range x {
			if !(math.Abs(b[i]-x[i])+math.Abs(bTrans[i]-x[i]) < 1e-10) {
				t.Fatalf("n = %d: unknown %d is %v and %v, want %v", n, i, b[i], bTrans[i], x[i])
			}
		}
		if allocs := testing.AllocsPerRun(2, func() { _ = p.Plan(t.Context(), &tri, c, nil); tri.Solve(b) }); allocs > 0 {
			t.Errorf("n = %d: %v allocations", n, allocs)
		}
	}
}
