package presolve

// forceColumn removes column j with all its rows. It has no cost, and can
// satisfy them all by moving far enough one way. Their duals are 0.
func (s *Presolver) forceColumn(j int32) {
	for s.cols.lines[j].length > 0 {
		e := s.cols.at(j)[0]
		s.recordPivot(step{kind: forcingColumn, interval: s.rows.lines[e.index].interval}, s.rows.at(e.index), e.twin)
		s.removeRow(e.index)
	}
	s.removeColumn(j)
}

// undoForcingColumn moves the column until one more of its rows holds.
func (p primal) undoForcingColumn(st *step, terms []entry) {
	p.move(terms[0], p.sum(0, terms), st.interval)
}
