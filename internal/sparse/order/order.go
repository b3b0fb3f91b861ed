package order

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

// What each further ordering is expected to save, as a share of the least cost so far.
const (
	firstDissectionSaves = 0.2
	retrySaves           = 0.05 // falls with the square of the number of tries
	// plateau is the relative difference within which two costs match.
	plateau = 0.03
	// otherRuleReach is the most by which one greedy rule is likely to beat another.
	otherRuleReach = 1.4
	// sparseReach is the most by which dissection is likely to beat them, and
	// denseReach the same once a factor costs denseShare of a full one.
	sparseReach, denseReach, denseShare = 8, 1.3, 0.01
	// retryReach is the most by which a further or more thorough dissection is likely to beat a quick one.
	retryReach = 3
	// thoroughFrom is the ratio of a factor's cost to a quick dissection's
	// from which a thorough one pays.
	thoroughFrom = 30
)

// plans are the dissections that Best makes in turn. Which balance suits a
// graph cannot be told from its separators alone.
var plans = [...]plan{
	{penalty: 0.4, leaves: 32},
	{penalty: 0.2, leaves: 32},
	{penalty: 0.5, leaves: 64},
	{penalty: 0.15, leaves: 16},
	{penalty: 0.3, leaves: 128},
	{penalty: 0.7, leaves: 32},
}

// An Orderer holds the storage of the orderings. The zero Orderer is ready.
// Each method fills perm, which has an entry for each node of g, so that
// perm[k] is the node eliminated k-th. The only error is the context's, and it
// leaves perm unspecified.
type Orderer struct {
	// Ceiling, if positive, is the most operations that a factor would be
	// worth. Best gives up on a graph that is too far above it.
	Ceiling float64
	// Team, if not nil, shares a dissection.
	Team *run.Team

	meter     run.Meter
	graph     compressed
	greedy    greedy
	dissector dissector
	tree      Tree
	order     []int32 // the latest order of the compressed graph
	trial     []int32 // the same, expanded
	best      float64 // the cost of the order in perm
}

// MinFill orders g greedily, by the fill that approximate degrees predict.
func (o *Orderer) MinFill(ctx context.Context, g Graph, perm []int32) error {
	o.begin(ctx, g)
	o.orderGreedily(leastFill, math.Inf(1))
	o.graph.expand(perm, o.order)
	return o.end()
}

// Best starts from MinFill's order and tries others for as long as the
// saving that it expects exceeds their price. It keeps the cheapest, counting
// both the operations of the factor and its entries.
func (o *Orderer) Best(ctx context.Context, g Graph, perm []int32) error {
	o.begin(ctx, g)
	o.best = math.Inf(1)
	greedyCost := o.consider(perm, o.orderGreedily(leastFill, o.hopeless()))
	reach := float64(sparseReach)
	if greedyCost > denseShare*cliqueCost(int32(len(perm))) {
		reach = denseReach
	}
	if o.Ceiling > 0 && greedyCost > reach*o.Ceiling {
		return o.end()
	}
	greedyPrice := stepCost * o.meter.Work
	o.tryDissections(perm)
	if greedyCost < otherRuleReach*o.best && retrySaves*o.best > greedyPrice {
		o.consider(perm, o.orderGreedily(leastMeanFill, math.Inf(1)))
	}
	return o.end()
}

// hopeless returns the cost of a greedy order past which none other comes near the Ceiling.
func (o *Orderer) hopeless() float64 {
	if o.Ceiling > 0 {
		return sparseReach * o.Ceiling
	}
	return math.Inf(1)
}

// outOfReach reports whether the best order is too far above the Ceiling to be worth polishing.
func (o *Orderer) outOfReach() bool { return o.Ceiling > 0 && o.best > retryReach*o.Ceiling }

// tryDissections tries the plans until the next would not pay, or one only
// matches the best before it, which shows that little is left to find.
func (o *Orderer) tryDissections(perm []int32) {
	quick := dissectionCost * float64(o.graph.entries+entriesPerNode*len(o.graph.kept))
	price, saves, least := quick, firstDissectionSaves, math.Inf(1)
	for try, p := range plans {
		if saves*o.best <= price || len(o.graph.kept) <= smallestRegion || try > 0 && o.outOfReach() {
			return
		}
		p.seed, p.thorough = uint64(try), o.best > thoroughFrom*quick && !o.outOfReach()
		cost := o.consider(perm, o.dissect(p))
		if math.Abs(cost-least) < plateau*cost {
			return
		}
		least = min(least, cost)
		price, saves = stepCost*o.dissector.work(), retrySaves/float64((try+1)*(try+1))
	}
}

func (o *Orderer) begin(ctx context.Context, g Graph) {
	o.meter = run.NewMeter(ctx)
	o.graph.reset(g, &o.meter)
	o.order = run.Empty(o.order, g.nodes())
}

// end lets go of the caller's context and graph.
func (o *Orderer) end() error {
	o.meter.Ctx, o.graph.Graph = nil, Graph{}
	return o.meter.Err
}

// orderGreedily sets o.order and returns its cost in the compressed graph. Once
// that is sure to pass limit, the order is careless and the cost a lower bound.
func (o *Orderer) orderGreedily(r rule, limit float64) float64 {
	o.greedy.start(o.graph.Graph, o.graph.weight, r, &o.meter)
	o.greedy.limit = limit
	o.order = o.greedy.run(0, o.order[:0])
	return o.greedy.cost
}

// dissect sets o.order and returns its cost in the compressed graph.
func (o *Orderer) dissect(p plan) (cost float64) {
	if !o.meter.Stopped() {
		o.order, cost, o.meter.Err = o.dissector.dissect(o.meter.Ctx, o.Team, &o.graph, p, o.order[:0])
	}
	return cost
}

// consider puts o.order in perm if it is the cheapest yet, and returns its cost in
// the whole graph.
func (o *Orderer) consider(perm []int32, cost float64) float64 {
	if o.meter.Stopped() {
		return cost
	}
	o.trial = run.Resize(o.trial, len(perm))
	o.graph.expand(o.trial, o.order)
	if len(o.graph.dense) > 0 {
		o.tree.measure(o.graph.Graph, o.trial)
		cost = o.tree.cost()
	}
	if cost < o.best {
		o.best = cost
		copy(perm, o.trial)
	}
	return cost
}
