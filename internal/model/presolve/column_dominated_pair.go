package presolve

import "math"

// maxRivals limits the columns of a pattern that each further one is compared with.
const maxRivals = 16

// fixDominatedPairs compares columns that have entries in the same rows. If a
// multiple of one that has no upper bound does as well as another in every row,
// at no more cost, the other is fixed at its lower bound. The signs of the duals
// imply that of its reduced cost, so there is nothing more to undo.
func (s *Presolver) fixDominatedPairs() {
	if !s.rows.has(isInequality) || !s.cols.has(func(col interval) bool { return col.lower > -inf && col.upper == inf }) {
		return
	}
	s.classify(&s.cols, (*Presolver).patternOf)
	limit := s.searchLimit()
	for _, head := range s.classes.heads {
		rivals := s.members[:0]
		for j := head; j >= 0 && s.Work < limit && s.running(); j = s.classes.next[j] {
			rivals = s.challenge(rivals, j)
		}
	}
}

// patternOf returns a hash of the rows of column j, with a scale of 0 if it has
// no lower bound or no inequality: only a parallel column could then dominate it.
func (s *Presolver) patternOf(j int32) (hash uint64, scale float64) {
	if s.cols.lines[j].lower == -inf {
		return 0, 0
	}
	for _, e := range s.cols.at(j) {
		hash += scramble(e.index)
		if scale == 0 && !s.rows.lines[e.index].isPoint() {
			scale = 1
		}
	}
	return hash * odd, scale
}

// challenge compares column j with each of the rivals, fixes the losers, and
// returns the rivals for the next column.
func (s *Presolver) challenge(rivals []int32, j int32) []int32 {
	s.mark(s.cols.at(j))
	left, lost := rivals[:0], false
	for _, k := range rivals {
		if !lost {
			var won bool
			won, lost = s.compare(j, k)
			if won && !lost {
				s.fixColumn(k, s.cols.lines[k].lower)
				continue
			}
		}
		left = append(left, k)
	}
	s.unmark(s.cols.at(j))
	if lost {
		s.fixColumn(j, s.cols.lines[j].lower)
	} else if len(left) < maxRivals {
		left = append(left, j)
	}
	return left
}

// compare reports whether column j, which is marked, dominates column k, and
// whether k dominates j.
func (s *Presolver) compare(j, k int32) (won, lost bool) {
	own, other := s.cols.at(j), s.cols.at(k)
	if len(own) != len(other) {
		return false, false
	}
	// The multiples of j that can stand in for k, and of k for j.
	ofOwn, ofOther := s.factorsOf(j), s.factorsOf(k)
	ofOwn.require(s.cost[j], s.cost[k])
	ofOther.require(s.cost[k], s.cost[j])
	for _, e := range other {
		s.Work++
		t := s.slot[e.index]
		if t == 0 || ofOwn.isEmpty() && ofOther.isEmpty() {
			return false, false
		}
		for _, direction := range [...]float64{1, -1} {
			if !s.rows.lines[e.index].open(direction) {
				a, b := direction*own[t-1].value, direction*e.value
				ofOwn.require(a, b)
				ofOther.require(b, a)
			}
		}
	}
	return !ofOwn.isEmpty(), !ofOther.isEmpty()
}

// factors is a range of positive multiples.
type factors interval

var noFactors = factors{inf, 0}

// factorsOf returns those in which column j may be used in place of another.
func (s *Presolver) factorsOf(j int32) factors {
	if s.cols.lines[j].upper < inf {
		return noFactors
	}
	return factors{leverTol, 1 / leverTol}
}

// require keeps the factors λ with λ·a ≤ b.
func (m *factors) require(a, b float64) {
	switch {
	case a > 0:
		m.upper = min(m.upper, b/a)
	case a < 0:
		m.lower = max(m.lower, b/a)
	case b < 0:
		*m = noFactors
	}
}

func (m factors) isEmpty() bool { return m.lower > m.upper+roundTol*math.Abs(m.upper) }
