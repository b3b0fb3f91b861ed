package presolve

import "math"

// dropImpliedBounds removes one bound from each boxed column if a row implies
// it. That saves the solver a pair of variables, and opens the column to the
// dual rules. The bound's multiplier is 0, so there is nothing to undo.
func (s *Presolver) dropImpliedBounds() {
	for j := int32(0); j < s.cols.count() && s.running(); j++ {
		col := &s.cols.lines[j]
		if col.removed || col.lower == -inf || col.upper == inf {
			continue
		}
		s.spend(int(col.length))
		switch lower, upper := s.impliedSides(j); {
		case upper && !(lower && math.Abs(col.lower) > math.Abs(col.upper)):
			s.dropBound(j, 1)
		case lower:
			s.dropBound(j, -1)
		}
	}
}

// dropBound opens column j in the given direction, and keeps the activities of
// its rows up to date.
func (s *Presolver) dropBound(j int32, direction float64) {
	col := &s.cols.lines[j]
	bound := col.end(direction)
	for _, e := range s.cols.at(j) {
		m := &s.activities[e.index].least
		if direction*e.value > 0 {
			m = &s.activities[e.index].negated
		}
		m.sum += direction * math.Abs(e.value) * bound
		m.open++
	}
	if direction > 0 {
		col.upper = inf
	} else {
		col.lower = -inf
	}
	s.changes++
	s.cols.touch(j)
}
