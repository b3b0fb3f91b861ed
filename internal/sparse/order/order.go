package order

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

const (
	// greedySaves is the share of a band's cost that a greedy order is expected to save.
	greedySaves = 0.4
	// A dissection saves nothing up to a cost of dissectionFrom for each unit of
	// the graph's size. Beyond, the share that it leaves falls as the cube root.
	dissectionFrom = 1500
	// sparseReach is the most by which dissection is likely to beat a greedy order, and
	// denseReach the same once a factor costs denseShare of a full one.
	sparseReach, denseReach, denseShare = 8, 1.3, 0.01
)

// An Orderer holds the storage of the orderings. The zero Orderer is ready.
// Each method fills perm, which has an entry for each node of g, so that
// perm[k] is the node eliminated k-th. The only error is the context's, and it
// leaves perm unspecified.
//
// MinFill and Best leave perm and t as t.Analyze would, but t may be an assembly
// tree: a column's rows are among its parent's, though the parent need not be one of them.
type Orderer struct {
	// Ceiling, if positive, is the most operations that a factor would be
	// worth. Best gives up on a graph that is too far above it.
	Ceiling float64
	// Uses is the number of factorisations that the order will serve, or 0 for one.
	Uses int
	// Team, if not nil, shares a dissection.
	Team *run.Team

	meter     run.Meter
	graph     compressed
	searcher  searcher
	greedy    greedy
	dissector dissector
	order     []int32 // the latest order of the compressed graph
	trial     []int32 // the same, expanded
	tree      Tree    // of trial

	// The cheapest order so far, in the caller's storage.
	perm []int32
	kept *Tree
	best float64
}

// MinFill orders g greedily, by the fill that approximate degrees predict.
func (o *Orderer) MinFill(ctx context.Context, g Graph, perm []int32, t *Tree) error {
	o.begin(ctx, g, perm, t)
	o.considerGreedy(nil, math.Inf(1))
	return o.end()
}

// Best tries ever dearer orders for as long as the saving that it expects exceeds
// their price: bands, minimum fill and dissection. It keeps the cheapest, counting
// both the operations of the factor and its entries. A band's include the zeros within it.
func (o *Orderer) Best(ctx context.Context, g Graph, perm []int32, t *Tree) error {
	o.begin(ctx, g, perm, t)
	if !o.meter.Stopped() && !o.bandSuffices() {
		o.reduceFill()
	}
	return o.end()
}

// pays reports whether to spend so much, if it saves a share of the best cost in each use.
func (o *Orderer) pays(price, saves float64) bool {
	return min(saves*o.best, o.best-o.costWithoutFill())*float64(max(o.Uses, 1)) > price
}

// costWithoutFill is less than that of any order.
func (o *Orderer) costWithoutFill() float64 { return entryCost * float64(len(o.graph.whole.Adj)) / 2 }

// bandSuffices tries the order given and reverse Cuthill-McKee, and reports
// whether one is too cheap for a greedy order to pay. Over many uses none can be.
func (o *Orderer) bandSuffices() bool {
	c := &o.graph
	price := greedyPrice * c.size()
	if greedySaves*o.costWithoutFill()*float64(o.Uses-1) > price {
		return false
	}
	o.order = run.Iota(o.order, c.nodes())
	o.considerBand()
	if o.pays(price, greedySaves) {
		o.searcher.reverseCuthillMcKee(c.Graph, o.order)
		o.considerBand()
	}
	return !o.pays(price, greedySaves)
}

// reduceFill tries minimum fill, and then dissection if that pays.
func (o *Orderer) reduceFill() {
	ceiling := math.Inf(1)
	if o.Ceiling > 0 {
		ceiling = o.Ceiling
	}
	o.considerGreedy(nil, sparseReach*ceiling)
	reach, size := float64(sparseReach), o.graph.size()
	if o.best > denseShare*cliqueCost(int32(len(o.perm))) {
		reach = denseReach
	}
	if o.best <= reach*ceiling && o.pays(dissectionPrice*size, 1-math.Cbrt(dissectionFrom*size/o.best)) {
		o.considerDissection()
	}
}

func (o *Orderer) begin(ctx context.Context, g Graph, perm []int32, t *Tree) {
	o.meter, o.perm, o.kept, o.best = run.NewMeter(ctx), perm, t, math.Inf(1)
	o.graph.reset(g, &o.meter)
	o.order = run.Empty(o.order, g.nodes())
}

// end puts the best order in postorder, and lets go of the caller's context and storage.
func (o *Orderer) end() error {
	if !o.meter.Stopped() {
		o.tree.postorder(o.perm, o.kept.Parent, o.kept.Count)
	}
	o.meter.Ctx, o.graph.whole, o.perm, o.kept = nil, Graph{}, nil, nil
	return o.meter.Err
}

func (o *Orderer) considerBand() {
	o.tree.envelope(&o.graph, o.expand())
	o.consider()
}

// considerGreedy orders with care only while the cost is within limit, and might be the least.
func (o *Orderer) considerGreedy(stages []int32, limit float64) {
	limit = min(limit, o.best)
	o.greedy.start(&o.graph, &o.meter)
	o.order = o.greedy.run(o.order[:0], stages, limit)
	switch {
	case o.meter.Stopped() || o.greedy.cost >= o.best:
		return
	case o.greedy.cost > limit || len(o.graph.dense) > 0:
		o.tree.measure(o.graph.whole, o.expand())
	default:
		o.greedy.describe(&o.tree, len(o.expand()))
	}
	o.consider()
}

func (o *Orderer) considerDissection() {
	if !o.meter.Stopped() {
		o.meter.Err = o.dissector.dissect(o.meter.Ctx, o.Team, &o.graph)
		o.considerGreedy(o.dissector.stage, math.Inf(1))
	}
}

// expand sets o.trial from o.order.
func (o *Orderer) expand() []int32 {
	o.trial = run.Resize(o.trial, len(o.perm))
	o.graph.expand(o.trial, o.order)
	return o.trial
}

// consider keeps o.trial and o.tree if they are the cheapest yet.
func (o *Orderer) consider() {
	if cost := o.tree.cost(); cost < o.best {
		o.best = cost
		copy(o.perm, o.trial)
		o.kept.Parent, o.kept.Count = run.Copy(o.kept.Parent, o.tree.Parent), run.Copy(o.kept.Count, o.tree.Count)
		o.kept.Nonzeros, o.kept.Flops = o.tree.Nonzeros, o.tree.Flops
	}
}
