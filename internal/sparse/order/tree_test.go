package order

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
)

// eliminateDensely finds the tree and the counts by forming the factor.
func eliminateDensely(g Graph, perm []int32) (parent, count []int32) {
	n := len(perm)
	filled := make([]bool, n*n)
	for j, v := range perm {
		for _, u := range g.neighbours(v) {
			filled[j*n+slices.Index(perm, u)] = true
		}
	}
	parent, count = slices.Repeat([]int32{none}, n), slices.Repeat([]int32{1}, n)
	for j := range n {
		for i := j + 1; i < n; i++ {
			if filled[j*n+i] {
				if parent[j] == none {
					parent[j] = int32(i)
				}
				count[j]++
				filled[int(parent[j])*n+i] = true
			}
		}
	}
	return parent, count
}

func TestTreeMatchesTheFactor(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var tree Tree
	var o Orderer
	for trial := range 400 {
		n := trial % 80
		g, perm := randomGraph(rng, n), make([]int32, n)
		if err := o.MinFill(context.Background(), g, perm, &tree); err != nil {
			t.Fatal(err)
		}
		if trial%3 == 0 {
			rng.Shuffle(n, func(i, j int) { perm[i], perm[j] = perm[j], perm[i] })
		}
		var nonzeros, flops float64
		_, count := eliminateDensely(g, perm)
		for _, c := range count {
			nonzeros, flops = nonzeros+float64(c), flops+float64(c*c)
		}
		tree.Analyze(g, perm)
		checkPermutation(t, perm)
		parent, count := eliminateDensely(g, perm)
		if !slices.Equal(tree.Parent, parent) || !slices.Equal(tree.Count, count) || tree.Nonzeros != nonzeros || tree.Flops != flops {
			t.Fatalf("trial %d: got %+v, want parents %v, counts %v, %g entries, %g flops", trial, tree, parent, count, nonzeros, flops)
		}
		checkPostorder(t, parent, count)
	}
}

// A factor is laid out by adding each row to the paths from its entries up to its diagonal.
func TestBestGivesATreeThatHoldsTheFactor(t *testing.T) {
	var o Orderer
	var tree Tree
	for i, g := range awkwardGraphs() {
		for _, o.Uses = range []int{1, 30, 1e6} {
			perm := make([]int32, g.nodes())
			if err := o.Best(t.Context(), g, perm, &tree); err != nil {
				t.Fatal(err)
			}
			checkPermutation(t, perm)
			position, count, last := make([]int32, len(perm)), make([]int32, len(perm)), make([]int, len(perm))
			for k, v := range perm {
				position[v] = int32(k)
			}
			for k, v := range perm {
				count[k], last[k] = 1, k
				for _, u := range g.neighbours(v) {
					for j := min(position[u], int32(k)); last[j] != k; j = tree.Parent[j] {
						count[j], last[j] = count[j]+1, k
					}
				}
			}
			if !slices.Equal(count, tree.Count) {
				t.Fatalf("graph %d, %d uses: the paths give other counts than the tree has", i, o.Uses)
			}
			checkPostorder(t, tree.Parent, tree.Count)
		}
	}
}

func checkPostorder(t *testing.T, parent, count []int32) {
	t.Helper()
	for j, p := range parent {
		if p == none {
			continue
		}
		if count[j] > count[p-1] {
			t.Fatalf("child %d of %d is larger than the last", j, p)
		}
		for k := int32(j); k < p; k++ {
			if parent[k] == none || parent[k] > p {
				t.Fatalf("%d lies between %d and its parent %d but in another subtree", k, j, p)
			}
		}
	}
}
