package order

import (
	"math"
	"math/bits"

	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/bucket"
)

// A side says where a node lies. No edge joins left to right.
type side = uint8

const (
	left side = iota
	right
	between
)

// sizes holds the weight on each side.
type sizes [3]int32

func (s sizes) lighter() side {
	if s[right] < s[left] {
		return right
	}
	return left
}

// noCut is the cost of sides of which one is empty.
const noCut = math.MaxFloat64

const (
	// imbalance is how much uneven halves add to the cost of a separator: 0 is nothing,
	// and 1 gives the ratio cut. On LPs the best cuts are often uneven.
	imbalance = 0.4
	// lopsided is the share of the lighter half below which that cost soars.
	lopsided = 0.1
)

func (s sizes) cost() float64 {
	light, heavy := int64(min(s[left], s[right])), int64(max(s[left], s[right]))
	if light == 0 {
		return noCut
	}
	cost := float64(s[between]) * (1 + imbalance*float64((heavy-light)*(heavy-light))/float64(4*light*heavy))
	if least := lopsided * float64(light+heavy); float64(light) < least {
		short := least / float64(light)
		cost *= short * short
	}
	return cost
}

const (
	// Moves are queued by their loss, clamped to this many keys.
	lossKeys, zeroLossKey = 512, 128
	// Refinement ends after maxPasses, or when a pass each way leaves more
	// than the share stalled of the cost.
	maxPasses, stalled = 20, 0.998
	// A pass ends after maxIdleMoves without a new best, or when the
	// separator alone outweighs the best cost by the factor hopeless.
	maxIdleMoves, hopeless = 200, 1.5
)

// A refiner shrinks a separator by the method of Fiduccia and Mattheyses. A
// move takes a node from the separator to one side, and pulls its neighbours on
// the other side into the separator. All the moves of a pass go the same way.
type refiner struct {
	*level
	size      sizes
	separator []int32 // during a pass, also the nodes that have left it
	moved     []int32
	loss      []int32 // the weight that moving a node would add to the separator
	shift     int     // scales a loss to a key
	queue     bucket.Queue
}

// refine improves l.side and returns its cost.
func (r *refiner) refine(l *level, rng *random, m *run.Meter) float64 {
	n := l.nodes()
	r.level, r.size = l, sizes{}
	r.separator, r.moved, r.loss = run.Empty(r.separator, n), run.Empty(r.moved, n), run.Resize(r.loss, n)
	r.queue.Reset(n, lossKeys)
	for v, s := range l.side {
		r.size[s] += l.weight[v]
		if s == between {
			r.separator = append(r.separator, int32(v))
		}
	}
	r.shift = bits.Len(uint(int(r.size[left]+r.size[right]+r.size[between]) / (4 * n)))
	to := r.size.lighter()
	for pass, idle := 0, 0; pass < maxPasses && idle < 2 && !m.Stopped(); pass++ {
		before := r.size.cost()
		rng.shuffle(r.separator)
		r.pass(to, m)
		idle++
		if r.size.cost() < stalled*before {
			idle = 0
		}
		to ^= 1
	}
	return r.size.cost()
}

// pass makes the best move again and again, even at a loss, and then returns to
// the best state it met.
func (r *refiner) pass(to side, m *run.Meter) {
	from := to ^ 1
	for _, v := range r.separator {
		r.enqueue(v, from)
		m.Spend(len(r.neighbours(v)))
	}
	r.moved = r.moved[:0]
	best, bestSize, moves, pulled := r.size.cost(), r.size, 0, len(r.separator)
	patience := min(maxIdleMoves, 3*len(r.separator))
	for len(r.moved) < min(len(r.separator), moves+patience) && r.size[from] > 0 && !m.Stopped() {
		m.Spend(r.move(r.queue.Least(), to))
		if cost := r.size.cost(); cost < best {
			best, bestSize, moves, pulled = cost, r.size, len(r.moved), len(r.separator)
		} else if float64(r.size[between]) > hopeless*best {
			break
		}
	}
	for _, v := range r.moved[moves:] {
		r.side[v] = between
	}
	for _, v := range r.separator[pulled:] {
		r.side[v] = from
	}
	kept := r.separator[:0]
	for _, v := range r.separator {
		r.queue.Remove(v)
		if r.side[v] == between {
			kept = append(kept, v)
		}
	}
	r.separator, r.size = kept, bestSize
}

func (r *refiner) key(v int32) int32 {
	return min(max(r.loss[v]>>(r.shift&31)+zeroLossKey, 0), lossKeys-1)
}

func (r *refiner) enqueue(v int32, from side) {
	sides, weight := r.side, r.weight
	loss := -weight[v]
	for _, u := range r.neighbours(v) {
		w := weight[u]
		if sides[u] != from {
			w = 0
		}
		loss += w
	}
	r.loss[v] = loss
	r.queue.Insert(v, r.key(v))
}

// move takes v out of the separator and returns the work done.
func (r *refiner) move(v int32, to side) (work int) {
	from, sides := to^1, r.side
	r.queue.Remove(v)
	r.moved = append(r.moved, v)
	r.place(v, to)
	if r.loss[v] == -r.weight[v] {
		return 1
	}
	for _, u := range r.neighbours(v) {
		if sides[u] == from {
			r.pull(u, from)
			work += 2 * len(r.neighbours(u))
		}
	}
	return work + len(r.neighbours(v))
}

// pull takes u into the separator, which makes its neighbours there cheaper to move.
func (r *refiner) pull(u int32, from side) {
	sides, weight := r.side, r.weight[u]
	r.place(u, between)
	r.separator = append(r.separator, u)
	for _, v := range r.neighbours(u) {
		if sides[v] == between {
			r.loss[v] -= weight
			r.queue.Update(v, r.key(v))
		}
	}
	r.enqueue(u, from)
}

func (r *refiner) place(v int32, s side) {
	r.size[r.side[v]] -= r.weight[v]
	r.size[s] += r.weight[v]
	r.side[v] = s
}
