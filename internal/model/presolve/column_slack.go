package presolve

// absorbSlacks removes the columns without cost that have their only entry in
// row i, and widens the row's bounds by what they can make up. Taking them all
// at once records a long row once.
func (s *Presolver) absorbSlacks(i int32) bool {
	slacks := s.members[:0]
	bounds := s.rows.lines[i].interval
	for place, e := range s.rows.at(i) {
		if col := &s.cols.lines[e.index]; col.length == 1 && s.cost[e.index] == 0 {
			slacks = append(slacks, int32(place))
			bounds = bounds.plus(col.times(-e.value))
		}
	}
	if len(slacks) == 0 || !bounds.inRange() {
		return false
	}
	// The slacks come first among the terms, and col is their number.
	terms := s.record(step{kind: absorbedSlacks, row: i, col: int32(len(slacks)), interval: s.rows.lines[i].interval}, s.rows.at(i)...)
	for k, place := range slacks {
		terms[k], terms[place] = terms[place], terms[k]
		s.removeColumn(terms[k].index)
	}
	s.setRowBounds(i, bounds)
	return true
}

// undoSlacks moves one slack after another until the row is within its old bounds.
func (p primal) undoSlacks(st *step, terms []entry) {
	sum := p.sum(0, terms)
	for _, e := range terms[:st.col] {
		sum = p.move(e, sum, st.interval)
	}
}

func (d dual) undoSlacks(st *step, terms []entry) {
	for _, e := range terms[:st.col] {
		d.z[e.index] = -e.value * d.y[st.row]
	}
}

// undoSlacks hands the place of a basic row to the slack that has stopped between its
// bounds. Those of a nonbasic row are all at the end that widens it.
func (b *basis) undoSlacks(st *step, terms []entry) {
	x, widened := b.primal.x, b.rows[st.row]
	if widened != basic {
		b.rows[st.row] = st.statusAtEnd(widened)
	}
	for _, e := range terms[:st.col] {
		bounds := b.primal.cols[e.index].interval
		switch at := bounds.statusAt(x[e.index]); {
		case widened != basic:
			b.cols[e.index] = bounds.statusAtEnd(widened.times(-e.value))
		case at != 0 || x[e.index] == 0:
			b.cols[e.index] = at
		case b.rows[st.row] == basic:
			sum, _ := dot(terms, x)
			b.cols[e.index], b.rows[st.row] = basic, st.statusNear(sum)
		default: // it has moved by a rounding error
			b.cols[e.index] = bounds.statusAt(bounds.vertexValue())
		}
	}
}
