package order

import "github.com/ipcg/ipcg/internal/run"

// A lane is the storage with which one thread performs tasks of a dissection.
type lane struct {
	bisector
	greedy  greedy
	local   []int32 // each node's number in the subgraph at hand
	global  []int32 // the inverse
	ends    []int32 // of the components in global
	order   []int32
	results []int32 // of its tasks in this phase
	load    int
}

// cut writes a side for each of nodes, and returns the cost of that split.
// Only a component that holds most of them needs a separator.
func (l *lane) cut(g *compressed, nodes []int32, entries int, sides []side) (cost float64) {
	start, end := l.extract(g, nodes, entries)
	largest := &l.levels[0]
	if end-start > len(nodes)/3*2 {
		l.keepComponent(start, end)
		cost = l.bisect()
	} else {
		largest.side = run.Filled(largest.side, end-start, left)
	}
	if l.Stopped() {
		return noCut
	}
	var count sizes
	for i, s := range largest.side {
		sides[l.global[start+i]] = s
		count[s]++
	}
	first := int32(0)
	for _, last := range l.ends {
		if int(first) != start {
			s := count.lighter()
			count[s] += last - first
			for _, v := range l.global[first:last] {
				sides[v] = s
			}
		}
		first = last
	}
	return cost
}

// orderLeaf sorts nodes into a greedy order and returns its cost. Its results
// are the cliques that it leaves among the separators, each ended by none.
func (l *lane) orderLeaf(g *compressed, nodes []int32, entries int) float64 {
	l.extractWithHalo(g, nodes, entries)
	m, sub := &l.greedy, &l.levels[0]
	m.start(sub.Graph, sub.weight, leastMeanFill, &l.Meter)
	for i := len(nodes); i < sub.nodes(); i++ {
		m.variables[i].stage = 1
	}
	l.order = m.run(0, run.Empty(l.order, len(nodes)))
	for k, v := range l.order {
		nodes[k] = l.global[v]
	}
	for _, e := range m.pivots {
		if m.elements[e].outside <= 0 {
			continue
		}
		start := len(l.results)
		for _, v := range m.clique(e) {
			if m.variables[v].weight > 0 {
				l.results = m.appendRing(l.results, v)
			}
		}
		renumber(l.results[start:], l.global)
		l.results = append(l.results, none)
	}
	return m.cost
}

// orderTop returns the cost of ordering the separators by s. Its results are that order.
func (l *lane) orderTop(t *top, s schedule) float64 {
	m := &l.greedy
	m.start(t.Graph, t.weight, s.rule, &l.Meter)
	stages := int32(0)
	for i, v := range t.global {
		m.variables[i].stage = 1 + s.stage(t.depth[v], t.deepest)
		stages = max(stages, m.variables[i].stage)
	}
	// Stage 0 turns the nodes that stand for cliques into elements.
	l.order = m.run(0, run.Empty(l.order, t.nodes()))
	m.cost = 0
	start := len(l.results)
	for stage := range stages {
		l.results = m.run(1+stage, l.results)
	}
	renumber(l.results[start:], t.global)
	return m.cost
}

func renumber(nodes, number []int32) {
	for k, v := range nodes {
		nodes[k] = number[v]
	}
}
