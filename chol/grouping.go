package chol

import "github.com/ipcg/ipcg/internal/run"

// thinHeight is the longest column that a scalar loop handles faster than the
// block kernels do.
const thinHeight = 13

// Rough cycle counts, for a factorisation and the solves that follow it. They
// steer the merging of supernodes and the sharing of work.
const (
	cyclesPerProduct    = 1.0 / 12 // a multiplication in a block kernel
	cyclesPerScatter    = 1        // an entry of an update, sent to an ancestor
	cyclesPerEntry      = 8        // a stored entry, streamed by every solve
	cyclesPerRow        = 40       // a row index, followed by every solve
	cyclesPerSupernode  = 1000
	cyclesPerThinUpdate = 4  // a multiplication in a thin column
	cyclesPerThinEntry  = 40 // an entry of one, in every solve
)

// wasteShare is the share of its zeros so far that counts against merging a
// supernode once more. Along a band each further column pays for itself, and the
// supernode would grow far beyond the width that is cheapest for the whole band.
const wasteShare = 0.25

// cycles estimates the time that a supernode takes.
func cycles(cols, rowsBelow int32) float64 {
	b := float64(rowsBelow)
	return columnCycles(cols, rowsBelow) + cyclesPerScatter*b*b/2 + cyclesPerRow*b + cyclesPerSupernode
}

// columnCycles is the part of that which merging never lessens.
func columnCycles(cols, rowsBelow int32) float64 {
	w, b := float64(cols), float64(rowsBelow)
	return cyclesPerProduct*w*(b*b+w*b+w*w/3)/2 + cyclesPerEntry*w*(b+w/2)
}

// A grouping divides the columns of the factor into thin columns, near the
// leaves of the elimination tree, and supernodes: runs of columns that are
// stored as one dense block. It puts them in the order thin columns, subtrees,
// top, border.
type grouping struct {
	// In the final order.
	thin       int
	supernodes []supernode
	subtrees   []int32 // the columns at which the supernodes of each part start, and the top
	thinStarts []int32 // the same for the thin columns
	parts      int
	parent     []int32
	count      []int32

	values, rowIndices, thinUpdates float64 // sizes of the layout

	groupScratch
}

// groupScratch is in the tree's order. A group goes by the name of its last column.
type groupScratch struct {
	last, width, below, child, sibling, zone, part []int32
	weight, waste                                  []float64 // cycles of its subtree, and of the zeros that it stores
	key, sorted, resorted, starts                  []int32
}

// A supernode is cols columns from first on, which share at most height rows.
// The first so many have positive pivots, and the rest negative ones.
type supernode struct{ first, cols, height, positive int32 }

// The zone of a group is a part of the subtrees, numbered from 0, or one of these.
const (
	zoneThin   = -1
	zoneTop    = 2*maxParts + 1
	zoneBorder = zoneTop + 1
)

// find groups the columns of in.tree, and reorders in.perm to match.
func (g *grouping) find(in *input) {
	g.chain(in)
	g.merge(in)
	g.share(in)
	g.reorder(in)
	g.measure()
}

// chain groups the columns that have the same rows, and finds the thin ones.
func (g *grouping) chain(in *input) {
	n, parent, count := in.n, in.tree.Parent, in.tree.Count
	g.last, g.width, g.zone = run.Iota(g.last, n), run.Zeroed(g.width, n), run.Filled(g.zone, n, zoneThin)
	g.below = run.Resize(g.below, n)
	for j := n - 1; j >= 0; j-- {
		g.below[j] = count[j] - 1
		if int(in.perm[j]) >= in.unknowns() {
			g.zone[j] = zoneBorder
		}
		if int(parent[j]) == j+1 && count[j] == count[j+1]+1 && g.zone[j] == g.zone[j+1] {
			g.last[j] = g.last[j+1]
		}
		g.width[g.last[j]]++
	}
	for j, last := range g.last {
		if int(last) != j {
			continue
		}
		if g.width[j]+g.below[j] > thinHeight {
			g.zone[j] = max(g.zone[j], zoneTop)
		}
		if up := g.above(in, j); up >= 0 && g.zone[j] != zoneThin {
			g.zone[up] = max(g.zone[up], zoneTop)
		}
	}
}

// above returns the parent of group j, or −1.
func (g *grouping) above(in *input, j int) int32 {
	if p := in.tree.Parent[j]; p >= 0 {
		return g.last[p]
	}
	return -1
}

// isSupernode reports whether column j names a group that is not thin.
func (g *grouping) isSupernode(j int) bool { return int(g.last[j]) == j && g.zone[j] != zoneThin }

// merge joins supernodes where the zeros that this stores cost less than it saves.
func (g *grouping) merge(in *input) {
	g.waste = run.Zeroed(g.waste, in.n)
	g.child, g.sibling = run.Filled(g.child, in.n, -1), run.Resize(g.sibling, in.n)
	for j := range in.n {
		if !g.isSupernode(j) {
			continue
		}
		g.mergeChildren(in, int32(j))
		if up := g.above(in, j); up >= 0 {
			g.sibling[j], g.child[up] = g.child[up], int32(j)
		}
	}
	for j := in.n - 1; j >= 0; j-- {
		g.last[j] = g.last[g.last[j]]
	}
}

// mergeChildren offers each child of group j to j, and then to the last child
// that stayed apart. The child with the most rows, which fits best, comes first.
func (g *grouping) mergeChildren(in *input, j int32) {
	apart, lowest := int32(-1), j
	for c := g.child[j]; c >= 0; c = g.sibling[c] {
		if g.join(c, j, g.below[j]) {
			continue
		}
		// Siblings have no rows but those of the lowest column that they hang from.
		parent := in.tree.Parent[c]
		lowest = min(lowest, parent)
		if apart < 0 || !g.join(c, apart, min(in.tree.Count[lowest], g.below[c]+g.below[apart])) {
			apart, lowest = c, parent
		}
	}
}

// join merges group c into the later group j if that pays, given a bound on
// the rows below the two.
func (g *grouping) join(c, j, below int32) bool {
	apart := cycles(g.width[c], g.below[c]) + cycles(g.width[j], g.below[j]) - wasteShare*g.waste[c]
	if g.zone[c] != g.zone[j] || cycles(g.width[c]+g.width[j], below) > apart {
		return false
	}
	own := columnCycles(g.width[c], g.below[c]) + columnCycles(g.width[j], g.below[j])
	g.waste[j] += g.waste[c] + columnCycles(g.width[c]+g.width[j], below) - own
	g.last[c], g.width[j], g.below[j] = j, g.width[j]+g.width[c], below
	return true
}

// thinWindow is the number of thin columns that are sorted together: few
// enough that their part of a vector stays in the cache.
const thinWindow = 8192

// reorder sorts the columns by zone. Supernodes keep their order. Thin columns
// go by part, and within it by depth and then by length, which makes neighbours
// independent and their loops predictable.
func (g *grouping) reorder(in *input) {
	n, parent, count := in.n, in.tree.Parent, in.tree.Count
	g.key, g.sorted = run.Copy(g.key, g.last), run.Iota(g.sorted, n)
	for j, last := range g.last {
		if g.zone[last] == zoneThin {
			g.key[j] = count[j]
		}
	}
	g.sortByKey(n + 1)

	clear(g.key)
	g.thin = 0
	var floor, deepest int32
	for j, last := range g.last {
		if g.zone[last] != zoneThin {
			g.key[j] = int32(n) + g.zone[last]
			continue
		}
		g.thin++
		if g.thin%thinWindow == 0 {
			floor = deepest + 1
		}
		g.key[j] = max(g.key[j], floor)
		deepest = max(deepest, g.key[j])
		if p := parent[j]; p >= 0 {
			g.key[p] = max(g.key[p], g.key[j]+1)
		}
	}
	g.sortByKey(n + zoneBorder + 1)

	for j, last := range g.last {
		g.key[j] = zoneTop
		if g.zone[last] == zoneThin {
			g.key[j] = g.part[last]
		}
	}
	g.sortByKey(zoneTop + 1)
	g.findStarts()
	g.relabel(in)
}

// sortByKey sorts g.sorted stably by g.key, which is below limit.
func (g *grouping) sortByKey(limit int) {
	g.starts, g.resorted = run.Zeroed(g.starts, limit+1), run.Resize(g.resorted, len(g.sorted))
	for _, key := range g.key {
		g.starts[key+1]++
	}
	for key := range limit {
		g.starts[key+1] += g.starts[key]
	}
	for _, j := range g.sorted {
		g.resorted[g.starts[g.key[j]]] = j
		g.starts[g.key[j]]++
	}
	g.sorted, g.resorted = g.resorted, g.sorted
}

// relabel describes the groups in the order g.sorted, and applies it to in.perm.
func (g *grouping) relabel(in *input) {
	position, perm := g.key, g.resorted
	for k, j := range g.sorted {
		position[j], perm[k] = int32(k), in.perm[j]
	}
	copy(in.perm, perm)
	g.parent, g.count = run.Filled(g.parent, in.n, -1), run.Resize(g.count, in.n)
	g.supernodes = g.supernodes[:0]
	for k, j := range g.sorted {
		if p := in.tree.Parent[j]; p >= 0 {
			g.parent[k] = position[p]
		}
		g.count[k] = in.tree.Count[j]
		if !g.isSupernode(int(j)) {
			continue
		}
		end, cols := int32(k+1), g.width[j]
		g.supernodes = append(g.supernodes, supernode{end - cols, cols, cols + g.below[j], positiveFirst(in, in.perm[end-cols:end])})
	}
}

// positiveFirst sorts the rows of a supernode by sign, which changes no fill, and
// returns how many are positive.
func positiveFirst(in *input, rows []int32) (positive int32) {
	for k, j := range rows {
		if int(j) < in.inner {
			rows[positive], rows[k] = j, rows[positive]
			positive++
		}
	}
	return positive
}

// measure predicts the sizes of the layout.
func (g *grouping) measure() {
	g.rowIndices, g.thinUpdates = 0, 0
	for _, count := range g.count[:g.thin] {
		g.rowIndices += float64(count)
		g.thinUpdates += float64(count * (count - 1) / 2)
	}
	g.values = g.rowIndices + alignment
	for _, s := range g.supernodes {
		g.rowIndices += float64(s.height)
		for done := int32(0); done < s.cols; done += panelCols {
			g.values += float64(wholeStrips(int(s.height-done)))*float64(min(panelCols, s.cols-done)) + alignment/2
		}
	}
}
