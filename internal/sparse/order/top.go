package order

import "github.com/ipcg/ipcg/internal/run"

// A schedule says in which stages the separators are eliminated: deepest first,
// but those from depth deep on together, and those up to depth shallow together.
// Within a stage the rule decides.
type schedule struct {
	shallow, deep int32
	rule          rule
}

// schedules run from nested dissection proper to multisection, which wins where
// the graph is long and thin. A quick dissection tries the first quickSchedules.
var schedules = [...]schedule{
	{0, maxDepth, leastMeanFill},
	{0, 2, leastMeanFill},
	{0, 0, leastFill},
	{2, maxDepth, leastMeanFill},
}

const quickSchedules = 2

func (s schedule) stage(depth, deepest int32) int32 {
	clamp := func(d int32) int32 { return min(max(d, s.shallow), s.deep) }
	return clamp(deepest) - clamp(depth)
}

// A top is what remains of a graph when the leaves are eliminated: the
// separators, and one node for each clique that the leaves left among them.
type top struct {
	Graph
	depth         []int32 // of each node of the whole graph
	deepest       int32
	local, global []int32 // numbers of the separators' nodes
	members       Graph   // of each clique
	weight        []int32
	slot          []int32
}

func (t *top) reset(g *compressed, depth []int32) {
	t.depth, t.deepest = depth, 0
	t.local, t.global = run.Filled(t.local, g.nodes(), outside), run.Empty(t.global, g.nodes())
	for v, d := range depth {
		if d != none {
			t.local[v], t.global = int32(len(t.global)), append(t.global, int32(v))
			t.deepest = max(t.deepest, d)
		}
	}
	t.members.Ptr, t.members.Adj = append(t.members.Ptr[:0], 0), t.members.Adj[:0]
}

// addCliques takes cliques that are each ended by none.
func (t *top) addCliques(cliques []int32) {
	for _, v := range cliques {
		if v == none {
			t.members.Ptr = append(t.members.Ptr, int32(len(t.members.Adj)))
		} else {
			t.members.Adj = append(t.members.Adj, t.local[v])
		}
	}
}

// build joins the separators' nodes as in g, and each clique's node to its members.
func (t *top) build(g *compressed, m *run.Meter) {
	n, cliques := len(t.global), t.members.nodes()
	t.weight = run.Filled(t.weight, n+cliques, 1)
	t.slot = run.Zeroed(t.slot, n)
	slot := t.slot // first the number of a node's cliques, then where the next goes
	for _, v := range t.members.Adj {
		slot[v]++
	}
	entries := 2 * len(t.members.Adj)
	for _, v := range t.global {
		entries += len(g.neighbours(v))
	}
	t.Ptr, t.Adj = append(run.Empty(t.Ptr, n+cliques+1), 0), run.Empty(t.Adj, entries)
	for i, v := range t.global {
		t.weight[i] = g.weight[v]
		m.Spend(len(g.neighbours(v)))
		for _, u := range g.neighbours(v) {
			if j := t.local[u]; j != outside {
				t.Adj = append(t.Adj, j)
			}
		}
		slot[i], t.Adj = int32(len(t.Adj)), run.Extend(t.Adj, int(slot[i]))
		t.Ptr = append(t.Ptr, int32(len(t.Adj)))
	}
	for c := range int32(cliques) {
		for _, v := range t.members.neighbours(c) {
			t.Adj[slot[v]] = int32(n) + c
			slot[v]++
		}
		t.Adj = append(t.Adj, t.members.neighbours(c)...)
		t.Ptr = append(t.Ptr, int32(len(t.Adj)))
	}
}
