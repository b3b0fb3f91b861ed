package order

import (
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

const (
	// In a mesh no node has more than meshSpread times the mean number of neighbours.
	meshSpread = 3
	// It is at least cubeDepth times as deep as the side of a cube of as many nodes,
	// and treeDepth times as deep as a binary tree, which a random graph is not.
	cubeDepth, treeDepth = 0.5, 1.5
	// Below leastMesh nodes, any order is quick to find and any factor small.
	leastMesh = 1000
	// An order sweeps a mesh if at most looseShare of the nodes come before all their neighbours.
	looseShare = 0.01
)

// Sweep reports whether g is like a mesh. If so it orders g from one side to the
// other: as it is if it does that already, and else by reverse Cuthill-McKee.
//
// A complete factor fills heavily in such an order. But one with little fill is a
// better preconditioner than in a fill-reducing order, and its solves stay local.
func (o *Orderer) Sweep(g Graph, perm []int32) bool {
	n, longest := g.nodes(), 0
	for v := range int32(n) {
		longest = max(longest, len(g.neighbours(v)))
	}
	if n < leastMesh || float64(longest)*float64(n) > meshSpread*float64(len(g.Adj)) {
		return false
	}
	leastDepth := int32(max(cubeDepth*math.Cbrt(float64(n)), treeDepth*math.Log2(float64(n))))
	if depth, loose := o.measureAsGiven(g); depth >= leastDepth && float64(loose) <= looseShare*float64(n) {
		run.Iota(perm, n)
		return true
	}
	return o.searcher.reverseCuthillMcKee(g, perm) >= leastDepth
}

// measureAsGiven counts the nodes that come before all their neighbours, and finds
// how far any node is from those, by way of earlier ones.
func (o *Orderer) measureAsGiven(g Graph) (depth int32, loose int) {
	o.order = run.Resize(o.order, g.nodes())
	for v := range int32(g.nodes()) {
		nearest := int32(math.MaxInt32)
		for _, u := range g.neighbours(v) {
			if u < v {
				nearest = min(nearest, o.order[u]+1)
			}
		}
		if nearest == math.MaxInt32 {
			nearest = 0
			if len(g.neighbours(v)) > 1 {
				loose++
			}
		}
		o.order[v], depth = nearest, max(depth, nearest)
	}
	return depth, loose
}
