package order

import (
	"context"
	"math"
)

// pollEvery is the counted work between two looks at the context.
const pollEvery = 1 << 18

// A rule scores a variable as the next pivot.
type rule int

const (
	leastDegree rule = iota
	leastMeanFill
)

// greedy orders a graph by always eliminating the variable of least score.
type greedy struct {
	quotient
	queue buckets
	rule  rule
	flops float64
}

// start prepares to order g. Nodes of weight 0 are left out.
func (m *greedy) start(g Graph, weight []int32, r rule) {
	m.reset(g, weight)
	m.queue.reset(g.nodes(), int(m.remaining)+1)
	m.rule, m.flops = r, 0
}

// run eliminates the variables of one stage and appends them to order.
func (m *greedy) run(ctx context.Context, stage int32, order []int32) ([]int32, error) {
	target := m.remaining
	for i := range m.variables {
		if v := &m.variables[i]; v.stage == stage && v.weight > 0 {
			target -= v.weight
			m.queue.insert(int32(i), m.score(v, 0))
		}
	}
	for poll := m.work + pollEvery; m.remaining > target; {
		p := m.queue.first()
		m.eliminate(p)
		order = append(order, p)
		for v := m.twin[p]; v != p; v = m.twin[v] {
			order = append(order, v)
		}
		if m.work >= poll {
			poll = m.work + pollEvery
			if err := ctx.Err(); err != nil {
				return order, err
			}
		}
	}
	return order, nil
}

// eliminate removes p, with every variable that has no neighbours but p's, and
// scores the neighbours anew by the degree bound of Amestoy, Davis and Duff.
func (m *greedy) eliminate(p int32) {
	stage, before := m.variables[p].stage, m.remaining
	m.queue.remove(p)
	clique := m.formElement(p)
	m.measureOverlaps(p, clique)
	kept, weight := clique[:0], int32(0)
	for _, i := range clique {
		v := &m.variables[i]
		m.queue.remove(i)
		outside := m.prune(v, p)
		if outside == 0 && v.stage == stage {
			m.remaining -= v.weight
			v.weight = 0
			m.joinRings(p, i)
			continue
		}
		v.degree = int32(min(int64(v.degree), outside))
		kept, weight = append(kept, i), weight+v.weight
	}
	m.mergeTwins(kept)
	clique = kept[:0]
	for _, i := range kept {
		v := &m.variables[i]
		if v.weight == 0 {
			continue
		}
		clique = append(clique, i)
		m.exposed[i] = v.weight
		v.degree = min(v.degree, m.remaining-weight) + weight - v.weight
		if v.stage == stage {
			m.queue.insert(i, m.score(v, weight-v.weight))
		}
	}
	m.elements[p].weight, m.variables[p].length = weight, int32(len(clique))
	m.flops += sumOfSquares(weight+before-m.remaining) - sumOfSquares(weight)
	m.work += 4 * int64(len(kept)+4)
}

// score ranks v, whose neighbours of weight joined already form a clique.
func (m *greedy) score(v *variable, joined int32) int32 {
	if m.rule == leastDegree {
		return v.degree
	}
	d, c := int64(v.degree), int64(joined)
	return int32(math.Sqrt(float64(d*d-c*c) / float64(v.weight)))
}

// sumOfSquares is 1² + … + n².
func sumOfSquares(n int32) float64 {
	x := float64(n)
	return x * (x + 1) * (x + x + 1) / 6
}
