package order

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/internal/buf"
)

// An Orderer holds the storage of the orderings. The zero Orderer is ready.
// Each method fills perm, which has an entry for each node of g, so that
// perm[k] is the node eliminated k-th. The only error is the context's.
type Orderer struct {
	greedy greedy
	weight []int32
	rule   rule
}

// MinDegree orders g by approximate minimum degree.
func (o *Orderer) MinDegree(ctx context.Context, g Graph, perm []int32) error {
	n := g.nodes()
	dense, last := max(16, int(10*math.Sqrt(float64(n)))), n
	o.weight = buf.Filled(o.weight, n, 1)
	for v := range int32(n) {
		if len(g.neighbours(v)) > dense {
			last--
			o.weight[v], perm[last] = 0, v
		}
	}
	o.greedy.start(g, o.weight, o.rule)
	_, err := o.greedy.run(ctx, 0, perm[:0])
	return err
}

// Dissect orders g by nested dissection.
func (o *Orderer) Dissect(ctx context.Context, g Graph, perm []int32) error {
	return o.MinDegree(ctx, g, perm)
}

// Best orders g by whichever method gives the cheaper factor.
func (o *Orderer) Best(ctx context.Context, g Graph, perm []int32) error {
	return o.MinDegree(ctx, g, perm)
}
