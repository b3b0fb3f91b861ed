package chol

import "github.com/ipcg/ipcg/internal/run"

const (
	// maxParts sets the grain of the subtrees: none has more than this
	// fraction of the work.
	maxParts = 32
	// minSharedEntries is the size of factor below which a solve is over
	// before another thread could help.
	minSharedEntries = 1 << 16
	// entriesPerSum limits the sums that the parts of a solve keep for the
	// rows of the top, to one for so many entries of the factor.
	entriesPerSum = 16
)

// share gathers independent subtrees into parts of similar weight. What lies
// above them stays in the top zone.
func (g *grouping) share(in *input) {
	g.weight, g.part, g.parts = run.Zeroed(g.weight, in.n), run.Zeroed(g.part, in.n), 0
	var total, entries float64
	for j, below := range g.below {
		if int(g.last[j]) != j {
			continue
		}
		width, height := float64(g.width[j]), float64(below+g.width[j]/2+1)
		own := width * height * (cyclesPerThinUpdate*height/2 + cyclesPerThinEntry)
		if g.isSupernode(j) {
			own = cycles(g.width[j], below)
		}
		total += own
		entries += width * height
		g.weight[j] += own
		if up := g.above(in, j); up >= 0 {
			g.weight[up] += g.weight[j]
		}
	}
	for parts := float64(maxParts); parts >= 2 && entries >= minSharedEntries; parts /= 2 {
		if limit := total / parts; parts*g.columnsAbove(limit)*entriesPerSum <= entries {
			g.cut(in, limit)
			return
		}
	}
}

// columnsAbove counts the columns that a cut at limit leaves in the top and the border.
func (g *grouping) columnsAbove(limit float64) (columns float64) {
	for j, weight := range g.weight {
		if g.isSupernode(j) && (weight > limit || g.zone[j] == zoneBorder) {
			columns += float64(g.width[j])
		}
	}
	return columns
}

// cut fills parts with the largest subtrees that weigh at most limit or are all
// thin. Any two neighbouring parts weigh more than limit, which bounds their number.
func (g *grouping) cut(in *input, limit float64) {
	part, load := int32(0), 0.0
	for j := in.n - 1; j >= 0; j-- {
		if int(g.last[j]) != j || g.isSupernode(j) && g.weight[j] > limit || g.zone[j] == zoneBorder {
			continue
		}
		if up := g.above(in, j); up >= 0 && g.zone[up] < zoneTop {
			g.part[j] = g.part[up]
		} else {
			load += g.weight[j]
			if load > limit {
				part, load = part+1, g.weight[j]
			}
			g.part[j] = part
		}
		if g.isSupernode(j) {
			g.zone[j] = g.part[j]
		}
	}
	g.parts = int(part) + 1
}

// findStarts sets the columns at which each part has its thin columns and its supernodes.
func (g *grouping) findStarts() {
	g.thinStarts, g.subtrees = run.Zeroed(g.thinStarts, zoneBorder)[:g.parts+1], run.Zeroed(g.subtrees, zoneBorder)[:g.parts+1]
	for _, last := range g.last {
		switch zone := g.zone[last]; {
		case g.parts == 0 || zone >= zoneTop:
		case zone == zoneThin:
			g.thinStarts[g.part[last]+1]++
		default:
			g.subtrees[zone+1]++
		}
	}
	g.subtrees[0] = int32(g.thin)
	for part := range g.parts {
		g.thinStarts[part+1] += g.thinStarts[part]
		g.subtrees[part+1] += g.subtrees[part]
	}
}

// top returns the first column of the top's supernodes.
func (g *grouping) top() int32 { return g.subtrees[g.parts] }

// topSums returns the length of the sums that all parts of a solve keep.
func (g *grouping) topSums(n int) int { return g.parts * (n - int(g.top())) }
