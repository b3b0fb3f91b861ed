package presolve

import "math"

// dropImpliedBounds removes one bound from each boxed column if a row implies it.
func (s *Presolver) dropImpliedBounds() {
	for j := int32(0); j < s.cols.count() && s.running(); j++ {
		col := &s.cols.lines[j]
		if col.removed || col.lower == -inf || col.upper == inf {
			continue
		}
		direction := 1.0
		if math.Abs(col.lower) > math.Abs(col.upper) {
			direction = -1
		}
		_ = s.opens(j, direction) || s.opens(j, -direction)
	}
}

// opens reports whether column j has no bound in the given direction, once that
// is dropped if a row implies it. Its multiplier is then 0, so there is nothing to
// undo.
func (s *Presolver) opens(j int32, direction float64) bool {
	if !s.isImplied(j, direction) {
		return false
	}
	if !s.cols.lines[j].open(direction) {
		s.dropBound(j, direction)
	}
	return true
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
