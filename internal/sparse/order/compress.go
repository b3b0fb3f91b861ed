package order

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg/internal/run"
)

// A node with more than denseFactor·√n neighbours is dense. It would be visited
// by most eliminations and come last anyway.
const denseFactor = 10

// A compressed graph has one node for all those of a whole graph that have the
// same neighbours, as the unknowns of one point of a mesh do. It leaves out the
// dense nodes and the diagonal.
type compressed struct {
	Graph
	whole  Graph
	weight []int32 // how many nodes each stands for
	first  []int32 // the first of them
	dense  []int32

	// By node of the whole graph.
	node []int32 // that stands for it, or none
	next []int32 // the next for which the same node stands

	hash        []uint32
	table, seen []int32
}

func (c *compressed) reset(g Graph, m *run.Meter) {
	n := g.nodes()
	c.whole, c.node, c.next = g, run.Filled(c.node, n, none), run.Filled(c.next, n, none)
	c.weight, c.first, c.dense = run.Empty(c.weight, n), run.Empty(c.first, n), c.dense[:0]
	c.hash, c.seen = run.Empty(c.hash, n), run.Filled(c.seen, n, none)
	c.table = run.Filled(c.table, tableSize(n), none)
	dense, entries := int(denseFactor*math.Sqrt(float64(n))), 0
	for v := int32(0); int(v) < n && !m.Spend(len(g.neighbours(v))); v++ {
		if len(g.neighbours(v)) > dense {
			c.dense = append(c.dense, v)
			continue
		}
		c.node[v] = c.findTwin(v)
		if k := c.node[v]; int(k) < len(c.first) {
			c.weight[k]++
			c.next[v], c.next[c.first[k]] = c.next[c.first[k]], v
		} else {
			c.weight, c.first = append(c.weight, 1), append(c.first, v)
			entries += len(g.neighbours(v))
		}
	}
	c.join(entries, m)
}

// findTwin returns the node that stands for those with the same neighbours as v,
// each counted among its own. It numbers a new one if there is none.
func (c *compressed) findTwin(v int32) int32 {
	// Most twins are numbered in a row.
	if v > 0 && c.plainTwins(v-1, v) {
		return c.node[v-1]
	}
	hash, own := uint32(0), scramble(v)
	for _, u := range c.whole.neighbours(v) {
		hash += scramble(u)
		if u == v {
			own = 0
		}
	}
	hash += own
	mask := uint32(len(c.table) - 1)
	for slot := hash & mask; ; slot = (slot + 1) & mask {
		k := c.table[slot]
		if k == none {
			c.table[slot], c.hash = int32(len(c.hash)), append(c.hash, hash)
			return c.table[slot]
		}
		if u := c.first[k]; c.hash[k] == hash && (c.plainTwins(u, v) || c.covers(u, v) && c.covers(v, u)) {
			return k
		}
	}
}

// plainTwins reports whether u and v are neighbours with equal lists, as twins
// are in a sorted pattern with its diagonal.
func (c *compressed) plainTwins(u, v int32) bool {
	list := c.whole.neighbours(v)
	return slices.Equal(list, c.whole.neighbours(u)) && slices.Contains(list, u)
}

// covers reports whether v and its neighbours are all u or neighbours of u.
func (c *compressed) covers(u, v int32) bool {
	c.seen[u] = u
	for _, x := range c.whole.neighbours(u) {
		c.seen[x] = u
	}
	for _, x := range c.whole.neighbours(v) {
		if c.seen[x] != u {
			return false
		}
	}
	return c.seen[v] == u
}

// scramble is a hash whose sums over different sets rarely agree.
func scramble(v int32) uint32 {
	x := uint64(v+1) * 0x9e3779b97f4a7c15
	return uint32(x>>32) ^ uint32(x>>17)
}

// join finds the edges, of which there are at most so many.
func (c *compressed) join(entries int, m *run.Meter) {
	number := run.Filled(c.seen, len(c.node), none) // of the nodes that come first
	for k, v := range c.first {
		number[v] = int32(k)
	}
	c.Ptr, c.Adj = run.Resize(c.Ptr, len(c.first)+1), run.Resize(c.Adj, entries)
	adj, end := c.Adj, 0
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
		for v := c.first[k]; v != none; v = c.next[v] {
			perm[at] = v
			at++
		}
	}
	copy(perm[at:], c.dense)
}
