package presolve

// dropRedundantRow removes the bounds of row i that its columns' bounds imply,
// and the row itself if it has no other or is empty. The dual of such a bound is
// 0, so there is nothing to undo.
func (s *Presolver) dropRedundantRow(i int32) bool {
	if s.rows.lines[i].length == 0 {
		s.removeRow(i)
		return true
	}
	return s.dropSides(i, &s.activities[i].span)
}

// dropSides removes the bounds of row i that hold all over the span a, and
// reports whether the row is gone. An equation stays one.
func (s *Presolver) dropSides(i int32, a *span) bool {
	old := s.rows.lines[i].interval
	needed := old
	if a.least.reaches(old.lower) {
		needed.lower = -inf
	}
	if a.negated.reaches(-old.upper) {
		needed.upper = inf
	}
	if needed.isFree() {
		s.removeRow(i)
		return true
	}
	if needed != old && !old.isPoint() {
		s.setRowBounds(i, needed)
	}
	return false
}
