package chol

import (
	"context"
	"fmt"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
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

	layoutScratch
}

// layoutScratch serves to find the rows of each node, which is a thin column or a panel.
type layoutScratch struct {
	node     []int32 // of each column
	nodes    []nodeState
	reached  []int32 // the thin columns that have the current row
	targetAt []int32 // where the targets of each thin column continue
	lastSum  []int32 // by place in the topSums: the latest sum that a part has in that column
}

// A move takes a value from the matrix to the factor.
type move struct{ from, to int32 }

type nodeState struct {
	head   int32 // the first panel of its supernode, whose panels share their rows
	parent int32 // the next of those panels, or the head above them
	row    int32 // the last row added
	at     int32 // that row of column k is the factor's value at + k·StripRows
	next   int32 // where its rows continue
	lane   int32 // of the next row in its strip
	leap   int32 // the values between the end of a strip's first column and the next strip
}

// add appends row i to the node's rows.
func (v *nodeState) add(rows []int32, i int32) {
	rows[v.next] = i
	v.at += 1 + v.leap&int32(-oneIf(v.lane == 0))
	v.row, v.next, v.lane = i, v.next+1, (v.lane+1)&(asm.StripRows-1)
}

// addNode appends the node whose columns, rows and values start at the given places.
func (l *layout) addNode(head, first, cols, rowsAt, valAt int32) {
	v, leap := int32(len(l.nodes)), (cols-1)*asm.StripRows
	run.Filled(l.node[first:], int(cols), v)
	l.nodes = append(l.nodes, nodeState{head: head, parent: v + 1, row: -1, at: valAt - first*asm.StripRows - leap - 1, next: rowsAt, leap: leap})
}

// layOut finds the rows of every column of the factor. It goes row by row, so
// that they come out sorted.
func (f *Complete) layOut(ctx context.Context, a *csc.Matrix) error {
	g, l := &f.groups, &f.layout
	if size := g.values + g.thinUpdates; size > maxValues {
		return errTooLarge(size)
	}
	f.startNodes()
	l.entryPtr, l.diagonalAt = run.Zeroed(l.entryPtr, f.in.n+1), run.Resize(l.diagonalAt, f.in.n)
	l.entries, l.reached = run.Resize(l.entries, f.in.entries/2+1), run.Empty(l.reached, g.thin+1)
	m := run.NewMeter(ctx)
	for i := range int32(f.in.n) {
		if m.Spend(f.addRow(a, i) + f.addTargets(i)) {
			return m.Err
		}
	}
	l.entries = l.entries[:l.entryPtr[f.in.n]]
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
	l.node, l.nodes = run.Resize(l.node, n), run.Empty(l.nodes, g.thin+len(g.supernodes))
	t.ptr, l.targetAt = run.Zeroed(t.ptr, g.thin+1), run.Zeroed(l.targetAt, g.thin+1)
	for j, count := range g.count[:g.thin] {
		l.addNode(int32(j), int32(j), 1, t.ptr[j], t.ptr[j])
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
		head := len(l.nodes)
		f.panels.add(s, at)
		for _, p := range f.panels.list[head-g.thin:] {
			l.addNode(int32(head), p.first, p.cols, p.rowsAt, int32(p.valAt))
		}
		at += s.height
	}
	for j, p := range g.parent {
		if v := &l.nodes[l.node[j]]; j+1 < n && l.nodes[l.node[j+1]].head != v.head {
			v.parent = l.nodes[l.node[max(p, 0)]].head
		}
	}
	t.firstSum, t.sumTargets = f.panels.values, run.Reserve(t.sumTargets, int(g.thinUpdates)/4)
	l.lastSum = run.Filled(l.lastSum, g.topSums(n), -1)
}

// addRow adds row i to the nodes on the paths from its entries in the matrix
// up to its diagonal. It returns the work done.
func (f *Complete) addRow(a *csc.Matrix, i int32) (work int) {
	l, rows, thin := &f.layout, f.panels.rows, int32(f.groups.thin)
	node, nodes := l.node, l.nodes
	for v := nodes[node[i]].head; v <= node[i]; v++ {
		nodes[v].add(rows, i)
	}
	l.diagonalAt[i] = l.locate(i)
	entries, reached, thinReached := f.listEntries(a, i), l.reached[:thin+1], 0
	for e := range entries {
		k := entries[e].to
		for v := nodes[node[k]].head; nodes[v].row != i; v = nodes[v].parent {
			nodes[v].add(rows, i)
			reached[thinReached] = v
			thinReached += oneIf(v < thin)
			work++
		}
		entries[e].to = l.locate(k)
	}
	l.reached = reached[:thinReached]
	return work + 8*(len(entries)+1)
}

// listEntries returns the entries of row i, with their columns in the field to.
func (f *Complete) listEntries(a *csc.Matrix, i int32) []move {
	l, pattern, inverse := &f.layout, patternOf(a), f.in.inverse
	j, entries, n := f.in.perm[i], l.entries[l.entryPtr[i]:], 0
	from := pattern.Ptr[j]
	for at, row := range pattern.Adj[from:pattern.Ptr[j+1]] {
		k := inverse[row]
		entries[n] = move{from + int32(at), k}
		n += oneIf(k < i)
	}
	l.entryPtr[i+1] = l.entryPtr[i] + int32(n)
	return entries[:n]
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
			targets[c] = l.locate(k)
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
func (l *layout) locate(k int32) int32 { return l.nodes[l.node[k]].at + k*asm.StripRows }
