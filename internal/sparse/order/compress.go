package order

import (
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

// A node with more than denseFactor·√n neighbours is dense. It would be visited
// by most eliminations and come last anyway.
const denseFactor = 10

// A compressed graph is a Graph in which one node stands for all that have
// the same neighbours, and from which the dense nodes are set aside. The nodes
// left out have weight 0.
type compressed struct {
	Graph
	weight  []int32
	next    []int32 // lists the nodes that each stands for
	kept    []int32
	dense   []int32
	entries int // in the lists of the kept nodes

	hash        []uint32
	table, seen []int32
}

func (c *compressed) reset(g Graph, m *run.Meter) {
	n := g.nodes()
	c.Graph, c.entries = g, 0
	c.weight, c.next = run.Zeroed(c.weight, n), run.Filled(c.next, n, none)
	c.kept, c.dense = run.Empty(c.kept, n), run.Empty(c.dense, n)
	c.hash, c.seen = run.Resize(c.hash, n), run.Filled(c.seen, n, none)
	c.table = run.Filled(c.table, tableSize(n), none)
	dense := denseFactor * math.Sqrt(float64(n))
	for v := int32(0); int(v) < n && !m.Stopped(); v++ {
		entries := len(g.neighbours(v))
		m.Spend(entries)
		if float64(entries) > dense {
			c.dense = append(c.dense, v)
		} else if u := c.findTwin(v); u != v {
			c.weight[u]++
			c.next[v], c.next[u] = c.next[u], v
		} else {
			c.weight[v], c.kept = 1, append(c.kept, v)
			c.entries += entries
		}
	}
}

// findTwin returns the first node that, counted among its own neighbours, has the same as v.
func (c *compressed) findTwin(v int32) int32 {
	hash := scramble(v)
	for _, u := range c.neighbours(v) {
		if u != v {
			hash += scramble(u)
		}
	}
	c.hash[v] = hash
	mask := uint32(len(c.table) - 1)
	for slot := hash & mask; ; slot = (slot + 1) & mask {
		u := c.table[slot]
		if u == none {
			c.table[slot] = v
			return v
		}
		if c.hash[u] == hash && c.covers(u, v) {
			return u
		}
	}
}

// covers reports whether v and its neighbours are all u or neighbours of u.
func (c *compressed) covers(u, v int32) bool {
	c.seen[u] = u
	for _, x := range c.neighbours(u) {
		c.seen[x] = u
	}
	for _, x := range c.neighbours(v) {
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

// expand turns an order of the kept nodes into one of all nodes.
func (c *compressed) expand(perm, order []int32) {
	k := 0
	for _, v := range order {
		for ; v != none; v = c.next[v] {
			perm[k] = v
			k++
		}
	}
	copy(perm[k:], c.dense)
}
