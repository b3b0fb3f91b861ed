package order

import "github.com/ipcg/ipcg/internal/run"

// Values of lane.local for nodes that have no number in the subgraph.
const (
	outside   = -1
	unreached = -2
)

// extract copies the subgraph on nodes to levels[0], one component after
// another, and returns the range of the largest.
func (l *lane) extract(g *compressed, nodes []int32, entries int) (start, end int) {
	sub, local := &l.levels[0], l.local
	for _, v := range nodes {
		local[v] = unreached
	}
	sub.Ptr = append(run.Empty(sub.Ptr, len(nodes)+1), 0)
	adj, global := run.Empty(sub.Adj, entries), run.Empty(l.global, len(nodes))
	l.ends = run.Empty(l.ends, len(nodes))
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
			l.Spend(len(g.neighbours(global[i])))
		}
		l.ends = append(l.ends, int32(len(global)))
		if len(global)-first > end-start {
			start, end = first, len(global)
		}
	}
	sub.Adj, l.global = adj, global
	l.release(g)
	return start, end
}

// release clears local and gives the subgraph its weights.
func (l *lane) release(g *compressed) {
	sub := &l.levels[0]
	sub.weight = run.Resize(sub.weight, len(l.global))
	for i, v := range l.global {
		l.local[v], sub.weight[i] = outside, g.weight[v]
	}
}

// keepComponent shrinks levels[0] to its nodes from start to end.
func (l *lane) keepComponent(start, end int) {
	sub := &l.levels[0]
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

// extractWithHalo copies to levels[0] the subgraph on nodes, followed by their
// other neighbours, which get only their edges to nodes.
func (l *lane) extractWithHalo(g *compressed, nodes []int32, entries int) {
	sub, local := &l.levels[0], l.local
	global := append(run.Empty(l.global, g.nodes()), nodes...)
	for i, v := range nodes {
		local[v] = int32(i)
	}
	ptr, adj := append(run.Empty(sub.Ptr, g.nodes()+1), 0), run.Empty(sub.Adj, 2*entries)
	for _, v := range nodes {
		for _, u := range g.neighbours(v) {
			if local[u] == outside {
				local[u], global = int32(len(global)), append(global, u)
			}
			adj = append(adj, local[u])
		}
		ptr = append(ptr, int32(len(adj)))
	}
	sub.Ptr, sub.Adj, l.global = ptr, adj, global
	l.Spend(entries)
	addHaloLists(&sub.Graph, len(global))
	l.release(g)
}

// addHaloLists extends g to n nodes by mirroring its edges to those it lacks.
// Its slices have the capacity.
func addHaloLists(g *Graph, n int) {
	inner := int32(g.nodes())
	// ptr[u+1] is first the length of halo node u's list, then its start, and at last its end.
	ptr := g.Ptr[:n+1]
	clear(ptr[inner+1:])
	for _, u := range g.Adj {
		if u >= inner {
			ptr[u+1]++
		}
	}
	end := int32(len(g.Adj))
	for u := int(inner); u < n; u++ {
		ptr[u+1], end = end, end+ptr[u+1]
	}
	g.Ptr, g.Adj = ptr, g.Adj[:end]
	for v := range inner {
		for _, u := range g.neighbours(v) {
			if u >= inner {
				g.Adj[ptr[u+1]] = v
				ptr[u+1]++
			}
		}
	}
}
