package order

import "github.com/ipcg/ipcg/internal/run"

// Values of cutter.local for nodes that have no number in the subgraph.
const (
	outside   = -1
	unreached = -2
)

// A cutter is the storage with which one thread cuts regions of a graph in two.
type cutter struct {
	bisector
	local  []int32 // each node's number in the subgraph at hand
	global []int32 // the inverse
	ends   []int32 // of the components in global
	load   int     // the entries of the regions that it has been dealt
}

// cut writes a side for each of nodes, and reports whether both halves have some.
// Only a component that holds most of them needs a separator.
func (c *cutter) cut(g *compressed, nodes []int32, entries int, sides []side) bool {
	start, end := c.extract(g, nodes, entries)
	largest, cost := &c.levels[0], 0.0
	if end-start > len(nodes)/3*2 {
		c.keepComponent(start, end)
		cost = c.bisect()
	} else {
		largest.side = run.Filled(largest.side, end-start, left)
	}
	if c.Stopped() {
		return false
	}
	var count sizes
	for i, s := range largest.side {
		sides[c.global[start+i]] = s
		count[s]++
	}
	first := int32(0)
	for _, last := range c.ends {
		if int(first) != start {
			s := count.lighter()
			count[s] += last - first
			for _, v := range c.global[first:last] {
				sides[v] = s
			}
		}
		first = last
	}
	return cost < noCut
}

// extract copies the subgraph on nodes to levels[0], one component after
// another, and returns the range of the largest.
func (c *cutter) extract(g *compressed, nodes []int32, entries int) (start, end int) {
	sub, local := &c.levels[0], c.local
	for _, v := range nodes {
		local[v] = unreached
	}
	sub.Ptr = append(run.Empty(sub.Ptr, len(nodes)+1), 0)
	adj, global := run.Empty(sub.Adj, entries), run.Empty(c.global, len(nodes))
	c.ends = run.Empty(c.ends, len(nodes))
	for _, root := range nodes {
		if local[root] != unreached {
			continue
		}
		first := len(global)
		local[root], global = int32(first), append(global, root)
		for i := first; i < len(global); i++ {
			for _, u := range g.neighbours(global[i]) {
				if local[u] == unreached {
					local[u], global = int32(len(global)), append(global, u)
				}
				if j := local[u]; j != outside {
					adj = append(adj, j)
				}
			}
			sub.Ptr = append(sub.Ptr, int32(len(adj)))
			c.Spend(len(g.neighbours(global[i])))
		}
		c.ends = append(c.ends, int32(len(global)))
		if len(global)-first > end-start {
			start, end = first, len(global)
		}
	}
	sub.Adj, c.global = adj, global
	sub.weight = run.Resize(sub.weight, len(global))
	for i, v := range global {
		local[v], sub.weight[i] = outside, g.weight[v]
	}
	return start, end
}

// keepComponent shrinks levels[0] to its nodes from start to end.
func (c *cutter) keepComponent(start, end int) {
	sub := &c.levels[0]
	first, last := sub.Ptr[start], sub.Ptr[end]
	if start > 0 {
		for k, u := range sub.Adj[first:last] {
			sub.Adj[k] = u - int32(start)
		}
		for i, p := range sub.Ptr[start : end+1] {
			sub.Ptr[i] = p - first
		}
		copy(sub.weight, sub.weight[start:end])
	}
	sub.Ptr, sub.Adj, sub.weight = sub.Ptr[:end-start+1], sub.Adj[:last-first], sub.weight[:end-start]
}
