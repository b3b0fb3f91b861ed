package chol

import "github.com/ipcg/ipcg/internal/buf"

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

// share gathers independent subtrees of supernodes into parts of similar
// weight. What lies above them stays in the top zone.
func (g *grouping) share(in *input) {
	g.weight = buf.Zeroed(g.weight, in.n)
	var total, entries float64
	for j, below := range g.below {
		if !g.isSupernode(j) {
			continue
		}
		own := cycles(g.width[j], below)
		total += own
		entries += float64(g.width[j]) * float64(below+g.width[j]/2+1)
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

// cut fills parts with the largest subtrees that weigh at most limit. Any two
// neighbouring parts weigh more than limit, which bounds their number.
func (g *grouping) cut(in *input, limit float64) {
	part, load := int32(0), 0.0
	for j := in.n - 1; j >= 0; j-- {
		if !g.isSupernode(j) || g.weight[j] > limit || g.zone[j] == zoneBorder {
			continue
		}
		if up := g.above(in, j); up >= 0 && g.zone[up] < zoneTop {
			g.zone[j] = g.zone[up]
			continue
		}
		if load += g.weight[j]; load > limit {
			part, load = part+1, g.weight[j]
		}
		g.zone[j] = part
	}
}
