package order

import "github.com/ipcg/ipcg/internal/run"

// A Tree is the elimination tree of an ordered graph and the column counts of
// its Cholesky factor. The zero Tree is ready, and reuse allocates nothing.
type Tree struct {
	Parent   []int32 // −1 at a root
	Count    []int32 // entries in each column, the diagonal included
	Nonzeros float64 // Σ Count
	Flops    float64 // Σ Count²

	scratch
}

type scratch struct {
	position []int32 // inverse of the permutation
	a, b, c  []int32 // named by the step that uses them
}

// Analyze computes the tree and the counts for eliminating the nodes of g in
// the order perm, in time near-linear in the size of g. It rearranges perm to a
// postorder of the tree, which has the same fill, with the child of greatest
// Count last. Parent and Count are indexed by position in the new perm.
func (t *Tree) Analyze(g Graph, perm []int32) {
	t.measure(g, perm)
	t.postorder(perm, t.Parent, t.Count)
}

// measure is Analyze with the children in no particular order.
func (t *Tree) measure(g Graph, perm []int32) {
	t.reset(len(perm))
	t.invert(perm)
	t.findParents(g, perm)
	t.postorder(perm, t.Parent, t.Count)
	t.invert(perm)
	t.countColumns(g, perm)
	t.sum()
}

func (t *Tree) reset(n int) {
	t.Parent, t.Count = run.Resize(t.Parent, n), run.Zeroed(t.Count, n)
	t.position = run.Resize(t.position, n)
	t.a, t.b, t.c = run.Resize(t.a, n), run.Resize(t.b, n), run.Resize(t.c, n)
}

func (t *Tree) sum() {
	var nonzeros, flops float64
	for _, count := range t.Count {
		nonzeros += float64(count)
		flops += float64(int64(count) * int64(count))
	}
	t.Nonzeros, t.Flops = nonzeros, flops
}

func (t *Tree) invert(perm []int32) {
	for k, v := range perm {
		t.position[v] = int32(k)
	}
}

// findParents makes each column the parent of the roots of the trees that hold
// its earlier neighbours (Liu's algorithm).
func (t *Tree) findParents(g Graph, perm []int32) {
	parent, position, ancestor := t.Parent, t.position, t.a
	for k := range int32(len(perm)) {
		parent[k], ancestor[k] = none, k
		for _, v := range g.neighbours(perm[k]) {
			for j := min(position[v], k); ancestor[j] != k; {
				up := ancestor[j]
				ancestor[j] = k
				if up == j {
					parent[j] = k
				}
				j = up
			}
		}
	}
}

// postorder renumbers perm, parent and count so that each subtree is
// contiguous and the child of greatest count is last.
func (t *scratch) postorder(perm, parent, count []int32) {
	n := len(perm)
	size, heaviest := run.Filled(t.a, n, 1), run.Filled(t.b, n, none)
	for j, p := range parent {
		if p != none {
			size[p] += size[j]
			if heaviest[p] == none || count[j] >= count[heaviest[p]] {
				heaviest[p] = int32(j)
			}
		}
	}
	// Subtrees are dealt out from the top: end[p] is where the next one below p ends.
	place, end, rootsEnd := t.c, t.position, int32(n-1)
	for j := int32(n - 1); j >= 0; j-- {
		switch p := parent[j]; {
		case p == none:
			place[j] = rootsEnd
			rootsEnd -= size[j]
		case heaviest[p] == j:
			place[j] = place[p] - 1
		default:
			place[j] = end[p]
			end[p] -= size[j]
		}
		if heaviest[j] != none {
			end[j] = place[j] - 1 - size[heaviest[j]]
		}
	}
	for j, p := range parent {
		if p != none {
			parent[j] = place[p]
		}
	}
	for _, s := range [...][]int32{perm, parent, count} {
		copy(t.a, s)
		for j, v := range t.a {
			s[place[j]] = v
		}
	}
}

// countColumns counts the row subtrees that hold each node of the postordered
// tree (Gilbert, Ng and Peyton). A row subtree adds 1 at each of its leaves, and
// takes 1 away where consecutive leaves meet and above its root, so that the sum
// over a node's descendants is 1 if it holds the node and 0 otherwise.
func (t *Tree) countColumns(g Graph, perm []int32) {
	n := len(perm)
	count, position := t.Count, t.position
	first, set := run.Iota(t.a, n), run.Iota(t.b, n) // first descendant; lowest unfinished ancestor
	previous := run.Filled(t.c, n, none)             // latest column met in each row
	for j := range int32(n) {
		if first[j] == j {
			count[j]++
		}
		for _, v := range g.neighbours(perm[j]) {
			i := position[v]
			if i <= j {
				continue
			}
			if before := previous[i]; before < first[j] {
				count[j]++
				if before != none {
					count[findSet(set, before)]--
				}
			}
			previous[i] = j
		}
		if p := t.Parent[j]; p != none {
			count[p]--
			set[j], first[p] = p, min(first[p], first[j])
		}
	}
	for j, p := range t.Parent {
		if p != none {
			count[p] += count[j]
		}
	}
}

// findSet returns the root of v in a disjoint-set forest, halving the path.
func findSet(set []int32, v int32) int32 {
	for set[v] != v {
		set[v] = set[set[v]]
		v = set[v]
	}
	return v
}
