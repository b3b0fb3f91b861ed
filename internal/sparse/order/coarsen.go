package order

import (
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

// crowding scales the appeal of a node each time that it is joined.
// Clusters of more than two are welcome where no lone node comes close.
const crowding = 0.25

// A level is a connected graph at one stage of coarsening, without loops.
type level struct {
	Graph
	strength []float32 // of each edge
	total    []float32 // of each node's edges
	weight   []int32   // of each node
	coarse   []int32   // the node of the next level that holds each node
	side     []side
}

func (l *level) strengths(v int32) []float32 { return l.strength[l.Ptr[v]:l.Ptr[v+1]] }

// A coarsener contracts clusters of strongly joined nodes.
type coarsener struct {
	visit   []int32
	next    []int32   // lists the members of each cluster from its leader
	mass    []int32   // the weight of each leader's cluster
	appeal  []float32 // what a unit of strength to this node is worth
	joining []float32 // strength from the cluster at hand to each other
}

// weighEdges sets the strengths of the finest level. A row of A with many
// neighbours links blocks and is a likely separator, so its edges are weak.
func (l *level) weighEdges() {
	l.strength, l.total = run.Resize(l.strength, len(l.Adj)), run.Resize(l.total, l.nodes())
	for v := range int32(l.nodes()) {
		strengths, total := l.strengths(v), float32(0)
		for k, u := range l.neighbours(v) {
			strengths[k] = 1 / float32(max(int32(len(strengths)), l.Ptr[u+1]-l.Ptr[u]))
			total += strengths[k]
		}
		l.total[v] = total
	}
}

// coarsen builds coarse from fine, with no cluster heavier than limit.
func (c *coarsener) coarsen(fine, coarse *level, limit int32, rng *random, m *run.Meter) {
	c.shuffleVisits(fine.nodes(), rng)
	m.Spend(len(fine.Adj))
	c.cluster(fine, limit)
	m.Spend(len(fine.Adj))
	leaders := c.visit[:0]
	coarse.weight = run.Empty(coarse.weight, len(c.visit))
	for v, leader := range fine.coarse {
		if int(leader) == v {
			leaders, coarse.weight = append(leaders, leader), append(coarse.weight, c.mass[v])
		}
	}
	for i, v := range leaders {
		for ; v != none; v = c.next[v] {
			fine.coarse[v] = int32(i)
		}
	}
	c.contract(fine, coarse, leaders)
	m.Spend(len(fine.Adj))
}

// shuffleVisits orders the n nodes at random, but within windows that stay in cache.
func (c *coarsener) shuffleVisits(n int, rng *random) {
	const window = 2048
	c.visit = run.Resize(c.visit, n)
	for i := range n {
		j := i - rng.below(min(i+1, window))
		c.visit[i] = c.visit[j]
		c.visit[j] = int32(i)
	}
}

// cluster joins each lone node to the neighbour that gives it the greatest
// share of its strength, and leaves each node's leader in l.coarse.
func (c *coarsener) cluster(l *level, limit int32) {
	n := l.nodes()
	l.coarse, c.next = run.Filled(l.coarse, n, none), run.Filled(c.next, n, none)
	c.mass, c.appeal = run.Copy(c.mass, l.weight), run.Resize(c.appeal, n)
	leader, mass, appeal := l.coarse, c.mass, c.appeal
	for v, total := range l.total {
		appeal[v] = 1 / total
	}
	for _, v := range c.visit {
		if leader[v] != none {
			continue
		}
		mate, head, best, strengths := v, v, float32(0), l.strengths(v)
		for k, u := range l.neighbours(v) {
			if score := strengths[k] * appeal[u]; score > best {
				h := leader[u]
				if h == none {
					h = u
				}
				if mass[h]+mass[v] <= limit {
					mate, head, best = u, h, score
				}
			}
		}
		leader[v], leader[head] = head, head
		if head != v {
			mass[head] += mass[v]
			c.next[v], c.next[head] = c.next[head], v
			appeal[v] *= crowding
			appeal[mate] *= crowding
		}
	}
}

// contract gives each cluster the edges of its members.
func (c *coarsener) contract(fine, coarse *level, leaders []int32) {
	c.joining = run.Zeroed(c.joining, len(leaders))
	coarse.Ptr = append(run.Empty(coarse.Ptr, len(leaders)+1), 0)
	adj, strength := run.Resize(coarse.Adj, len(fine.Adj)+1), run.Resize(coarse.strength, len(fine.Adj))
	coarse.total = run.Resize(coarse.total, len(leaders))
	joining, clusterOf, end := c.joining, fine.coarse, 0
	for i, v := range leaders {
		start := end
		joining[i] = 1 // looks already listed
		for ; v != none; v = c.next[v] {
			strengths := fine.strengths(v)
			for k, u := range fine.neighbours(v) {
				j := clusterOf[u]
				sum := joining[j]
				adj[end], joining[j] = j, sum+strengths[k]
				end += isZero(sum)
			}
		}
		joining[i] = 0
		total := float32(0)
		for k, j := range adj[start:end] {
			total += joining[j]
			strength[start+k], joining[j] = joining[j], 0
		}
		coarse.Ptr, coarse.total[i] = append(coarse.Ptr, int32(end)), total
	}
	coarse.Adj, coarse.strength = adj[:end], strength[:end]
}

// isZero is 1 for +0 and 0 for a positive x, without a branch to mispredict.
func isZero(x float32) int { return int((math.Float32bits(x) - 1) >> 31) }
