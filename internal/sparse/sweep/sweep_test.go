package sweep

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ipcg/ipcg/internal/run"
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

// borderedColumns is like the factor of a basis: most entries lie in the last
// rows, whose own columns are empty.
func borderedColumns(rng *rand.Rand, n int) Columns {
	c, inner := Columns{N: n, Ptr: []int32{0}}, n-n/10
	for k := range inner {
		rows := []int{k + 1 + rng.IntN(n-k-1)}
		for range 12 {
			if i := inner + rng.IntN(n-inner); !slices.Contains(rows, i) {
				rows = append(rows, i)
			}
		}
		for _, i := range rows {
			c.Idx, c.Val = append(c.Idx, int32(i)), append(c.Val, rng.Float64()-0.5)
		}
		c.Pivot, c.Ptr = append(c.Pivot, int32(k)), append(c.Ptr, int32(len(c.Idx)))
	}
	return c
}

func TestSolvesInvertTheTriangle(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var p Planner
	var tri Triangle
	const wide = 12000
	for _, n := range []int{0, 1, 2, 9, 40, 300, 1500, wide} {
		columns := randomColumns
		if n == wide {
			columns = borderedColumns
		}
		c := columns(rng, n)
		if n == 300 {
			c.Window = 16
		}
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
		shared, sharedTrans := slices.Clone(b), slices.Clone(bTrans)
		tri.Solve(b)
		tri.SolveTrans(bTrans)
		tri.threads.Team = new(run.Team)
		tri.threads.Team.Start(3)
		tri.Solve(shared)
		tri.SolveTrans(sharedTrans)
		tri.threads.Team.Stop()
		if !slices.Equal(shared, b) || !slices.Equal(sharedTrans, bTrans) {
			t.Errorf("n = %d: threads change the solution", n)
		}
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
