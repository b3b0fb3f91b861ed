package order

import (
	"math/bits"
	"slices"

	"github.com/ipcg/ipcg/internal/run"
)

// A variable's list of variables is pruned only once one in staleShare of them
// may be out of date. Otherwise a linking row would be read in full at the
// elimination of each of its neighbours.
const staleShare = 4

// A quotient is a graph in mid-elimination. An eliminated node becomes an
// element, which stands for the clique of its neighbours; the other nodes are
// variables. Variables with the same neighbours merge into one of greater weight.
type quotient struct {
	*run.Meter
	variables []variable
	elements  []element
	lists     []int32 // of each variable: its elements, newest first, then its variables
	cliques   []int32 // of each element: its variables
	pivots    []int32 // the elements, in the order in which they lie in cliques
	exposed   []int32 // a variable's weight, but 0 while it is in the newest element
	twin      []int32 // rings of the nodes that were merged
	table     []slot  // hashes the variables of the newest element
	seen      []bool  // for comparing lists
	remaining int32   // weight of all variables
}

type variable struct {
	start, elements, length int32 // its list
	weight                  int32 // 0 once merged or eliminated
	degree                  int32 // bound on the weight of its neighbours
	stage                   int32 // only variables of one stage may merge
	hash                    uint32
	direct                  int32 // weight of the variables in its list when they were last pruned
	stale                   int32 // bound on how many of them have been covered since
}

// An element's list is in the variable that it once was.
type element struct {
	weight  int32 // of its variables
	outside int32 // weight of its variables that are not in element pivot; none once it is absorbed
	pivot   int32 // the latest that met it, and in the end the one that absorbed it
}

// A slot of the hash table is empty unless its pivot is the latest.
type slot struct{ pivot, variable int32 }

// slotsPerKey makes collisions too rare to be mispredicted.
const slotsPerKey = 8

// reset starts the elimination of g, which has no diagonal.
func (q *quotient) reset(g Graph, weight []int32, m *run.Meter) {
	n := g.nodes()
	q.variables = run.Resize(q.variables, n)
	q.elements = run.Filled(q.elements, n, element{pivot: none})
	q.lists = run.Resize(q.lists, len(g.Adj)+len(g.Adj)/staleShare)
	q.cliques = run.Empty(q.cliques, len(q.lists)+2*n)
	q.pivots = run.Empty(q.pivots, n)
	q.exposed = run.Copy(q.exposed, weight)
	q.twin = run.Iota(q.twin, n)
	q.table = q.table[:0]
	q.seen = run.Zeroed(q.seen, n)
	q.Meter, q.remaining = m, 0
	end := int32(0)
	for v := range int32(n) {
		list, degree := g.neighbours(v), int32(0)
		if m.Spend(len(list)) {
			return
		}
		start := end + int32(len(list)/staleShare)
		end = start + int32(copy(q.lists[start:], list))
		for _, u := range list {
			degree += weight[u]
		}
		q.variables[v] = variable{start: start, length: end - start, weight: weight[v], degree: degree, direct: degree}
		q.remaining += weight[v]
	}
}

// formElement turns variable p into an element that absorbs those it was in,
// and returns its variables.
func (q *quotient) formElement(p int32) []int32 {
	v := &q.variables[p]
	q.remaining -= v.weight
	q.exposed[p], v.weight = 0, 0
	if len(q.cliques) > len(q.lists)+len(q.variables) {
		q.compact()
	}
	start := len(q.cliques)
	list := q.lists[v.start : v.start+v.length]
	for _, e := range list[:v.elements] {
		q.gather(q.clique(e))
		q.elements[e] = element{pivot: p}
	}
	q.gather(list[v.elements:])
	v.start, v.length = int32(start), int32(len(q.cliques)-start)
	q.pivots = append(q.pivots, p)
	return q.cliques[start:]
}

func (q *quotient) clique(e int32) []int32 {
	v := &q.variables[e]
	return q.cliques[v.start : v.start+v.length]
}

// gather adds to the newest element those of nodes that it lacks.
func (q *quotient) gather(nodes []int32) {
	cliques, exposed := q.cliques, q.exposed
	for _, u := range nodes {
		if exposed[u] > 0 {
			exposed[u] = 0
			cliques = append(cliques, u)
		}
	}
	q.cliques = cliques
	q.Count(len(nodes))
}

// compact drops absorbed elements. The others never hold more entries than
// the graph did.
func (q *quotient) compact() {
	pivots, end := q.pivots[:0], 0
	for _, e := range q.pivots {
		if q.elements[e].outside > 0 {
			n := copy(q.cliques[end:], q.clique(e))
			q.variables[e].start = int32(end)
			pivots, end = append(pivots, e), end+n
		}
	}
	q.pivots, q.cliques = pivots, q.cliques[:end]
}

// measureOverlaps sets outside for each element that meets the new element p.
func (q *quotient) measureOverlaps(p int32, clique []int32) {
	for _, i := range clique {
		v := &q.variables[i]
		subtractOverlap(q.elements, q.lists[v.start:v.start+v.elements], p, v.weight)
	}
}

// subtractOverlap takes a variable's weight off its elements. Like the other
// innermost loops it is kept out of line, where its operands fit in registers.
//
//go:noinline
func subtractOverlap(elements []element, list []int32, p, weight int32) {
	for _, k := range list {
		e := &elements[k]
		outside, whole := e.outside, e.weight
		if e.pivot != p {
			outside = whole
		}
		e.outside, e.pivot = outside-weight, p
	}
}

// prune puts the new element p, which has size variables, at the head of the
// list of v and drops what p covers. It returns a bound on the weight of v's
// neighbours outside p.
func (q *quotient) prune(v *variable, p, size int32) int64 {
	end := v.start + v.length
	first, hash := v.start+v.elements, uint32(end)
	v.stale += size
	if v.stale > (end-first)/staleShare {
		var dropped int
		q.Count(int(end - first))
		dropped, v.direct, hash = pruneVariables(q.lists[first:end], q.exposed)
		first, v.stale = first+int32(dropped), 0
	}
	// There is room for p: the list has lost p or an element that p absorbed,
	// or else it grows into the margin that staleShare allows.
	start, outside, sum := pruneElements(q.lists[v.start:first], int(v.elements), q.elements)
	q.Count(int(v.elements))
	v.start += int32(start) - 1
	q.lists[v.start] = p
	v.elements, v.length, v.hash = first-v.start, end-v.start, hash+sum
	return outside + int64(v.direct)
}

// pruneVariables moves the exposed variables to list[start:], and returns their weight and sum.
//
//go:noinline
func pruneVariables(list, exposed []int32) (start int, weight int32, sum uint32) {
	start = len(list)
	for i := len(list) - 1; i >= 0; i-- {
		if u := list[i]; exposed[u] > 0 {
			weight += exposed[u]
			sum += uint32(u)
			start--
			list[start] = u
		}
	}
	return start, weight, sum
}

// pruneElements moves to list[start:] those of the first n that reach outside
// the newest element, which absorbs the others.
//
//go:noinline
func pruneElements(list []int32, n int, elements []element) (start int, outside int64, sum uint32) {
	start = len(list)
	for i := n - 1; i >= 0; i-- {
		k := list[i]
		if own := elements[k].outside; own > 0 {
			outside += int64(own)
			sum += uint32(k)
			start--
			list[start] = k
		}
	}
	return start, outside, sum
}

// mergeTwins merges the variables of the newest element p that have equal lists.
func (q *quotient) mergeTwins(p int32, clique []int32) {
	// A table in proportion to the clique stays in cache.
	size := tableSize(min(slotsPerKey*len(clique), len(q.variables)))
	if size > len(q.table) {
		q.table = run.Filled(q.table, size, slot{pivot: none})
	}
	table, mask := q.table, uint32(size-1)
	for _, i := range clique {
		v := &q.variables[i]
		at := scramble(v.hash) & mask
		for table[at].pivot == p && !q.sameList(table[at].variable, i) {
			at = (at + 1) & mask
		}
		if table[at].pivot != p {
			table[at] = slot{p, i}
			continue
		}
		u := &q.variables[table[at].variable]
		u.weight, u.degree, v.weight = u.weight+v.weight, min(u.degree, v.degree), 0
		q.joinRings(i, table[at].variable)
	}
}

// scramble spreads sums of nodes, which lie close together, over a table.
func scramble(sum uint32) uint32 {
	x := uint64(sum+1) * 0x9e3779b97f4a7c15
	return uint32(x>>32) ^ uint32(x>>17)
}

// tableSize is a power of two that leaves a hash table of n keys at most half full.
func tableSize(n int) int { return 2 << bits.Len(uint(n)) }

func (q *quotient) joinRings(i, j int32) { q.twin[i], q.twin[j] = q.twin[j], q.twin[i] }

func (q *quotient) sameList(i, j int32) bool {
	u, v := &q.variables[i], &q.variables[j]
	if u.hash != v.hash || u.length != v.length || u.elements != v.elements || u.stage != v.stage {
		return false
	}
	// Elements are in order of age; variables need marks.
	a, b := q.lists[u.start:u.start+u.length], q.lists[v.start:v.start+v.length]
	if !slices.Equal(a[:u.elements], b[:u.elements]) {
		return false
	}
	for _, k := range a[u.elements:] {
		q.seen[k] = true
	}
	same := true
	for _, k := range b[u.elements:] {
		same = same && q.seen[k]
	}
	for _, k := range a[u.elements:] {
		q.seen[k] = false
	}
	return same
}

// appendRing appends v and the nodes merged with it.
func (q *quotient) appendRing(s []int32, v int32) []int32 {
	s = append(s, v)
	for u := q.twin[v]; u != v; u = q.twin[u] {
		s = append(s, u)
	}
	return s
}
