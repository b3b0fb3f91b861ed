package order

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

// What each further ordering is expected to save, as a share of the least cost so far.
const (
	greedySaves = 0.4  // of a band
	retrySaves  = 0.05 // falls with the square of the number of tries
	// A first dissection saves nothing up to a cost of dissectionFrom for each unit of
	// the graph's size. Beyond, the share that it leaves falls as the cube root.
	dissectionFrom = 1500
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
	o.considerGreedy(leastFill, math.Inf(1))
	return o.end()
}

// Best tries ever dearer orders for as long as the saving that it expects exceeds
// their price: bands, minimum fill and dissections. It keeps the cheapest, counting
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

// reduceFill tries minimum fill, and whatever pays after that.
func (o *Orderer) reduceFill() {
	greedyCost := o.considerGreedy(leastFill, o.hopeless())
	reach := float64(sparseReach)
	if greedyCost > denseShare*cliqueCost(int32(len(o.perm))) {
		reach = denseReach
	}
	if o.Ceiling > 0 && greedyCost > reach*o.Ceiling {
		return
	}
	price := stepPrice * o.meter.Work
	o.tryDissections()
	if greedyCost < otherRuleReach*o.best && o.pays(price, retrySaves) {
		o.considerGreedy(leastMeanFill, math.Inf(1))
	}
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
func (o *Orderer) tryDissections() {
	measuring := stepPrice * o.graph.whole.size()
	quick := dissectionPrice*o.graph.size() + measuring
	price, saves, least := quick, 1-math.Cbrt(dissectionFrom*o.graph.size()/o.best), math.Inf(1)
	for try, p := range plans {
		if !o.pays(price, saves) || o.graph.nodes() <= smallestRegion || try > 0 && o.outOfReach() {
			return
		}
		p.seed, p.thorough = uint64(try), o.pays(thoroughFrom*quick, 1) && !o.outOfReach()
		cost := o.considerDissection(p)
		if math.Abs(cost-least) < plateau*cost {
			return
		}
		least = min(least, cost)
		price, saves = stepPrice*o.dissector.work()+measuring, retrySaves/float64((try+1)*(try+1))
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

func (o *Orderer) considerBand() {
	o.tree.envelope(&o.graph, o.expand())
	o.consider()
}

func (o *Orderer) considerGreedy(r rule, limit float64) (cost float64) {
	cost = o.orderGreedily(r, limit)
	switch {
	case o.meter.Stopped():
		return cost
	case cost > limit || len(o.graph.dense) > 0:
		o.tree.measure(o.graph.whole, o.expand())
	default:
		o.greedy.describe(&o.tree, len(o.expand()))
	}
	return o.consider()
}

func (o *Orderer) considerDissection(p plan) (cost float64) {
	cost = o.dissect(p)
	if o.meter.Stopped() || cost >= o.best && len(o.graph.dense) == 0 {
		return cost
	}
	o.tree.measure(o.graph.whole, o.expand())
	return o.consider()
}

// expand sets o.trial from o.order.
func (o *Orderer) expand() []int32 {
	o.trial = run.Resize(o.trial, len(o.perm))
	o.graph.expand(o.trial, o.order)
	return o.trial
}

// consider keeps o.trial and o.tree if they are the cheapest yet, and returns their cost.
func (o *Orderer) consider() (cost float64) {
	cost = o.tree.cost()
	if cost < o.best {
		o.best = cost
		copy(o.perm, o.trial)
		o.kept.Parent, o.kept.Count = run.Copy(o.kept.Parent, o.tree.Parent), run.Copy(o.kept.Count, o.tree.Count)
		o.kept.Nonzeros, o.kept.Flops = o.tree.Nonzeros, o.tree.Flops
	}
	return cost
}
