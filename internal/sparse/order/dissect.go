package order

import (
	"cmp"
	"context"
	"slices"

	"github.com/ipcg/ipcg/internal/run"
)

const (
	// A greedy order is as good as any for a region of up to smallestRegion nodes,
	// or of one in leaves of the graph's.
	smallestRegion, leaves = 100, 32
	// maxDepth ends a run of lopsided cuts.
	maxDepth = 24
)

// A region is a range of dissector.nodes that separators cut off from the rest.
type region struct {
	start, end int
	entries    int // in the lists of its nodes
	cutter     int // to which it is dealt
	isCut      bool
}

// A dissector finds the separators of a nested dissection. Each cut depends on its
// region alone, so the thread that makes it does not matter.
type dissector struct {
	// stage is 0 for a node of a leaf, and maxDepth for one of the first separator.
	// Each separator has a later stage than all that it separates.
	stage []int32

	graph         *compressed
	nodes, parted []int32
	sides         []side
	open, halves  []region
	cutters       []cutter
	call          run.Call[dissector]
}

// dissect sets the stages of g's nodes.
func (d *dissector) dissect(ctx context.Context, team *run.Team, g *compressed) error {
	n := g.nodes()
	d.graph, d.nodes = g, run.Iota(d.nodes, n)
	d.stage, d.sides = run.Zeroed(d.stage, n), run.Resize(d.sides, n)
	d.cutters = run.Resize(d.cutters, team.Size())
	for i := range d.cutters {
		c := &d.cutters[i]
		c.Meter, c.local = run.NewMeter(ctx), run.Filled(c.local, n, outside)
	}
	d.halves = d.halves[:0]
	d.keepIfLarge(region{end: n, entries: len(g.Adj)})
	for stage := int32(maxDepth); stage > 0 && len(d.halves) > 0; stage-- {
		d.open, d.halves = run.Copy(d.open, d.halves), d.halves[:0]
		d.call.Run(team, d, (*dissector).cutShare, d.deal())
		for _, r := range d.open {
			if r.isCut {
				d.split(r, stage)
			}
		}
	}
	var err error
	for i := range d.cutters {
		err, d.cutters[i].Ctx = cmp.Or(err, d.cutters[i].Err), nil
	}
	return err
}

// deal gives out the open regions, largest first, and returns how many cutters have
// some. To do so beforehand lets each need the same storage every time.
func (d *dissector) deal() int {
	slices.SortFunc(d.open, func(a, b region) int { return cmp.Or(b.entries-a.entries, a.start-b.start) })
	cutters := d.cutters[:min(len(d.cutters), len(d.open))]
	for i := range cutters {
		cutters[i].load = 0
	}
	for k := range d.open {
		r := &d.open[k]
		for i := range cutters {
			if cutters[i].load < cutters[r.cutter].load {
				r.cutter = i
			}
		}
		cutters[r.cutter].load += r.entries
	}
	return len(cutters)
}

// cutShare cuts the regions of one cutter.
func (d *dissector) cutShare(cutter, _ int) {
	c := &d.cutters[cutter]
	for k := range d.open {
		if r := &d.open[k]; r.cutter == cutter && !c.Stopped() {
			c.rng.Seed(0, uint64(r.start)<<32|uint64(r.end))
			r.isCut = c.cut(d.graph, d.nodes[r.start:r.end], r.entries, d.sides)
		}
	}
}

// split sorts a region by its sides, and gives its separator a stage.
func (d *dissector) split(r region, stage int32) {
	d.parted = run.Copy(d.parted, d.nodes[r.start:r.end])
	end := r.start
	for _, s := range [...]side{left, right} {
		half := region{start: end, end: end}
		for _, v := range d.parted {
			if d.sides[v] == s {
				d.nodes[half.end] = v
				half.end++
				half.entries += len(d.graph.neighbours(v))
			}
		}
		d.keepIfLarge(half)
		end = half.end
	}
	for _, v := range d.parted {
		if d.sides[v] == between {
			d.stage[v] = stage
		}
	}
}

// keepIfLarge lists a region for the next round of cuts, unless it is a leaf.
func (d *dissector) keepIfLarge(r region) {
	if r.end-r.start > max(smallestRegion, len(d.nodes)/leaves) {
		d.halves = append(d.halves, r)
	}
}
