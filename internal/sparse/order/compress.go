package order

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg/internal/run"
)

// A node with more than denseFactor·√n neighbours is dense. It would be visited
// by most eliminations and come last anyway.
const denseFactor = 10

// A compressed graph has one node for consecutive nodes of a whole graph that have
// the same neighbours, as the unknowns of one point of a mesh do. It leaves out the
// dense nodes and the diagonal.
type compressed struct {
	Graph
	whole  Graph
	weight []int32 // how many nodes each stands for
	first  []int32 // the first of them
	dense  []int32
	number []int32 // by node of the whole graph: the one that it is the first of, or none
}

func (c *compressed) reset(g Graph, m *run.Meter) {
	n := g.nodes()
	c.whole, c.number = g, run.Filled(c.number, n, none)
	c.weight, c.first, c.dense = run.Empty(c.weight, n), run.Empty(c.first, n), c.dense[:0]
	dense, entries := int(denseFactor*math.Sqrt(float64(n))), 0
	for v := int32(0); int(v) < n && !m.Spend(len(g.neighbours(v))); v++ {
		switch list := g.neighbours(v); {
		case len(list) > dense:
			c.dense = append(c.dense, v)
		case v > 0 && slices.Equal(list, g.neighbours(v-1)) && slices.Contains(list, v-1):
			c.weight[len(c.weight)-1]++
		default:
			c.number[v] = int32(len(c.first))
			c.weight, c.first = append(c.weight, 1), append(c.first, v)
			entries += len(list)
		}
	}
	c.join(entries, m)
}

// join finds the edges, of which there are at most so many.
func (c *compressed) join(entries int, m *run.Meter) {
	c.Ptr, c.Adj = run.Resize(c.Ptr, len(c.first)+1), run.Resize(c.Adj, entries)
	adj, number, end := c.Adj, c.number, 0
	for k, v := range c.first {
		c.Ptr[k], number[v] = int32(end), none
		for _, u := range c.whole.neighbours(v) {
			adj[end] = number[u]
			end += oneIf(adj[end] != none)
		}
		number[v] = int32(k)
		m.Spend(len(c.whole.neighbours(v)))
	}
	c.Ptr[len(c.first)], c.Adj = int32(end), adj[:end]
}

// expand turns an order of the compressed graph into one of the whole.
func (c *compressed) expand(perm, order []int32) {
	at := 0
	for _, k := range order {
		for twin := range c.weight[k] {
			perm[at] = c.first[k] + twin
			at++
		}
	}
	copy(perm[at:], c.dense)
}
