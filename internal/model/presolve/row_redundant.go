package presolve

// dropRedundantRow removes the bounds of row i that its columns' bounds imply,
// and the row itself if it has no other or is empty. An equation stays one. The
// dual of such a bound is 0, so there is nothing to undo.
func (s *Presolver) dropRedundantRow(i int32) bool {
	old, a := s.rows.lines[i].interval, &s.activities[i]
	needed := old
	if a.least.reaches(old.lower) {
		needed.lower = -inf
	}
	if a.negated.reaches(-old.upper) {
		needed.upper = inf
	}
	if needed.isFree() || s.rows.lines[i].length == 0 {
		s.removeRow(i)
		return true
	}
	if needed != old && !old.isPoint() {
		s.setRowBounds(i, needed)
	}
	return false
}
