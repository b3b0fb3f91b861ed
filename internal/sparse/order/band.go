package order

import (
	"slices"

	"github.com/ipcg/ipcg/internal/run"
)

// envelope describes in t a factor whose rows are full from their first entries
// on. That takes one look at the graph, and is exact for most bands.
func (t *Tree) envelope(c *compressed, perm []int32) {
	t.reset(len(perm))
	t.invert(perm)
	position, count := t.position, t.Count
	first, firstDense := int32(0), len(perm)-len(c.dense)
	for k, v := range perm {
		if c.number[v] != none || k >= firstDense { // else it is a twin of the one before
			first = int32(k)
			for _, u := range c.whole.neighbours(v) {
				first = min(first, position[u])
			}
		}
		count[first]++
	}
	rows := int32(0)
	for j, starting := range count {
		count[j] = rows + starting
		rows = count[j] - 1
		t.Parent[j] = int32(j) + 1
		if rows == 0 {
			t.Parent[j] = none
		}
	}
	t.sum()
}

// A searcher orders a graph breadth first.
type searcher struct{ depth, roots []int32 }

// reverseCuthillMcKee fills perm with an order of small bandwidth, and returns the depth of its search.
func (s *searcher) reverseCuthillMcKee(g Graph, perm []int32) (depth int32) {
	s.roots = run.Iota(s.roots, len(perm))
	s.search(g, perm)
	// The second search starts where the first has ended, far out.
	copy(s.roots, perm)
	slices.Reverse(s.roots)
	depth = s.search(g, perm)
	slices.Reverse(perm)
	return depth
}

// search lists the nodes breadth first, each component from its first node in
// s.roots. It returns the greatest depth.
func (s *searcher) search(g Graph, list []int32) (deepest int32) {
	s.depth = run.Filled(s.depth, len(list), none)
	depth, list := s.depth, list[:0]
	for _, root := range s.roots {
		if depth[root] != none {
			continue
		}
		depth[root], list = 0, append(list, root)
		for next := len(list) - 1; next < len(list); next++ {
			v := list[next]
			deepest = max(deepest, depth[v])
			for _, u := range g.neighbours(v) {
				if depth[u] == none {
					depth[u], list = depth[v]+1, append(list, u)
				}
			}
		}
	}
	return deepest
}
