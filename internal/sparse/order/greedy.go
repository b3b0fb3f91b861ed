package order

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/bucket"
)

// fillRuleWork is the work for each entry of the graph after which the least fill
// gives way to the least degree. The first rule can grow one vast element a node at a
// time, reading all of it at each step.
const fillRuleWork = 128

// greedy orders a graph by always eliminating the variable of least score.
type greedy struct {
	quotient
	queue    bucket.Queue
	byDegree bool
	patience float64 // the work from which it goes by degree
	cost     float64 // of the columns eliminated so far
	steps    []step
}

// A step eliminates so many columns with a pivot, which have so many rows below them.
type step struct{ pivot, columns, below int32 }

// start prepares to order g.
func (m *greedy) start(g *compressed, work *run.Meter) {
	m.reset(g.Graph, g.weight, work)
	m.queue.Reset(g.nodes(), int(m.remaining)+1)
	m.byDegree, m.cost = false, 0
	m.steps = run.Empty(m.steps, g.nodes())
	m.patience = work.Work + fillRuleWork*float64(len(g.Adj)+g.nodes())
}

// run eliminates the variables and appends them to order, stage by stage unless stages
// is nil. Once the cost is sure to pass limit, the rest come in any order and the cost
// is a lower bound.
func (m *greedy) run(order, stages []int32, limit float64) []int32 {
	present := uint32(1) // a bit for each stage
	for i, stage := range stages {
		m.variables[i].stage = stage
		present |= 1 << stage
	}
	for ; present != 0 && !m.Stopped(); present &= present - 1 {
		stage := int32(bits.TrailingZeros32(present))
		for target := m.remaining - m.enqueue(stage); m.remaining > target && !m.Stopped(); {
			p := m.queue.Least()
			m.eliminate(p)
			order = m.appendRing(order, p)
			if least := m.cost + cliqueCost(m.elements[p].weight); least > limit {
				m.cost = least
				return m.appendRest(order)
			}
			if m.Work > m.patience && !m.byDegree {
				m.byDegree = true
				m.enqueue(stage)
			}
		}
	}
	return order
}

// appendRest appends the variables that are left, as they come.
func (m *greedy) appendRest(order []int32) []int32 {
	for i := range m.variables {
		if m.variables[i].weight > 0 {
			order = m.appendRing(order, int32(i))
		}
	}
	return order
}

// enqueue scores the variables of a stage and returns their weight.
func (m *greedy) enqueue(stage int32) (weight int32) {
	for i := range m.variables {
		if v := &m.variables[i]; v.stage == stage && v.weight > 0 {
			weight += v.weight
			m.queue.Remove(int32(i))
			m.queue.Insert(int32(i), m.score(v, 0))
		}
	}
	return weight
}

// eliminate removes p, with every variable that has no neighbours but p's, and
// scores the neighbours anew by the degree bound of Amestoy, Davis and Duff.
func (m *greedy) eliminate(p int32) {
	stage, before := m.variables[p].stage, m.remaining
	m.queue.Remove(p)
	clique := m.formElement(p)
	m.measureOverlaps(p, clique)
	kept, weight := clique[:0], int32(0)
	for _, i := range clique {
		v := &m.variables[i]
		m.queue.Remove(i)
		outside := m.prune(v, p, int32(len(clique)))
		if outside == 0 && v.stage == stage {
			m.remaining -= v.weight
			v.weight = 0
			m.joinRings(p, i)
			continue
		}
		v.degree = int32(min(int64(v.degree), outside))
		kept, weight = append(kept, i), weight+v.weight
	}
	m.mergeTwins(p, kept)
	m.elements[p], m.variables[p].length = element{weight, weight, none}, m.rescore(kept, weight, stage)
	m.steps = append(m.steps, step{p, before - m.remaining, weight})
	m.cost += cliqueCost(weight+before-m.remaining) - cliqueCost(weight)
	m.Spend(4 * (len(clique) + 4))
}

// rescore requeues the variables of the newest element, which has the given
// weight. It drops the merged ones from clique and returns how many are left.
func (m *greedy) rescore(clique []int32, weight, stage int32) (size int32) {
	for _, i := range clique {
		v := &m.variables[i]
		if v.weight == 0 {
			continue
		}
		clique[size] = i
		size++
		m.exposed[i] = v.weight
		v.degree = min(v.degree, m.remaining-weight) + weight - v.weight
		if v.stage == stage {
			m.queue.Insert(i, m.score(v, weight-v.weight))
		}
	}
	return size
}

// score ranks v, given the weight of its neighbours that are known to form a clique.
// Like Rothberg and Eisenstat it counts the other pairs of neighbours, and puts
// that fill on the scale of a degree, to fit the same buckets.
func (m *greedy) score(v *variable, joined int32) int32 {
	if m.byDegree {
		return v.degree
	}
	d, c := int64(v.degree), int64(joined)
	return int32(math.Sqrt(float64(d*d - c*c)))
}

// describe sets t from the steps of a finished elimination, with no look at the
// graph. The parent of an element is the one that absorbed it.
func (m *greedy) describe(t *Tree, columns int) {
	t.reset(columns)
	first, end := t.a, int32(columns) // the first column of each pivot
	for _, s := range slices.Backward(m.steps) {
		parent := m.elements[s.pivot].pivot
		if parent != none {
			parent = first[parent]
		}
		for k := range s.columns {
			end--
			t.Parent[end], t.Count[end] = parent, s.below+k+1
			parent = end
		}
		first[s.pivot] = end
	}
	t.sum()
}
