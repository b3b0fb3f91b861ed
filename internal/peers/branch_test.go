package peers

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/model/derive"
	"github.com/ipcg/ipcg/internal/testing/corpus"
	"github.com/ipcg/ipcg/ipm"
	"github.com/ipcg/ipcg/mps"
)

const (
	// A tree is grown on each model of up to mostBranchNonzeros, to treeNodes nodes.
	mostBranchNonzeros, treeNodes = 20000, 200
	wholeTol                      = 1e-6
)

type bounds struct{ lower, upper float64 }

// A node gives one column new bounds. Nodes are listed depth first.
type node struct {
	depth, col    int
	before, after bounds
	objective     float64 // NaN if it is infeasible
}

// A tree is a depth-first branch and bound, without its root.
type tree struct {
	p         *ipcg.Problem
	root      *ipcg.Basis
	nodes     []node
	incumbent float64
}

// mostFractional returns the integer column that is furthest from a whole number, or −1.
func mostFractional(integer []int, x []float64) int {
	best, most := -1, wholeTol
	for _, j := range integer {
		if off := math.Abs(x[j] - math.Round(x[j])); off > most {
			best, most = j, off
		}
	}
	return best
}

// grow branches below a node whose optimum is res, on the nearer side first.
func (t *tree) grow(b *testing.B, integer []int, res *ipm.Result, depth int) {
	j := mostFractional(integer, res.X)
	if j < 0 || res.Objective >= t.incumbent {
		t.incumbent = min(t.incumbent, res.Objective)
		return
	}
	lower, upper, x := t.p.ColLower[j], t.p.ColUpper[j], res.X[j]
	sides := []bounds{{lower, math.Floor(x)}, {math.Ceil(x), upper}}
	if math.Round(x) > x {
		slices.Reverse(sides)
	}
	for _, side := range sides {
		if len(t.nodes) == treeNodes || side.lower > side.upper {
			continue
		}
		t.p.ColLower[j], t.p.ColUpper[j] = side.lower, side.upper
		child, err := ipm.Solve(b.Context(), t.p, ipm.Options{Algorithm: ipm.Simplex, Start: res.Basis})
		must(b, err)
		t.nodes = append(t.nodes, node{depth, j, bounds{lower, upper}, side, objectiveOrNaN(child.Objective, child.Status == ipm.Optimal)})
		if child.Status == ipm.Optimal {
			t.grow(b, integer, child, depth+1)
		}
	}
	t.p.ColLower[j], t.p.ColUpper[j] = lower, upper
}

func objectiveOrNaN(objective float64, optimal bool) float64 {
	if !optimal {
		return math.NaN()
	}
	return objective
}

// A player solves the nodes of a tree.
type player interface {
	setBounds(col int, to bounds)
	// solve starts from the basis that it kept for this depth, which it has just ended
	// with if the node is a first child. It keeps the new basis for the next depth.
	solve(depth int, firstChild bool) (objective float64, pivots int)
}

// replay returns the pivots, and the number of nodes whose answer differs.
func (t *tree) replay(solver player) (pivots, differing int) {
	var path [treeNodes + 1]*node // by depth
	depth := 0
	climbTo := func(parent int) {
		for ; depth > parent; depth-- {
			solver.setBounds(path[depth].col, path[depth].before)
		}
	}
	solver.solve(0, false)
	for k := range t.nodes {
		n := &t.nodes[k]
		firstChild := n.depth > depth
		climbTo(n.depth - 1)
		depth, path[n.depth] = n.depth, n
		solver.setBounds(n.col, n.after)
		objective, count := solver.solve(depth, firstChild)
		pivots += count
		if !near(objective, n.objective) && !(math.IsNaN(objective) && math.IsNaN(n.objective)) {
			differing++
		}
	}
	climbTo(0)
	return pivots, differing
}

type ourPlayer struct {
	ctx    context.Context
	p      *ipcg.Problem
	solver ipm.Solver
	bases  []*ipcg.Basis // by depth
}

func (o *ourPlayer) setBounds(col int, to bounds) {
	o.p.ColLower[col], o.p.ColUpper[col] = to.lower, to.upper
}

func (o *ourPlayer) solve(depth int, _ bool) (objective float64, pivots int) {
	res, err := o.solver.Solve(o.ctx, o.p, ipm.Options{Algorithm: ipm.Simplex, Start: o.bases[depth], Threads: 1})
	if err != nil || res.Status != ipm.Optimal && res.Status != ipm.Infeasible {
		return math.Inf(1), 0
	}
	if res.Basis != nil {
		copy(o.bases[depth+1].Cols, res.Basis.Cols)
		copy(o.bases[depth+1].Rows, res.Basis.Rows)
	}
	return objectiveOrNaN(res.Objective, res.Status == ipm.Optimal), res.Stats.Pivots
}

type clpPlayer struct {
	KeptClp
	constant float64
	bases    [][]byte // by depth
}

func (c *clpPlayer) setBounds(col int, to bounds) { c.SetBounds(col, to.lower, to.upper) }

func (c *clpPlayer) solve(depth int, firstChild bool) (objective float64, pivots int) {
	if !firstChild {
		copy(c.Statuses, c.bases[depth])
	}
	objective, pivots, optimal := c.Dual(firstChild)
	copy(c.bases[depth+1], c.Statuses)
	return objectiveOrNaN(objective+c.constant, optimal), pivots
}

func mallocs() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.Mallocs
}

// BenchmarkBranching grows a tree on each small model of the wide set, and replays it
// on one Solver and on Clp. The best of three turns counts.
func BenchmarkBranching(b *testing.B) {
	var overClp summary
	for _, m := range corpus.Wide(b) {
		if m.Nonzeros > mostBranchNonzeros {
			continue
		}
		b.Run(m.Name, func(b *testing.B) {
			read, _, err := mps.Reader{Relax: true}.ReadFile(m.Path)
			must(b, err)
			t := tree{p: new(derive.Minimisation).Of(read), incumbent: math.Inf(1)}
			root, err := ipm.Solve(b.Context(), t.p, ipm.Options{})
			must(b, err)
			t.root = root.Basis
			t.grow(b, read.Integer, root, 1)
			if len(t.nodes) == 0 {
				b.Skip("the root is whole")
			}
			overClp.add(t.race(b))
		})
	}
	fmt.Println("ipcg ÷ Clp:", overClp)
}

// race returns our time as a share of Clp's.
func (t *tree) race(b *testing.B) float64 {
	ours := &ourPlayer{ctx: b.Context(), p: t.p}
	clp := &clpPlayer{KeptClp: NewKeptClp(t.p, t.root), constant: t.p.Constant}
	defer clp.Free()
	for range len(t.nodes) + 2 {
		ours.bases, clp.bases = append(ours.bases, t.root.Clone()), append(clp.bases, slices.Clone(clp.Statuses))
	}
	var pivots, differing [2]int
	var allocations uint64
	times := leastTimes(3, func() {
		before := mallocs()
		pivots[0], differing[0] = t.replay(ours)
		allocations = mallocs() - before
	}, func() { pivots[1], differing[1] = t.replay(clp) })
	if differing != [2]int{} {
		b.Errorf("%d of our answers and %d of Clp's differ from the tree's", differing[0], differing[1])
	}
	nodes := float64(len(t.nodes))
	b.ReportMetric(1e9*times[0]/nodes, "ns/op")
	b.ReportMetric(times[0]/times[1], "÷clp")
	b.ReportMetric(float64(pivots[0])/nodes, "pivots/op")
	b.ReportMetric(float64(pivots[1])/nodes, "clp-pivots/op")
	b.ReportMetric(float64(allocations), "allocs/tree")
	return times[0] / times[1]
}
