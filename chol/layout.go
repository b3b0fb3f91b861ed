package chol

import (
	"context"
	"fmt"
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

// maxValues is the most values that a factor can index, and that a 32-bit
// address space can hold.
const maxValues = min(math.MaxInt32, math.MaxInt/16)

func errTooLarge(values float64) error {
	return fmt.Errorf("chol: the factor needs %.3g entries, and at most %d can be indexed", values, maxValues)
}

// A layout says where the entries of the matrix go in the factor.
type layout struct {
	// Row i of the permuted matrix, left of the diagonal, is
	// entries[entryPtr[i]:entryPtr[i+1]].
	entryPtr   []int32
	entries    []move
	diagonalAt []int32

	// A node is a thin column or a supernode, named by its last column.
	node     []int32 // of each column
	nodes    []nodeState
	reached  []int32 // the thin columns that have the current row
	targetAt []int32 // where the targets of each thin column continue
	lastSum  []int32 // by place in the topSums: the latest sum that a part has in that column
}

// A move takes a value from the matrix to the factor.
type move struct{ from, to int32 }

type nodeState struct {
	parent int32
	row    int32 // the last row added
	next   int32 // where its rows continue
}

// layOut finds the rows of every column of the factor. It goes row by row, so
// that they come out sorted.
func (f *Complete) layOut(ctx context.Context) error {
	g, l := &f.groups, &f.layout
	if size := g.values + g.thinUpdates; size > maxValues {
		return errTooLarge(size)
	}
	f.startNodes()
	l.entryPtr, l.diagonalAt = run.Zeroed(l.entryPtr, f.in.n+1), run.Resize(l.diagonalAt, f.in.n)
	l.entries, l.reached = run.Empty(l.entries, len(f.in.pattern.Adj)/2), run.Empty(l.reached, g.thin)
	m := run.NewMeter(ctx)
	for i := range int32(f.in.n) {
		if m.Spend(f.addRow(i) + f.addTargets(i)) {
			return m.Err
		}
	}
	// Merged siblings may have fewer rows than there is room for.
	for k := range f.panels.list {
		p := &f.panels.list[k]
		p.height = l.nodes[l.node[p.first]].next - p.rowsAt
	}
	f.redirectThinRows()
	f.panels.values += len(f.thin.sumTargets)
	return f.panels.link(ctx, g.subtrees)
}

// startNodes makes room for the rows of each node.
func (f *Complete) startNodes() {
	g, l, t, n := &f.groups, &f.layout, &f.thin, f.in.n
	l.node, l.nodes = run.Iota(l.node, n), run.Resize(l.nodes, n)
	t.ptr, l.targetAt = run.Zeroed(t.ptr, g.thin+1), run.Zeroed(l.targetAt, g.thin+1)
	for j, count := range g.count[:g.thin] {
		l.nodes[j].next = t.ptr[j]
		t.ptr[j+1], l.targetAt[j+1] = t.ptr[j]+count, l.targetAt[j]+count*(count-1)/2
	}
	t.starts, t.targetStarts = g.thinStarts, run.Empty(t.targetStarts, zoneBorder)
	for _, j := range t.starts {
		t.targetStarts = append(t.targetStarts, l.targetAt[j])
	}
	at := t.ptr[g.thin]
	f.panels.start(&f.in, int(g.rowIndices), int(at))
	t.rows, t.targets = f.panels.rows[:at], run.Resize(t.targets, int(g.thinUpdates))
	for _, s := range g.supernodes {
		last := s.first + s.cols - 1
		for j := s.first; j < last; j++ {
			l.node[j] = last
		}
		l.nodes[last].next = at
		f.panels.add(s, at)
		at += s.height
	}
	for j, p := range g.parent {
		l.nodes[j].parent, l.nodes[j].row = l.node[max(p, 0)], -1
	}
	t.firstSum, t.sumTargets = f.panels.values, run.Reserve(t.sumTargets, int(g.thinUpdates)/4)
	l.lastSum = run.Filled(l.lastSum, g.topSums(n), -1)
}

// addRow adds row i to the nodes on the paths from its entries in the matrix
// up to its diagonal. It returns the work done.
func (f *Complete) addRow(i int32) (work int) {
	l, rows, pattern := &f.layout, f.panels.rows, f.in.pattern
	add := func(v *nodeState) {
		rows[v.next] = i
		v.row, v.next = i, v.next+1
		work++
	}
	add(&l.nodes[l.node[i]])
	l.diagonalAt[i], l.reached = f.locate(i), l.reached[:0]
	j := f.in.perm[i]
	for from := pattern.Ptr[j]; from < pattern.Ptr[j+1]; from++ {
		k := f.in.inverse[pattern.Adj[from]]
		if k >= i {
			continue
		}
		for v := l.node[k]; l.nodes[v].row != i; v = l.nodes[v].parent {
			add(&l.nodes[v])
			if int(v) < f.groups.thin {
				l.reached = append(l.reached, v)
			}
		}
		l.entries = append(l.entries, move{from, f.locate(k)})
	}
	l.entryPtr[i+1] = int32(len(l.entries))
	return work + 4*int(pattern.Ptr[j+1]-pattern.Ptr[j])
}

// addTargets records the entries of row i that each thin column updates. It
// returns the work done.
func (f *Complete) addTargets(i int32) (work int) {
	g, l, t := &f.groups, &f.layout, &f.thin
	top, earlier := g.top(), int32(len(t.sumTargets))
	for _, j := range l.reached {
		columns := t.rows[t.ptr[j]+1 : l.nodes[j].next]
		targets := t.targets[l.targetAt[j]:][:len(columns)]
		for c, k := range columns {
			targets[c] = f.locate(k)
		}
		if i >= top && g.parts > 0 {
			sums := l.lastSum[(search(t.starts, j+1)-1)*(int32(f.in.n)-top):]
			for c := len(columns) - 1; c >= 0 && columns[c] >= top; c-- {
				sum := &sums[columns[c]-top]
				if *sum < earlier {
					*sum, t.sumTargets = int32(len(t.sumTargets)), append(t.sumTargets, targets[c])
				}
				targets[c] = int32(t.firstSum) + *sum
			}
		}
		l.targetAt[j] += int32(len(columns))
		work += 4 * len(columns)
	}
	return work
}

// redirectThinRows turns the rows that each part has in the top into those of its topSums.
func (f *Complete) redirectThinRows() {
	t, top := &f.thin, f.groups.top()
	for part := range f.groups.parts {
		lo, hi := t.span(part)
		for at := t.ptr[lo]; at < t.ptr[hi]; at++ {
			if t.rows[at] >= top {
				t.rows[at] += int32(part+1) * (int32(f.in.n) - top)
			}
		}
	}
}

// locate returns the position among the factor's values of the row added last
// to column k.
func (f *Complete) locate(k int32) int32 {
	at := f.layout.nodes[f.layout.node[k]].next - 1
	if int(k) < f.groups.thin {
		return at
	}
	p := &f.panels.list[f.panels.of[k]]
	return int32(p.index(int(at-p.rowsAt), int(k-p.first)))
}
