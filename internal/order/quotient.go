package order

import (
	"math/bits"

	"github.com/ipcg/ipcg/internal/buf"
)

// A quotient is a graph in mid-elimination. An eliminated node becomes an
// element, which stands for the clique of its neighbours; the other nodes are
// variables. Variables with the same neighbours merge into one of greater weight.
type quotient struct {
	variables []variable
	elements  []element
	lists     []int32 // of each variable: its elements, newest first, then its variables
	cliques   []int32 // of each element: its variables
	pivots    []int32 // the elements, in the order in which they lie in cliques
	exposed   []int32 // a variable's weight, but 0 while it is in the newest element
	twin      []int32 // rings of the nodes that were merged
	hashHead  []int32
	seen      []int32 // for comparing lists: the variable whose list holds the node
	remaining int32   // weight of all variables
	work      int64   // list entries visited
}

type variable struct {
	start, elements, length int32 // its list
	weight                  int32 // 0 once merged or eliminated
	degree                  int32 // bound on the weight of its neighbours
	stage                   int32 // only variables of one stage may merge
	hash                    uint32
	hashNext                int32
}

type element struct {
	weight  int32 // of its variables; 0 once absorbed
	outside int32 // weight of its variables that are not in element pivot
	pivot   int32
}

// reset starts the elimination of g. Nodes of weight 0 are left out.
func (q *quotient) reset(g Graph, weight []int32) {
	n := g.nodes()
	q.variables = buf.Resize(q.variables, n)
	q.elements = buf.Filled(q.elements, n, element{pivot: none})
	q.lists = buf.Resize(q.lists, len(g.Adj))
	q.cliques = buf.Empty(q.cliques, len(g.Adj)+2*n)
	q.pivots = buf.Empty(q.pivots, n)
	q.exposed = buf.Copy(q.exposed, weight)
	q.twin = buf.Iota(q.twin, n)
	q.hashHead = buf.Filled(q.hashHead, 2<<bits.Len(uint(n)), none)
	q.seen = buf.Filled(q.seen, n, none)
	q.remaining, q.work = 0, int64(len(g.Adj))
	end := int32(0)
	for v := range int32(n) {
		start, degree := end, int32(0)
		for _, u := range g.neighbours(v) {
			if u != v && weight[u] > 0 {
				q.lists[end] = u
				end++
				degree += weight[u]
			}
		}
		q.variables[v] = variable{start: start, length: end - start, weight: weight[v], degree: degree}
		q.remaining += weight[v]
	}
}

// formElement turns variable p into an element that absorbs those it was in,
// and returns its variables.
func (q *quotient) formElement(p int32) []int32 {
	v := &q.variables[p]
	q.remaining -= v.weight
	q.exposed[p], v.weight = 0, 0
	if len(q.cliques) > 2*len(q.variables)+len(q.lists)-len(q.variables) {
		q.compact()
	}
	start := len(q.cliques)
	list := q.lists[v.start : v.start+v.length]
	for _, e := range list[:v.elements] {
		q.gather(q.clique(e))
		q.elements[e].weight = 0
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
	q.work += int64(len(nodes))
}

// compact drops absorbed elements. The others never hold more entries than
// the graph did.
func (q *quotient) compact() {
	pivots, end := q.pivots[:0], 0
	for _, e := range q.pivots {
		if q.elements[e].weight > 0 {
			n := copy(q.cliques[end:], q.clique(e))
			q.variables[e].start = int32(end)
			pivots, end = append(pivots, e), end+n
		}
	}
	q.pivots, q.cliques = pivots, q.cliques[:end]
}

// measureOverlaps sets outside for each element that meets the new element p.
func (q *quotient) measureOverlaps(p int32, clique []int32) {
	elements := q.elements
	for _, i := range clique {
		v := &q.variables[i]
		weight := v.weight
		for _, k := range q.lists[v.start : v.start+v.elements] {
			e := &elements[k]
			outside := e.outside
			if e.pivot != p {
				outside = e.weight
			}
			e.outside, e.pivot = outside-weight, p
		}
	}
}

// prune puts the new element p at the head of the list of v and drops all that
// p covers. It returns a bound on the weight of v's neighbours outside p.
func (q *quotient) prune(v *variable, p int32) int64 {
	list, elements, exposed := q.lists[v.start:v.start+v.length], q.elements, q.exposed
	var outside int64
	var hash uint32
	kept := 0
	for _, k := range list[:v.elements] {
		if e := &elements[k]; e.outside > 0 {
			outside += int64(e.outside)
			hash += uint32(k)
			list[kept] = k
			kept++
		} else {
			e.weight = 0
		}
	}
	keptElements := kept
	for _, u := range list[v.elements:] {
		if weight := exposed[u]; weight > 0 {
			outside += int64(weight)
			hash += uint32(u)
			list[kept] = u
			kept++
		}
	}
	// There is room, as v has lost either p or an element that p absorbed.
	list[kept] = list[keptElements]
	list[keptElements] = list[0]
	list[0] = p
	v.elements, v.length, v.hash = int32(keptElements+1), int32(kept+1), hash
	q.work += int64(len(list))
	return outside
}

// mergeTwins merges the variables of the newest element that have equal lists.
func (q *quotient) mergeTwins(clique []int32) {
	// A table in proportion to the clique stays in cache.
	head := q.hashHead[:2<<bits.Len(uint(len(clique)))]
	mask := uint32(len(head) - 1)
	for _, i := range clique {
		v := &q.variables[i]
		j := head[v.hash&mask]
		for j != none && !q.sameList(j, i) {
			j = q.variables[j].hashNext
		}
		if j == none {
			v.hashNext, head[v.hash&mask] = head[v.hash&mask], i
			continue
		}
		u := &q.variables[j]
		u.weight, u.degree, v.weight = u.weight+v.weight, min(u.degree, v.degree), 0
		q.joinRings(i, j)
	}
	for k := range head {
		head[k] = none
	}
}

func (q *quotient) joinRings(i, j int32) { q.twin[i], q.twin[j] = q.twin[j], q.twin[i] }

func (q *quotient) sameList(i, j int32) bool {
	u, v := &q.variables[i], &q.variables[j]
	if u.hash != v.hash || u.length != v.length || u.elements != v.elements || u.stage != v.stage {
		return false
	}
	// Marks left by an earlier list of j cannot mislead: j is only looked up
	// with the marks of i, and i's are wiped after use.
	list := q.lists[u.start+1 : u.start+u.length]
	for _, k := range list {
		q.seen[k] = i
	}
	same := true
	for _, k := range q.lists[v.start+1 : v.start+v.length] {
		if q.seen[k] != i {
			same = false
			break
		}
	}
	for _, k := range list {
		q.seen[k] = none
	}
	return same
}
