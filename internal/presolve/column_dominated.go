package presolve

import "math"

// fixDominatedColumns fixes the columns whose reduced cost has one sign for all
// duals that the other columns allow. Their dual constraints are redundant, so
// there is nothing more to undo.
func (s *Presolver) fixDominatedColumns() {
	for i := range s.rows.lines {
		s.inferred[i] = inferred{s.rows.lines[i].multipliers(), noSource, noSource}
	}
	for j := int32(0); j < s.cols.count() && s.running(); j++ {
		if col := &s.cols.lines[j]; !col.removed && (col.lower == -inf || col.upper == inf) {
			up, down := s.locks(j)
			s.boundDuals(j, up, 1)
			s.boundDuals(j, down, -1)
			s.spend(int(col.length))
		}
	}
	for j := int32(0); j < s.cols.count() && s.running(); j++ {
		if !s.cols.lines[j].removed {
			s.fixIfDominated(j)
		}
	}
}

// boundDuals infers bounds from a column that is open in the given direction:
// then direction·(Σaᵢⱼyᵢ − cⱼ) ≤ 0, and only the terms of its locks can be negative.
func (s *Presolver) boundDuals(j int32, l lock, direction float64) {
	if l.count > 1 || !s.cols.lines[j].open(direction) {
		return
	}
	column := s.cols.at(j)
	threshold := leverTol * largest(column)
	for _, e := range column {
		if (l.count == 0 || e.index == l.index) && math.Abs(e.value) >= threshold {
			s.inferred[e.index].narrow(interval{-inf, direction * s.cost[j]}.over(direction*e.value), j)
		}
	}
}

func (s *Presolver) fixIfDominated(j int32) {
	col := &s.cols.lines[j]
	s.spend(int(col.length))
	var sum activity // Σaᵢⱼyᵢ
	for _, e := range s.cols.at(j) {
		sum.add(s.inferred[e.index].usable(&s.cols, j, s.rows.lines[e.index].multipliers()).times(e.value))
		if sum.least.open > 0 && sum.negated.open > 0 {
			return
		}
	}
	switch {
	case col.lower > -inf && sum.negated.reaches(-s.cost[j]):
		s.fixColumn(j, col.lower)
	case col.upper < inf && sum.least.reaches(s.cost[j]):
		s.fixColumn(j, col.upper)
	}
}
