package presolve

import "math"

// fixDominatedColumns fixes the columns whose reduced cost has one sign for all
// duals that the other columns allow. Their dual constraints are redundant, so
// there is nothing more to undo.
//
// The duals are bounded first by their signs and the singleton columns, and from
// those premises by the other columns.
func (s *Presolver) fixDominatedColumns() {
	if !s.cols.has(func(col interval) bool { return col.open(1) || col.open(-1) }) {
		return
	}
	for i := range s.rows.lines {
		s.premises[i] = inferred{s.rows.lines[i].multipliers(), noSource, noSource}
	}
	for j := range s.cols.count() {
		if col := &s.cols.lines[j]; col.length == 1 {
			e := s.cols.at(j)[0]
			s.premises[e.index].narrow(col.multipliers().times(-1).plus(interval{s.cost[j], s.cost[j]}).over(e.value), j)
		}
	}
	copy(s.inferred, s.premises)
	for j := int32(0); j < s.cols.count() && s.running(); j++ {
		if s.cols.lines[j].length > 1 {
			s.boundDuals(j, 1)
			s.boundDuals(j, -1)
		}
	}
	for j := int32(0); j < s.cols.count() && s.running(); j++ {
		if isPremise := s.slot[j] != 0; !isPremise && !s.cols.lines[j].removed {
			s.fixIfDominated(j)
		}
		s.slot[j] = 0
	}
}

// boundDuals infers bounds from column j if it is open in the given direction,
// for then direction·Σaᵢⱼyᵢ ≤ direction·cⱼ. It marks in slot the singleton
// columns on which they rest, and which must therefore stay.
func (s *Presolver) boundDuals(j int32, direction float64) {
	if !s.cols.lines[j].open(direction) {
		return
	}
	column := s.cols.at(j)
	s.spend(len(column))
	var least minimum
	for _, e := range column {
		least.add(s.premises[e.index].times(direction * e.value).lower)
		if least.open > 1 {
			return
		}
	}
	threshold := leverTol * largest(column)
	for _, e := range column {
		premise, value := &s.premises[e.index], direction*e.value
		if math.Abs(value) >= threshold {
			ceiling := least.ceiling(premise.times(value).lower, direction*s.cost[j])
			s.inferred[e.index].narrow(interval{-inf, ceiling}.over(value), j)
		}
		if source := premise.source(-value); source != noSource {
			s.slot[source] = 1
		}
	}
}

func (s *Presolver) fixIfDominated(j int32) {
	col := &s.cols.lines[j]
	s.spend(int(col.length))
	var sum span // Σaᵢⱼyᵢ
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
