package presolve

// fixColumn removes column j at the given value, which its bounds keep for the undo.
func (s *Presolver) fixColumn(j int32, value float64) {
	col := &s.cols.lines[j]
	s.fixedAt[j] = col.statusAt(value)
	col.interval = interval{value, value}
	if col.priced {
		s.record(step{kind: fixedColumn, col: j}, s.cols.at(j)...)
	}
	if value != 0 {
		s.constant += s.cost[j] * value
		for _, e := range s.cols.at(j) {
			s.shiftRow(e.index, e.value*value)
		}
	}
	s.removeColumn(j)
}

func (d dual) undoFixedColumn(st *step, terms []entry) {
	sum, size := dot(terms, d.y)
	d.z[st.col] = d.reducedCost(st.col, sum, size)
}

// fixEmptyColumn fixes a column without entries or cost at its bound nearer to 0.
// One with a cost is left to fixUnlockedColumn.
func (s *Presolver) fixEmptyColumn(j int32) bool {
	col := &s.cols.lines[j]
	if col.length > 0 || s.cost[j] != 0 {
		return false
	}
	s.fixColumn(j, col.vertexValue())
	return true
}
