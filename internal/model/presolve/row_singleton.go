package presolve

// dropSingletonRow turns a row with one entry into bounds on its column.
func (s *Presolver) dropSingletonRow(i int32) bool {
	row := &s.rows.lines[i]
	if row.length != 1 || !s.tighten(i, 0, row.over(s.rows.at(i)[0].value)) {
		return false
	}
	s.removeRow(i)
	return true
}

// tighten holds the column at the given place of row i to bounds, which that
// row implies. It refuses bounds that are out of range.
func (s *Presolver) tighten(i, place int32, bounds interval) bool {
	if !bounds.inRange() {
		return false
	}
	j := s.rows.at(i)[place].index
	col := &s.cols.lines[j]
	var signs interval
	col.interval, signs = col.narrowed(bounds)
	if signs != (interval{}) {
		s.recordPivot(step{kind: tightenedBound, row: i, col: j, interval: signs}, s.rows.at(i), place)
		col.stale, col.priced = true, true
		s.cols.touch(j)
	}
	return true
}

// undoTightenedBound hands the reduced cost to the row if its sign is that of a
// bound which the row gave.
func (d dual) undoTightenedBound(st *step, terms []entry) {
	if z := st.clamp(d.z[st.col]); z != 0 {
		d.addRow(st.row, terms, z/terms[0].value)
	}
}

// undoTightenedBound makes a column that needs such a bound basic. It takes the place
// of the row, or of the other column of a doubleton.
func (b *basis) undoTightenedBound(st *step, terms []entry) {
	needed := b.cols[st.col].release(st.interval, b.dual.z[st.col]).times(terms[0].value)
	switch {
	case needed == 0:
	case b.rows[st.row] == basic:
		b.rows[st.row] = b.dual.rows[st.row].statusAtEnd(needed)
	default:
		b.cols[terms[1].index] = needed.times(-terms[1].value)
	}
}
