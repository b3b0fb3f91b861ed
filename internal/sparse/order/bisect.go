package order

import (
	"math"
	"math/rand/v2"

	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/bucket"
)

const (
	maxLevels     = 32
	coarsestNodes = 100
	// clusterLimit is the greatest weight of a cluster, in mean weights of the coarsest nodes.
	clusterLimit = 3
	// seeds is the number of separators grown on the coarsest graph.
	seeds = 4
	// shareKeys is the resolution of a node's attachment to the growing side.
	shareKeys = 256
)

type random struct{ rand.PCG }

func (r *random) below(n int) int { return int(r.Uint64() >> 32 * uint64(n) >> 32) }

func (r *random) shuffle(s []int32) {
	for i := range s {
		j := r.below(i + 1)
		s[i], s[j] = s[j], s[i]
	}
}

// A bisector finds a small separator by coarsening the graph, separating the
// coarsest one, and refining the result at each level on the way back.
type bisector struct {
	run.Meter
	levels    [maxLevels]level
	coarsener coarsener
	refiner   refiner
	rng       random
	total     int32 // weight of the graph
	frontier  bucket.Queue
	attached  []float32 // strength from each node to the growing side
	best      []side
}

// bisect sets the sides of levels[0], which is connected, and returns their cost.
func (b *bisector) bisect() float64 {
	b.total = 0
	for _, w := range b.levels[0].weight {
		b.total += w
	}
	depth := b.coarsen()
	cost := b.separate(&b.levels[depth])
	for ; depth > 0 && !b.Stopped(); depth-- {
		fine, coarse := &b.levels[depth-1], &b.levels[depth]
		fine.side = run.Resize(fine.side, fine.nodes())
		for v, c := range fine.coarse {
			fine.side[v] = coarse.side[c]
		}
		cost = b.refiner.refine(fine, &b.rng, &b.Meter)
	}
	return cost
}

// coarsen adds levels until one is small or has hardly shrunk, and returns its depth.
func (b *bisector) coarsen() (depth int) {
	b.levels[0].weighEdges()
	limit := 2 + b.total/coarsestNodes*clusterLimit
	for depth+1 < maxLevels && b.levels[depth].nodes() > coarsestNodes && !b.Stopped() {
		fine, coarse := &b.levels[depth], &b.levels[depth+1]
		b.coarsener.coarsen(fine, coarse, limit, &b.rng, &b.Meter)
		depth++
		if coarse.nodes() > fine.nodes()/10*9 {
			break
		}
	}
	return depth
}

// separate keeps the best of several grown and refined separators, and returns its cost.
func (b *bisector) separate(l *level) float64 {
	best := math.Inf(1)
	for seed := 0; seed < seeds && !b.Stopped(); seed++ {
		b.grow(l, b.total/4+int32(b.rng.below(int(b.total/4)+1)))
		if cost := b.refiner.refine(l, &b.rng, &b.Meter); cost < best {
			best, b.best = cost, run.Copy(b.best, l.side)
		}
	}
	copy(l.side, b.best)
	return best
}

// grow spreads the left side from a random node until it weighs target, always
// taking the node that has the greatest share of its strength there.
func (b *bisector) grow(l *level, target int32) {
	n := l.nodes()
	l.side, b.attached = run.Filled(l.side, n, right), run.Zeroed(b.attached, n)
	b.frontier.Reset(n, shareKeys+1)
	b.frontier.Insert(int32(b.rng.below(n)), 0)
	for weight := int32(0); weight < target && !b.Stopped(); {
		v := b.frontier.Least()
		b.frontier.Remove(v)
		l.side[v] = left
		weight += l.weight[v]
		strengths := l.strengths(v)
		for k, u := range l.neighbours(v) {
			if l.side[u] != left {
				l.side[u] = between
				b.attached[u] += strengths[k]
				b.frontier.Update(u, max(0, shareKeys-int32(shareKeys*b.attached[u]/l.total[u])))
			}
		}
		b.Spend(len(strengths))
	}
}
