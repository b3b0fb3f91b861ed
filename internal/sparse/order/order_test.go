package order

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/testing/runtest"
)

// fromCliques builds the pattern of A·Aᵀ from the columns of A.
func fromCliques(n int, cliques [][]int32) Graph {
	lists := make([][]int32, n)
	for _, clique := range cliques {
		for _, v := range clique {
			lists[v] = append(lists[v], clique...)
		}
	}
	g := Graph{Ptr: []int32{0}}
	for _, list := range lists {
		slices.Sort(list)
		g.Adj = append(g.Adj, slices.Compact(list)...)
		g.Ptr = append(g.Ptr, int32(len(g.Adj)))
	}
	return g
}

func randomGraph(rng *rand.Rand, n int) Graph {
	cliques := make([][]int32, rng.IntN(2*n+1))
	longest := 1 + rng.IntN(6)
	for j := range cliques {
		for range 1 + rng.IntN(longest) {
			cliques[j] = append(cliques[j], rng.Int32N(int32(n)))
		}
	}
	return fromCliques(n, cliques)
}

func checkPermutation(t *testing.T, perm []int32) {
	t.Helper()
	for k, v := range slices.Sorted(slices.Values(perm)) {
		if int(v) != k {
			t.Fatalf("not a permutation: sorted, it has %d at %d", v, k)
		}
	}
}

var methods = map[string]func(*Orderer, context.Context, Graph, []int32, *Tree) error{
	"MinFill": (*Orderer).MinFill,
	"Dissect": (*Orderer).Dissect,
	"Best":    bestFor(30),
	"Once":    bestFor(1),
}

func bestFor(uses int) func(*Orderer, context.Context, Graph, []int32, *Tree) error {
	return func(o *Orderer, ctx context.Context, g Graph, perm []int32, t *Tree) error {
		o.Uses = uses
		return o.Best(ctx, g, perm, t)
	}
}

// cube is the seven-point grid of side k.
func cube(k int32) Graph {
	var edges [][]int32
	for v := range k * k * k {
		for _, step := range []int32{1, k, k * k} {
			if v/step%k > 0 {
				edges = append(edges, []int32{v - step, v})
			}
		}
	}
	return fromCliques(int(k*k*k), edges)
}

// linkedBlocks has short columns, each of which may touch one of a few linking rows.
func linkedBlocks(rng *rand.Rand, n, links int32) Graph {
	cliques := make([][]int32, 2*n)
	for j := range cliques {
		v := rng.Int32N(n)
		cliques[j] = []int32{v, min(v+rng.Int32N(8), n-1), n + rng.Int32N(links)}[:2+rng.IntN(2)]
	}
	return fromCliques(int(n+links), cliques)
}

// expander has a factor dear enough for Best to dissect it.
func expander() Graph {
	const n = 4000
	rng := rand.New(rand.NewPCG(5, 5))
	edges := make([][]int32, 4*n)
	for j := range edges {
		edges[j] = []int32{rng.Int32N(n), rng.Int32N(n)}
	}
	return fromCliques(n, edges)
}

// doubled gives each node of g a twin.
func doubled(g Graph) Graph {
	var cliques [][]int32
	for v := range int32(g.nodes()) {
		for _, u := range g.neighbours(v) {
			cliques = append(cliques, []int32{2 * v, 2*v + 1, 2 * u, 2*u + 1})
		}
	}
	return fromCliques(2*g.nodes(), cliques)
}

// awkwardGraphs are empty, complete, starred, twinned, disconnected, linked and random.
func awkwardGraphs() []Graph {
	rng := rand.New(rand.NewPCG(2, 2))
	var all []int32
	var star, stars [][]int32
	for v := range int32(900) {
		all = append(all, v)
		star, stars = append(star, []int32{0, v}), append(stars, []int32{v / 200, v}, []int32{v / 200, 0})
	}
	graphs := []Graph{
		{}, fromCliques(1, nil), fromCliques(500, nil), fromCliques(90, [][]int32{all[:90]}), fromCliques(200, [][]int32{all[:150]}),
		fromCliques(900, star), fromCliques(900, stars), cube(9), doubled(cube(6)),
	}
	trials := int32(20)
	if testing.Short() {
		trials = 3
	}
	for k := range trials {
		graphs = append(graphs, randomGraph(rng, 1+rng.IntN(700)), linkedBlocks(rng, 600, 1+k))
	}
	return graphs
}

func mustOrder(t *testing.T, ctx context.Context, o *Orderer, method string, g Graph) []int32 {
	t.Helper()
	perm := make([]int32, g.nodes())
	if err := methods[method](o, ctx, g, perm, new(Tree)); err != nil {
		t.Fatal(err)
	}
	checkPermutation(t, perm)
	return perm
}

func analyzed(g Graph, perm []int32) *Tree {
	var tree Tree
	tree.Analyze(g, perm)
	return &tree
}

func TestOrdersDependOnTheGraphAlone(t *testing.T) {
	var reused Orderer
	threaded := runtest.Team(t, 3)
	graphs := awkwardGraphs()
	if !testing.Short() {
		graphs = append(graphs, cube(16), expander())
	}
	for i, g := range graphs {
		original := slices.Clone(g.Adj)
		for method := range methods {
			want := mustOrder(t, context.Background(), new(Orderer), method, g)
			reused.Team = threaded
			if got := mustOrder(t, t.Context(), &reused, method, g); !slices.Equal(got, want) {
				t.Errorf("graph %d: %s differs when reused on three threads", i, method)
			}
		}
		if !slices.Equal(g.Adj, original) {
			t.Errorf("graph %d was changed", i)
		}
	}
}

// The quotient graph must be exact for its own count to agree with the tree's.
func TestCountedCostIsTheFactors(t *testing.T) {
	var o Orderer
	for i, g := range awkwardGraphs() {
		o.begin(context.Background(), g, nil, nil)
		if len(o.graph.dense) > 0 {
			continue
		}
		check := func(name string, byDegree bool, stages []int32) {
			o.greedy.start(&o.graph, &o.meter)
			o.greedy.byDegree = byDegree
			perm := make([]int32, g.nodes())
			o.graph.expand(perm, o.greedy.run(nil, stages, math.Inf(1)))
			cost := o.greedy.cost
			checkPermutation(t, perm)
			if want := analyzed(g, perm).cost(); math.Abs(cost-want) > 0.5 {
				t.Errorf("graph %d: %s counted %g, but the factor costs %g", i, name, cost, want)
			}
		}
		check("least degree", true, nil)
		check("least fill", false, nil)
		if err := o.dissector.dissect(t.Context(), nil, &o.graph); err != nil {
			t.Fatal(err)
		}
		check("dissection", false, o.dissector.stage)
	}
}

func TestBestGivesUpFarAboveTheCeiling(t *testing.T) {
	g := cube(14)
	perm := make([]int32, g.nodes())
	var work [2]float64
	for k, ceiling := range []float64{0, 1e4} {
		o := Orderer{Ceiling: ceiling}
		if err := bestFor(30)(&o, t.Context(), g, perm, new(Tree)); err != nil {
			t.Fatal(err)
		}
		checkPermutation(t, perm)
		work[k] = o.meter.Work
	}
	if work[1] > work[0]/2 {
		t.Errorf("the work is %g without a ceiling, and %g with a hopeless one", work[0], work[1])
	}
}

func TestFillRuleFallsBackOnDegrees(t *testing.T) {
	var o Orderer
	g := cube(8)
	o.begin(context.Background(), g, nil, nil)
	o.greedy.start(&o.graph, &o.meter)
	o.greedy.patience = o.meter.Work + float64(len(g.Adj))
	order := o.greedy.run(nil, nil, math.Inf(1))
	checkPermutation(t, order)
	if !o.greedy.byDegree || len(order) != g.nodes() {
		t.Errorf("ordered %d of %d nodes; by degree: %v", len(order), g.nodes(), o.greedy.byDegree)
	}
}

func TestTreesHaveNoFill(t *testing.T) {
	const n = 2000
	rng := rand.New(rand.NewPCG(3, 3))
	var edges [][]int32
	for v := int32(1); v < n; v++ {
		edges = append(edges, []int32{v, rng.Int32N(v)})
	}
	g := fromCliques(n, edges)
	if got := analyzed(g, mustOrder(t, context.Background(), new(Orderer), "Best", g)).Nonzeros; got != 2*n-1 {
		t.Errorf("the factor has %g entries, want %d", got, 2*n-1)
	}
}

func TestDissectionWinsOnACube(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a large graph")
	}
	g, flops := cube(22), map[string]float64{}
	for method := range methods {
		flops[method] = analyzed(g, mustOrder(t, context.Background(), new(Orderer), method, g)).Flops
	}
	if limit := 0.8 * flops["MinFill"]; flops["Dissect"] > limit || flops["Best"] > limit {
		t.Errorf("operations: %v", flops)
	}
}

func TestBestLeavesACheapFactorUndissected(t *testing.T) {
	var o Orderer
	mustOrder(t, context.Background(), &o, "Best", linkedBlocks(rand.New(rand.NewPCG(4, 4)), 5000, 3))
	if len(o.dissector.cutters) > 0 {
		t.Error("a banded graph was dissected")
	}
}

func TestReuseAllocatesNothing(t *testing.T) {
	g := cube(16)
	if testing.Short() {
		g = cube(9)
	}
	perm := make([]int32, g.nodes())
	ctx := t.Context()
	for _, team := range []*run.Team{nil, runtest.Team(t, 2)} {
		for name, method := range methods {
			o := Orderer{Team: team}
			var tree Tree
			if n := testing.AllocsPerRun(2, func() {
				if err := method(&o, ctx, g, perm, &tree); err != nil {
					t.Fatal(err)
				}
				tree.Analyze(g, perm)
			}); n != 0 {
				t.Errorf("%s: %g allocations", name, n)
			}
		}
	}
}

func TestCancellationAtEveryPoll(t *testing.T) {
	g := cube(14)
	perm := make([]int32, g.nodes())
	for name, method := range methods {
		var o Orderer
		want := mustOrder(t, context.Background(), &o, name, g)
		stride := int32(1)
		if testing.Short() {
			stride = 7
		}
		for polls := int32(0); ; polls += stride {
			ctx := runtest.CancelAfter(t, int(polls))
			err := method(&o, ctx, g, perm, new(Tree))
			if !ctx.Fired() {
				if err != nil || polls < 2 || !slices.Equal(perm, want) {
					t.Errorf("%s: error %v or another order when allowed %d polls", name, err, polls)
				}
				break
			}
			if !errors.Is(err, context.Canceled) {
				t.Fatalf("%s: cancelled at poll %d, returned %v", name, polls, err)
			}
		}
	}
}

func TestEffortFollowsTheUses(t *testing.T) {
	var edges [][]int32
	shuffled := rand.New(rand.NewPCG(6, 6)).Perm(3000)
	for v := range shuffled[10:] {
		edges = append(edges, []int32{int32(shuffled[v]), int32(shuffled[v+1]), int32(shuffled[v+3]), int32(shuffled[v+7]), int32(shuffled[v+10])})
	}
	for _, c := range []struct {
		g                 Graph
		method            string
		greedy, dissected bool
	}{
		{fromCliques(len(shuffled), edges), "Once", false, false},
		{fromCliques(len(shuffled), edges), "Best", true, false},
		{cube(16), "Once", true, false},
		{cube(16), "Best", true, true},
	} {
		var o Orderer
		mustOrder(t, t.Context(), &o, c.method, c.g)
		if greedy, dissected := len(o.greedy.steps) > 0, len(o.dissector.cutters) > 0; greedy != c.greedy || dissected != c.dissected {
			t.Errorf("%s on %d nodes: greedy %v, dissected %v", c.method, c.g.nodes(), greedy, dissected)
		}
	}
}

func TestTwinsAreCompressed(t *testing.T) {
	var o Orderer
	o.begin(t.Context(), doubled(cube(5)), nil, nil)
	if c := &o.graph; c.nodes() != 125 || len(c.Adj) != 600 || slices.Max(c.weight) != 2 {
		t.Errorf("%d nodes and %d entries, want the cube's 125 and 600", c.nodes(), len(c.Adj))
	}
}

// Dissect orders g by nested dissection.
func (o *Orderer) Dissect(ctx context.Context, g Graph, perm []int32, t *Tree) error {
	o.begin(ctx, g, perm, t)
	o.considerDissection()
	return o.end()
}
