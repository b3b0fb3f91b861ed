package order

import (
	"cmp"
	"context"
	"slices"

	"github.com/ipcg/ipcg/internal/run"
)

const (
	// smallestRegion is the size up to which a greedy order is as good as any.
	smallestRegion = 100
	// maxDepth ends a run of lopsided cuts.
	maxDepth = 24
	// A thorough dissection keeps the best of maxTries separators down to
	// triedDepth, as the first few decide most of the cost.
	maxTries, triedDepth = 2, 2
)

// A plan holds the choices that differ from one dissection to the next.
type plan struct {
	penalty  imbalance
	leaves   int // regions are cut until they hold this fraction of the nodes
	seed     uint64
	thorough bool
}

// A region is a range of dissector.nodes that separators cut off from the rest.
type region struct {
	start, end int
	entries    int // in the lists of its nodes
}

// A phase says what the tasks at hand do.
type phase int

const (
	cutting phase = iota
	orderingLeaves
	orderingTop
)

// A task is one try at a step of the dissection.
type task struct {
	region
	try, lane  int
	cost       float64
	from, upTo int // what it left in its lane's results
}

func byCost(a, b task) int { return cmp.Compare(a.cost, b.cost) }

// A dissector orders a graph by nested dissection. Each task's result depends
// on the task alone, so the lane that runs it does not matter.
type dissector struct {
	plan
	graph        *compressed
	nodes        []int32
	depth        []int32 // of the separator that holds each node; none in the leaves
	sides        [maxTries][]side
	open, leaves []region
	parted       []int32
	top          top

	team  *run.Team
	phase phase
	tasks []task
	lanes []lane
	err   error
}

// dissect appends an order of g to order, and returns its cost too.
func (d *dissector) dissect(ctx context.Context, team *run.Team, g *compressed, p plan, order []int32) (_ []int32, cost float64, _ error) {
	d.begin(ctx, team, g, p)
	defer d.end()
	for depth := int32(0); len(d.open) > 0; depth++ {
		d.cutOpenRegions(depth)
	}

	d.tasks = d.tasks[:0]
	for _, r := range d.leaves {
		d.tasks = append(d.tasks, task{region: r})
	}
	if !d.run(orderingLeaves) {
		return order, 0, d.err
	}
	d.top.reset(g, d.depth)
	for _, t := range d.tasks {
		order, cost = append(order, d.nodes[t.start:t.end]...), cost+t.cost
		d.top.addCliques(d.results(t))
	}
	d.top.build(g, &d.lanes[0].Meter)

	d.tasks = d.tasks[:0]
	for try := range schedules {
		if try < quickSchedules || p.thorough {
			d.tasks = append(d.tasks, task{region: region{entries: 1}, try: try})
		}
	}
	if !d.run(orderingTop) {
		return order, 0, d.err
	}
	best := slices.MinFunc(d.tasks, byCost)
	return append(order, d.results(best)...), cost + best.cost, nil
}

func (d *dissector) begin(ctx context.Context, team *run.Team, g *compressed, p plan) {
	n := g.nodes()
	d.graph, d.plan, d.team, d.err = g, p, team, nil
	d.nodes, d.depth = run.Iota(d.nodes, n), run.Filled(d.depth, n, none)
	d.open, d.leaves = append(d.open[:0], region{0, len(d.nodes), len(g.Adj)}), d.leaves[:0]
	for try := range d.sides {
		d.sides[try] = run.Resize(d.sides[try], n)
	}
	for len(d.lanes) < d.team.Size() {
		d.lanes = append(d.lanes, lane{})
	}
	for i := range d.lanes {
		l := &d.lanes[i]
		l.Meter, l.refiner.imbalance, l.local = run.NewMeter(ctx), p.penalty, run.Filled(l.local, n, outside)
	}
}

func (d *dissector) end() {
	d.team = nil
	for i := range d.lanes {
		d.lanes[i].Ctx = nil
	}
}

// work is what the latest dissection counted on all lanes.
func (d *dissector) work() (sum float64) {
	for i := range d.lanes {
		sum += d.lanes[i].Work
	}
	return sum
}

// cutOpenRegions replaces each open region by its halves, or makes it a leaf.
func (d *dissector) cutOpenRegions(depth int32) {
	tries := 1
	if d.thorough && depth < triedDepth {
		tries = maxTries
	}
	d.tasks = d.tasks[:0]
	for _, r := range d.open {
		if r.end-r.start <= max(smallestRegion, len(d.nodes)/d.plan.leaves) || depth == maxDepth {
			d.leaves = append(d.leaves, r)
			continue
		}
		for try := range tries {
			d.tasks = append(d.tasks, task{region: r, try: try})
		}
	}
	d.open = d.open[:0]
	if !d.run(cutting) {
		return
	}
	for i := 0; i < len(d.tasks); i += tries {
		if best := slices.MinFunc(d.tasks[i:i+tries], byCost); best.cost < noCut {
			d.split(best, depth)
		} else {
			d.leaves = append(d.leaves, best.region)
		}
	}
}

// split sorts a region by the sides that t found, and opens the halves.
func (d *dissector) split(t task, depth int32) {
	d.parted = run.Copy(d.parted, d.nodes[t.start:t.end])
	sides, end := d.sides[t.try], t.start
	for _, s := range [...]side{left, right} {
		half := region{start: end, end: end}
		for _, v := range d.parted {
			if sides[v] == s {
				d.nodes[half.end] = v
				half.end++
				half.entries += len(d.graph.neighbours(v))
			}
		}
		d.open, end = append(d.open, half), half.end
	}
	for _, v := range d.parted {
		if sides[v] == between {
			d.depth[v] = depth
		}
	}
}

// run performs the tasks and reports whether all were finished. They are dealt
// out beforehand, largest first, so that a lane needs the same storage each time.
func (d *dissector) run(p phase) bool {
	if d.err != nil {
		return false
	}
	slices.SortFunc(d.tasks, func(a, b task) int {
		return cmp.Or(b.entries-a.entries, a.start-b.start, a.try-b.try)
	})
	lanes := d.lanes[:min(d.team.Size(), len(d.tasks))]
	for i := range lanes {
		lanes[i].load, lanes[i].results = 0, lanes[i].results[:0]
	}
	for k := range d.tasks {
		t := &d.tasks[k]
		for i := range lanes {
			if lanes[i].load < lanes[t.lane].load {
				t.lane = i
			}
		}
		lanes[t.lane].load += t.entries
	}
	d.phase = p
	d.team.Run(d, len(lanes))
	for i := range lanes {
		d.err = cmp.Or(d.err, lanes[i].Err)
	}
	return d.err == nil
}

// Do performs the tasks of one lane.
func (d *dissector) Do(lane, _ int) {
	l := &d.lanes[lane]
	for k := 0; k < len(d.tasks) && !l.Stopped(); k++ {
		t := &d.tasks[k]
		if t.lane != lane {
			continue
		}
		t.from = len(l.results)
		switch nodes := d.nodes[t.start:t.end]; d.phase {
		case cutting:
			l.rng.Seed(d.seed*maxTries+uint64(t.try), uint64(t.start)<<32|uint64(t.end))
			t.cost = l.cut(d.graph, nodes, t.entries, d.sides[t.try])
		case orderingLeaves:
			t.cost = l.orderLeaf(d.graph, nodes, t.entries)
		case orderingTop:
			t.cost = l.orderTop(&d.top, schedules[t.try])
		}
		t.upTo = len(l.results)
	}
}

func (d *dissector) results(t task) []int32 { return d.lanes[t.lane].results[t.from:t.upTo] }
