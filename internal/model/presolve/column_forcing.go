package presolve

import "math"

// forceColumn removes column j with all its rows. It has no cost, and can
// satisfy them all by moving far enough one way. Their duals are 0.
func (s *Presolver) forceColumn(j int32) {
	for s.cols.lines[j].length > 0 {
		e := s.cols.at(j)[0]
		s.recordPivot(step{kind: forcingColumn, row: e.index, interval: s.rows.lines[e.index].interval}, s.rows.at(e.index), e.twin)
		s.removeRow(e.index)
	}
	col := &s.cols.lines[j]
	s.fixedAt[j] = col.statusAt(col.vertexValue())
	s.removeColumn(j)
}

// undoForcingColumn moves the column until one more of its rows holds.
func (p primal) undoForcingColumn(st *step, terms []entry) {
	p.move(terms[0], p.sum(0, terms), st.interval)
}

// undoForcingColumn makes the column basic in place of the last row that it has come to meet.
func (b *basis) undoForcingColumn(st *step, terms []entry) {
	sum, size := dot(terms, b.primal.x)
	if min(math.Abs(sum-st.lower), math.Abs(sum-st.upper)) > roundTol*size {
		return
	}
	j := terms[0].index
	if b.cols[j] == basic {
		b.rows[b.forced] = basic
	}
	b.cols[j], b.rows[st.row], b.forced = basic, st.statusNear(sum), st.row
}
