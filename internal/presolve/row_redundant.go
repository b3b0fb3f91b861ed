package presolve

// dropRedundantRow removes the bounds of row i that its columns' bounds imply,
// and the row itself if it has no other or is empty. The dual of such a bound is
// 0, so there is nothing to undo.
func (s *Presolver) dropRedundantRow(i int32) bool {
	if s.rows.lines[i].length == 0 {
		s.removeRow(i)
		return true
	}
	return s.dropSides(i, &s.activities[i])
}

// dropSides removes the bounds of row i that hold all over the activity a, and
// reports whether the row is gone. An equation stays one.
func (s *Presolver) dropSides(i int32, a *activity) bool {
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

// dropImpliedRows removes the row bounds that are redundant once each column is
// held to what the other rows imply for it.
func (s *Presolver) dropImpliedRows() {
	for j := int32(0); j < s.cols.count() && s.running(); j++ {
		col := &s.cols.lines[j]
		b := inferred{col.interval, noSource, noSource}
		for _, e := range s.cols.at(j) {
			b.narrow(s.implied(e.index, col.interval, e.value), e.index)
		}
		s.inferred[j] = b
		s.spend(int(col.length))
	}
	for i := int32(0); i < s.rows.count() && s.running(); i++ {
		row := &s.rows.lines[i]
		if row.removed || row.isPoint() {
			continue
		}
		var a activity
		for _, e := range s.rows.at(i) {
			a.add(s.inferred[e.index].usable(&s.rows, i, s.cols.lines[e.index].interval).times(e.value))
			if (a.least.open > 0 || row.lower == -inf) && (a.negated.open > 0 || row.upper == inf) {
				a.add(interval{-inf, inf})
				break
			}
		}
		s.spend(int(row.length))
		s.dropSides(i, &a)
	}
}
